//! The columns that are not read must not hold nodes, and those that are read must.

use std::collections::{BTreeSet, HashSet};

use super::{OTHER_READINGS, Table};
use crate::advice::Remedy;
use crate::error::{Result, bail, quote};
use crate::graph::is_integer;
use crate::options::Format;
use crate::table::{Row, is_link, names::whole_number};
use crate::text::number;

/// The kinds of interaction that Cytoscape's SIF files commonly name.
const INTERACTIONS: [&str; 8] = ["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"];

type Names<'a> = HashSet<&'a str>;

pub(super) fn check(table: &Table) -> Result<()> {
    let (rows, line) = (&table.sample[..], table.sample[0].line);
    let nodes: Names = rows.iter().flat_map(|row| table.ends(row)).collect();
    let has_colon = |row: &Row| {
        let (first, second) = (row.field(0), row.field(1));
        (first.ends_with(':') || first.contains(": "))
            && !first.ends_with("::")
            && !second.contains(':')
            && !row.text.starts_with('"')
    };
    if rows.iter().all(has_colon) && !table.layout.is_named {
        bail!(at line, try &[Remedy::AdjacencyList], "a colon follows the first name of each row, as in an adjacency list");
    }
    if let Some(cell) = cell_of_several_nodes(table, &nodes) {
        bail!(at line, try &[Remedy::AdjacencyList], "{} lists several nodes; give each edge its own row", quote(cell));
    }
    let is_zero = |row: &Row| number(row.field(table.layout.columns[1] + 1)) == Some(0.0);
    if nodes.len() > 2 && rows.len() == nodes.len().pow(2) && rows.iter().any(is_zero) {
        bail!(at line, "every pair of nodes has a row, some with the value 0; delete those that are no edges");
    }
    if table.layout.is_named {
        return Ok(());
    }
    if is_grid_of_cells(rows) || (rows.len() > 3 && is_grid_of_cells(&rows[1..])) {
        bail!(at line, try &[Remedy::Format(Format::AdjacencyMatrix)], "this looks like a matrix, but not clearly like a whole adjacency matrix");
    }
    if table.layout.columns == [0, 1] {
        check_first_two(table, &nodes)?;
    }
    check_words(table, &nodes)
}

fn column<'a>(rows: &'a [Row], column: usize) -> Names<'a> {
    rows.iter().map(|row| row.field(column)).collect()
}

/// Tables whose first two columns are something else than the ends of an edge.
fn check_first_two(table: &Table, nodes: &Names) -> Result<()> {
    let (rows, line) = (&table.sample[..], table.sample[0].line);
    let [first, second, mut third] = [0, 1, 2].map(|at| column(rows, at));
    third.remove("");
    let are_text = |names: &Names| names.iter().all(|name| number(name).is_none());
    let are_integers = |names: &Names| names.iter().all(|name| is_integer(name));
    let kinds: Names = second.iter().copied().filter(|kind| !kind.is_empty()).collect();
    let is_sparing = 2 * kinds.len() <= third.len()
        && kinds.len() <= 3
        && rows.len() > 2
        && third.iter().all(|name| name.starts_with(char::is_alphabetic))
        && !rows[0].text.contains([',', ';']);
    let is_common = kinds.iter().all(|kind| INTERACTIONS.contains(kind));
    let relates = is_common
        || (are_text(&third) && !first.is_disjoint(&third))
        || (kinds.len() <= 3
            && are_integers(&first)
            && !first.is_disjoint(&third)
            && rows.iter().all(|row| row.field(0) != row.field(2)));
    let is_triple = |row: &Row| row.fields.len() != 2;
    if are_text(&kinds)
        && kinds.is_disjoint(&first)
        && kinds.is_disjoint(&third)
        && !third.is_empty()
        && rows.iter().all(is_triple)
        && (relates || is_sparing)
        && table.layout.preamble.last().is_none_or(|_| !first.is_disjoint(&third))
    {
        let remedies: &[Remedy] = if relates && (kinds.len() < rows.len() || is_common) {
            &[Remedy::Columns("1,3")]
        } else {
            &[]
        };
        bail!(at line, try remedies, "column 2 seems to name a relation, as in SIF, which is not supported; if it does not, quote names with spaces or add a header with source and target");
    }
    let is_keyword = first.len() == 1
        && are_text(&first)
        && second.intersection(&third).count() > 1
        && rows.iter().all(|row| row.field(1) != row.field(2));
    if is_keyword {
        bail!(at line, try const { &[Remedy::Columns("2,3")] }, "every row starts with {}, and the two columns after it look like the ends", quote(rows[0].field(0)));
    }
    let follows_words = are_text(&first);
    let is_fraction = |name: &&str| {
        number(name)
            .is_some_and(|value| value.fract() != 0.0 || (follows_words && name.contains('.')))
    };
    if second.iter().all(|name| number(name).is_some())
        && second.iter().any(is_fraction)
        && !first.iter().any(is_fraction)
    {
        bail!(at line, "column 2 holds fractions, which look like weights and not like nodes");
    }
    let is_numbered = |(at, row): &(usize, &Row)| {
        row.field(0).parse::<usize>().is_ok_and(|id| id == *at || id == at + 1)
    };
    let labelled = rows.iter().enumerate().take_while(is_numbered);
    let labelled = labelled.take_while(|(_, row)| number(row.field(1)).is_none()).count();
    let (above, below) = rows.split_at(labelled);
    if labelled > 1 + usize::from(below.is_empty())
        && column(above, 1).len() == labelled
        && below.iter().all(|row| is_integer(row.field(0)) && is_integer(row.field(1)))
    {
        bail!(at line, try &[Remedy::Columns("2,3")], "the first rows pair a running number with a word, like a list of nodes and not of edges");
    }
    if lists_neighbours_by_position(rows) {
        bail!(at line, "each row seems to list the neighbours of one node, as in METIS, but the counts in front are missing or wrong, or the file is cut short");
    }
    if first.len() == rows.len() && lists_integer_neighbours(rows, &first, nodes) {
        bail!(at line, try &[Remedy::AdjacencyList], "the numbers after column 2 look like nodes, as in an adjacency list; if they are not, add the header source,target");
    }
    Ok(())
}

