//! One execution on a network of any size, from a start to a goal. Nothing is kept on the way.

use std::any::Any;

use kgroup_core::{
    Action, Algorithm, Counts, Daemon, Execution, Fairness, Move, Network, Scheduler, Step, Trace,
    derive_seed,
};
use serde_json::{Value as Json, json};

use super::{Start, faults::Damage};
use crate::case::{Case, Checkable, Spec};
use crate::limits::{Cut, Limits};
use crate::{Exit, output::count};

/// Moves between two looks at the limits.
const POLL_EVERY: u64 = 128;
/// A violation on a larger network is not worth shrinking; its seed reproduces it.
const MAX_SAVED: usize = 60;

/// What each stream of random numbers is for.
#[derive(Clone, Copy)]
pub enum Stream {
    FalseIds,
    Start,
    Schedule,
    Links,
    Corruption,
}

impl Stream {
    /// Its seed in the run that has this one.
    pub fn of(self, seed: u64) -> u64 {
        derive_seed(seed, &[0, self as u64])
    }
}

/// All that decides an execution, but for where it begins.
#[derive(Clone, Copy)]
pub struct Course<'a> {
    pub spec: &'a Spec,
    /// By default, the first that has a goal to reach from any start.
    pub claim: Option<&'a str>,
    pub network: &'a Network,
    /// What the user calls each process.
    pub names: &'a [String],
    pub daemon: Daemon,
    pub seed: u64,
    pub max_rounds: Option<u64>,
    pub limits: &'a Limits,
}

/// Where an execution begins.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    Fresh(Start),
    Given(&'a [Json]),
    /// Where this stage ended, once the faults have struck.
    Struck(&'a Stage, &'a Damage),
}

/// Follows an execution.
pub trait Watcher<S> {
    /// Sees the configuration that the `last` step led to, and says whether to stop there.
    fn is_over(&mut self, states: &[S], last: &[Move], terminal: bool, counts: Counts) -> bool;

    /// Sees a move before it is made.
    fn note(&mut self, _process: usize, _action: Action, _round: u64) {}

    /// What the execution is busy with.
    fn doing(&self) -> String;
}

/// The configuration in which a stage ended.
pub trait End: Any + Send {
    /// What files and pictures show of a process; `None` if the stage ended too soon for any.
    fn shown(&self, p: usize) -> Option<Json>;

    /// What the page shows in place of variables.
    fn drawing(&self) -> Option<Json> {
        None
    }
}

/// The measurements of one convergence.
pub struct Stage {
    pub exit: Exit,
    pub result: String,
    pub counts: Counts,
    /// As a JSON object, and as labelled lines that begin with network, rounds and steps.
    pub keys: Json,
    pub lines: Vec<(&'static str, String)>,
    /// Printed above everything else, so that it does not scroll the verdict away.
    pub listing: String,
    /// The claim that it breaks, with its start and none of its steps, if it is small enough to save.
    pub counterexample: Option<Case>,
    pub end: Box<dyn End>,
}

impl Stage {
    /// The end as the algorithm that ran the stage left it.
    pub fn end<E: End>(&self) -> &E {
        (&*self.end as &dyn Any).downcast_ref().expect("one algorithm runs every stage")
    }
}

impl Course<'_> {
    /// Runs until `watcher` has seen enough, no process is enabled, or a limit is reached.
    pub fn follow<A: Algorithm>(
        &self,
        algorithm: &A,
        start: Vec<A::State>,
        usual_rounds: u64,
        watcher: &mut impl Watcher<A::State>,
    ) -> (Vec<A::State>, Counts, Option<Cut>) {
        let max_rounds = self.max_rounds.unwrap_or(usual_rounds);
        let mut scheduler = self.daemon.scheduler(Stream::Schedule.of(self.seed));
        let mut run = Execution::new(algorithm.incremental(), self.network, start);
        let (mut step, mut watch, mut next_poll) = (Step::new(), self.limits.watch(), 0);
        let cut = loop {
            let (counts @ Counts { rounds, moves, .. }, terminal) =
                (run.counts(), run.is_terminal());
            if watcher.is_over(run.states(), &step, terminal, counts) || terminal {
                break None;
            } else if run.between_rounds() && rounds >= max_rounds {
                break Some(Cut::Rounds(max_rounds));
            } else if moves >= next_poll {
                next_poll = moves + POLL_EVERY;
                let status = || {
                    format!("round {}, {} moves, {}", count(rounds), count(moves), watcher.doing())
                };
                if let Some(cut) = watch.poll(status) {
                    break Some(cut);
                }
            }
            step.clear();
            scheduler.choose(&run, &mut step);
            let round = rounds + u64::from(run.between_rounds());
            for p in step.iter().map(|m| m.process) {
                run.action(p).inspect(|&action| watcher.note(p, action, round));
            }
            run.step(&step);
        };
        self.limits.resident();
        let counts = run.counts();
        (run.into_states(), counts, cut)
    }

    /// A recording with no steps yet, if the network is small enough for one.
    pub fn opening<A: Checkable>(&self, algorithm: &A, start: &[A::State]) -> Option<Case> {
        (self.network.n() <= MAX_SAVED).then(|| {
            let (trace, schedule) =
                (Trace::finite(start.to_vec(), Vec::new()), (self.daemon, Fairness::Weak));
            Case::recording(algorithm, self.network, schedule, &trace, Some(self.seed))
        })
    }

    /// A stage with what is measured of every algorithm.
    pub fn stage(
        &self,
        (exit, result): (Exit, String),
        counts: Counts,
        end: Box<dyn End>,
    ) -> Stage {
        let Counts { rounds, steps, moves } = counts;
        let network = self.network.bare();
        let (nodes, edges) = (network.n() as u64, edge_count(network) as u64);
        let keys = json!({
            "edges": edges, "result": result, "rounds": rounds, "steps": steps, "moves": moves
        });
        let lines = vec![
            ("network", format!("{} nodes, {} edges", count(nodes), count(edges))),
            ("rounds", count(rounds)),
            ("steps", format!("{}, with {} moves", count(steps), count(moves))),
        ];
        Stage {
            exit,
            result,
            counts,
            keys,
            lines,
            listing: String::new(),
            counterexample: None,
            end,
        }
    }
}

/// Without a look at each edge.
pub(crate) fn edge_count(network: &Network) -> usize {
    (0..network.n()).map(|p| network.neighbours(p).len()).sum::<usize>() / 2
}
