//! A scheduler that looks ahead for ways to put chosen actions off.

use std::collections::VecDeque;

use crate::{Daemon, Execution, Incremental, Move, Network, Scheduler, Step};

/// The moves that may be tried out in one round, for each process of the network.
const HORIZON: usize = 4;
/// Taking back the moves of a process costs about as much as this many moves.
const UNDOING: usize = 16;

/// A weakly fair scheduler that makes many rounds pass, for any algorithm.
///
/// It moves only the processes that the round waits for, together if the daemon allows. If one of
/// them is about to run a *dreaded* action, it first tries out moves of other processes, nearest
/// first. Should these give it another action, they are made, and it spends its turn on that.
///
/// It plans on a copy of the execution, so it must be shown every step from its start on.
pub struct Staller<'a, I: Incremental> {
    daemon: Daemon,
    dreaded: Vec<bool>,
    /// The execution as it will be once the plan is carried out.
    ahead: Execution<'a, I>,
    plan: VecDeque<Move>,
    /// The processes that this round may still try to divert, and the moves left for that.
    targets: Vec<usize>,
    budget: usize,
    /// The work that was taken back, in moves. It is kept near the moves that were made.
    wasted: usize,
    distances: Vec<Option<Vec<u32>>>,
}

impl<'a, I: Incremental<State: Clone>> Staller<'a, I> {
    /// A scheduler for the execution of `rules` from `start`. `dreaded` has a flag for each action.
    pub fn new(
        rules: I,
        network: &'a Network,
        start: Vec<I::State>,
        daemon: Daemon,
        dreaded: Vec<bool>,
    ) -> Self {
        Self {
            daemon,
            dreaded,
            ahead: Execution::new(rules, network, start),
            plan: VecDeque::new(),
            targets: Vec::new(),
            budget: 0,
            wasted: 0,
            distances: vec![None; network.n()],
        }
    }

    /// Plans moves that keep `target` from its dreaded action, or leaves all as it was.
    fn divert(&mut self, target: usize) {
        let Self { ahead, dreaded, plan, budget, wasted, distances, .. } = self;
        let dreads = |run: &Execution<I>, p| run.action(p).is_some_and(|action| dreaded[action]);
        let away = distances[target].get_or_insert_with(|| ahead.network().distances(target));
        let mut before = Vec::new();
        while dreads(ahead, target) {
            let helpers = ahead.enabled().iter().copied().filter(|&p| !dreads(ahead, p));
            let Some(helper) = helpers.min_by_key(|&p| (away[p], p)).filter(|_| *budget > 0) else {
                *wasted += plan.len() + UNDOING * before.len();
                plan.clear();
                return ahead.restore(before);
            };
            *budget -= 1;
            if before.iter().all(|&(p, _)| p != helper) {
                before.push((helper, ahead.states()[helper].clone()));
            }
            ahead.step(&[helper.into()]);
            plan.push_back(helper.into());
        }
        if ahead.action(target).is_some() {
            ahead.step(&[target.into()]);
            plan.push_back(target.into());
        }
    }
}

impl<I: Incremental<State: Clone>> Scheduler for Staller<'_, I> {
    fn choose<J: Incremental>(&mut self, run: &Execution<J>, step: &mut Step) {
        let owing = || run.enabled().iter().copied().filter(|&p| run.owes(p));
        let n = run.network().n();
        // Each process may fail once, at the cost of undoing all others, before anything is earned.
        let can_afford = self.wasted as u64 <= run.counts().moves + (UNDOING * n * n) as u64;
        if run.between_rounds() && self.daemon != Daemon::Synchronous && can_afford {
            (self.targets, self.budget) = (owing().collect(), HORIZON * n);
        }
        while self.plan.is_empty()
            && let Some(p) = self.targets.pop()
        {
            if run.owes(p) && run.action(p).is_some_and(|action| self.dreaded[action]) {
                self.divert(p);
            }
        }
        if let Some(planned) = self.plan.pop_front() {
            return step.push(planned);
        }
        match self.daemon {
            Daemon::Synchronous | Daemon::Distributed => step.extend(owing().map(Move::from)),
            Daemon::Central | Daemon::LocallyCentral => step.extend(owing().max().map(Move::from)),
        }
        self.ahead.step(step);
    }
}

#[cfg(test)]
#[path = "tests/staller.rs"]
mod tests;
