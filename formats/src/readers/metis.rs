//! METIS and Chaco: a line of counts, then the neighbours of node 1, of node 2, and so on.

use super::count;
use crate::prelude::*;

/// What the line `NODES EDGES [FORMAT [WEIGHTS]]` says.
struct Counts {
    line: usize,
    nodes: usize,
    edges: usize,
    /// How many numbers come before a node's neighbours.
    leading: usize,
    /// 2 if a weight follows each neighbour, else 1.
    stride: usize,
}

fn counts(text: &str) -> Result<Counts> {
    let (line, content) = content_lines(text).next().unwrap_or_default();
    let mut words = content.split_whitespace();
    let mut size = |what| count(words.next(), what).on_line(line);
    let (nodes, edges) = (size("nodes")?, size("edges")?);
    let flags = words.next().map_or(Some(0), |word| usize::from_str_radix(word, 2).ok());
    let weights = words.next().map_or(Some(1), |word| word.parse::<u16>().ok());
    let (Some(flags @ 0..8), Some(weights), None) = (flags, weights, words.next()) else {
        bail!(at line, "expected `NODES EDGES [FORMAT [WEIGHTS]]`, found {}", quote(content));
    };
    let leading = (flags >> 2) + (flags >> 1 & 1) * usize::from(weights);
    Ok(Counts { line, nodes, edges, leading, stride: 1 + (flags & 1) })
}

/// Whether the text is a whole METIS file. Each edge is listed at both ends, which is no accident.
pub(crate) fn is_metis(text: &str) -> bool {
    could_be_metis(text) && read(text).is_ok_and(|graph| !graph.edges.is_empty())
}

/// Whether the rows are integers, and no more than the first line allows.
pub(crate) fn could_be_metis(text: &str) -> bool {
    let Ok(Counts { nodes, edges, leading, stride, .. }) = counts(text) else { return false };
    let (mut rows, mut ends) = (0, 0);
    content_lines(text).skip(1).all(|(_, line)| {
        rows += 1;
        ends += line.split_whitespace().skip(leading).step_by(stride).count();
        rows <= nodes && ends / 2 <= edges && line.split_whitespace().all(is_integer)
    })
}

pub(crate) fn read(text: &str) -> Result<Builder> {
    let Counts { line, nodes, edges, leading, stride } = counts(text)?;
    let mut graph = Builder::numbered(nodes).on_line(line)?;
    let rows = numbered_lines(text).skip(line).filter(|row| !is_comment(row.1));
    // A blank line is a node without neighbours, unless every node has a line without those.
    let skips_blanks = rows.clone().filter(|row| !row.1.is_empty()).count() == nodes;
    let (mut lines, mut arcs) = (Vec::new(), Vec::new());
    for (number, row) in rows.filter(|row| !(skips_blanks && row.1.is_empty())) {
        let words: Vec<&str> = row.split_whitespace().collect();
        if lines.len() == nodes && row.is_empty() {
            continue;
        } else if lines.len() == nodes {
            bail!(at number, "more rows than the {} that line {line} declares", counted(nodes, "node"));
        } else if words.len().checked_sub(leading).is_none_or(|rest| rest % stride != 0) {
            bail!(at number, "the row lacks a weight that line {line} announces");
        }
        for word in words[leading..].iter().step_by(stride) {
            let to = graph.numbered_node(word).on_line(number)?;
            arcs.push((lines.len(), to));
        }
        check_edge_count(arcs.len() / 2)?;
        lines.push(number);
    }
    if lines.len() < nodes {
        bail!(at line, "declares {nodes} nodes but the file has {}; is it cut short?", counted(lines.len(), "row"));
    }
    arcs.sort_unstable();
    for &(from, to) in &arcs {
        if from == to {
            bail!(at lines[from], "node {} lists itself; are the nodes numbered from 1?", from + 1);
        } else if arcs.binary_search(&(to, from)).is_err() {
            bail!(at lines[from], "node {} lists node {}, which does not list it in turn", from + 1, to + 1);
        } else if from < to {
            graph.edge(from, to)?;
        }
    }
    if graph.edges.len() != edges {
        bail!(at line, "declares {} but the file has {}", counted(edges, "edge"), graph.edges.len());
    }
    Ok(graph)
}
