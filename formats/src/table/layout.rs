//! Works out where the edges start, and which two columns hold their ends.

use std::collections::HashMap;

use super::names::whole_number;
use super::rows::{Row, Rows};
use crate::advice::Remedy;
use crate::error::{Result, bail, quote};
use crate::graph::is_integer;
use crate::options::{Header, ReadOptions};
use crate::text::number;

/// Titles and the header must lie within this many rows.
const HEAD_ROWS: usize = 12;

/// Column names that are hardly ever node names.
const END_NAMES: [(&str, &str); 7] = [
    ("source", "target"),
    ("source", "destination"),
    ("origin", "destination"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("from", "to"),
];
/// Words that may come with those, as in `FromNodeId`.
const FILLERS: [&str; 5] = ["node", "vertex", "name", "label", "id"];
/// Column names that mark a header only if no node resembles them.
const WEAK_END_NAMES: [(&str, &str); 8] = [
    ("1", "2"),
    ("a", "b"),
    ("u", "v"),
    ("start", "end"),
    ("tail", "head"),
    ("parent", "child"),
    ("row", "col"),
    ("row", "column"),
];
/// What R, pandas, Spark and spreadsheets put before the number of a column that has no name.
const DEFAULT_PREFIXES: [&str; 9] = ["", "v", "x", "var", "c", "col", "column", "level", "field"];

pub(crate) struct Layout<'a> {
    /// The rows above the first edge; the last of them may be a header.
    pub(crate) preamble: Vec<Row<'a>>,
    pub(crate) columns: [usize; 2],
    /// Whether the last row of the preamble names the two columns.
    pub(crate) is_named: bool,
    /// Whether each row starts with a name for which the header has no cell, as R writes it.
    pub(crate) has_row_names: bool,
}

impl<'a> Layout<'a> {
    pub(crate) fn header(&self) -> Option<&Row<'a>> {
        self.preamble.last().filter(|_| self.is_named)
    }
}

pub(crate) fn detect<'a>(rows: &Rows<'a>, options: &ReadOptions) -> Result<Layout<'a>> {
    let mut head = rows.clone().take(HEAD_ROWS).collect::<Result<Vec<Row>>>()?;
    let wanted = options.columns.as_deref().map(column_pair).transpose()?;
    let numbered = wanted.and_then(|[a, b]| {
        Some([a.parse::<usize>().ok()?.checked_sub(1)?, b.parse::<usize>().ok()?.checked_sub(1)?])
    });
    let by_name = wanted.filter(|_| numbered.is_none());
    let may_have_header = options.header != Some(Header::No);
    let find = |row| by_name.map_or_else(|| end_columns(row), |names| named_columns(row, names));
    let named = head
        .iter()
        .enumerate()
        .find_map(|(index, row)| Some((index, find(row)?)))
        .or_else(|| default_header(rows, &head).filter(|_| by_name.is_none()))
        .filter(|_| may_have_header);
    if let (Some([a, b]), None) = (by_name, named) {
        bail!(
            "no header names the columns {} and {}; --columns also takes numbers, from 1",
            quote(a),
            quote(b)
        );
    }
    let has_row_names = match named {
        Some((index, _)) if numbered.is_none() => has_row_names(&head[index], &head[index + 1..])?,
        _ => false,
    };
    let commented = rows.last_opening_comment().filter(|comment| {
        may_have_header && head.first().is_some_and(|first| first.width == comment.width)
    });
    let columns = numbered
        .or(named.map(|(_, columns)| columns.map(|column| column + usize::from(has_row_names))))
        .or(commented.as_ref().and_then(end_columns))
        .unwrap_or([0, 1]);
    let skipped = match named {
        Some((index, _)) => index + 1,
        None if may_have_header => {
            Survey::new(rows, &head, columns)?.preamble(options.header.is_some())?
        }
        None => 0,
    };
    head.truncate(skipped);
    if let (Some(header), None, None) = (head.last(), named, wanted)
        && header.fields.len() > 2
        && ["", "id", "index", "edge", "edgeid", "no", "unnamed0"]
            .contains(&letters(header.field(0)).as_str())
        && !rows.splits_on_spaces()
    {
        bail!(at header.line, try &[Remedy::Columns("2,3")], "the first column seems to number the rows; name the two ends source and target");
    }
    Ok(Layout { preamble: head, columns, is_named: named.is_some(), has_row_names })
}

