//! The definitions, computed the slow way: no components, no ranking, no shortcut for rounds.

use std::collections::{BTreeMap, BTreeSet};

use kgroup_model::{Daemon, Network, Starts, View};
use kgroup_properties::Property;

use crate::support::Rules;

type Configuration = Vec<u32>;

/// Everything that a finding can say, by definition.
#[derive(Debug, Default)]
pub struct Truth {
    pub states: u64,
    pub transitions: u64,
    pub starts: u64,
    pub goals: BTreeSet<Configuration>,
    /// The fewest steps to a stuck end, a failed check or an escape.
    pub unsafe_after: Option<usize>,
    pub worst_steps: Option<u64>,
    pub worst_rounds: Option<u64>,
}

pub struct BruteForce<'a> {
    pub rules: &'a Rules,
    pub network: &'a Network,
    pub daemon: Daemon,
    pub property: &'a Property<u32>,
}

impl BruteForce<'_> {
    fn outcomes(&self, c: &[u32], p: usize) -> Vec<u32> {
        self.rules.0(View::new(self.network, c, p))
    }

    fn enabled(&self, c: &[u32]) -> BTreeSet<usize> {
        (0..c.len()).filter(|&p| !self.outcomes(c, p).is_empty()).collect()
    }

    fn is_goal(&self, c: &[u32]) -> bool {
        self.property.is_goal(self.network, c, self.enabled(c).is_empty())
    }

    fn successors(&self, c: &[u32]) -> Vec<(BTreeSet<usize>, Configuration)> {
        let counts = self.enabled(c).into_iter().map(|p| (p, self.outcomes(c, p).len()));
        let steps = self.daemon.steps(self.network, &counts.collect::<Vec<_>>());
        let take = |step: Vec<kgroup_model::Move>| {
            let mut next = c.to_vec();
            step.iter().for_each(|m| next[m.process] = self.outcomes(c, m.process)[m.outcome]);
            (step.iter().map(|m| m.process).collect(), next)
        };
        steps.into_iter().map(take).collect()
    }

    pub fn truth(&self, starts: &Starts<u32>) -> Truth {
        let starts: Vec<_> =
            starts.iter().filter(|c| self.property.admits(self.network, c)).collect();
        let mut truth = Truth { starts: starts.len() as u64, ..Truth::default() };
        self.safety(&starts, &mut truth);
        let ahead = |c: &[u32]| if self.is_goal(c) { Vec::new() } else { self.successors(c) };
        truth.worst_steps =
            heaviest(starts.clone(), |c| ahead(c).into_iter().map(|s| (1, s.1)).collect());
        // A node is a configuration and who is still owed; a step from nobody owed begins a round.
        let between_rounds = starts.into_iter().map(|c| (c, BTreeSet::new())).collect();
        truth.worst_rounds = heaviest(between_rounds, |(c, owed)| {
            let begins = owed.is_empty();
            let owed = if begins { self.enabled(c) } else { owed.clone() };
            let follow = |(movers, next): (_, Configuration)| {
                let left = &(&owed - &movers) & &self.enabled(&next);
                (u64::from(begins), (next, left))
            };
            ahead(c).into_iter().map(follow).collect()
        });
        truth
    }

    /// Walks level by level over each configuration and whether a goal came before it.
    fn safety(&self, starts: &[Configuration], truth: &mut Truth) {
        let mut level: BTreeSet<_> = starts.iter().map(|c| (c.clone(), false)).collect();
        let (mut seen, mut counted, mut depth) = (level.clone(), BTreeSet::new(), 0);
        while !level.is_empty() {
            for (c, after_goal) in std::mem::take(&mut level) {
                let (goal, successors) = (self.is_goal(&c), self.successors(&c));
                let broken = match (after_goal, goal) {
                    (true, _) => !goal,
                    (false, true) => self.property.check(self.network, &c).is_err(),
                    (false, false) => successors.is_empty() && self.property.must_reach(),
                };
                truth.unsafe_after = truth.unsafe_after.or(broken.then_some(depth));
                if after_goal && !goal {
                    continue;
                }
                if goal && !after_goal {
                    truth.goals.insert(c.clone());
                }
                let followed = if goal && !self.property.is_closed() { vec![] } else { successors };
                if counted.insert(c) {
                    truth.states += 1;
                    truth.transitions += followed.len() as u64;
                }
                let next = followed.into_iter().map(|(_, next)| (next, goal));
                level.extend(next.filter(|node| seen.insert(node.clone())));
            }
            depth += 1;
        }
    }
}

/// The greatest weight of a walk from a source, by Bellman and Ford; `None` if there is no bound
/// or no source.
fn heaviest<N: Ord + Clone>(sources: Vec<N>, edges: impl Fn(&N) -> Vec<(u64, N)>) -> Option<u64> {
    let (mut nodes, mut numbers, mut arcs) = (Vec::new(), BTreeMap::new(), Vec::new());
    let mut number = |node: N, nodes: &mut Vec<N>| {
        *numbers.entry(node.clone()).or_insert_with(|| {
            nodes.push(node);
            nodes.len() - 1
        })
    };
    sources.into_iter().for_each(|source| _ = number(source, &mut nodes));
    let mut from = 0;
    while from < nodes.len() {
        for (weight, to) in edges(&nodes[from]) {
            arcs.push((from, weight, number(to, &mut nodes)));
        }
        from += 1;
    }
    let mut best = vec![0; nodes.len()];
    for _ in 0..=nodes.len() {
        let before = best.clone();
        arcs.iter().for_each(|&(from, weight, to)| best[to] = best[to].max(best[from] + weight));
        if best == before {
            return best.into_iter().max();
        }
    }
    None
}
