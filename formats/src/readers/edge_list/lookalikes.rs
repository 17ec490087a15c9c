//! Refuses files that would parse as an edge list but probably mean something else.

use std::collections::HashSet;

use super::rows::{Row, Rows};
use crate::builder::Builder;
use crate::error::{Result, bail, quote};
use crate::graph::is_integer;
use crate::readers::number;

const SPREADSHEET_ERRORS: [&str; 6] = ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!"];

/// An adjacency matrix, with or without a row and a column of names.
pub(super) fn refuse_matrix(rows: &Rows) -> Result<()> {
    for (skipped, labels) in [(0, 0), (1, 0), (1, 1), (0, 1)] {
        let mut body = rows.clone().flatten().skip(skipped).peekable();
        let Some((line, size)) = body.peek().map(|row| (row.line, row.fields.len() - labels))
        else {
            continue;
        };
        let (mut count, mut binary, mut hollow) = (0, true, true);
        let is_matrix = body.all(|row| {
            let cells: Vec<f64> =
                row.fields.iter().skip(labels).map_while(|cell| number(cell)).collect();
            binary &= cells.iter().all(|&cell| cell == 0.0 || cell == 1.0);
            hollow &= cells.get(count) == Some(&0.0);
            count += 1;
            cells.len() == size && (binary || hollow)
        });
        if is_matrix && size >= 3 && count == size {
            bail!(at line, "this looks like an adjacency matrix; list one edge a row, or pass --columns 1,2 if it does");
        }
    }
    Ok(())
}

/// A first row `NODES EDGES`, or Matrix Market's `NODES NODES EDGES`, that fits the rows below.
pub(super) fn refuse_count_row(first: &Row, graph: &Builder) -> Result<()> {
    let counts: Vec<usize> = first.fields.iter().map_while(|field| field.parse().ok()).collect();
    let edges_below = graph.edge_count() - 1;
    let fits = match counts[..] {
        [nodes, columns, edges] => nodes == columns && edges == edges_below,
        // Read as an edge, the row may have added its two numbers as nodes.
        [nodes, edges] => {
            edges == edges_below && (nodes..=nodes.saturating_add(2)).contains(&graph.node_count())
        }
        _ => false,
    };
    let within =
        |id: &String| id.parse().is_ok_and(|id: usize| id <= counts[0] || id == edges_below);
    if fits && edges_below > 1 && graph.ids().iter().all(within) {
        bail!(
            at first.line,
            "{} could be an edge or the numbers of nodes and edges; pass --header yes to skip it or --header no to keep it",
            quote(first.text)
        );
    }
    Ok(())
}

/// A name like `(1` or `2;`, which shows that the columns were split in the wrong place.
pub(super) fn refuse_stray_punctuation(name: &str, row: &Row) -> Result<()> {
    let bare = name.trim_matches(['(', ')', '[', ']', '{', '}']);
    let half_bracketed = is_integer(bare) && name.starts_with(bare) != name.ends_with(bare);
    let trails = (name.ends_with([';', ',']) && !name.contains('&'))
        || name.strip_suffix(':').is_some_and(is_integer);
    if (half_bracketed || trails || name == "{}" || name.starts_with("{'"))
        && !row.text.contains('"')
    {
        bail!(
            "{} does not look like a name; remove the punctuation, or pass --delimiter to keep it",
            quote(name)
        );
    }
    Ok(())
}

/// A row of another width than the first: a name with an unquoted delimiter, or an adjacency list.
pub(super) fn refuse_ragged(row: &Row, first: &Row, splits_on_spaces: bool) -> Result<()> {
    let (short, long) =
        if row.fields.len() < first.fields.len() { (row, first) } else { (first, row) };
    let could_be_a_name =
        |field: &str| number(field).is_none() || (is_integer(field) && is_integer(long.field(1)));
    let is_ragged = if splits_on_spaces {
        short.fields.len() < long.fields.len()
            && long.fields[2..].iter().any(|field| could_be_a_name(field))
    } else {
        long.fields.len() > short.width && could_be_a_name(long.field(short.width))
    };
    if is_ragged {
        bail!(
            "{} columns, but line {} has {}; quote names that hold the delimiter, or pass --columns 1,2 to ignore the rest, or --adjacency-list",
            row.fields.len(),
            first.line,
            first.fields.len()
        );
    }
    Ok(())
}

/// Words after the second column that are nodes, or that alone tell most rows apart: an adjacency
/// list, or names with spaces and no quotes.
pub(super) fn refuse_nodes_in_later_columns(rows: &Rows, graph: &Builder) -> Result<()> {
    let (mut worded, mut pairs) = (Vec::new(), HashSet::new());
    for row in rows.clone().flatten().take(1000) {
        if row.fields.len() > 2 && (0..3).all(|column| number(row.field(column)).is_none()) {
            worded.push(row.line);
            pairs.insert([0, 1].map(|column| row.field(column).to_owned()));
        }
        if let Some(name) = row
            .fields
            .iter()
            .skip(2)
            .find(|field| number(field).is_none() && graph.find(field).is_some())
        {
            bail!(
                at row.line,
                "the node {} stands after column 2; quote names with spaces, or pass --adjacency-list or --columns 1,2",
                quote(name)
            );
        }
    }
    if worded.len() > 2 * pairs.len() {
        bail!(at worded[0], "the first two words of most rows repeat; quote names with spaces, or pass --columns 1,2");
    }
    Ok(())
}

/// A comment such as `#rust,#go`, whose first word is a node elsewhere in the file.
pub(super) fn refuse_commented_node(text: &str, graph: &Builder) -> Result<()> {
    for (number, line) in (1..).zip(text.lines()).filter(|(_, line)| line.starts_with(['#', '%'])) {
        let name = line.split([',', ';', '\t', '|']).next().unwrap_or_default().trim();
        if SPREADSHEET_ERRORS.contains(&name) {
            bail!(at number, "{} is a spreadsheet error, not a node; correct it or delete the row", quote(name));
        }
        if graph.find(name).is_some() {
            bail!(at number, "this could be a comment or an edge of the node {}; put the name in quotes", quote(name));
        }
    }
    Ok(())
}