/// How many rows stand above the first row of an adjacency list.
pub(crate) fn rows_above_lists(rows: &Rows, options: &ReadOptions) -> Result<usize> {
    let head = rows.clone().take(HEAD_ROWS).collect::<Result<Vec<Row>>>()?;
    let names_lists = |row: &Row| {
        let second = letters(row.field(1));
        ["", "source"].contains(&stem(row.field(0)).as_str())
            && ["neighbo", "adjacen", "target"].iter().any(|word| second.starts_with(word))
    };
    let header = head.iter().position(|row| end_columns(row).is_some() || names_lists(row));
    match (options.header, header) {
        (Some(Header::No), _) | (None, None) => Ok(0),
        (Some(Header::Yes), None) => Survey::new(rows, &head, [0, 1])?.preamble(true),
        (_, Some(index)) => {
            let row = &head[index];
            let is_neighbour = |field: &str| stem(field).starts_with(&stem(row.field(1)));
            if end_columns(row).is_some()
                && !row.fields[2..].iter().all(|field| is_neighbour(field))
            {
                bail!(at row.line, "the header names other columns than a node and its neighbours");
            }
            Ok(index + 1)
        }
    }
}

/// A header such as `V1,V2` or `,0,1`, which programs write for columns that have no names.
fn default_header(rows: &Rows, head: &[Row]) -> Option<(usize, [usize; 2])> {
    let index = head.iter().position(|row| row.fields.len() > 1)?;
    let first = &head[index];
    let has_index = ["", "unnamed0"].contains(&letters(first.field(0)).as_str())
        && first.fields.len() > 2
        && !rows.splits_on_spaces();
    let columns = [0, 1].map(|column| column + usize::from(has_index));
    let names = columns.map(|column| letters(first.field(column)));
    let prefix = [("0", "1"), ("1", "2")].into_iter().find_map(|(a, b)| {
        names[0].strip_suffix(a).filter(|&prefix| names[1].strip_suffix(b) == Some(prefix))
    })?;
    let resembles = |row: Row| {
        columns.iter().any(|&column| {
            let name = row.field(column);
            whole_number(name).is_some_and(|_| prefix.is_empty())
                || letters(name).strip_prefix(prefix).is_some_and(is_integer)
        })
    };
    let is_apart = head.len() > index + 1 && !rows.clone().skip(index + 1).flatten().any(resembles);
    let is_default = DEFAULT_PREFIXES.contains(&prefix) && (has_index || names[0] != "1");
    (is_default && (has_index || is_apart)).then_some((index, columns))
}

/// Whether the rows `below` start with a running number or a quoted name that `header` leaves out.
fn has_row_names(header: &Row, below: &[Row]) -> Result<bool> {
    if below.is_empty() || below.iter().any(|row| row.fields.len() != header.width + 1) {
        return Ok(false);
    }
    let counts_from = |first: usize, column: usize| {
        below.iter().zip(first..).all(|(row, number)| row.field(column).parse() == Ok(number))
    };
    let is_counted = counts_from(0, 0) || counts_from(1, 0);
    let is_quoted = |row: &Row| row.text.starts_with('"') && is_integer(row.field(0));
    let is_text = |row: &Row| number(row.field(1)).is_none() && number(row.field(2)).is_none();
    let is_from_r = header.text.starts_with('"')
        && below.iter().all(|row| {
            is_quoted(row)
                && (is_text(row)
                    || !row.text.contains(&format!("\"{}\"", row.field(1)))
                    || row.field(0) == row.field(1))
        });
    if is_from_r || (is_counted && (below.iter().all(is_text) || letters(header.field(0)) == "v1"))
    {
        return Ok(true);
    }
    // The first column of a path counts too.
    let is_path = below.windows(2).all(|pair| pair[0].field(1) == pair[1].field(0));
    if is_counted && below.len() > 2 && !is_path {
        bail!(
            at header.line,
            try const { &[Remedy::Columns("1,2"), Remedy::Columns("2,3")] },
            "the rows have one column more than the header, which could be a running number in front or a weight behind"
        );
    }
    Ok(false)
}

fn column_pair(option: &str) -> Result<[&str; 2]> {
    match option.split(',').map(str::trim).collect::<Vec<_>>()[..] {
        [a, b] if a != b && !a.is_empty() && !b.is_empty() => Ok([a, b]),
        _ => bail!(
            "--columns takes two different columns, such as 2,3 or from,to, not {}",
            quote(option)
        ),
    }
}

fn named_columns(row: &Row, names: [&str; 2]) -> Option<[usize; 2]> {
    let [a, b] = names.map(|name| {
        row.fields.iter().position(|field| field.to_lowercase() == name.to_lowercase())
    });
    Some([a?, b?])
}

pub(crate) fn letters(field: &str) -> String {
    field.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn stem(field: &str) -> String {
    FILLERS.iter().fold(letters(field), |stem, filler| stem.replace(filler, ""))
}

pub(crate) fn end_columns(row: &Row) -> Option<[usize; 2]> {
    let stems: Vec<String> = row.fields.iter().map(|field| stem(field)).collect();
    // In "source_label, source, target", the plain name is the better one.
    let find = |name: &str| {
        let exact = row.fields.iter().position(|field| field.eq_ignore_ascii_case(name));
        exact.or_else(|| stems.iter().position(|stem| stem == name))
    };
    END_NAMES.iter().find_map(|(from, to)| Some([find(from)?, find(to)?]))
}

/// What the whole file says about its first rows.
struct Survey<'h, 'a> {
    head: &'h [Row<'a>],
    columns: [usize; 2],
    splits_on_spaces: bool,
    /// In how many rows each end from the head occurs.
    mentions: HashMap<&'h str, usize>,
    /// The index from which both ends of every row are integers.
    integers_from: usize,
    rows: usize,
}

