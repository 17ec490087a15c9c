//! Reading the longest executions off the final values.

use rustc_hash::FxHashSet;

use super::values::{END, Values};
use crate::{
    graph::{Graph, Route},
    numbers::{Edge, Node, Processes},
    outcome::Limit,
};

/// An execution from `start` with the most steps, which are finitely many.
pub(super) fn by_steps(graph: &mut Graph, values: &Values, start: Node) -> Result<Route, Limit> {
    greedily(graph, values, start, |edge| values.mark(edge.target))
}

/// Likewise, with the most moves.
pub(super) fn by_moves(graph: &mut Graph, values: &Values, start: Node) -> Result<Route, Limit> {
    greedily(graph, values, start, |edge| values.moves(edge.target) + edge.movers.count_ones())
}

fn greedily(
    graph: &mut Graph,
    values: &Values,
    start: Node,
    worth: impl Fn(&Edge) -> u32,
) -> Result<Route, Limit> {
    let (mut route, mut edges) = (Route { start, path: Vec::new() }, Vec::new());
    while values.mark(route.end()) > END {
        graph.edges(route.end(), &mut edges)?;
        let Some(&edge) = edges.iter().max_by_key(|edge| worth(edge)) else { break };
        route.path.push(edge);
    }
    Ok(route)
}

/// An execution from `start` with the most rounds, which are finitely many.
///
/// It searches depth first among the steps that give up no round, since following them blindly
/// could circle in an unfair cycle.
pub(super) fn by_rounds(graph: &mut Graph, values: &Values, start: Node) -> Result<Route, Limit> {
    let (mut path, mut edges, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
    // Each entry: how much of the path leads up to an edge, the edge, and who is owed after it.
    let mut stack: Vec<(usize, Edge, Processes)> = Vec::new();
    let (mut node, mut owed) = (start, 0);
    while values.mark(node) > END {
        let enabled = graph.edges(node, &mut edges)?;
        let begins = owed & enabled == 0;
        owed = if begins { enabled } else { owed & enabled };
        if seen.insert((node, owed)) {
            let left = values.rounds(node).owing(owed);
            edges.retain(|edge| values.rounds(edge.target).owing(owed & !edge.movers) == left);
            stack.extend(edges.iter().map(|&edge| (path.len(), edge, owed & !edge.movers)));
        }
        let Some((length, edge, still_owed)) = stack.pop() else { break };
        path.truncate(length);
        path.push(edge);
        (node, owed) = (edge.target, still_owed);
    }
    Ok(Route { start, path })
}
