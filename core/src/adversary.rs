//! Schedulers that are as unkind as weak fairness lets them be.

use rand::{Rng as _, seq::SliceRandom};

use crate::{
    Daemon, Execution, Incremental, Move, RandomScheduler, Rng, Scheduler, Step, derive_seed,
    seeded,
};

/// How an [`Adversary`] picks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tactic {
    /// As [`RandomScheduler`].
    Random,
    /// One process moves only when no other can, or when fairness demands it.
    Starve,
    /// The enabled process that comes first in a random order moves alone. The order is drawn
    /// again now and then.
    Priorities,
}

impl Tactic {
    /// Every tactic.
    pub const ALL: &[Self] = &[Self::Random, Self::Starve, Self::Priorities];
}

/// A round may last this many steps for each process before those that it waits for must move.
const PATIENCE: usize = 16;
/// On average, priorities last this many steps.
const REIGN: u32 = 200;

/// A weakly fair scheduler with a [`Tactic`]. The synchronous daemon leaves it no choice.
#[derive(Clone, Debug)]
pub struct Adversary {
    tactic: Tactic,
    random: RandomScheduler,
    rng: Rng,
    /// The processes from the most favoured to the least, who is the one to starve.
    order: Vec<usize>,
    steps_in_round: usize,
}

impl Adversary {
    /// A scheduler that keeps to the rules of `daemon`.
    pub fn new(daemon: Daemon, tactic: Tactic, seed: u64) -> Self {
        Self {
            tactic: if daemon == Daemon::Synchronous { Tactic::Random } else { tactic },
            random: daemon.scheduler(seed),
            rng: seeded(derive_seed(seed, &[0])),
            order: Vec::new(),
            steps_in_round: 0,
        }
    }
}

impl Scheduler for Adversary {
    fn choose<I: Incremental>(&mut self, execution: &Execution<I>, step: &mut Step) {
        if self.tactic == Tactic::Random {
            return self.random.choose(execution, step);
        }
        let n = execution.network().n();
        let ranks = self.tactic == Tactic::Priorities;
        if self.order.is_empty() || ranks && self.rng.random_ratio(1, REIGN) {
            self.order = (0..n).collect();
            self.order.shuffle(&mut self.rng);
        }
        self.steps_in_round = if execution.between_rounds() { 0 } else { self.steps_in_round + 1 };
        let overdue = self.steps_in_round >= PATIENCE * n;
        if ranks || overdue || execution.enabled().len() == 1 {
            let may_move =
                |p| if overdue { execution.owes(p) } else { execution.action(p).is_some() };
            let process = self.order.iter().copied().find(|&p| may_move(p));
            let process = process.expect("an unfinished round waits for an enabled process");
            let outcome = self.rng.random_range(0..execution.outcomes(process));
            step.push(Move { process, outcome });
            execution.draw(step, &mut self.rng);
        }
        while step.is_empty() {
            self.random.choose(execution, step);
            step.retain(|chosen| chosen.process != self.order[n - 1]);
        }
    }
}

#[cfg(test)]
#[path = "tests/adversary.rs"]
mod tests;