impl<'h, 'a> Survey<'h, 'a> {
    fn new(rows: &Rows<'a>, head: &'h [Row<'a>], columns: [usize; 2]) -> Result<Self> {
        let mentions =
            head.iter().flat_map(|row| columns.map(|column| (row.field(column), 0))).collect();
        let splits_on_spaces = rows.splits_on_spaces();
        let mut survey =
            Self { head, columns, splits_on_spaces, mentions, integers_from: 0, rows: 0 };
        for row in rows.clone() {
            let row = row?;
            survey.rows += 1;
            let [from, to] = columns.map(|column| row.field(column));
            for name in [from, to].into_iter().take(if from == to { 1 } else { 2 }) {
                if let Some(count) = survey.mentions.get_mut(name) {
                    *count += 1;
                }
            }
            if whole_number(from).is_none() || whole_number(to).is_none() {
                survey.integers_from = survey.rows;
            }
        }
        Ok(survey)
    }

    /// How many rows come before the first edge. With `forced`, one of them is a header.
    fn preamble(&self, forced: bool) -> Result<usize> {
        let skipped =
            (0..self.head.len()).take_while(|&index| self.is_unlike_an_edge(index)).count();
        let has_header = skipped > 0
            && self
                .head
                .get(skipped)
                .is_some_and(|next| next.fields.len() == self.head[skipped - 1].fields.len());
        let in_doubt = self.head.get(skipped).filter(|row| {
            !has_header
                && self.rows > skipped + 2
                && self.integers_from > skipped
                && self.stands_alone(row)
        });
        match in_doubt {
            Some(_) if forced => Ok(skipped + 1),
            // Two separate edges are more likely than a header in a list typed with spaces.
            Some(row) if !self.splits_on_spaces && row.fields.len() > 1 => bail!(
                at row.line,
                try Remedy::EITHER_HEADER,
                "{} could be a header or an edge, as its names occur nowhere else",
                quote(row.text)
            ),
            _ => Ok(skipped.max(usize::from(forced))),
        }
    }

    fn stands_alone(&self, row: &Row) -> bool {
        self.columns
            .iter()
            .map(|&column| row.field(column))
            .all(|name| name.is_empty() || self.mentions[name] == 1)
    }

    fn is_unlike_an_edge(&self, index: usize) -> bool {
        let (row, below) = (&self.head[index], &self.head[index + 1..]);
        let Some(typical) = below.last() else { return false };
        let [from, to] = self.columns.map(|column| row.field(column));
        let is_text = |field: &str| !field.is_empty() && number(field).is_none();
        if index < self.integers_from && self.integers_from < self.head.len() {
            // Words above a table of integers; but "hub 1" is an edge if 1 is a node.
            let is_node = |name: &str| whole_number(name).is_some() && self.mentions[name] > 1;
            let is_sentence = row.fields.len() > typical.fields.len() && is_text(from);
            return is_sentence
                || ((is_text(from) || is_text(to)) && !is_node(from) && !is_node(to));
        }
        let holds_counts = is_integer(from)
            && to.parse() == Ok(self.rows - index - 1)
            && is_text(typical.field(0));
        let is_title = if self.splits_on_spaces {
            row.fields.len() > typical.fields.len()
                && row.fields[typical.fields.len()..].iter().any(|word| is_text(word))
        } else {
            to.is_empty() && from.contains(' ')
        };
        let heads_numbers = (2..row.fields.len()).any(|column| {
            is_text(row.field(column))
                && below.iter().all(|row| number(row.field(column)).is_some())
        });
        self.stands_alone(row)
            && (is_title
                || holds_counts
                || heads_numbers
                || is_weak_header([from, to], typical.field(self.columns[0])))
    }
}

/// Whether these are column names like `node1, node2`, above nodes that are not named that way.
fn is_weak_header([from, to]: [&str; 2], typical_node: &str) -> bool {
    let shape = |name: &str| letters(name).replace(|c: char| c.is_ascii_digit(), "");
    let is_bare = letters(from).len() == 1 && !from.eq_ignore_ascii_case("u");
    let same_family = FILLERS
        .iter()
        .any(|filler| shape(from).starts_with(filler) && shape(typical_node).starts_with(filler));
    !is_bare && !same_family && WEAK_END_NAMES.contains(&(stem(from).as_str(), stem(to).as_str()))
}
