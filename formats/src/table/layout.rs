//! Works out where the edges start, and which two columns hold their ends.

use super::names::whole_number;
use super::rows::{Row, Rows};
use crate::prelude::*;

/// Titles and the header must lie within this many rows.
pub(crate) const HEAD_ROWS: usize = 12;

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
const GENERIC_NAMES: [&str; 7] =
    ["a b", "u v", "start end", "tail head", "parent child", "row col", "row column"];
/// What R, pandas, Spark and spreadsheets put before the number of a column that has no name.
const DEFAULT_PREFIXES: [&str; 9] = ["", "v", "x", "var", "c", "col", "column", "level", "field"];
/// Names of a column that numbers the rows.
const ROW_NUMBERS: [&str; 7] = ["", "id", "index", "edge", "edgeid", "no", "unnamed0"];

/// One way to read a table as edges.
pub(crate) struct Layout {
    /// How many rows stand above the first edge; the last of them may be a header.
    pub(crate) above: usize,
    pub(crate) columns: [usize; 2],
    /// How many cells a row may have, if a header says which columns are the ends.
    pub(crate) named_width: Option<usize>,
}

/// `sample` holds the first of `rows`.
pub(crate) fn detect(rows: &Rows, sample: &[Row], options: &ReadOptions) -> Result<Layout> {
    let wanted = options.columns.as_deref().map(column_pair).transpose()?;
    let numbered = wanted.and_then(|pair| {
        let [a, b] = pair.map(|column| column.parse::<usize>().ok()?.checked_sub(1));
        Some([a?, b?])
    });
    let by_name = wanted.filter(|_| numbered.is_none());
    let searched = if options.header == Some(Header::No) { 0 } else { HEAD_ROWS };
    let mut head = sample.iter().take(searched).enumerate();
    let find = |row| by_name.map_or_else(|| end_columns(row), |names| named_columns(row, names));
    let named = head.clone().find_map(|(index, row)| Some((index, find(row)?)));
    if let (Some([a, b]), None) = (by_name.map(|names| names.map(quote)), named) {
        bail!("no header names the columns {a} and {b}; --columns also takes numbers, from 1");
    }
    let first_split = head.find(|(_, row)| row.fields.len() > 1);
    let generic = |(index, row)| Some((index, generic_columns(row, &sample[index + 1..])?));
    if let Some((index, columns)) = named.or_else(|| first_split.and_then(generic)) {
        let (header, below) = (&sample[index], &sample[index + 1..]);
        let shift = usize::from(numbered.is_none() && has_row_names(header, below)?);
        let columns = numbered.unwrap_or(columns.map(|column| column + shift));
        let named_width = named.map(|_| header.width + shift);
        return Ok(Layout { above: index + 1, columns, named_width });
    }
    let commented = rows.last_opening_comment().filter(|comment| {
        searched > 0 && sample.first().is_some_and(|first| first.width == comment.width)
    });
    let columns = numbered.or(commented.as_ref().and_then(end_columns)).unwrap_or([0, 1]);
    let above = rows_above(rows, sample, columns, options.header)?;
    if let (Some(header), None) = (sample[..above].last(), wanted)
        && header.fields.len() > 2
        && ROW_NUMBERS.contains(&&*letters(header.field(0)))
        && !rows.splits_on_spaces()
    {
        bail!(at header.line, try &["--columns 2,3"], "the first column seems to number the rows; name the two ends source and target");
    }
    Ok(Layout { above, columns, named_width: None })
}

/// How many rows stand above the first edge, if no header is known by its words.
pub(crate) fn rows_above(
    rows: &Rows,
    sample: &[Row],
    columns: [usize; 2],
    header: Option<Header>,
) -> Result<usize> {
    let is_numbered = |row: &Row| row.ends(columns).iter().all(|end| whole_number(end).is_some());
    let numbered_from = sample.iter().rposition(|row| !is_numbered(row)).map_or(0, |at| at + 1);
    let touch = |row: &Row, other: &Row| {
        other.ends(columns).iter().any(|end| !end.is_empty() && row.ends(columns).contains(end))
    };
    let head = &sample[..sample.len().min(HEAD_ROWS)];
    let cannot_be_an_edge = |&index: &usize| {
        let (row, below) = (&head[index], &head[index + 1..]);
        let Some(typical) = below.last() else { return false };
        let [from, to] = row.ends(columns);
        let surplus = row.fields.get(typical.fields.len()..).unwrap_or_default();
        if index < numbered_from && numbered_from < head.len() {
            // Words above a table of integers; but "hub 1" is an edge if 1 is a node.
            let is_linked = sample[numbered_from..].iter().any(|other| touch(row, other));
            return (is_word(from) && !surplus.is_empty())
                || (!is_linked && (is_word(from) || is_word(to)));
        }
        let is_title = match rows.splits_on_spaces() {
            true => surplus.iter().any(|word| is_word(word)),
            false => to.is_empty() && from.contains(' '),
        };
        let heads_numbers = (2..row.fields.len()).any(|at| {
            is_word(row.field(at)) && below.iter().all(|row| number(row.field(at)).is_some())
        });
        let counts_words = is_numbered(row)
            && is_word(typical.field(0))
            && to.parse() == Ok(rows.clone().count() - index - 1);
        let is_generic = generic_columns(row, &sample[index + 1..]) == Some(columns);
        (is_title || heads_numbers || counts_words || is_generic)
            && !sample[index + 1..].iter().any(|other| touch(row, other))
    };
    if header == Some(Header::No) || sample.is_empty() {
        return Ok(0);
    }
    let above = (0..head.len()).take_while(cannot_be_an_edge).count();
    let first = &sample[above];
    let has_header = above > 0 && sample[above - 1].fields.len() == first.fields.len();
    let is_in_doubt = !has_header
        && sample.len() > above + 2
        && numbered_from > above
        && !rows.clone().skip(above + 1).flatten().any(|other| touch(first, &other));
    // Two separate edges are more likely than a header in a list typed with spaces.
    if is_in_doubt && header.is_none() && !rows.splits_on_spaces() && first.fields.len() > 1 {
        bail!(at first.line, try EITHER_HEADER, "{} could be a header or an edge, as its names occur nowhere else", quote(first.text));
    }
    Ok(above + usize::from(header.is_some() && (is_in_doubt || above == 0)))
}

