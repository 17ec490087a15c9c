//! DIMACS graphs (`p edge`, `p col`, `p sp`, `p max`) and their PACE dialect with bare edges.

use super::{count, each_line, numbered_ends};
use crate::builder::Builder;
use crate::error::{Result, bail, counted, quote};
use crate::graph::is_integer;

struct Problem {
    graph: Builder,
    line: usize,
    declared_edges: usize,
}

pub(crate) fn read(text: &str) -> Result<Builder> {
    let mut problem: Option<Problem> = None;
    each_line(text, &mut |number, line| {
        let mut words = line.split_whitespace();
        let kind = words.next().unwrap_or_default();
        match (kind, &mut problem) {
            _ if is_comment(line) => {}
            ("p" | "P", Some(first)) => {
                bail!("a second `p` line; the first is line {}", first.line)
            }
            ("p" | "P", None) => {
                if words.next().is_some_and(|name| name.eq_ignore_ascii_case("cnf")) {
                    bail!("this is a CNF formula, not a graph");
                }
                let graph = Builder::numbered(count(words.next(), "nodes")?)?;
                problem = Some(Problem {
                    graph,
                    line: number,
                    declared_edges: count(words.next(), "edges")?,
                });
            }
            (_, None) => bail!("expected `p edge NODES EDGES` before {}", quote(line)),
            // Weights, coordinates and parameters do not change the graph.
            ("n" | "N" | "v" | "V" | "d" | "D" | "x" | "X", _) => {}
            (_, Some(Problem { graph, .. })) => {
                match kind {
                    "e" | "E" => {}
                    "a" | "A" => graph.directed = true,
                    _ if is_integer(kind) => words = line.split_whitespace(),
                    _ => bail!("expected `e NODE NODE`, found {}", quote(line)),
                }
                let (from, to) = numbered_ends(graph, &mut words)?;
                graph.edge(from, to)?;
            }
        }
        Ok(())
    })?;
    let Some(Problem { graph, line, declared_edges }) = problem else {
        bail!("there is no `p edge NODES EDGES` line");
    };
    // Some writers count an edge once and list it in both directions.
    let found = graph.edge_count();
    if found != declared_edges && Some(found) != declared_edges.checked_mul(2) {
        let declared = counted(declared_edges, "edge");
        bail!(at line, "declares {declared} but the file has {found}; it is cut short, or the count is wrong");
    }
    Ok(graph)
}

pub(crate) fn is_comment(line: &str) -> bool {
    line.starts_with(['c', 'C'])
}
