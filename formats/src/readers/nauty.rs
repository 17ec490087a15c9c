//! graph6, sparse6 and digraph6, the formats of nauty: one graph a line, six bits a character.

use crate::graph::{Dropped, Edges};
use crate::prelude::*;

/// The graph on one line.
pub(crate) fn graph(line: &str) -> Result<NamedGraph> {
    let (nodes, edges) = decode(line)?;
    let names = (0..nodes).map(|node| node.to_string()).collect();
    Ok(NamedGraph::ranked(names, edges, &mut Dropped::default()))
}

/// The lines that hold a graph, without the optional header and nauty's `>A` and `>Z` messages.
pub(crate) fn graph_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_message = |line: &str| line.starts_with(">A ") || line.starts_with(">Z ");
    let lines = content_lines(text).map(|(at, line)| (at, strip_header(line).unwrap_or(line)));
    lines.filter(move |(_, line)| !line.is_empty() && !is_message(line))
}

pub(crate) fn strip_header(line: &str) -> Option<&str> {
    let headers = [">>graph6<<", ">>sparse6<<", ">>digraph6<<"];
    headers.iter().find_map(|header| strip_keyword(line, header))
}

/// Checks every line, and returns the first graph and the number of graphs.
pub(crate) fn read(text: &str, notices: &mut Notices) -> Result<(NamedGraph, usize)> {
    let (mut dropped, mut graphs) = (Dropped::default(), 0);
    for (number, line) in graph_lines(text) {
        let (_, mut edges) = decode(line).on_line(number)?;
        dropped.direction |= line.starts_with('&');
        if line.starts_with([':', '&']) {
            dropped.simplify(&mut edges);
        }
        graphs += 1;
    }
    let Some((_, first)) = graph_lines(text).next() else { bail!("the input holds no graph") };
    notices.extend(dropped.notice());
    Ok((graph(first)?, graphs))
}

pub(crate) fn is_data(byte: u8) -> bool {
    (63..=126).contains(&byte)
}

/// The number of nodes, and the edges.
pub(crate) fn decode(line: &str) -> Result<(usize, Edges)> {
    if line.starts_with(';') {
        bail!("incremental sparse6 is not supported; convert it with nauty's copyg");
    }
    let data = line.strip_prefix([':', '&']).unwrap_or(line);
    if let Some(stray) = data.chars().find(|&c| !u8::try_from(c).is_ok_and(is_data)) {
        bail!("the character {stray:?} cannot occur in graph6, sparse6 or digraph6");
    }
    let (size, body) = match data.as_bytes() {
        [b'~', b'~', rest @ ..] => rest.split_at_checked(6),
        [b'~', rest @ ..] => rest.split_at_checked(3),
        short => short.split_at_checked(1),
    }
    .unwrap_or_default();
    let nodes = match bits(size, 0, 6 * size.len()) {
        _ if size.is_empty() => bail!("the line ends inside the number of nodes"),
        0 => bail!("the graph has no nodes"),
        nodes => nodes,
    };
    check_node_count(nodes)?;
    let edges = if line.starts_with(':') {
        sparse_edges(nodes, body)?
    } else {
        dense_edges(nodes, body, line.starts_with('&'))?
    };
    Ok((nodes, edges))
}

/// The bits are a triangle of the adjacency matrix, or all of it if the graph is `directed`.
fn dense_edges(nodes: usize, body: &[u8], directed: bool) -> Result<Edges> {
    let cells =
        if directed { nodes.saturating_mul(nodes) } else { nodes.saturating_mul(nodes - 1) / 2 };
    let needed = cells.div_ceil(6);
    if body.len() != needed {
        let (size, needed) = (counted(nodes, "node"), counted(needed, "character"));
        bail!(
            "{size} take {needed} after the size, not {}; the line is cut short or damaged",
            body.len()
        );
    }
    let ones = body.iter().map(|byte| (byte - 63).count_ones() as usize).sum();
    check_edge_count(ones)?;
    let (mut edges, mut start) = (Vec::with_capacity(ones), 0);
    for b in 0..nodes {
        let length = if directed { nodes } else { b };
        edges.extend((0..length).filter(|a| bits(body, start + a, 1) == 1).map(|a| (a, b)));
        start += length;
    }
    if edges.len() != ones {
        bail!("the padding bits are not zero; the line is damaged");
    }
    Ok(edges)
}

fn sparse_edges(nodes: usize, body: &[u8]) -> Result<Edges> {
    let width = (usize::BITS - (nodes - 1).leading_zeros()) as usize;
    let (mut edges, mut current, mut at, end) = (Vec::new(), 0, 0, 6 * body.len());
    while at + width < end {
        current += bits(body, at, 1);
        match bits(body, at + 1, width) {
            other if other.max(current) >= nodes => break,
            other if other > current => current = other,
            other => edges.push((other, current)),
        }
        check_edge_count(edges.len())?;
        at += 1 + width;
    }
    // Padding is ones, perhaps after one zero. Some writers add whole characters of it.
    if (at + 1..end).any(|at| bits(body, at, 1) == 0) {
        bail!("the line does not end after a whole edge; it is cut short or damaged");
    }
    Ok(edges)
}

/// The `width` bits from bit `start` on as a number, most significant first.
fn bits(data: &[u8], start: usize, width: usize) -> usize {
    let bit = |at: usize| usize::from((data[at / 6] - 63) >> (5 - at % 6) & 1);
    (start..start + width).fold(0, |value, at| value << 1 | bit(at))
}
