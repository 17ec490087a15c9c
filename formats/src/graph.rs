//! A simple undirected graph whose nodes keep the names a file gave them.

use std::cmp::Reverse;
use std::collections::HashSet;

use crate::adjacency::{Adjacency, UNREACHED};
use crate::prelude::*;

pub(crate) type Edges = Vec<(usize, usize)>;

/// A simple undirected graph. A node's index is the rank of its identifier.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NamedGraph {
    names: Vec<String>,
    edges: Edges,
}

impl NamedGraph {
    /// Builds a graph from names and pairs of indices into them, dropping self-loops and parallel
    /// edges. If every name is a non-negative integer, the nodes are renumbered in numeric order.
    ///
    /// # Errors
    /// If a name is repeated or an index is out of range.
    pub fn new(
        names: Vec<String>,
        edges: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<Self> {
        let edges: Vec<_> = edges.into_iter().collect();
        if let Some(name) = first_repeat(&names) {
            bail!("two nodes are named {}", quote(name));
        }
        if let Some((a, b)) = edges.iter().find(|&&(a, b)| a.max(b) >= names.len()) {
            bail!("the edge ({a}, {b}) does not fit a graph of {}", counted(names.len(), "node"));
        }
        Ok(Self::ranked(names, edges, &mut Dropped::default()))
    }

    /// As [`Self::new`], for names known to be distinct and indices known to be in range.
    pub(crate) fn ranked(mut names: Vec<String>, mut edges: Edges, dropped: &mut Dropped) -> Self {
        let numeric = names.iter().all(|name| is_integer(name));
        if numeric && !names.is_sorted_by_key(|name| magnitude(name)) {
            let mut order: Vec<usize> = (0..names.len()).collect();
            order.sort_by_key(|&node| magnitude(&names[node]));
            let mut rank = vec![0; names.len()];
            for (position, &node) in order.iter().enumerate() {
                rank[node] = position;
            }
            names = order.iter().map(|&node| std::mem::take(&mut names[node])).collect();
            edges.iter_mut().for_each(|edge| *edge = (rank[edge.0], rank[edge.1]));
        }
        dropped.simplify(&mut edges);
        Self { names, edges }
    }

    /// The names in order of identifier: numeric order if every name is a non-negative integer,
    /// otherwise order of first appearance.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The edges as sorted pairs `(a, b)` of indices into [`Self::names`], with `a < b`.
    pub fn edges(&self) -> &[(usize, usize)] {
        &self.edges
    }

    /// The connected components as sorted node indices, largest first; among equals, the one with
    /// the least identifier first.
    pub fn components(&self) -> Vec<Vec<usize>> {
        let adjacency = self.adjacency();
        let mut distance = vec![UNREACHED; self.names.len()];
        let mut components = Vec::new();
        for node in 0..self.names.len() {
            if distance[node] == UNREACHED {
                let mut component = adjacency.search(node, &mut distance);
                component.sort_unstable();
                components.push(component);
            }
        }
        components.sort_by_key(|component| Reverse(component.len()));
        components
    }

    /// The first of [`Self::components`] as a graph. Its nodes keep their relative order.
    pub fn largest_component(&self) -> Self {
        let kept = self.components().into_iter().next().unwrap_or_default();
        let index = |node| kept.binary_search(node).ok();
        Self {
            names: kept.iter().map(|&node| self.names[node].clone()).collect(),
            edges: self.edges.iter().filter_map(|(a, b)| index(a).zip(index(b))).collect(),
        }
    }

    /// The greatest number of neighbours of any node.
    pub fn max_degree(&self) -> usize {
        let adjacency = self.adjacency();
        (0..adjacency.nodes()).map(|node| adjacency.neighbours(node).len()).max().unwrap_or(0)
    }

    /// The exact diameter of the largest component. It takes O(nm) time at worst, and a few
    /// searches on grids, trees and most real networks.
    pub fn diameter(&self) -> usize {
        self.largest_component().adjacency().diameter()
    }

    /// Checks that the graph is connected.
    ///
    /// # Errors
    /// If it is not; the message names the components and suggests `--largest-component`.
    pub fn require_connected(&self) -> Result<()> {
        let components = self.components();
        if components.len() <= 1 {
            return Ok(());
        }
        let describe = |component: &Vec<usize>| {
            let names = abridged(component, 3, |&node| quote(&self.names[node]));
            format!("{} ({names})", counted(component.len(), "node"))
        };
        bail!(
            "the graph is disconnected, with {} components: {}; pass --largest-component to keep only the largest",
            components.len(),
            abridged(&components, 5, describe)
        )
    }

    fn adjacency(&self) -> Adjacency {
        Adjacency::new(self.names.len(), &self.edges)
    }
}

/// What a simple undirected graph cannot keep.
#[derive(Default)]
pub(crate) struct Dropped {
    pub(crate) direction: bool,
    pub(crate) loops: usize,
    pub(crate) parallel: usize,
}

impl Dropped {
    /// Leaves each proper edge once, lesser end first and in order, and counts the rest.
    pub(crate) fn simplify(&mut self, edges: &mut Edges) {
        self.loops += edges.extract_if(.., |(a, b)| a == b).count();
        edges.iter_mut().for_each(|edge| *edge = (edge.0.min(edge.1), edge.0.max(edge.1)));
        let proper = edges.len();
        edges.sort_unstable();
        edges.dedup();
        self.parallel += proper - edges.len();
    }

    pub(crate) fn notice(&self) -> Option<String> {
        let mut parts = Vec::from_iter(self.direction.then(|| "edge direction".to_owned()));
        parts.extend((self.loops > 0).then(|| counted(self.loops, "self-loop")));
        parts.extend((self.parallel > 0).then(|| counted(self.parallel, "parallel edge")));
        (!parts.is_empty()).then(|| format!("dropped {}", parts.join(", ")))
    }
}

fn abridged<T>(items: &[T], shown: usize, describe: impl Fn(&T) -> String) -> String {
    let list = items.iter().take(shown).map(describe).collect::<Vec<_>>().join(", ");
    match items.len().saturating_sub(shown) {
        0 => list,
        hidden => format!("{list} and {hidden} more"),
    }
}

pub(crate) fn first_repeat(names: &[String]) -> Option<&String> {
    let mut seen = HashSet::new();
    names.iter().find(|&name| !seen.insert(name))
}

/// A key that sorts integers of any length by value.
pub(crate) fn magnitude(integer: &str) -> (usize, &str) {
    let digits = integer.trim_start_matches('0');
    (digits.len(), digits)
}
