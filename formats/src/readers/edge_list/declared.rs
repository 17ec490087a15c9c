//! What the opening comments of SNAP and KONECT files say about the edges below.

use crate::builder::Builder;
use crate::error::{Result, bail};
use crate::text::is_comment;

#[derive(Default)]
pub(super) struct Declared {
    directed: bool,
    /// Each column numbers its own nodes.
    pub(super) bipartite: bool,
    counts: Option<Counts>,
}

struct Counts {
    line: usize,
    nodes: usize,
    edges: usize,
}

impl Declared {
    pub(super) fn new(text: &str) -> Self {
        let mut declared = Self::default();
        let mut is_konect = false;
        let opening = (1..)
            .zip(text.lines().map(str::trim))
            .take_while(|(_, line)| line.is_empty() || is_comment(line));
        for (line, comment) in opening {
            let comment = comment.to_ascii_lowercase();
            let words =
                comment.split(['#', '%', ' ', '\t', ':', ',']).filter(|word| !word.is_empty());
            let counts = |nodes: Option<usize>, edges: &str| {
                Some(Counts { line, nodes: nodes?, edges: edges.parse().ok()? })
            };
            match words.take(5).collect::<Vec<_>>()[..] {
                [kind @ ("sym" | "asym" | "bip"), _] if comment.starts_with('%') => {
                    is_konect = true;
                    declared.directed = kind == "asym";
                    declared.bipartite = kind == "bip";
                }
                ["directed", "graph", ..] => declared.directed = true,
                ["nodes", nodes, "edges", edges] => {
                    declared.counts = counts(nodes.parse().ok(), edges)
                }
                [edges, left, right] if is_konect && declared.counts.is_none() => {
                    let right = if declared.bipartite { right } else { "0" };
                    let sides = left.parse().ok().zip(right.parse().ok());
                    declared.counts = counts(
                        sides.and_then(|(left, right)| usize::checked_add(left, right)),
                        edges,
                    );
                }
                _ => {}
            }
        }
        declared
    }

    pub(super) fn has_counts(&self) -> bool {
        self.counts.is_some()
    }

    /// SNAP's edge counts are often lower than the number of rows, so only a shortfall is an error.
    pub(super) fn apply(&self, graph: &mut Builder) -> Result<()> {
        graph.directed |= self.directed;
        if self.bipartite {
            graph.notices.push("bipartite: nodes of the first column are named L1, L2, ..., those of the second R1, R2, ...".into());
        }
        let Some(Counts { line, nodes, edges }) = self.counts else { return Ok(()) };
        let (found_nodes, found_edges) = (graph.node_count(), graph.edge_count());
        if found_edges < edges {
            bail!(at line, "declares {edges} edges but the file has {found_edges}; it is cut short, or this comment should go");
        }
        if found_nodes != nodes {
            graph.notices.push(format!(
                "line {line} declares {nodes} nodes, but the edges name {found_nodes}"
            ));
        }
        Ok(())
    }
}
