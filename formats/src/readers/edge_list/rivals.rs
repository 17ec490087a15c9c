//! The other readings of a table. If one of them fits, the rows do not agree on being edges.

use std::collections::{BTreeSet, HashSet};

use super::Table;
use crate::prelude::*;
use crate::table::{Row, column, is_link, shared};

pub(super) fn check(table: &Table, trust: Trust) -> Result<()> {
    let (rows, ends) = (table.sample, table.layout.columns);
    let heads = column(rows, ends[0]);
    let nodes = &heads | &column(rows, ends[1]);
    let lists_several = |cell: &&str| {
        let parts = cell.split([' ', ',', ';', '|']).map(|p| p.trim_matches(['[', ']', '\'']));
        !heads.contains(cell) && parts.filter(|part| nodes.contains(part)).count() > 1
    };
    let lists = Vec::from_iter(rows.iter().map(|row| row.field(ends[1])).filter(lists_several));
    let is_zero = |row: &Row| number(row.field(ends[1] + 1)) == Some(0.0);
    if 5 * lists.len() >= rows.len() {
        bail!(try AS_LISTS, "{} lists several nodes; give each edge its own row", quote(lists[0]));
    } else if nodes.len() > 2 && rows.len() == nodes.len().pow(2) && rows.iter().any(is_zero) {
        bail!(
            "every pair of nodes has a row, some with the value 0; delete those that are no edges"
        );
    } else if table.layout.named_width.is_some() {
        return Ok(());
    } else if rows.iter().all(has_colon) {
        bail!(try AS_LISTS, "a colon follows the first name of each row, as in an adjacency list");
    } else if ends == [0, 1] {
        check_numbers(rows)?;
        check_first_columns(rows)?;
    }
    // Advice needs a sign of a graph: names that recur, in both columns if those are unusual.
    let recur = if ends == [0, 1] { nodes.len() < 2 * rows.len() } else { shared(rows, ends) > 0 };
    if trust == Trust::OnTrial && !recur && !(ends == [0, 2] && is_sif(rows)) {
        bail!("nothing bears this reading out");
    }
    // Between delimiters, a remark may equal a node's name by chance.
    let is_strict =
        (table.rows.splits_on_spaces() && table.above.is_empty()) || heads.len() == rows.len();
    let is_suspect = |word: &str| nodes.contains(word) || (is_link(word) && word.len() > 1);
    let mut suspects = rows.iter().filter_map(|row| {
        let mut left_out =
            (0..row.width).filter(|at| !ends.contains(at) && is_word(row.field(*at)));
        Some((row, left_out.find(|&at| is_suspect(row.field(at)) || (ends == [0, 2] && at > 2))?))
    });
    if let Some((row, at)) =
        suspects.next().filter(|_| is_strict || 4 * suspects.count() + 4 > rows.len())
    {
        bail!(at row.line, try AS_LISTS, "column {} would be ignored, but {} there looks like part of the graph; quote names with spaces, or name the ends in a header, as source and target", at + 1, quote(row.field(at)));
    }
    Ok(())
}

/// Whether column 2 holds only the kinds of interaction that Cytoscape's SIF files commonly name.
fn is_sif(rows: &[Row]) -> bool {
    rows.iter().all(|row| ["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"].contains(&row.field(1)))
}

fn has_colon(row: &Row) -> bool {
    let first = row.field(0);
    (first.ends_with(':') || first.contains(": "))
        && !row.text.contains('"')
        && row.text.matches(':').count() == 1
}

/// Columns 1 and 2 are ends if they share names. Those of a star or a bipartite graph do not, so
/// then nothing else may explain the columns.
fn check_first_columns(rows: &[Row]) -> Result<()> {
    let is_labelled = |row: &&Row| is_integer(row.field(0)) && is_word(row.field(1));
    let (labelled, rest) = rows.split_at(rows.iter().take_while(is_labelled).count());
    if labelled.len() > 1 + usize::from(rest.is_empty())
        && [0, 1].iter().all(|&at| column(labelled, at).len() == labelled.len())
        && rest.iter().flat_map(|row| row.ends([0, 1])).all(is_integer)
    {
        bail!(try &["--columns 2,3"], "the first rows give each number its own word, like a list of nodes and not of edges");
    }
    let columns @ [first, second, third] = &[0, 1, 2].map(|at| column(rows, at));
    // The first row could be a header.
    let body = &rows[usize::from(rows.len() > 1)..];
    let are_words = [0, 1, 2].map(|at| body.iter().any(|row| is_word(row.field(at))));
    let is_fraction = |cell: &&str| {
        number(cell).is_some_and(|n| n.fract() != 0.0 || (are_words[0] && cell.contains('.')))
    };
    let are_fractions = columns.each_ref().map(|cells| cells.iter().any(is_fraction));
    if are_fractions[1] && !are_fractions[0] && !are_words[1] {
        bail!("column 2 holds fractions, which look like weights and not like nodes");
    }
    let is_ragged = rows.iter().any(|row| row.width != rows[0].width);
    if !first.is_disjoint(second) || third.is_empty() || are_fractions[2] || is_ragged {
        return Ok(());
    }
    // Beside an attribute, the ends tell most rows apart and some recur. CSV may hold any text.
    let pairs = HashSet::<_>::from_iter(rows.iter().map(|row| row.ends([0, 1]))).len();
    let recur = rows.len() == 1 || pairs > first.len().min(second.len());
    let is_relation = second.len() <= 3 && third.len() > second.len().max(2);
    let is_attribute =
        (2 * pairs >= rows.len() && recur && !is_relation) || rows[0].text.contains([',', ';']);
    let is_marker =
        |at: usize| are_words[at] && (columns[at].len() <= 3 || columns[at].len() == rows.len());
    let is_rival = |at: usize| {
        let makes_loop = rows.iter().any(|row| row.field(at) == row.field(2));
        are_words[at] == are_words[2]
            && (are_words[2] || (is_marker(1 - at) && !makes_loop))
            && (!is_attribute || shared(rows, [at, 2]) > 0)
    };
    if is_rival(0) || is_rival(1) || is_sif(rows) {
        // A first column of several kinds of row, such as nodes and edges, cannot be left out.
        let usable = if [1, rows.len()].contains(&first.len()) { 2 } else { 1 };
        bail!(try &["--columns 1,3", "--columns 2,3"][..usable], "columns 1 and 2 share no name, and the ignored column 3 could be an end, as in SIF; quote names with spaces, or choose the ends with --columns");
    }
    Ok(())
}