/// Words outside the ends that are nodes or arrows, or that alone tell most rows apart.
fn check_words(table: &Table, nodes: &Names) -> Result<()> {
    let (mut words, mut found, mut pairs) = (0, Vec::new(), HashSet::new());
    for row in &table.sample {
        let others = (0..row.fields.len()).filter(|at| !table.layout.columns.contains(at));
        let others = others.map(|at| (at, row.field(at)));
        let others: Vec<_> = others.filter(|(_, w)| !w.is_empty() && number(w).is_none()).collect();
        if !others.is_empty() && table.ends(row).iter().all(|end| number(end).is_none()) {
            words += 1;
            pairs.insert(table.ends(row));
        }
        let is_beyond_ends = |at: usize| at > 2 && table.layout.columns == [0, 2];
        let is_suspect = |&&(at, word): &&(usize, &str)| {
            nodes.contains(word) || (is_link(word) && word.len() > 1) || is_beyond_ends(at)
        };
        found.extend(others.iter().find(is_suspect).map(|&(at, word)| (row.line, at + 1, word)));
    }
    let has_row_each = column(&table.sample, 0).len() == table.sample.len();
    // Between delimiters, a remark may equal a node's name by chance.
    let is_spaced = table.rows.splits_on_spaces() && table.layout.preamble.is_empty();
    if let Some(&(line, column, word)) =
        found.first().filter(|_| is_spaced || has_row_each || 4 * found.len() > words)
    {
        bail!(
            at line,
            try const { &[OTHER_READINGS[0], Remedy::Columns("2,3")] },
            "column {column} would be ignored, but {} there looks like part of the graph; quote names with spaces, or name the two ends in a header, as source and target",
            quote(word)
        );
    }
    if is_spaced && words > 2 * pairs.len() {
        bail!(at table.sample[0].line, "the first two words of most rows repeat; quote names with spaces, or add the header `source target`");
    }
    Ok(())
}

/// A second end such as `b;c`, where `b` and `c` are nodes, if many are like it.
fn cell_of_several_nodes<'t>(table: &'t Table, nodes: &Names) -> Option<&'t str> {
    let firsts = column(&table.sample, table.layout.columns[0]);
    let is_list = |cell: &&str| {
        let parts = cell.split([' ', ',', ';', '|']).map(|p| p.trim_matches(['[', ']', '\'']));
        !firsts.contains(cell) && parts.filter(|p| !p.is_empty() && nodes.contains(p)).count() > 1
    };
    let mut lists = table.sample.iter().map(|row| table.ends(row)[1]).filter(is_list);
    let count = lists.clone().count();
    lists.next().filter(|_| 5 * count >= table.sample.len())
}

