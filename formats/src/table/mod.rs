//! Text in rows and columns, which edge lists, adjacency lists and matrices have in common.

mod delimiter;
pub(crate) mod layout;
pub(crate) mod names;
mod rows;

use std::collections::HashSet;

pub(crate) use rows::{Row, Rows, is_link};

use crate::prelude::*;

/// The rows of `text`, split by the chosen or the detected delimiter.
pub(crate) fn rows<'a>(text: &'a str, options: &ReadOptions) -> Rows<'a> {
    Rows::new(text, delimiter::separator(text, options.delimiter))
}

/// The different values in a column.
pub(crate) fn column<'a>(rows: &'a [Row], column: usize) -> HashSet<&'a str> {
    rows.iter().map(|row| row.field(column)).filter(|cell| !cell.is_empty()).collect()
}

/// How many names occur in both columns, self-loops aside. This is what marks the ends of edges.
pub(crate) fn shared(rows: &[Row], columns: [usize; 2]) -> usize {
    let pairs = rows.iter().map(|row| row.ends(columns)).map(|[from, to]| (from, to));
    let (from, to): (HashSet<_>, HashSet<_>) = pairs.filter(|(from, to)| from != to).unzip();
    from.intersection(&to).count()
}
