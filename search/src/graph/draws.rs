//! Which edges out of a node are draws of one step, and how likely each is.

use kgroup_core::{Daemon, Move, Step};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Graph,
    steps::{Choice, combine},
};
use crate::{
    numbers::{Edge, Local, Node, Processes},
    outcome::Limit,
};

/// The most neighbourhoods whose odds are remembered.
const REMEMBERED: usize = 1 << 18;

/// The probabilities that `weights` stand for, each rounded three times at most.
pub(crate) fn chances(weights: &[u64]) -> impl Iterator<Item = f64> {
    let total = weights.iter().map(|&weight| u128::from(weight)).sum::<u128>() as f64;
    weights.iter().map(move |&weight| weight as f64 / total)
}

/// Some processes' outcomes: the last of them, and the place of the others.
#[derive(Clone, Copy)]
struct Partial {
    last: Move,
    rest: Node,
    /// The daemon's choices for them, as the digits of a number.
    choice: u64,
    chance: f64,
}

/// An edge, as one of the ways in which a step may go.
pub(crate) struct Draw {
    pub(crate) edge: Edge,
    pub(crate) chance: f64,
    /// Tells apart the steps that have the same movers.
    choice: u64,
    /// The place of its [`Partial`].
    outcomes: Node,
}

/// The steps out of one node. Unless the algorithm is randomized, each edge is a step.
#[derive(Default)]
pub(crate) struct Draws {
    pub(super) is_randomized: bool,
    /// By a process and its neighbourhood: the choice and the probability of each outcome.
    odds: FxHashMap<Vec<Local>, Vec<(u64, f64)>>,
    partials: Vec<Partial>,
    edges: Vec<Edge>,
    /// Those of one step are together.
    pub(crate) all: Vec<Draw>,
}

impl Draws {
    pub(crate) fn new(is_randomized: bool) -> Self {
        Self { is_randomized, ..Self::default() }
    }

    /// Takes up the steps out of `node`, and returns its enabled processes.
    pub(crate) fn list(&mut self, graph: &mut Graph, node: Node) -> Result<Processes, Limit> {
        let enabled = graph.edges(node, &mut self.edges)?;
        self.all.clear();
        if self.is_randomized {
            self.sort(graph, node)?;
        } else {
            let certain = |(&edge, choice)| Draw { edge, chance: 1.0, choice, outcomes: 0 };
            self.all.extend(self.edges.iter().zip(0..).map(certain));
        }
        Ok(enabled)
    }

    fn sort(&mut self, graph: &mut Graph, node: Node) -> Result<(), Limit> {
        graph.enabled(node);
        let window = &mut *graph.window;
        let (mut outcomes, mut numbered, mut key, mut weight) =
            (Vec::new(), Vec::new(), Vec::new(), 1u64);
        for own in window.choices.chunk_by(|a, b| a.process == b.process) {
            let (process, mut odds) = (own[0].process, &[(0, 1.0)][..]);
            if own.len() > 1 {
                key.clear();
                key.extend(window.neighbourhood(process).map(|p| window.locals[p]));
                key.push(process as Local);
                if !self.odds.contains_key(&key) {
                    if self.odds.len() >= REMEMBERED {
                        self.odds.clear();
                    }
                    let all = window.evaluator.rules().odds(&window.locals, process);
                    let each =
                        all.iter().zip(0..).flat_map(|(w, at)| chances(w).map(move |p| (at, p)));
                    self.odds.insert(key.clone(), each.collect());
                }
                odds = &self.odds[&key];
            }
            let digit = weight;
            if window.options.daemon != Daemon::Central {
                weight = weight.checked_mul(odds[odds.len() - 1].0 + 1).ok_or(Limit::Capacity)?;
            }
            for (outcome, &(choice, chance)) in odds.iter().enumerate() {
                numbered.push(Choice { process, next: outcomes.len() as Local });
                let last = Move { process, outcome };
                outcomes.push(Partial { last, rest: 0, choice: choice * digit, chance });
            }
        }
        // Combined as the states were, the outcomes come in the order of the edges.
        let (partials, mut twins) = (&mut self.partials, Vec::new());
        *partials = vec![Partial { last: 0.into(), rest: 0, choice: 0, chance: 1.0 }];
        combine(window.options, &window.excluded, &numbered, 0, &mut twins, |rest, outcome| {
            let (before, one) = (partials[rest as usize], outcomes[outcome.next as usize]);
            let (choice, chance) = (before.choice + one.choice, before.chance * one.chance);
            partials.push(Partial { rest, choice, chance, ..one });
            partials.len() as Node - 1
        })?;
        for (&edge, Edge { target: outcomes, .. }) in self.edges.iter().zip(twins) {
            let Partial { choice, chance, .. } = partials[outcomes as usize];
            self.all.push(Draw { edge, chance, choice, outcomes });
        }
        self.all.sort_by_key(|draw| (draw.edge.movers, draw.choice));
        Ok(())
    }

    /// The draws of each step of the daemon.
    pub(crate) fn steps(&self) -> impl Iterator<Item = &[Draw]> {
        self.all.chunk_by(|a, b| (a.choice, a.edge.movers) == (b.choice, b.edge.movers))
    }

    /// Those steps that end in `set` whatever is drawn.
    pub(super) fn steps_within(&self, set: &FxHashSet<Node>) -> impl Iterator<Item = &[Draw]> {
        self.steps().filter(|draws| draws.iter().all(|draw| set.contains(&draw.edge.target)))
    }

    /// The moves of a draw out of `node`, which was the last to be listed.
    pub(super) fn step(&self, graph: &mut Graph, node: Node, draw: &Draw) -> Step {
        if !self.is_randomized {
            return graph.step(node, draw.edge);
        }
        let (mut at, mut step) = (draw.outcomes, Step::new());
        while at != 0 {
            step.insert(0, self.partials[at as usize].last);
            at = self.partials[at as usize].rest;
        }
        step
    }
}
