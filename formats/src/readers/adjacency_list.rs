//! Adjacency lists: each row is a node, then its neighbours, if it has any.

use std::collections::HashSet;

use crate::prelude::*;
use crate::table::layout::{self, end_columns, letters, stem};
use crate::table::{self, Row, Rows, names};

/// How the name of a column of neighbours starts.
const LIST_NAMES: [&str; 3] = ["neighbo", "adjacen", "target"];

/// The graph, and how it was listed.
#[derive(Default)]
struct Listing {
    graph: Builder,
    /// The nodes that start a row.
    heads: HashSet<usize>,
    /// The number of names in each row.
    widths: Vec<usize>,
    last_line: usize,
    has_colons: bool,
    /// Whether some row names a node twice, or a number that could be a weight.
    has_odd_row: bool,
}

/// Whether the rows could hardly be anything else: every node has one, and colons, symmetry or
/// networkx's way of listing each edge once bear that out.
pub(crate) fn is_adjacency_list(text: &str, options: &ReadOptions) -> bool {
    let sample = table::rows(text, options).sample().unwrap_or_default();
    let has_colons = colon_rows(text).is_some();
    let has_row_each = table::column(&sample, 0).len() == sample.len();
    if !(has_colons || (has_row_each && sample.iter().any(|row| row.fields.len() > 2))) {
        return false;
    }
    let Ok(listing) = list(text, options) else { return has_colons };
    let arcs: HashSet<_> = listing.graph.edges.iter().copied().collect();
    let mutual = arcs.iter().filter(|&&(from, to)| arcs.contains(&(to, from))).count();
    let lists_once = mutual == 0 && listing.widths.contains(&1) && text.ends_with('\n');
    listing.is_whole() && (has_colons || mutual == arcs.len() || lists_once)
}

pub(crate) fn read(text: &str, options: &ReadOptions, trust: Trust) -> Result<Builder> {
    let listing = list(text, options)?;
    let has_edges = !listing.graph.edges.is_empty();
    let unsplit = listing.graph.ids.iter().find(|id| id.contains([':', '-', '/', '=', '>']));
    if let Some(name) = unsplit.filter(|_| !has_edges && options.delimiter.is_none()) {
        bail!(at content_lines(text).next().unwrap_or_default().0, "no row has a neighbour, and {} could be several names; separate names with spaces, or pass --delimiter", quote(name));
    } else if trust == Trust::Given {
        return Ok(listing.graph);
    }
    let rows = table::rows(text, options);
    let is_unsettled = options.header.is_none() && rows_above(&rows, options)? == 0;
    let mut rows = rows.flatten();
    let first: HashSet<_> = rows.next().into_iter().flat_map(|row| row.fields).collect();
    let is_linked = rows.any(|row| row.fields.iter().any(|name| first.contains(name)));
    let could_be_header = !is_linked && !listing.has_colons;
    if !has_edges
        || !listing.is_likely(text)
        || (options.header == Some(Header::Yes) && !could_be_header)
    {
        bail!("the rows are no adjacency list");
    } else if is_unsettled && could_be_header && listing.heads.len() > 2 {
        bail!(try EITHER_HEADER, "the first row could be a header");
    }
    Ok(listing.graph)
}

fn list(text: &str, options: &ReadOptions) -> Result<Listing> {
    let colons = colon_rows(text).filter(|_| options.header != Some(Header::Yes));
    let mut listing = Listing { has_colons: colons.is_some(), ..Listing::default() };
    let mut add = |row: Row| listing.add(&row, options).on_line(row.line);
    let Some(rows) = colons else {
        let rows = table::rows(text, options);
        rows.clone().skip(rows_above(&rows, options)?).try_for_each(|row| add(row?))?;
        names::settle(&mut listing.graph, &rows)?;
        return Ok(listing);
    };
    rows.into_iter().try_for_each(add)?;
    let (line, title) = content_lines(text).next().unwrap_or_default();
    let is_closed = content_lines(text).last().is_some_and(|(_, last)| last.ends_with(';'));
    if let Some(order) = showg_order(title).filter(|&n| n != listing.widths.len() || !is_closed) {
        bail!(at line, "expected one graph of {order} rows that end in `;`; is the file cut short?");
    }
    Ok(listing)
}

/// How many rows stand above the first list.
fn rows_above(rows: &Rows, options: &ReadOptions) -> Result<usize> {
    let sample = rows.sample()?;
    let is_header = |row: &Row| {
        let names_lists = LIST_NAMES.iter().any(|name| letters(row.field(1)).starts_with(name));
        end_columns(row).is_some()
            || (names_lists && ["", "source"].contains(&&*stem(row.field(0))))
    };
    let named = sample.iter().take(layout::HEAD_ROWS).zip(1..).find(|(row, _)| is_header(row));
    match (options.header, named) {
        (Some(Header::No), _) | (None, None) => Ok(0),
        (Some(Header::Yes), None) => layout::rows_above(rows, &sample, [0, 1], options.header),
        (_, Some((row, above))) => {
            let mut others = row.fields[2..].iter().map(|name| stem(name));
            if end_columns(row).is_some()
                && others.any(|name| !name.starts_with(&stem(row.field(1))))
            {
                bail!(at row.line, "the header names other columns than a node and its neighbours");
            }
            Ok(above)
        }
    }
}