/// Rows of zeros and ones, rows mostly of zeros, or a square with zeros on its diagonal.
fn is_grid_of_cells(rows: &[Row]) -> bool {
    let labels = usize::from(rows.iter().any(|row| number(row.field(0)).is_none_or(|v| v > 1.0)));
    let cells = || rows.iter().flat_map(|row| &row.fields[labels..]).map(|cell| number(cell));
    let (count, zeros) = (cells().count(), cells().filter(|&cell| cell == Some(0.0)).count());
    let is_binary = cells().all(|cell| cell == Some(0.0) || cell == Some(1.0));
    let width = rows[0].fields.len();
    let is_hollow = |labels: usize| {
        width == rows.len() + labels
            && rows.iter().enumerate().all(|(at, row)| number(row.field(at + labels)) == Some(0.0))
    };
    let second_is_cells = rows.iter().filter(|row| number(row.field(1)) == Some(0.0)).count();
    (rows.len() > 1 && width > 2 + labels && is_binary && zeros > 0)
        || (rows.len() > 2
            && width > 2
            && rows.iter().all(|row| [0, 1].iter().all(|&at| ["0", "1"].contains(&row.field(at)))))
        || (rows.len() > 2 && (is_hollow(0) || is_hollow(1)))
        || (width > 4 && 2 * zeros > count && 3 * second_is_cells > rows.len())
}

/// Whether row `i` holds `j` exactly when row `j` holds `i`, perhaps below a row of counts.
fn lists_neighbours_by_position(rows: &[Row]) -> bool {
    let integers = |row: &Row| row.fields.iter().map(|cell| cell.parse().ok()).collect();
    let Some(lists) = rows.iter().map(integers).collect::<Option<Vec<Vec<usize>>>>() else {
        return false;
    };
    [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().any(|(skipped, base)| {
        let (body, mut confirmed) = (&lists[skipped..], 0);
        let nodes = if skipped == 0 { body.len() } else { lists[0][0] };
        let is_mutual = body.iter().zip(base..).all(|(list, from)| {
            list.iter().all(|&to| {
                let other = to.checked_sub(base).filter(|&at| at < nodes && to != from);
                other.is_some_and(|at| {
                    confirmed += usize::from(at < body.len());
                    body.get(at).is_none_or(|list| list.contains(&from))
                })
            })
        });
        is_mutual
            && confirmed >= 4
            && (confirmed >= 10 || body.iter().any(|list| list.len() > 2))
            && (skipped == 1 || body.iter().any(|list| list.len() > 2))
    })
}

/// Whether rows with distinct `heads` go on with further neighbours rather than with weights.
fn lists_integer_neighbours(rows: &[Row], heads: &Names, nodes: &Names) -> bool {
    let is_padding = |cell: &str| matches!(cell, "" | "0" | "-1") && !heads.contains(cell);
    let (mut later, mut widths, mut is_closed) = (Vec::new(), HashSet::new(), true);
    for row in rows {
        let cells: Vec<&str> = row.fields.iter().map(|c| &**c).filter(|c| !is_padding(c)).collect();
        let repeats = Names::from_iter(cells.iter().copied()).len() < cells.len();
        if repeats || cells.iter().any(|cell| whole_number(cell).is_none()) {
            return false;
        }
        is_closed &= cells.iter().all(|cell| heads.contains(cell));
        widths.insert(cells.len());
        later.extend(cells.into_iter().skip(2));
    }
    let is_node = |cell: &&&str| {
        nodes.contains(*cell) || nodes.iter().any(|node| whole_number(node) == whole_number(cell))
    };
    let known = later.iter().take(100).filter(is_node).count();
    let (count, is_wide) = (later.len().min(100), widths.iter().any(|&width| width > 3));
    let is_ragged = widths.len() > 1;
    let is_regular = is_closed
        && rows.len() > 3
        && (is_wide || Names::from_iter(later.clone()).len() == later.len());
    let fills_gaps = is_range(nodes.iter().chain(&later)) && (is_ragged || !is_range(nodes.iter()));
    count > 0
        && rows.len() > 1
        && (is_regular
            || fills_gaps
            || (is_wide && rows.len() > 2 && (2 * known > count || widths.len() > 2))
            || (is_ragged && known == count))
}

/// Whether the names are integers without a gap.
fn is_range<'a>(names: impl Iterator<Item = &'a &'a str>) -> bool {
    let numbers: Option<BTreeSet<u64>> = names.map(|name| name.parse().ok()).collect();
    numbers.is_some_and(|all| {
        all.first().zip(all.last()).is_some_and(|(low, high)| high - low == all.len() as u64 - 1)
    })
}
