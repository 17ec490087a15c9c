//! A guided search for long executions. What it finds is a lower bound on the worst case.
//!
//! The best of many random runs sets a baseline. Adversaries that look ahead then each put off one
//! line of the algorithm. From the longest run so far, several independent chains of simulated
//! annealing edit the start and the schedule, and keep the edits that lengthen the run.

mod edit;
mod phases;
mod play;
mod schedule;

use kgroup_core::{Counts, Daemon, Network, Violation};

use super::Start;
use crate::{
    case::Case,
    limits::{Cut, Limits},
};

/// Every run is kept move by move.
pub const MAX_PROCESSES: usize = 256;
pub const MAX_STEPS: u64 = 5_000_000;

/// What makes a run long.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Measure {
    Steps,
    Rounds,
}

impl Measure {
    pub fn of(self, counts: Counts) -> u64 {
        if self == Self::Steps { counts.steps } else { counts.rounds }
    }
}

/// How much is tried besides the adversaries.
#[derive(Clone, Copy)]
pub enum Effort {
    AdversariesOnly,
    /// Random runs, and this many guided ones; by default, fewer the longer each one is.
    Guided(Option<u64>),
}

/// One search, on any algorithm.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub network: &'a Network,
    /// Runs go from its premise to its goal. By default they are whole executions.
    pub claim: Option<&'a str>,
    pub daemon: Daemon,
    pub measure: Measure,
    pub start: Start,
    pub seed: u64,
    pub effort: Effort,
    pub max_steps: u64,
    pub limits: &'a Limits,
}

/// The longest run found.
pub struct Found {
    pub case: Case,
    pub counts: Counts,
    /// Whether it reached its goal, or at least ended, within the allowed steps.
    pub ended: bool,
    /// How it breaks the claim that `case` names, if it does.
    pub violation: Option<Violation>,
    /// The claim that bounds the rounds of this run, and how many it allows.
    pub bound: Option<(&'static str, u64)>,
    pub tried: Tried,
}

/// The runs that were made on the way.
pub struct Tried {
    /// The length of the longest random run.
    pub baseline: u64,
    pub random_runs: u64,
    /// The length of the adversaries' longest run, and the line that was put off in it.
    pub stalled: Option<(u64, Option<String>)>,
    pub guided_runs: u64,
    pub cut: Option<Cut>,
}
