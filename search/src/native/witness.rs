//! Turning the knowledge that a claim is violated into a short execution.

use kgroup_core::{Fairness, Trace};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::{
    graph::{Draws, Graph, Route},
    numbers::{Local, Node},
    outcome::Limit,
    task::{Claim, Part},
};

/// A violation as the walk met it.
#[derive(Clone, Serialize, Deserialize)]
pub(super) enum Witness {
    /// It ends outside the goal, or in a goal that fails the check.
    Unsafe(Route),
    /// It leads into a strongly connected component outside the goal.
    Lasso { stem: Route, component: FxHashSet<Node>, fair: bool },
}

impl Witness {
    /// The counterexample. If a limit stops the search for a shortest way, the walk's own is kept.
    pub(super) fn trace(&self, graph: &mut Graph, claim: &Claim) -> Result<Trace<Local>, Limit> {
        match self {
            Self::Unsafe(route) => {
                let shortest = shortest_unsafe(graph, claim).unwrap_or_default();
                Ok(shortest.as_ref().unwrap_or(route).trace(graph))
            }
            Self::Lasso { stem, component, fair } => {
                let enters = &mut |_: &mut Graph, _, node| component.contains(&node);
                let shortest = from_starts(graph, claim, false, enters).unwrap_or_default();
                let stem = shortest.as_ref().unwrap_or(stem);
                let cycle = graph.cycle(&mut Draws::new(false), stem.end(), component, *fair)?;
                let mut trace = stem.trace(graph);
                let is_execution = *fair || graph.window.options.fairness == Fairness::None;
                let past = |limit: u64| (limit as usize).saturating_add(1);
                // Each lap of a fair cycle ends a round.
                let laps = claim.round_limit.filter(|_| *fair).map(past);
                let late = laps.map(|laps| cycle.len().saturating_mul(laps));
                match late.into_iter().chain(claim.most_steps().map(past)).min() {
                    // Only lateness is wrong here.
                    Some(steps) if !(claim.must_reach && is_execution) => {
                        graph.window.options.afford(steps.saturating_mul(128))?;
                        trace.steps.extend(cycle.iter().cycle().take(steps).cloned());
                    }
                    _ => trace.cycle = cycle,
                }
                Ok(trace)
            }
        }
    }
}

/// A shortest execution that gets stuck, fails the check or leaves a closed goal.
pub(super) fn shortest_unsafe(graph: &mut Graph, claim: &Claim) -> Result<Option<Route>, Limit> {
    from_starts(graph, claim, claim.closed, &mut |graph, from_goal, node| {
        if graph.meets(node, claim, Part::Goal) {
            !from_goal && !graph.meets(node, claim, Part::Check)
        } else {
            from_goal || (claim.must_reach && graph.enabled(node) == 0)
        }
    })
}

/// A shortest route from a start to a node that is `wanted`, given whether it is entered from a
/// goal.
fn from_starts(
    graph: &mut Graph,
    claim: &Claim,
    through_goals: bool,
    wanted: &mut dyn FnMut(&mut Graph, bool, Node) -> bool,
) -> Result<Option<Route>, Limit> {
    let mut starts = Vec::new();
    for rank in 0..graph.window.start_count {
        let Some(start) = graph.start(rank, claim)? else { continue };
        if wanted(graph, false, start) {
            return Ok(Some(Route { start, path: Vec::new() }));
        }
        graph.window.tick()?;
        starts.push(start);
    }
    graph.breadth_first(starts, &mut |graph, node, edges| {
        graph.window.tick()?;
        let goal = graph.meets(node, claim, Part::Goal);
        if through_goals || !goal {
            graph.edges(node, edges)?;
        }
        Ok(edges.iter().copied().find(|edge| wanted(graph, goal, edge.target)))
    })
}
