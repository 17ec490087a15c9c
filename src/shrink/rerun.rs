//! Running a draft whose schedule is only advice. This alone in the shrinker is generic.

use std::hash::BuildHasher;

use kgroup_model::{Daemon, Execution, Fairness, Incremental, Move, Network, Step};
use kgroup_properties::{Referee, Subject, Visitor};
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde_json::Value as Json;

use crate::case::{Case, encode};

/// How many steps a rerun may take beyond those of its draft.
const EXTRA_STEPS: usize = 6_000;
/// Making and decoding the state of a process costs about as much as this many steps of it.
const SETUP: usize = 200;

/// An execution of any algorithm, under the eyes of a referee.
trait Run {
    /// How many outcomes the action of `p` has; 0 if it is disabled.
    fn outcomes(&self, p: usize) -> usize;
    fn step(&mut self, step: &[Move]);
    fn status(&self) -> Status;
    fn fingerprint(&self) -> u64;
    fn states(&self) -> Vec<Json>;
}

#[derive(PartialEq)]
enum Status {
    Violated,
    /// The goal must be reached, so a cycle would break the claim.
    Waiting,
    Open,
    Held,
}

impl<I: Incremental> Run for (Execution<'_, I>, Referee<'_, I::State>)
where
    I::State: kgroup_model::LocalState,
{
    fn outcomes(&self, p: usize) -> usize {
        self.0.outcomes(p)
    }

    fn step(&mut self, step: &[Move]) {
        self.0.step(step);
        self.1.observe(self.0.states(), self.0.is_terminal(), self.0.counts());
    }

    fn status(&self) -> Status {
        match &self.1 {
            referee if referee.finding().is_some() => Status::Violated,
            referee if referee.is_done() || self.0.is_terminal() => Status::Held,
            referee if referee.is_waiting() => Status::Waiting,
            _ => Status::Open,
        }
    }

    fn fingerprint(&self) -> u64 {
        FxBuildHasher.hash_one(self.0.states())
    }

    fn states(&self) -> Vec<Json> {
        encode(self.0.states())
    }
}

/// Hands the run of a case to a function, unless its start is out of range.
struct Begin<'a>(&'a Case, &'a mut dyn FnMut(&mut dyn Run));

impl Visitor for Begin<'_> {
    type Output = Option<()>;

    fn visit<A: Subject>(self, algorithm: A) -> Option<()> {
        let Self(case, drive) = self;
        let (start, property) =
            (case.trace(&algorithm).ok()?.start, case.property(&algorithm).ok()?);
        let mut referee = Referee::new(&property, &case.network, &start);
        let run = Execution::new(algorithm.incremental(), &case.network, start);
        referee.observe(run.states(), run.is_terminal(), run.counts());
        drive(&mut (run, referee));
        Some(())
    }
}

struct Clean<'a>(&'a Network);

impl Visitor for Clean<'_> {
    type Output = Vec<Json>;

    fn visit<A: Subject>(self, algorithm: A) -> Vec<Json> {
        encode(&algorithm.clean(self.0))
    }
}

/// The clean start of the case's algorithm on its network.
pub(super) fn clean_start(case: &Case) -> Vec<Json> {
    case.visit(Clean(&case.network)).unwrap_or_default()
}

/// A sound case, begun after the first `count` steps before its cycle.
pub(super) fn advanced(case: &Case, count: usize) -> Case {
    let mut later = case.clone();
    let _ = case.visit(Begin(case, &mut |run| {
        later.steps.drain(..count).for_each(|step| run.step(&step));
        later.start = run.states();
    }));
    later
}

