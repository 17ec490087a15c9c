//! Cells that are not the names they seem: errors, missing values, `7.0` for `7`, half of `(1, 2)`.

use super::rows::{Row, Rows};
use crate::prelude::*;

/// How programs write a missing value.
const MISSING: [&str; 10] =
    ["NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", "<NA>", "\\N"];
/// What also means one among integers, in any letter case.
const NO_INTEGER: [&str; 9] = ["nan", "na", "n/a", "null", "none", "inf", "-", "?", "."];
/// `#N/A` in the languages of spreadsheets, and the other errors that end in no `!` or `?`.
const PLAIN_ERRORS: [&str; 9] =
    ["N/A", "NV", "N/D", "N/B", "I/T", "Н/Д", "YOK", "HIÁNYZIK", "GETTING_DATA"];

/// Refuses what a spreadsheet writes in place of a value.
pub(crate) fn check_error(name: &str, line: usize) -> Result<()> {
    let is_error = |rest: &str| {
        PLAIN_ERRORS.contains(&rest)
            || (rest.len() > 2 && rest.ends_with(['!', '?']) && !rest.contains(char::is_lowercase))
            || (rest.len() > 2 && rest.bytes().all(|byte| byte == b'#'))
    };
    if name.strip_prefix('#').is_some_and(is_error)
        || name.strip_prefix("Err:").is_some_and(is_integer)
    {
        bail!(at line, "{} is a spreadsheet error, not a node; correct it or delete the row", quote(name));
    }
    Ok(())
}

/// Refuses a cell of `row` that cannot be a node's name.
pub(crate) fn check(name: &str, row: &Row, options: &ReadOptions) -> Result<()> {
    if name.contains('\n') {
        bail!(at row.line, "the name {} runs over the end of the line; is a closing quote missing?", quote(name));
    }
    check_error(name, row.line)?;
    let bare = name.trim_matches(['(', ')', '[', ']', '{', '}']);
    let opens = |brackets: [char; 2]| name.starts_with(brackets[0]) && !name.contains(brackets[1]);
    let half_bracketed = (is_integer(bare) && name.starts_with(bare) != name.ends_with(bare))
        || [['(', ')'], ['[', ']'], ['{', '}']].into_iter().any(opens);
    let trails = (name.ends_with([';', ',']) && !name.contains('&'))
        || name.strip_suffix(':').is_some_and(is_integer);
    let is_stray =
        half_bracketed || trails || ["{}", ":", "="].contains(&name) || name.starts_with("{'");
    if is_stray && options.delimiter.is_none() && !row.text.contains('"') {
        bail!(at row.line, "{} does not look like a name; remove the punctuation, or put the name in quotes", quote(name));
    }
    Ok(())
}

/// The digits of a whole number. `1.23457E+11` has none, since some of them were lost.
pub(crate) fn whole_number(name: &str) -> Option<String> {
    let (mantissa, exponent) =
        name.split_once("e+").or_else(|| name.split_once("E+")).unwrap_or((name, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (moved, rest) = fraction.split_at_checked(exponent.parse().ok()?)?;
    // "1.000" may be a thousand.
    let is_whole =
        rest.bytes().all(|digit| digit == b'0') && (fraction.len() != 3 || mantissa != name);
    Some(format!("{whole}{moved}"))
        .filter(|digits| is_whole && is_integer(whole) && is_integer(digits))
}

/// Refuses missing values, rewrites the names as integers if all are whole numbers, and speaks up
/// if nearly all are.
pub(crate) fn settle(graph: &mut Builder, rows: &Rows) -> Result<()> {
    let others: Vec<&String> = graph.ids.iter().filter(|id| whole_number(id).is_none()).collect();
    let is_numbered = 2 * others.len() < graph.ids.len();
    // NA is also Namibia and North America.
    let has_codes = others.iter().all(|name| name.len() <= 4 && !name.contains(char::is_lowercase));
    for name in &others {
        let is_no_integer = is_numbered && NO_INTEGER.contains(&name.to_ascii_lowercase().as_str());
        let is_missing = MISSING.contains(&name.as_str()) && !(has_codes && *name == "NA");
        let holds_it = |row: &Row| {
            row.fields.iter().any(|field| field == *name)
                && (is_no_integer || !row.text.contains(&format!("\"{name}\"")))
        };
        if (is_no_integer || is_missing)
            && let Some(row) = rows.clone().flatten().find(holds_it)
        {
            let or_quote = if is_no_integer { "" } else { ", or put the name in quotes" };
            bail!(at row.line, "{} is a missing value, not a node; fill it in or delete the row{or_quote}", quote(name));
        }
    }
    if let Some(name) = others.first().filter(|_| is_numbered) {
        let name = quote(name);
        graph.notices.push(format!(
            "{name} is not an integer, so identifiers follow the order of first appearance"
        ));
    } else if others.is_empty()
        && let Some(example) = graph.ids.iter().find(|id| !is_integer(id))
    {
        let notice = format!("read names such as {} as integers", quote(example));
        graph.rename(&|id| whole_number(id).unwrap_or_default())?;
        graph.notices.push(notice);
    }
    Ok(())
}
