//! DIMACS graphs (`p edge`, `p col`, `p sp`, `p max`) and their PACE dialect with bare edges.

use super::{count, numbered_ends};
use crate::prelude::*;

pub(crate) fn read(text: &str) -> Result<Builder> {
    let mut lines = content_lines(text).filter(|(_, line)| !is_comment(line));
    let (line, problem) = lines.next().ok_or(error!("there is no `p edge NODES EDGES` line"))?;
    let words = Vec::from_iter(problem.split_whitespace().take(4).map(str::to_ascii_lowercase));
    let word = |at: usize| words.get(at).map(String::as_str);
    if word(0) != Some("p") {
        bail!(at line, "expected `p edge NODES EDGES` before {}", quote(problem));
    } else if word(1) == Some("cnf") {
        bail!(at line, "this is a CNF formula, not a graph");
    }
    let mut graph = count(word(2), "nodes").and_then(Builder::numbered).on_line(line)?;
    let declared_edges = count(word(3), "edges").on_line(line)?;
    // Bare rows are edges if they are equally long. In a hitting set, a third number is no weight.
    let mut bare_width = (word(1) == Some("hs")).then_some(2);
    for (number, row) in lines {
        let mut words = row.split_whitespace();
        match words.next().unwrap_or_default() {
            "p" | "P" => bail!(at number, "a second `p` line; the first is line {line}"),
            // Weights, coordinates and parameters do not change the graph.
            "n" | "N" | "v" | "V" | "d" | "D" | "x" | "X" => continue,
            "e" | "E" => {}
            "a" | "A" => graph.directed = true,
            first if is_integer(first) => {
                words = row.split_whitespace();
                let width = words.clone().count();
                if width > 1 && width != *bare_width.get_or_insert(width) {
                    bail!(at number, "{} is not a pair of nodes; hypergraphs are not supported", quote(row));
                }
            }
            _ => bail!(at number, "expected `e NODE NODE`, found {}", quote(row)),
        }
        numbered_ends(&graph, &mut words).and_then(|(a, b)| graph.edge(a, b)).on_line(number)?;
    }
    // Some writers count an edge once and list it in both directions.
    let found = graph.edges.len();
    if found != declared_edges && Some(found) != declared_edges.checked_mul(2) {
        let declared = counted(declared_edges, "edge");
        bail!(at line, "declares {declared} but the file has {found}; it is cut short, or the count is wrong");
    }
    Ok(graph)
}

pub(crate) fn is_comment(line: &str) -> bool {
    line.starts_with(['c', 'C'])
}
