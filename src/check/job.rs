//! One row of the ledger: one part of the proof at one size, cut into independent units.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::Instant,
};

use serde::{Deserialize, Serialize};

use super::{Request, Tally};
use crate::error::Result;

/// How much of one dimension (graphs, starts or schedules) a row covers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Coverage {
    pub(crate) extent: Extent,
    pub(crate) of: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Extent {
    /// Every member of the class named.
    All,
    /// Just the few named, such as the clean start.
    Only,
    /// Some members, chosen at random.
    Sampled,
}

impl Coverage {
    pub(crate) fn all(of: impl Into<String>) -> Self {
        Self { extent: Extent::All, of: of.into() }
    }

    pub(crate) fn only(of: impl Into<String>) -> Self {
        Self { extent: Extent::Only, of: of.into() }
    }

    pub(crate) fn is_sampled(&self) -> bool {
        self.extent == Extent::Sampled
    }

    pub(crate) fn sampled(of: impl Into<String>) -> Self {
        Self { extent: Extent::Sampled, of: of.into() }
    }
}

/// What a row sets out to cover, in the words that the ledger prints. Keep the words the same for
/// every n where that is true: the ledger joins such rows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Scope {
    /// The row's name: that of its part, or that with a suffix after a slash.
    pub(crate) part: String,
    pub(crate) n: usize,
    /// A word or two: "simulation", "state search", "SAT".
    pub(crate) method: String,
    pub(crate) graphs: Coverage,
    pub(crate) starts: Coverage,
    pub(crate) schedules: Coverage,
    /// What is assumed: ranges, false identifiers, constants.
    pub(crate) bounds: String,
    /// The claims it checks. The planner drops those that are not wanted, and then empty rows.
    pub(crate) claims: Vec<String>,
}

impl Scope {
    /// All of it but its wording.
    pub(super) fn outline(&self) -> serde_json::Value {
        let extents = [&self.graphs, &self.starts, &self.schedules].map(|of| of.extent);
        serde_json::json!([self.part, self.n, self.method, extents, self.claims])
    }
}

type Work = dyn Fn(u64, &Context) -> Result<Tally> + Send + Sync;

/// A row and the work that fills it. A unit's tally must depend only on the request and the unit's
/// number: units run in any order, on any shard, and a killed run repeats only unfinished ones.
/// Aim for units of 0.01 to 5 seconds.
pub(crate) struct Job {
    pub(crate) scope: Scope,
    pub(crate) units: u64,
    /// A guess at the CPU seconds of all units together, for the progress bar.
    pub(crate) seconds: f64,
    pub(crate) work: Box<Work>,
}

impl Job {
    pub(crate) fn new(
        scope: Scope,
        units: u64,
        seconds: f64,
        work: impl Fn(u64, &Context) -> Result<Tally> + Send + Sync + 'static,
    ) -> Self {
        Self { scope, units, seconds, work: Box::new(work) }
    }
}

/// What a unit is told when it runs.
pub(crate) struct Context<'a> {
    pub(crate) request: &'a Request,
    pub(crate) deadline: Option<Instant>,
    pub(crate) interrupt: Arc<AtomicBool>,
    /// The bytes that the whole program may use.
    pub(crate) memory: u64,
    /// Whether the unit runs alone, and so may use every thread.
    pub(crate) alone: bool,
    pub(super) on_states: kgroup_search::Progress,
}

impl Context<'_> {
    /// Why the work must stop now, if it must. A long unit asks, and reports with [`Tally::cut`].
    pub(crate) fn halt(&self) -> Option<&'static str> {
        if self.interrupt.load(Ordering::Relaxed) {
            Some("interrupted")
        } else {
            self.deadline.filter(|&end| Instant::now() >= end).map(|_| "the time limit was reached")
        }
    }
}

#[cfg(test)]
impl<'a> Context<'a> {
    /// A context with no limits, for tests of a part.
    pub(crate) fn unlimited(request: &'a Request) -> Self {
        let (interrupt, on_states) = (Arc::default(), Arc::new(|_| {}));
        Self { request, deadline: None, interrupt, memory: u64::MAX, alone: false, on_states }
    }
}
