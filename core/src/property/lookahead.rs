//! A claim as a single execution can show it.

use std::{
    collections::{HashSet, VecDeque},
    sync::{Arc, Mutex, PoisonError, atomic::Ordering::Relaxed},
};

use crate::{
    Algorithm, Daemon, Kind, LocalState, Move, Network, Numbering, Property, Step, View,
    enabled_move,
};

/// The steps that one look ahead may try, while a run is watched and when a trace is judged.
const WATCHING: usize = 1 << 16;
const JUDGING: usize = 1 << 22;

impl<S> Property<S> {
    /// Whether a look ahead was given up. The goal may then have been taken for reached too early.
    pub fn is_unsettled(&self) -> bool {
        self.gave_up.load(Relaxed)
    }
}

impl<S: LocalState> Property<S> {
    /// The claim for a [`Referee`](crate::Referee) of executions of `algorithm` on one network.
    ///
    /// Bounds on expectations are dropped, since no execution breaks them. `stabilizes` gets a goal
    /// that looks ahead for a failure of its condition; see [`Self::is_unsettled`].
    #[must_use]
    pub fn for_runs<A: Algorithm<State = S>>(&self, algorithm: &A, daemon: Daemon) -> Self {
        self.looking_ahead(algorithm, daemon, WATCHING)
    }

    fn looking_ahead<A: Algorithm<State = S>>(
        &self,
        algorithm: &A,
        daemon: Daemon,
        budget: usize,
    ) -> Self {
        let mut claim = self.clone();
        if algorithm.is_randomized() {
            claim.bounds.clear();
        }
        if self.kind() != Kind::Stabilizes {
            return claim;
        }
        claim.gave_up = Arc::default();
        let (condition, known) = (claim.clone(), Numbering::default());
        let rules = Numbered { algorithm: algorithm.clone(), claim: claim.clone(), known };
        let shared = Mutex::new((rules, Lookahead { daemon, budget, stable: HashSet::new() }));
        claim.with_goal(move |network, states| {
            let keeps = || {
                let (rules, ahead) = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
                let start = states.iter().map(|s| rules.known.insert_full(s.clone()).0).collect();
                let keeps = ahead.keeps(rules, network, start);
                condition.gave_up.fetch_or(keeps.is_none(), Relaxed);
                keeps.unwrap_or(true)
            };
            condition.is_goal(network, states, false) && (condition.is_unsettled() || keeps())
        })
    }
}

pub(crate) fn for_judging<A: Algorithm>(
    claim: &Property<A::State>,
    algorithm: &A,
    daemon: Daemon,
) -> Property<A::State> {
    claim.looking_ahead(algorithm, daemon, JUDGING)
}

/// Rules and a condition over numbered states, so that the look ahead is compiled only once.
trait Rules {
    /// For each process, the state that each of its outcomes gives it.
    fn nexts(&mut self, network: &Network, at: &[usize]) -> Vec<Vec<usize>>;
    fn meets_condition(&self, network: &Network, at: &[usize]) -> bool;
}

struct Numbered<A: Algorithm> {
    algorithm: A,
    claim: Property<A::State>,
    known: Numbering<A::State>,
}

impl<A: Algorithm> Numbered<A> {
    fn states(&self, at: &[usize]) -> Vec<A::State> {
        at.iter().map(|&number| self.known[number].clone()).collect()
    }
}

impl<A: Algorithm> Rules for Numbered<A> {
    fn nexts(&mut self, network: &Network, at: &[usize]) -> Vec<Vec<usize>> {
        let (states, mut nexts) = (self.states(at), vec![Vec::new(); at.len()]);
        for (process, own) in nexts.iter_mut().enumerate() {
            let view = View::new(network, &states, process);
            let (action, outcomes) = enabled_move(&self.algorithm, view).unwrap_or_default();
            for outcome in 0..outcomes {
                own.push(self.known.insert_full(self.algorithm.execute(view, action, outcome)).0);
            }
        }
        nexts
    }

    fn meets_condition(&self, network: &Network, at: &[usize]) -> bool {
        self.claim.is_goal(network, &self.states(at), false)
    }
}

struct Lookahead {
    daemon: Daemon,
    budget: usize,
    /// Configurations from which the condition is known never to fail.
    stable: HashSet<Vec<usize>>,
}

impl Lookahead {
    /// Whether no execution from `start`, which meets the condition, fails it. `None` if the budget
    /// ends first.
    fn keeps(
        &mut self,
        rules: &mut dyn Rules,
        network: &Network,
        start: Vec<usize>,
    ) -> Option<bool> {
        let (mut seen, mut left) = (HashSet::from([start.clone()]), self.budget);
        let mut queue = VecDeque::from([start]);
        while let Some(at) = queue.pop_front() {
            if self.stable.contains(&at) {
                continue;
            }
            let nexts = rules.nexts(network, &at);
            let steps = self.steps(network, &nexts, left)?;
            left = left.saturating_sub(steps.len());
            for step in steps {
                let mut target = at.clone();
                for Move { process, outcome } in step {
                    target[process] = nexts[process][outcome];
                }
                if seen.insert(target.clone()) {
                    if !rules.meets_condition(network, &target) {
                        return Some(false);
                    }
                    queue.push_back(target);
                }
            }
        }
        self.stable.extend(seen);
        Some(true)
    }

    /// The daemon's steps, unless they may be more than `most`.
    fn steps(&self, network: &Network, nexts: &[Vec<usize>], most: usize) -> Option<Vec<Step>> {
        let enabled = Vec::from_iter(nexts.iter().map(Vec::len).enumerate().filter(|e| e.1 > 0));
        let count = enabled.iter().fold(1usize, |count, &(_, outcomes)| match self.daemon {
            Daemon::Central => count + outcomes,
            Daemon::Synchronous => count.saturating_mul(outcomes),
            _ => count.saturating_mul(outcomes + 1),
        });
        (count <= most).then(|| self.daemon.steps(network, &enabled))
    }
}
