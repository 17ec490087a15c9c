//! A square table of numbers, perhaps with a row and a column of names. Any but 0 is an edge.

use std::collections::HashMap;

use super::cell_value;
use crate::prelude::*;
use crate::table::{Row, Rows};

/// Titles, a count and a header may stand above the cells.
const MOST_ROWS_ABOVE: usize = 6;

pub(crate) fn is_matrix(rows: &Rows) -> bool {
    find(rows).is_ok_and(|(_, is_evident)| is_evident) || is_named_on_both_sides(rows)
}

/// An empty corner with the same words to its right and below it. Its faults are a matrix's faults.
fn is_named_on_both_sides(rows: &Rows) -> bool {
    let head = Vec::from_iter(rows.clone().take(4).flatten());
    let heads_its_column =
        |at: usize| is_word(head[at].field(0)) && head[at].field(0) == head[0].field(at);
    head.len() > 2 && head[0].field(0).is_empty() && (1..head.len()).all(heads_its_column)
}

pub(crate) fn read(rows: &Rows) -> Result<Builder> {
    Ok(find(rows)?.0)
}

fn is_numeric(row: &Row) -> bool {
    row.fields.iter().all(|field| cell_value(field).is_ok())
}

/// Tries each place where the cells could begin. Also says whether this could hardly be edges.
fn find(rows: &Rows) -> Result<(Builder, bool)> {
    let head = rows.clone().take(MOST_ROWS_ABOVE + 1).collect::<Result<Vec<Row>>>()?;
    let mut found =
        Err(error!("the table is not square, as an adjacency matrix is; is it cut short?"));
    for (skipped, first) in head.iter().enumerate() {
        // The names of the columns may be numbers, after an empty corner or a 0.
        let counts = |cell: &str, n: usize| cell.parse() == Ok(n);
        let is_header = first.width > 3
            && first.fields.iter().zip(0..).all(|(cell, n)| counts(cell, n))
            && head[skipped..].iter().zip(0..).all(|(row, n)| counts(row.field(0), n))
            && head.get(skipped + 1).is_some_and(|row| row.field(2) != "1");
        let height = rows.clone().skip(skipped).take(first.width + 1).count();
        // A delimiter may end each row.
        for labels in [first.width, first.fields.len()].map(|width| width.checked_sub(height)) {
            if let Some(labels @ 0..2) = labels
                && found.is_err()
                && !is_header
                && !first.field(0).is_empty()
            {
                found = cells(rows, &head[..skipped], height, labels);
            }
        }
    }
    found
}

/// Reads `size` rows, each with `labels` names in front, which is 0 or 1.
fn cells(rows: &Rows, above: &[Row], size: usize, labels: usize) -> Result<(Builder, bool)> {
    let header = above.last().filter(|row| (size..=size + labels).contains(&row.fields.len()));
    let header = header.filter(|row| !row.fields.iter().any(|name| name.ends_with(',')));
    let mut graph =
        if labels == 1 || header.is_some() { Builder::default() } else { Builder::numbered(size)? };
    for row in &above[..above.len() - usize::from(header.is_some())] {
        if is_numeric(row) && (row.fields.len() > 2 || row.field(0).parse() != Ok(size)) {
            bail!(at row.line, "{} does not fit the {size} rows below", quote(row.text));
        }
        graph.notices.push(skipped(row.line, row.text));
    }
    let mut arcs = HashMap::new();
    for (from, row) in rows.clone().skip(above.len()).enumerate() {
        let row = row?;
        let column = header.map(|header| header.field(header.fields.len() - size + from));
        if let Some(name) = if labels == 1 { Some(row.field(0)) } else { column } {
            graph.declare(name).on_line(row.line)?;
            // R names the columns V1, V2, ..., or puts X before a number.
            let differs =
                |c: &str| !c.eq_ignore_ascii_case(name) && c.strip_prefix(['V', 'X']) != Some(name);
            if let Some(header) = header.filter(|_| column.is_some_and(differs)) {
                bail!(at header.line, "the columns are not named as the rows are, in the same order");
            }
        }
        if row.width < size + labels || row.fields.len() > size + labels {
            bail!(at row.line, "the row does not have {size} cells; is the file cut short?");
        }
        for (to, cell) in row.fields[labels..].iter().enumerate().filter(|c| !c.1.is_empty()) {
            let value = cell_value(cell).on_line(row.line)?;
            arcs.extend((value != 0.0).then_some(((from, to), value)));
        }
        check_edge_count(arcs.len() / 2)?;
    }
    for &(from, to) in arcs.keys() {
        let is_mutual = arcs.contains_key(&(to, from));
        graph.directed |= !is_mutual;
        if from <= to || !is_mutual {
            graph.edge(from, to)?;
        }
    }
    let is_binary = arcs.values().all(|&value| value == 1.0);
    if !is_binary {
        graph.notices.push("every cell of the matrix that is not 0 is read as an edge".into());
    }
    let is_hollow = (0..size).all(|node| !arcs.contains_key(&(node, node)));
    let is_mirrored = arcs.iter().all(|(&(from, to), value)| arcs.get(&(to, from)) == Some(value));
    let signs = [is_binary, is_hollow, !graph.directed].into_iter().filter(|&sign| sign).count();
    let is_evident = match header {
        Some(_) if labels == 1 && size > 1 => signs > 1 || graph.ids.iter().all(|id| is_word(id)),
        _ => (signs > 1 && size > 2 && (labels == 0 || is_hollow)) || (is_mirrored && size > 3),
    };
    Ok((graph, is_evident))
}
