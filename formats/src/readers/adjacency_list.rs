//! Adjacency lists: each row is a node, then its neighbours, if it has any.

use std::borrow::Cow;
use std::collections::HashSet;

use crate::advice::{Remedy, Trust};
use crate::builder::Builder;
use crate::error::{Result, bail, quote};
use crate::options::{Header, ReadOptions};
use crate::table::{self, Row, SAMPLE_ROWS, layout, names};
use crate::text::{content_lines, number};

/// The graph, and how it was listed.
#[derive(Default)]
struct Listing {
    graph: Builder,
    rows: usize,
    /// The nodes that start a row.
    heads: HashSet<usize>,
    widest: usize,
    /// The widths of the rows after the first, which may be one of counts.
    later_widths: HashSet<usize>,
    has_lone_node: bool,
    has_colons: bool,
    /// Whether some row names a node twice, or a number that could be a weight.
    has_odd_row: bool,
}

/// Whether the rows could hardly be anything else: every node has one, and colons, symmetry or
/// networkx's way of listing each edge once bear that out.
pub(crate) fn is_adjacency_list(text: &str, options: &ReadOptions) -> bool {
    let mut heads = HashSet::new();
    let sample = table::rows(text, options).take(SAMPLE_ROWS).flatten();
    let has_pairs_only = sample.clone().all(|row| row.fields.len() == 2 && !row.text.contains(':'));
    if has_pairs_only || !sample.into_iter().all(|row| heads.insert(row.field(0).to_owned())) {
        return false;
    }
    list(text, options).is_ok_and(|listing| {
        let arcs: HashSet<_> = listing.graph.edges().iter().copied().collect();
        let mutual = arcs.iter().filter(|&&(from, to)| arcs.contains(&(to, from))).count();
        let lists_once = mutual == 0 && listing.has_lone_node && text.ends_with('\n');
        listing.is_tidy()
            && listing.rows == listing.graph.node_count()
            && (listing.has_colons || (listing.widest > 2 && (mutual == arcs.len() || lists_once)))
    })
}

pub(crate) fn read(text: &str, options: &ReadOptions, trust: Trust) -> Result<Builder> {
    let listing = list(text, options)?;
    let (rows, nodes) = (listing.heads.len(), listing.graph.node_count());
    let is_pairs = listing.widest <= 2 && !listing.has_odd_row && text.ends_with('\n');
    let could_have_weights = listing.later_widths.len() == 1
        && !listing.later_widths.contains(&2)
        && rows < nodes
        && listing.graph.ids().iter().all(|id| number(id).is_some());
    let is_borne_out = listing.has_colons || (2 * rows > nodes && !could_have_weights);
    let fits = is_pairs || (listing.is_tidy() && is_borne_out);
    let skips_node = options.header == Some(Header::Yes)
        && table::rows(text, options).flatten().take(1).any(|row| {
            row.text.contains(':') || row.fields.iter().any(|f| listing.graph.find(f).is_some())
        });
    if trust == Trust::OnTrial && (!fits || skips_node) {
        bail!("the rows are no adjacency list");
    }
    let first = listing.graph.edges().iter().take_while(|edge| edge.0 == 0).count();
    let mut later = listing.graph.edges()[first..].iter();
    let first_row_is_apart = rows > 2
        && later.all(|&(from, to)| from.min(to) > first)
        && !(1..=first).any(|node| listing.heads.contains(&node));
    if trust == Trust::OnTrial && options.header.is_none() && first_row_is_apart {
        bail!(try Remedy::EITHER_HEADER, "the first row could be a header");
    }
    Ok(listing.graph)
}

fn list(text: &str, options: &ReadOptions) -> Result<Listing> {
    let rows = table::rows(text, options);
    let mut listing = Listing::default();
    if let Some(rows) = colon_rows(text).filter(|_| options.header != Some(Header::Yes)) {
        listing.has_colons = true;
        rows.into_iter().try_for_each(|row| listing.add(&row, options))?;
        return Ok(listing);
    }
    let skipped = layout::rows_above_lists(&rows, options)?;
    for row in rows.skip(skipped) {
        listing.add(&row?, options)?;
    }
    names::settle(&mut listing.graph, &table::rows(text, options))?;
    Ok(listing)
}

/// The rows, if each is like `a: b c`, `a: [b, c]` or nauty's `0 : 1 2;`.
fn colon_rows(text: &str) -> Option<Vec<Row<'_>>> {
    let is_nauty_title = |line: &str| line.starts_with("Graph ") && line.contains(", order ");
    let lines = content_lines(text).skip_while(|(_, line)| is_nauty_title(line));
    fn split(line: &str) -> Option<(&str, &str)> {
        let (head, rest) = line.split_once(':').filter(|_| !line.contains(['"', '#']))?;
        let is_plain = !rest.contains(':') && !head.contains([',', ';', '\t', '|']);
        let is_apart = rest.is_empty() || rest.starts_with([' ', '\t', '[']);
        (is_plain && is_apart).then_some((head.trim(), rest))
    }
    let has_commas = lines.clone().try_fold(false, |found, (_, line)| {
        split(line).map(|(head, rest)| found || head.contains(' ') || rest.contains(','))
    })?;
    let row = |(line, text)| {
        let (head, rest) = split(text)?;
        let rest = rest.trim_matches([' ', '\t', '[', ']', '{', '}', ';', ',']);
        let others = rest.split(|c: char| if has_commas { c == ',' } else { c.is_whitespace() });
        let names = [head].into_iter().chain(others).map(|name| name.trim().trim_matches('\''));
        let fields: Vec<_> = names.map(Cow::Borrowed).collect();
        Some(Row { line, width: fields.len(), fields, has_arrow: false, text })
    };
    lines.map(row).collect()
}

impl Listing {
    fn add(&mut self, row: &Row, options: &ReadOptions) -> Result<()> {
        let head = row.field(0).trim_end_matches(':');
        let others = row.fields[1..].iter().map(|name| &**name).filter(|name| !name.is_empty());
        let mut seen = HashSet::new();
        for name in [head].into_iter().chain(others) {
            if name.is_empty() {
                bail!(at row.line, "the row {} does not start with a node", quote(row.text));
            }
            names::check(name, row, options)?;
            let node = self.graph.node(name).map_err(|error| error.on_line(row.line))?;
            let could_be_weight = number(name).is_some()
                && (number(head).is_none() || names::whole_number(name).is_none());
            self.has_odd_row |= !seen.insert(node) || could_be_weight;
        }
        let from = self.graph.node(head)?;
        for name in row.fields[1..].iter().filter(|name| !name.is_empty()) {
            let to = self.graph.node(name)?;
            self.graph.edge(from, to).map_err(|error| error.on_line(row.line))?;
        }
        self.graph.directed |= row.has_arrow;
        self.heads.insert(from);
        self.later_widths.extend((self.rows > 0).then_some(seen.len()));
        self.rows += 1;
        self.widest = self.widest.max(seen.len());
        self.has_lone_node |= seen.len() == 1;
        Ok(())
    }

    fn is_tidy(&self) -> bool {
        self.heads.len() == self.rows && !self.has_odd_row
    }
}
