//! Works out what separates the columns of a table.

use super::layout::end_columns;
use super::rows::{Row, Rows, announced_separator};
use super::shared;
use crate::Delimiter::{Comma, Pipe, Semicolon, Tab};
use crate::prelude::*;

/// Least likely to occur inside a name first.
const CANDIDATES: [(Delimiter, char); 4] =
    [(Tab, '\t'), (Semicolon, ';'), (Comma, ','), (Pipe, '|')];
const SAMPLE_ROWS: usize = 200;

/// The `chosen` separator, or the one that splits the most rows. `None` stands for white space.
pub(crate) fn separator(text: &str, chosen: Option<Delimiter>) -> Option<char> {
    let announced = announced_separator(text.trim_start()).filter(|_| chosen.is_none());
    let told =
        CANDIDATES.iter().find(|(name, sign)| chosen == Some(*name) || announced == Some(*sign));
    if chosen.is_some() || told.is_some() {
        return told.map(|(_, sign)| *sign);
    }
    let sample = |sign| Vec::from_iter(Rows::new(text, sign).take(SAMPLE_ROWS).flatten());
    // Names may hold a delimiter. The right one gives columns that share names, or are named.
    let has_ends = |rows: &[Row]| {
        shared(rows, [0, 1]) > 0 || rows.iter().take(1).any(|row| end_columns(row).is_some())
    };
    let spaced = sample(None);
    let spaces_fit = has_ends(&spaced) && spaced.iter().skip(1).all(Row::is_weighted_pair);
    let mut best = ((0, true), None);
    for (_, sign) in CANDIDATES {
        let rows = sample(Some(sign));
        let is_whole = |row: &&Row| row.fields.len() < 2;
        let split = rows.iter().filter(|row| !is_whole(row) && !is_spaced(row)).count();
        let titles = rows.iter().take_while(is_whole).count();
        let fits = 2 * split >= rows.len()
            || rows.iter().filter(is_whole).all(|row| !row.text.contains([' ', '\t']))
            || (split >= 2 && titles + split == rows.len() && titles <= 5);
        let has_words = |row: &Row| row.fields.iter().all(|f| !f.is_empty() && !f.contains(' '));
        let some_tabs_are_spaces = sign == '\t'
            && rows.iter().all(|row| is_whole(&row) || has_words(row))
            && rows[titles..].iter().any(|row| is_whole(&row));
        let merit = (split, has_ends(&rows));
        if merit > best.0 && fits && !some_tabs_are_spaces && (merit.1 || !spaces_fit) {
            best = (merit, Some(sign));
        }
    }
    best.1
}

/// Whether white space separates the ends, and the candidate occurs only in what follows them:
/// a decimal comma, networkx's attributes, or a tab before the weight.
fn is_spaced(row: &Row) -> bool {
    let words: Vec<&str> = row.field(0).split_whitespace().take(3).collect();
    match words[..] {
        _ if row.text.starts_with('"') => false,
        [from, to] => !is_word(from) && !is_word(to),
        [_, _, third] => {
            third.starts_with('{') || number(third).and(number(row.field(1))).is_some()
        }
        _ => false,
    }
}
