//! Text in rows and columns, which edge lists, adjacency lists and matrices have in common.

mod delimiter;
pub(crate) mod layout;
pub(crate) mod names;
mod rows;

pub(crate) use rows::{Row, Rows, is_link};

use crate::options::ReadOptions;

/// How many rows are looked at to judge what kind of table a file is.
pub(crate) const SAMPLE_ROWS: usize = 1000;

/// The rows of `text`, split by the chosen or the detected delimiter.
pub(crate) fn rows<'a>(text: &'a str, options: &ReadOptions) -> Rows<'a> {
    Rows::new(text, options.delimiter.unwrap_or_else(|| delimiter::detect(text)))
}