/// The ends under a header such as `V1,V2`, `,0,1` or `node a,node b`, if no node is named that way.
fn generic_columns(row: &Row, below: &[Row]) -> Option<[usize; 2]> {
    let has_index = row.fields.len() > 2 && ["", "unnamed0"].contains(&&*letters(row.field(0)));
    let columns = [0, 1].map(|column| column + usize::from(has_index));
    let stems = row.ends(columns).map(stem).join(" ");
    let is_default = |p: &&str| [format!("{p}0 {p}1"), format!("{p}1 {p}2")].contains(&stems);
    let is_generic = GENERIC_NAMES.contains(&&*stems) || DEFAULT_PREFIXES.iter().any(is_default);
    // `v1` is like `v20`, and `node a` like `node b`.
    let family = |name: &str| {
        let mut shape = Vec::from_iter(letters(name).replace(char::is_numeric, "0").chars());
        shape.dedup();
        let filler = FILLERS.into_iter().find(|filler| letters(name).starts_with(filler));
        (is_word(name), filler.map_or(shape, |filler| filler.chars().collect()))
    };
    let own = row.ends(columns).map(family);
    let resembles = |row: &Row| row.ends(columns).iter().any(|end| own.contains(&family(end)));
    let first = letters(row.field(columns[0]));
    let is_apart = has_index || !(below.is_empty() || first == "1" || below.iter().any(resembles));
    (is_generic && is_apart && first != "a").then_some(columns)
}

/// Whether the rows `below` start with a row number that `header` leaves out, as R writes them.
fn has_row_names(header: &Row, below: &[Row]) -> Result<bool> {
    let is_longer = |row: &Row| row.fields.len() == header.width + 1 && is_integer(row.field(0));
    if below.is_empty() || !below.iter().all(is_longer) {
        return Ok(false);
    }
    let counts = |from: usize| below.iter().zip(from..).all(|(r, n)| r.field(0).parse() == Ok(n));
    let is_counted = counts(0) || counts(1);
    // R quotes the row's number, even beside numbers that it leaves bare.
    let is_set_apart = |row: &Row| {
        let joins_words = is_word(row.field(1)) && is_word(row.field(2));
        let is_bare =
            row.field(0) == row.field(1) || !row.text.contains(&format!("\"{}\"", row.field(1)));
        (joins_words && is_counted) || (row.text.starts_with('"') && (joins_words || is_bare))
    };
    if below.iter().all(is_set_apart) || (is_counted && letters(header.field(0)) == "v1") {
        return Ok(true);
    }
    // The first column of a path counts too.
    let is_path = below.windows(2).all(|pair| pair[0].field(1) == pair[1].field(0));
    if is_counted && below.len() > 2 && !is_path {
        bail!(at header.line, try &["--columns 1,2", "--columns 2,3"], "the rows have one column more than the header, which could be a running number in front or a weight behind");
    }
    Ok(false)
}

fn column_pair(option: &str) -> Result<[&str; 2]> {
    match option.split(',').map(str::trim).collect::<Vec<_>>()[..] {
        [a, b] if a != b && !a.is_empty() && !b.is_empty() => Ok([a, b]),
        _ => bail!("--columns takes two different columns, such as 2,3 or from,to, not {option:?}"),
    }
}

fn named_columns(row: &Row, names: [&str; 2]) -> Option<[usize; 2]> {
    let find = |name: &str| row.fields.iter().position(|f| f.to_lowercase() == name.to_lowercase());
    Some([find(names[0])?, find(names[1])?])
}

pub(crate) fn letters(field: &str) -> String {
    field.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub(crate) fn stem(field: &str) -> String {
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
