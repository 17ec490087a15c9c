//! Rows of values for a terminal, a spreadsheet or a paper. The first row is the header.

use serde_json::Value as Json;

use super::{joined, plain};
use crate::Result;

/// A value as it stands in a table. Null is empty.
pub fn field(value: &Json) -> String {
    match value {
        Json::Null => String::new(),
        Json::String(text) => text.clone(),
        other => other.to_string(),
    }
}

/// Settings in a line: a word stands for itself, and any other value follows its name.
pub fn described<'a>(settings: impl IntoIterator<Item = (&'a str, &'a Json)>) -> String {
    let words = settings.into_iter().map(|(name, value)| match field(value) {
        word if value.is_string() && word.starts_with(char::is_alphabetic) => word,
        other => format!("{name} = {other}"),
    });
    plain(joined(words, ", "))
}

/// For people, four decimals are enough.
fn rounded(value: &Json) -> String {
    match value.as_f64().filter(|_| value.is_f64()) {
        Some(x) => format!("{x:.4}").trim_end_matches('0').trim_end_matches('.').into(),
        None => plain(field(value)),
    }
}

/// Text that a spreadsheet would run as a formula gets an apostrophe in front. So does such text
/// with apostrophes of its own, so that different fields stay different.
pub fn csv(rows: impl IntoIterator<Item = Vec<Json>>) -> Result<Vec<u8>> {
    let guard = |value: Json| {
        let bare = value.as_str().unwrap_or_default().trim_start_matches('\'');
        let is_formula = bare.trim_start().starts_with(['=', '+', '-', '@']);
        let lead = if is_formula || bare.starts_with(['\t', '\r']) { "'" } else { "" };
        lead.to_owned() + &field(&value)
    };
    let mut writer = csv::Writer::from_writer(Vec::new());
    rows.into_iter().try_for_each(|row| writer.write_record(row.into_iter().map(guard)))?;
    Ok(writer.into_inner()?)
}

fn has_numbers(rows: &[Vec<Json>], column: usize) -> bool {
    rows.iter().any(|row| row[column].is_number())
}

/// In columns, with numbers to the right.
pub fn aligned(rows: &[Vec<Json>]) -> String {
    let mut lines = vec![String::new(); rows.len()];
    for column in 0..rows[0].len() {
        let cells = Vec::from_iter(rows.iter().map(|row| rounded(&row[column])));
        let width = cells.iter().map(|cell| cell.chars().count()).max().unwrap_or(0);
        let is_right = has_numbers(rows, column);
        for (line, cell) in lines.iter_mut().zip(cells) {
            *line +=
                &if is_right { format!("{cell:>width$}  ") } else { format!("{cell:width$}  ") };
        }
    }
    lines.iter().map(|line| line.trim_end().to_owned() + "\n").collect()
}

/// A `tabular` that needs no package.
pub fn latex(rows: &[Vec<Json>]) -> String {
    let escaped = |c: char| match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '~' | '^' => format!("\\{c}{{}}"),
        '<' | '>' | '|' => format!("${c}$"),
        // At the start of a row these would belong to the `\\` before it.
        '[' | '*' => format!("{{{c}}}"),
        _ => c.into(),
    };
    let line = |row: &Vec<Json>| {
        let cells = row.iter().map(|value| String::from_iter(rounded(value).chars().map(escaped)));
        joined(cells, " & ") + " \\\\\n"
    };
    let sides = (0..rows[0].len()).map(|column| if has_numbers(rows, column) { 'r' } else { 'l' });
    let (sides, header, body) =
        (joined(sides, ""), line(&rows[0]), joined(rows[1..].iter().map(line), ""));
    format!(
        "\\begin{{tabular}}{{{sides}}}\n\\hline\n{header}\\hline\n{body}\\hline\n\\end{{tabular}}\n"
    )
}
