//! Shortest paths, and cycles that stand for an endless execution.

use std::collections::{VecDeque, hash_map::Entry};

use kgroup_core::{Step, Trace};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::{Draws, Graph};
use crate::{
    numbers::{Edge, Local, Node},
    outcome::Limit,
};

/// A path in the graph.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Route {
    pub(crate) start: Node,
    pub(crate) path: Vec<Edge>,
}

impl Route {
    pub(crate) fn end(&self) -> Node {
        self.path.last().map_or(self.start, |edge| edge.target)
    }

    pub(crate) fn trace(&self, graph: &mut Graph) -> Trace<Local> {
        let mut from = self.start;
        let step = |&edge: &Edge| graph.step(std::mem::replace(&mut from, edge.target), edge);
        let steps = self.path.iter().map(step).collect();
        Trace::finite(graph.configuration(self.start), steps)
    }
}

/// Lists the edges to follow out of a node, and picks one of them if it ends the search.
type Visit<'v> = dyn FnMut(&mut Graph, Node, &mut Vec<Edge>) -> Result<Option<Edge>, Limit> + 'v;

impl Graph<'_, '_> {
    pub(crate) fn breadth_first(
        &mut self,
        sources: Vec<Node>,
        visit: &mut Visit,
    ) -> Result<Option<Route>, Limit> {
        const BYTES_EACH: usize = 64;
        self.window.options.afford(sources.len() * BYTES_EACH)?;
        // Each node's edge back to its parent. A source has one with no movers.
        let mut back: FxHashMap<Node, Edge> =
            sources.iter().map(|&target| (target, Edge { target, movers: 0 })).collect();
        let (mut queue, mut edges) = (VecDeque::from(sources), Vec::new());
        while let Some(mut node) = queue.pop_front() {
            edges.clear();
            if let Some(last) = visit(self, node, &mut edges)? {
                let mut path = vec![last];
                while let Edge { target: parent, movers: movers @ 1.. } = back[&node] {
                    path.push(Edge { target: std::mem::replace(&mut node, parent), movers });
                }
                path.reverse();
                return Ok(Some(Route { start: node, path }));
            }
            if back.len() + edges.len() > back.capacity() {
                self.window.options.afford(back.len() * BYTES_EACH)?;
            }
            for edge in &edges {
                if let Entry::Vacant(slot) = back.entry(edge.target) {
                    slot.insert(Edge { target: node, movers: edge.movers });
                    queue.push_back(edge.target);
                }
            }
        }
        Ok(None)
    }

    /// A closed walk from `entry` whose steps stay in `trap`, and that visits whatever they may
    /// draw. If `fair`, each process moves in it or is disabled somewhere.
    ///
    /// Without draws it ignores the clock: it has few legs, and a violation is worth reporting.
    pub(crate) fn cycle(
        &mut self,
        draws: &mut Draws,
        entry: Node,
        trap: &FxHashSet<Node>,
        fair: bool,
    ) -> Result<Vec<Step>, Limit> {
        let mut unserved = if fair { self.enabled(entry) } else { 0 };
        let (mut visited, mut owed) = (FxHashSet::from_iter([entry]), FxHashSet::default());
        let (mut at, mut cycle) = (entry, Vec::new());
        let serves = |graph: &mut Graph, edge: &Edge| edge.movers | !graph.enabled(edge.target);
        while unserved != 0 || !owed.is_empty() || cycle.is_empty() || at != entry {
            let leg = self.breadth_first(vec![at], &mut |graph, node, edges| {
                if draws.is_randomized {
                    graph.window.tick()?;
                }
                draws.list(graph, node)?;
                edges.extend(draws.steps_within(trap).flatten().map(|draw| draw.edge));
                Ok(edges.iter().copied().find(|edge| match unserved {
                    0 if owed.is_empty() => edge.target == entry,
                    0 => owed.contains(&edge.target),
                    _ => owed.contains(&edge.target) || serves(graph, edge) & unserved != 0,
                }))
            })?;
            // Only impure rules leave no leg, or lose an edge; the replay then reports them.
            let Some(leg) = leg else { break };
            for edge in leg.path {
                draws.list(self, at)?;
                let mut steps = draws.steps_within(trap);
                let found = steps.find_map(|all| Some((all, all.iter().find(|d| d.edge == edge)?)));
                let Some((all, drawn)) = found else { return Ok(cycle) };
                cycle.push(draws.step(self, at, drawn));
                owed.extend(all.iter().map(|d| d.edge.target).filter(|to| !visited.contains(to)));
                (at, unserved) = (edge.target, unserved & !serves(self, &edge));
                visited.insert(at);
                owed.remove(&at);
            }
        }
        Ok(cycle)
    }
}