/// The number of nodes in a title of nauty's `showg`: `Graph 1, order 5.`, or just `5`.
fn showg_order(line: &str) -> Option<usize> {
    let titled = || line.strip_prefix("Graph ")?.split_once(", order ")?.1.strip_suffix('.');
    titled().unwrap_or(line).parse().ok()
}

/// The rows, if each is like `a: b c`, `a: [b, c]` or showg's `0 : 1 2;`, which may wrap.
fn colon_rows(text: &str) -> Option<Vec<Row<'_>>> {
    fn split(line: &str) -> Option<(&str, &str)> {
        let (head, rest) = line.split_once(':').filter(|_| !line.contains(['"', '#']))?;
        let is_plain = !rest.contains(':') && !head.contains([',', ';', '\t', '|']);
        let is_apart = rest.is_empty() || rest.starts_with([' ', '\t', '[']);
        (is_plain && is_apart).then_some((head.trim(), rest))
    }
    let mut parts = content_lines(text).take(1000).filter_map(|(_, line)| split(line));
    let has_commas = parts.any(|(head, rest)| head.contains(' ') || rest.contains(','));
    let (mut rows, mut is_open) = (Vec::<Row>::new(), false);
    for (line, text) in content_lines(text) {
        let rest = if let Some((head, rest)) = split(text) {
            let fields = vec![head.trim_matches('\'').into()];
            rows.push(Row { line, fields, width: 0, has_arrow: false, text });
            rest
        } else if is_open && text.trim_end_matches(';').split_whitespace().all(is_integer) {
            text
        } else if showg_order(text).is_some() {
            continue;
        } else {
            return None;
        };
        let row = rows.last_mut()?;
        // Only showg puts a space before the colon, and only its rows wrap.
        is_open = row.text.contains(" : ") && !text.ends_with(';');
        let rest = rest.trim_matches([' ', '\t', '[', ']', '{', '}', ';', ',']);
        let others = rest.split(|c: char| if has_commas { c == ',' } else { c.is_whitespace() });
        row.fields.extend(others.map(|name| name.trim().trim_matches('\'').into()));
    }
    Some(rows).filter(|rows| !rows.is_empty())
}

impl Listing {
    fn add(&mut self, row: &Row, options: &ReadOptions) -> Result<()> {
        let head = row.field(0).trim_end_matches(':');
        let follows_gap = std::mem::replace(&mut self.last_line, row.line) + 1 < row.line;
        if head.is_empty() {
            bail!("the row {} does not start with a node", quote(row.text));
        } else if follows_gap && self.is_whole() && self.graph.find(head).is_some() {
            bail!("the rows start again, as for a second graph; keep one graph in a file");
        }
        names::check(head, row, options)?;
        let from = self.graph.node(head)?;
        let mut seen = HashSet::from([from]);
        for name in row.fields[1..].iter().filter(|name| !name.is_empty()) {
            names::check(name, row, options)?;
            let to = self.graph.node(name)?;
            let could_be_weight =
                number(name).is_some() && (is_word(head) || names::whole_number(name).is_none());
            self.has_odd_row |= !seen.insert(to) || could_be_weight;
            self.graph.edge(from, to)?;
        }
        self.graph.directed |= row.has_arrow;
        self.heads.insert(from);
        self.widths.push(seen.len());
        Ok(())
    }

    /// Whether each node starts exactly one row.
    fn is_whole(&self) -> bool {
        [self.heads.len(), self.widths.len()] == [self.graph.ids.len(); 2] && !self.has_odd_row
    }

    /// Whether these are pairs and lone nodes, or most nodes start one row and none starts two.
    fn is_likely(&self, text: &str) -> bool {
        let (heads, nodes, widths) = (self.heads.len(), self.graph.ids.len(), &self.widths);
        let are_pairs = widths.iter().all(|&width| width <= 2) && text.ends_with('\n');
        // The first row may be one of counts.
        let could_have_weights =
            widths.iter().skip(1).all(|&width| width > 2 && width == widths[1])
                && heads < nodes
                && !self.graph.ids.iter().any(|id| is_word(id));
        let are_lists = self.has_colons || (2 * heads > nodes && !could_have_weights);
        !self.has_odd_row
            && !super::metis::could_be_metis(text)
            && (are_pairs || (are_lists && heads == widths.len()))
    }
}