/// Numbers after the ends are weights only if the rows are neither a matrix nor lists of nodes.
fn check_numbers(rows: &[Row]) -> Result<()> {
    let integer = |cell: &str| number(cell).filter(|n| n.fract() == 0.0).map(|n| n as i64);
    let list =
        |row: &Row| row.fields.iter().filter(|c| !c.is_empty()).map(|c| integer(c)).collect();
    let lists: Vec<Vec<i64>> = rows.iter().map(list).collect::<Option<_>>().unwrap_or_default();
    let starts = [(0, 0), (0, 1), (1, 0), (1, 1)];
    if lists.len() > 1 && starts.into_iter().any(|(above, base)| is_mutual(&lists, above, base)) {
        bail!(
            "each row seems to list the neighbours of one node, as in METIS, but the counts in front are missing or wrong, or the file is cut short"
        );
    } else if lists.len() > 1 && holds_nodes_only(lists) {
        bail!(try AS_LISTS, "the numbers after column 2 look like nodes, as in an adjacency list; if they are not, add the header source,target");
    } else if is_grid(rows) || (rows.len() > 3 && is_grid(&rows[1..])) {
        bail!(try &["--format matrix"], "this looks like a matrix, but not clearly like a whole adjacency matrix");
    }
    Ok(())
}

/// Whether column 2 holds cells of a matrix, as the later ones do, and not nodes.
fn is_grid(rows: &[Row]) -> bool {
    let (height, width) = (rows.len(), rows[0].fields.len());
    let count =
        |at: usize, value| rows.iter().filter(|row| number(row.field(at)) == Some(value)).count();
    let is_binary = |at| count(at, 0.0) + count(at, 1.0) == height;
    let zeros: usize = (1..width).map(|at| count(at, 0.0)).sum();
    let is_square = |labels: usize| {
        let is_hollow =
            rows.iter().zip(labels..).all(|(row, at)| number(row.field(at)) == Some(0.0));
        height > 2 && width == height + labels && (is_hollow || (height > 3 && zeros >= height))
    };
    let is_sparse = width > 4 && 2 * zeros > height * (width - 1) && 3 * count(1, 0.0) > height;
    let has_bits =
        is_binary(1) && is_binary(2) && zeros > 0 && (is_binary(0) || (width > 3 && is_binary(3)));
    (height > 1 && has_bits) || is_sparse || is_square(0) || is_square(1)
}

/// Whether no row repeats a number, and those after column 2 are nodes as much as the ends are.
fn holds_nodes_only(mut lists: Vec<Vec<i64>>) -> bool {
    let heads = BTreeSet::from_iter(lists.iter().map(|list| list[0]));
    // Rows may be padded with 0 or -1.
    lists.iter_mut().for_each(|list| list.retain(|cell| *cell > 0 || heads.contains(cell)));
    let ends = BTreeSet::from_iter(lists.iter().flat_map(|list| list.iter().take(2)));
    let later = BTreeSet::from_iter(lists.iter().flat_map(|list| list.iter().skip(2)));
    let is_gapless =
        |all: &BTreeSet<&i64>| all.iter().zip(all.iter().skip(1)).all(|(a, b)| **a + 1 == **b);
    let widths = BTreeSet::from_iter(lists.iter().map(Vec::len));
    let (is_plain, is_wide) = (widths == [3].into(), widths.last() > Some(&3));
    let completes_ends = is_gapless(&(&ends | &later)) && !(is_plain && is_gapless(&ends));
    let is_closed = lists.len() > 3 && later.iter().copied().eq(&heads);
    let are_known = !is_plain && 2 * later.intersection(&ends).count() > later.len();
    let are_neighbours = are_known || completes_ends || is_closed || widths.len() > 2;
    !later.is_empty()
        && lists.iter().all(|list| BTreeSet::from_iter(list).len() == list.len())
        && ((are_known && is_wide) || (are_neighbours && heads.len() == lists.len()))
}

/// Whether row `i` holds `j` exactly when row `j` holds `i`, counting from `base`, with `above`
/// rows of counts left out. Rows that are cut off cannot disagree.
fn is_mutual(lists: &[Vec<i64>], above: usize, base: i64) -> bool {
    let body = &lists[above..];
    let mut arcs = HashSet::new();
    body.iter().zip(base..).for_each(|(list, from)| arcs.extend(list.iter().map(|&to| (from, to))));
    let declared = if above == 0 { 0 } else { lists[0][0] };
    arcs.retain(|(_, to)| !(body.len() as i64..declared).contains(&to.saturating_sub(base)));
    let is_wide = body.iter().any(|list| list.len() > 2);
    let is_long = (is_wide && arcs.len() >= 4) || (above == 1 && arcs.len() >= 10);
    is_long && arcs.iter().all(|&(from, to)| from != to && arcs.contains(&(to, from)))
}
