//! A square table of numbers, perhaps with a row and a column of names. Any but 0 is an edge.

use std::borrow::Cow;
use std::collections::HashSet;

use super::cell_value;
use crate::builder::Builder;
use crate::error::{Result, bail, quote};
use crate::table::{Row, Rows};

/// Titles, a count and a header may stand above the cells.
const MOST_ROWS_ABOVE: usize = 6;

struct Matrix {
    graph: Builder,
    /// Whether it could hardly be a list of edges.
    is_evident: bool,
}

pub(crate) fn is_matrix(rows: &Rows) -> bool {
    find(rows).is_ok_and(|matrix| matrix.is_evident) || is_named_on_both_sides(rows)
}

/// An empty corner with the same words to its right and below it. Its faults are a matrix's faults.
fn is_named_on_both_sides(rows: &Rows) -> bool {
    let [header, below @ ..] = &Vec::from_iter(rows.clone().take(4).flatten())[..] else {
        return false;
    };
    let heads_its_column = |(row, column): (&Row, usize)| {
        let name = row.field(0);
        !name.is_empty() && cell_value(name).is_none() && name == header.field(column)
    };
    header.field(0).is_empty() && below.len() > 1 && below.iter().zip(1..).all(heads_its_column)
}

pub(crate) fn read(rows: &Rows) -> Result<Builder> {
    Ok(find(rows)?.graph)
}

fn is_numeric(row: &Row) -> bool {
    row.fields.iter().all(|field| cell_value(field).is_some())
}

/// Tries each place where the cells could begin.
fn find(rows: &Rows) -> Result<Matrix> {
    let head = rows.clone().take(MOST_ROWS_ABOVE + 1).collect::<Result<Vec<Row>>>()?;
    let mut failure = None;
    for (skipped, first) in head.iter().enumerate() {
        // A header is the only row of several numbers that may be skipped.
        let titles = &head[..skipped.saturating_sub(1)];
        if titles.iter().any(|row| row.fields.len() > 1 && is_numeric(row)) {
            break;
        }
        // The names of the columns may be numbers, after an empty corner or a 0.
        let counts = |(field, n): (&Cow<str>, usize)| field.parse() == Ok(n);
        if first.field(0).is_empty()
            || (first.width > 3
                && first.fields.iter().zip(0..).all(counts)
                && head.iter().skip(skipped).zip(0..).all(|(row, n)| counts((&row.fields[0], n)))
                && head.get(skipped + 1).is_some_and(|row| row.field(2) != "1"))
        {
            continue;
        }
        let height = rows.clone().skip(skipped).take(first.width + 1).count();
        // A delimiter may end each row.
        for width in [first.width, first.fields.len()] {
            if width == height || width == height + 1 {
                match cells(rows, &head[..skipped], height, width - height) {
                    Ok(matrix) => return Ok(matrix),
                    Err(error) => failure = Some(error),
                }
            }
        }
    }
    match failure {
        Some(error) => Err(error),
        None => bail!("the table is not square, as an adjacency matrix is; is it cut short?"),
    }
}

/// Reads `size` rows, each with `labels` names in front, which is 0 or 1.
fn cells(rows: &Rows, above: &[Row], size: usize, labels: usize) -> Result<Matrix> {
    let body = || rows.clone().skip(above.len());
    let header = above.last().filter(|row| (size..=size + labels).contains(&row.fields.len()));
    let columns = header.map(|row| &row.fields[row.fields.len() - size..]);
    let mut graph =
        if labels == 1 || header.is_some() { Builder::default() } else { Builder::numbered(size)? };
    let (mut arcs, mut is_binary, mut labels_agree) = (HashSet::new(), true, columns.is_some());
    for (from, row) in body().enumerate() {
        let row = row?;
        let column = columns.map(|names| &*names[from]);
        if let Some(name) = if labels == 1 { Some(row.field(0)) } else { column } {
            graph.declare(name).map_err(|error| error.on_line(row.line))?;
            // R names the columns V1, V2, ..., or puts X before a number.
            labels_agree &= column.is_some_and(|column| {
                column.eq_ignore_ascii_case(name) || column.strip_prefix(['V', 'X']) == Some(name)
            });
        }
        if row.width < size + labels || row.fields.len() > size + labels {
            bail!(at row.line, "the row does not have {size} cells; is the file cut short?");
        }
        for (to, cell) in row.fields[labels..].iter().enumerate().filter(|c| !c.1.is_empty()) {
            let Some(value) = cell_value(cell) else {
                bail!(at row.line, "expected a number in the matrix, found {}", quote(cell));
            };
            is_binary &= value == 0.0 || value == 1.0;
            if value != 0.0 {
                arcs.insert((from, to));
                crate::builder::check_edge_count(arcs.len() / 2)?;
            }
        }
    }
    if let Some(header) = header.filter(|_| !labels_agree) {
        bail!(at header.line, "the columns are not named as the rows are, in the same order");
    }
    for row in &above[..above.len() - usize::from(header.is_some())] {
        if is_numeric(row) && row.field(0).parse() != Ok(size) {
            bail!(at row.line, "{} does not fit the {size} rows below", quote(row.text));
        }
        graph.notices.push(format!("skipped line {}, {}, as a title", row.line, quote(row.text)));
    }
    for &(from, to) in &arcs {
        let is_mutual = arcs.contains(&(to, from));
        graph.directed |= !is_mutual;
        if from <= to || !is_mutual {
            graph.edge(from, to)?;
        }
    }
    if !is_binary {
        graph.notices.push("every cell of the matrix that is not 0 is read as an edge".into());
    }
    let is_hollow = (0..size).all(|node| !arcs.contains(&(node, node)));
    let signs = [is_binary, is_hollow, !graph.directed].into_iter().filter(|&sign| sign).count();
    let is_named_twice = labels == 1 && labels_agree && size > 1;
    let is_evident = match header {
        Some(_) if is_named_twice => {
            signs > 1 || graph.ids().iter().all(|id| cell_value(id).is_none())
        }
        _ => signs > 1 && size > 2 && (labels == 0 || is_hollow),
    };
    Ok(Matrix { graph, is_evident })
}