/// Follows the draft's steps, skipping movers that are disabled, then repeats its cycle in the same
/// way, and moves whoever that leaves out. Stops as soon as the claim fails, by a violation or by
/// a fair cycle; `None` if it does not. Adds to `work` about one for each process and step.
pub(super) fn rerun(draft: Case, work: &mut usize) -> Option<Case> {
    let (mut found, mut taken) = (None, 0);
    let _ = draft.visit(Begin(&draft, &mut |run| {
        let served = vec![0; draft.network.n()];
        let mut walk = Walk { draft: &draft, run, steps: Vec::new(), served, seen: <_>::default() };
        let end = walk.follow();
        taken = walk.steps.len();
        if let End::Failure { cycle_from } = end {
            let cycle = walk.steps.split_off(cycle_from);
            found = Some((walk.steps, cycle));
        }
    }));
    *work += draft.network.n() * (SETUP + taken);
    found.map(|(steps, cycle)| Case { steps, cycle, ..draft })
}

enum End {
    Failure { cycle_from: usize },
    NoFailure,
}

struct Walk<'a> {
    draft: &'a Case,
    run: &'a mut dyn Run,
    steps: Vec<Step>,
    /// For each process, the last step, counted from 1, in which it moved or was disabled.
    served: Vec<usize>,
    /// After how many steps each configuration was seen. A collision is caught by the replay.
    seen: FxHashMap<u64, Vec<usize>>,
}

impl Walk<'_> {
    fn follow(&mut self) -> End {
        let Err(end) = self.go();
        end
    }

    fn go(&mut self) -> Result<std::convert::Infallible, End> {
        let Case { steps, cycle, daemon, fairness, network, .. } = self.draft;
        self.look()?;
        steps.iter().try_for_each(|step| self.take(step))?;
        loop {
            let before = self.steps.len();
            cycle.iter().try_for_each(|step| self.take(step))?;
            if *fairness == Fairness::None && self.steps.len() > before {
                continue;
            }
            let left_out = (0..network.n()).filter(|&p| self.served[p] <= before);
            let left_out: Step = left_out.map(Move::from).collect();
            let together = matches!(daemon, Daemon::Synchronous | Daemon::Distributed);
            let width = if together { network.n() } else { 1 };
            left_out.chunks(width).try_for_each(|step| self.take(step))?;
        }
    }

    /// Takes as much of the `advice` as is enabled and the daemon allows.
    fn take(&mut self, advice: &[Move]) -> Result<(), End> {
        let Case { daemon, network, .. } = self.draft;
        let mut step = Step::new();
        for p in 0..network.n() {
            let advised = advice.iter().find(|m| m.process == p);
            let may_move = match daemon {
                Daemon::Synchronous => true,
                Daemon::Central => advised.is_some() && step.is_empty(),
                Daemon::LocallyCentral => {
                    advised.is_some() && step.iter().all(|m| !network.adjacent(p, m.process))
                }
                Daemon::Distributed => advised.is_some(),
            };
            if let (true, outcomes @ 1..) = (may_move, self.run.outcomes(p)) {
                step.push(Move {
                    process: p,
                    outcome: advised.map_or(0, |m| m.outcome % outcomes),
                });
            }
        }
        if step.is_empty() {
            return Ok(());
        }
        let disabled = (0..network.n()).filter(|&p| self.run.outcomes(p) == 0);
        for p in disabled.chain(step.iter().map(|m| m.process)) {
            self.served[p] = self.steps.len() + 1;
        }
        self.run.step(&step);
        self.steps.push(step);
        self.look()
    }

    fn look(&mut self) -> Result<(), End> {
        let (now, status) = (self.steps.len(), self.run.status());
        if status == Status::Violated {
            return Err(End::Failure { cycle_from: now });
        } else if status == Status::Held || now > self.draft.length() + EXTRA_STEPS {
            return Err(End::NoFailure);
        } else if status == Status::Waiting {
            let all_served_after = match self.draft.fairness {
                Fairness::Weak => self.served.iter().copied().min().unwrap_or(0),
                Fairness::None => now,
            };
            let visits = self.seen.entry(self.run.fingerprint()).or_default();
            if let Some(&cycle_from) = visits.iter().rfind(|&&visit| visit < all_served_after) {
                return Err(End::Failure { cycle_from });
            }
            visits.push(now);
        }
        Ok(())
    }
}
