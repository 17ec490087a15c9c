//! Following a schedule that is only advice, up to a violation or a fair cycle.

use std::ops::ControlFlow::{self, Break, Continue};

use kgroup_core::{Daemon, Fairness, Move, Network, Step};
use rustc_hash::{FxHashMap, FxHashSet};

use super::machine::{Machine, Status};

/// Adds `wish` to the step if the daemon allows it and its process, which has this many `outcomes`,
/// is enabled.
#[inline]
pub(super) fn admit(
    network: &Network,
    daemon: Daemon,
    wish: Move,
    outcomes: usize,
    step: &mut Step,
) {
    let clashes = |other: &Move| {
        other.process == wish.process
            || !daemon.allows_together(network, other.process, wish.process)
    };
    if outcomes > 0 && !step.iter().any(clashes) {
        step.push(Move { outcome: wish.outcome % outcomes, ..wish });
    }
}

/// A schedule that may no longer fit its execution.
#[derive(Clone, Copy)]
pub struct Advice<'a> {
    pub network: &'a Network,
    pub daemon: Daemon,
    pub fairness: Fairness,
    pub steps: &'a [Step],
    pub cycle: &'a [Step],
    /// How many steps may be taken beyond these.
    pub extra: usize,
    /// Whether to give up now.
    pub stop: &'a dyn Fn() -> bool,
}

impl Advice<'_> {
    /// Follows the steps, skipping movers that are disabled, then repeats the cycle in the same
    /// way, and moves whoever that leaves out. Returns the steps and the cycle with which the claim
    /// fails, if it does.
    #[inline]
    pub(super) fn walk(self, run: &mut dyn Machine) -> Option<(Vec<Step>, Vec<Step>)> {
        let served = vec![0; self.network.n()];
        let mut walk = Walk { advice: self, run, steps: Vec::new(), served, seen: <_>::default() };
        let cycle_from = walk.go().break_value()??;
        let cycle = walk.steps.split_off(cycle_from);
        Some((walk.steps, cycle))
    }
}

/// A walk ends with the number of steps before its cycle, or with `None` if the claim does not fail.
type Flow = ControlFlow<Option<usize>>;

struct Walk<'a> {
    advice: Advice<'a>,
    run: &'a mut dyn Machine,
    steps: Vec<Step>,
    /// For each process, the last step, counted from 1, in which it moved or was disabled.
    served: Vec<usize>,
    /// After how many steps each configuration was seen. A collision is caught by the replay.
    seen: FxHashMap<u64, Vec<usize>>,
}

impl Walk<'_> {
    #[inline]
    fn go(&mut self) -> Flow {
        let Advice { steps, cycle, daemon, fairness, network, .. } = self.advice;
        self.look()?;
        steps.iter().try_for_each(|step| self.take(step))?;
        let mut turns = FxHashSet::default();
        loop {
            // Each turn of this loop depends only on where it begins.
            if self.run.status() == Status::Open && !turns.insert(self.run.hash()) {
                return Break(None);
            }
            let before = self.steps.len();
            cycle.iter().try_for_each(|step| self.take(step))?;
            if fairness == Fairness::None && self.steps.len() > before {
                continue;
            }
            let left_out = (0..network.n()).filter(|&p| self.served[p] <= before);
            let left_out: Step = left_out.map(Move::from).collect();
            let together = matches!(daemon, Daemon::Synchronous | Daemon::Distributed);
            let width = if together { network.n() } else { 1 };
            left_out.chunks(width).try_for_each(|step| self.take(step))?;
        }
    }

    /// Takes as much of the `advised` step as is enabled and the daemon allows.
    #[inline]
    fn take(&mut self, advised: &[Move]) -> Flow {
        let Advice { daemon, network, .. } = self.advice;
        let mut step = Step::new();
        for p in 0..network.n() {
            let forced = (daemon == Daemon::Synchronous).then(|| Move::from(p));
            if let Some(wish) = advised.iter().copied().find(|m| m.process == p).or(forced) {
                admit(network, daemon, wish, self.run.outcomes(p), &mut step);
            }
        }
        if step.is_empty() {
            return Continue(());
        }
        let disabled = (0..network.n()).filter(|&p| self.run.action(p).is_none());
        let is_turn = |m: &&Move| network.ends(m.process).is_none() || self.run.action_of(**m).1;
        for p in disabled.chain(step.iter().filter(is_turn).map(|m| m.process)) {
            self.served[p] = self.steps.len() + 1;
        }
        self.run.step(&step);
        self.steps.push(step);
        self.look()
    }

    #[inline]
    fn look(&mut self) -> Flow {
        let Advice { steps, cycle, extra, fairness, stop, .. } = self.advice;
        let (now, status) = (self.steps.len(), self.run.status());
        if status == Status::Violated {
            return Break(Some(now));
        } else if status == Status::Held || now > steps.len() + cycle.len() + extra || stop() {
            return Break(None);
        } else if status == Status::Waiting {
            let all_served_after = match fairness {
                Fairness::Weak => self.served.iter().copied().min().unwrap_or(0),
                Fairness::None => now,
            };
            let visits = self.seen.entry(self.run.hash()).or_default();
            if let Some(&cycle_from) = visits.iter().rfind(|&&visit| visit < all_served_after) {
                return Break(Some(cycle_from));
            }
            visits.push(now);
        }
        Continue(())
    }
}
