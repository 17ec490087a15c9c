//! Integer names as spreadsheets and numpy leave them: `7.0`, `7.000e+00`, or a missing value.

use crate::builder::Builder;
use crate::error::{Result, bail, quote};
use crate::graph::is_integer;

use super::rows::Rows;

const MISSING: [&str; 9] = ["nan", "na", "n/a", "null", "none", "inf", "-", "?", "."];

/// The digits of a whole number. `1.23457E+11` has none, since some of them were lost.
pub(super) fn whole_number(name: &str) -> Option<String> {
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

/// Rewrites the names as integers if all are whole numbers, and speaks up if nearly all are.
pub(super) fn settle(graph: &mut Builder, rows: &Rows, columns: [usize; 2]) -> Result<()> {
    let others: Vec<&String> = graph.ids().iter().filter(|id| whole_number(id).is_none()).collect();
    if others.is_empty() {
        if let Some(example) = graph.ids().iter().find(|id| !is_integer(id)) {
            let notice = format!("read names such as {} as integers", quote(example));
            graph.rename(&|id| whole_number(id).unwrap_or_default())?;
            graph.notices.push(notice);
        }
    } else if 2 * others.len() < graph.node_count() {
        let is_missing = |name: &str| MISSING.contains(&name.to_ascii_lowercase().as_str());
        if let Some(name) = others.iter().find(|name| is_missing(name)) {
            let row = rows
                .clone()
                .flatten()
                .find(|row| columns.iter().any(|&column| row.field(column) == *name));
            bail!(at row.map_or(1, |row| row.line), "{} is a missing value, not a node; fill it in or delete the row", quote(name));
        }
        let notice = format!(
            "{} is not an integer, so identifiers follow the order of first appearance",
            quote(others[0])
        );
        graph.notices.push(notice);
    }
    Ok(())
}
