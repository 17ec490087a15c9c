//! Works out what separates the columns of a table.

use super::rows::{Row, Rows, announced_separator, separator};
use crate::options::Delimiter;
use crate::text::number;

/// Least likely to occur inside a name first.
const CANDIDATES: [Delimiter; 4] =
    [Delimiter::Tab, Delimiter::Semicolon, Delimiter::Comma, Delimiter::Pipe];
const SAMPLE_ROWS: usize = 200;
const SAMPLE_COLUMNS: usize = 16;

/// The candidate that splits the most rows, if that is at least half of them; else white space.
pub(crate) fn detect(text: &str) -> Delimiter {
    let announced = announced_separator(text.trim_start());
    if let Some(delimiter) =
        CANDIDATES.into_iter().find(|&delimiter| separator(delimiter) == announced)
    {
        return delimiter;
    }
    let mut best = (0, Delimiter::Space);
    for delimiter in CANDIDATES {
        let rows = Rows::new(text, delimiter).take(SAMPLE_ROWS).flatten();
        let sample: Vec<Row> = rows
            .map(|row| Row {
                fields: row.fields.iter().take(SAMPLE_COLUMNS).cloned().collect(),
                ..row
            })
            .collect();
        let split = sample.iter().filter(|row| row.fields.len() >= 2 && !is_spaced(row)).count();
        let some_tabs_are_spaces = delimiter == Delimiter::Tab
            && sample
                .iter()
                .all(|row| row.fields.len() < 2 || row.fields.iter().all(|field| is_word(field)))
            && sample.iter().skip_while(|row| row.fields.len() < 2).any(|row| row.fields.len() < 2);
        // Titles above the table do not count against a delimiter that splits every row below.
        let titles = sample.iter().take_while(|row| row.fields.len() < 2).count();
        let others_are_lone =
            sample.iter().all(|row| row.fields.len() > 1 || !row.text.contains([' ', '\t']));
        let fits = 2 * split >= sample.len()
            || others_are_lone
            || (split >= 2 && titles + split == sample.len() && titles <= 5);
        if split > best.0 && fits && !some_tabs_are_spaces {
            best = (split, delimiter);
        }
    }
    best.1
}

fn is_word(field: &str) -> bool {
    !field.is_empty() && !field.contains(' ')
}

/// Whether white space separates the ends, and the candidate occurs only in what follows them:
/// a decimal comma, networkx's attributes, or a tab before the weight.
fn is_spaced(row: &Row) -> bool {
    if row.text.starts_with('"') {
        return false;
    }
    let words: Vec<&str> = row.field(0).split_whitespace().take(3).collect();
    match words[..] {
        [from, to] => number(from).is_some() && number(to).is_some(),
        [_, _, third] => {
            third.starts_with('{') || (number(third).is_some() && number(row.field(1)).is_some())
        }
        _ => false,
    }
}
