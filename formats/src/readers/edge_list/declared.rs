//! What the opening comments of SNAP and KONECT files say about the edges below.

use crate::prelude::*;

#[derive(Default)]
pub(super) struct Declared {
    directed: bool,
    /// Each column numbers its own nodes.
    pub(super) bipartite: bool,
    /// A line, and the numbers of nodes and edges that it gives.
    pub(super) counts: Option<[usize; 3]>,
}

impl Declared {
    pub(super) fn new(text: &str) -> Self {
        let (mut declared, mut is_konect) = (Self::default(), false);
        for (line, comment) in opening_comments(text) {
            let comment = comment.to_ascii_lowercase();
            let words = comment.split(['#', '%', ' ', '\t', ':', ',']).filter(|w| !w.is_empty());
            let counts = |left: &str, right: &str, edges: &str| {
                let nodes = usize::checked_add(left.parse().ok()?, right.parse().ok()?)?;
                Some([line, nodes, edges.parse().ok()?])
            };
            match words.take(5).collect::<Vec<_>>()[..] {
                [kind @ ("sym" | "asym" | "bip"), _] if comment.starts_with('%') => {
                    is_konect = true;
                    (declared.directed, declared.bipartite) = (kind == "asym", kind == "bip");
                }
                ["directed", "graph", ..] => declared.directed = true,
                ["nodes", nodes, "edges", edges] => declared.counts = counts(nodes, "0", edges),
                [edges, left, right] if is_konect && declared.counts.is_none() => {
                    let right = if declared.bipartite { right } else { "0" };
                    declared.counts = counts(left, right, edges);
                }
                _ => {}
            }
        }
        declared
    }

    /// SNAP's edge counts are often lower than the number of rows, so only a shortfall is an error.
    pub(super) fn apply(&self, graph: &mut Builder) -> Result<()> {
        graph.directed |= self.directed;
        if self.bipartite {
            graph.notices.push("bipartite: nodes of the first column are named L1, L2, ..., those of the second R1, R2, ...".into());
        }
        let Some([line, nodes, edges]) = self.counts else { return Ok(()) };
        let (named, listed) = (graph.ids.len(), graph.edges.len());
        if listed < edges {
            bail!(at line, "declares {edges} edges but the file has {listed}; it is cut short, or this comment should go");
        } else if named != nodes {
            let notice = format!("line {line} declares {nodes} nodes, but the edges name {named}");
            graph.notices.push(notice);
        }
        Ok(())
    }
}
