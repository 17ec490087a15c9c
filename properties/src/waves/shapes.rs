//! One labelled graph for each shape of a graph with a rooted BFS tree.
//!
//! Once the tree is finished, L2 to L16 and the toy never look at an identifier. So two networks
//! behave alike if a renaming carries the edges and the tree of one to those of the other.

use kgroup_core::orders::permutations;
use kgroup_model::{Network, tree};

use crate::graphs;

/// Up to this size every BFS tree is, under some naming, the one with least-identifier parents.
pub const MAX_SHAPE: usize = 4;

/// Each edge as (child, parent, true) if it is in the tree, and else as (lesser, greater, false).
type Shape = Vec<(usize, usize, bool)>;

/// Whether `network` is the first of [`graphs::connected`] with its shape.
pub fn is_first_of_its_shape(network: &Network) -> bool {
    let own = built_shape(network);
    graphs::connected(network.n()).find(|other| built_shape(other) == own).as_ref() == Some(network)
}

fn built_shape(network: &Network) -> Shape {
    let parent = |state: &tree::TreeState| state.parent.and_then(|id| network.process(id));
    shape(network, &tree::built(network).iter().map(parent).collect::<Vec<_>>())
}

/// The least description under any renaming.
fn shape(network: &Network, parents: &[Option<usize>]) -> Shape {
    let describe = |name: Vec<usize>| {
        let edge = |(p, q): (usize, usize)| match (name[p], name[q]) {
            (a, b) if parents[p] == Some(q) => (a, b, true),
            (a, b) if parents[q] == Some(p) => (b, a, true),
            (a, b) => (a.min(b), a.max(b), false),
        };
        let mut edges: Shape = network.edges().map(edge).collect();
        edges.sort_unstable();
        edges
    };
    permutations(&Vec::from_iter(0..network.n()))
        .into_iter()
        .map(describe)
        .min()
        .unwrap_or_default()
}

#[cfg(test)]
#[path = "tests/shapes.rs"]
mod tests;
