//! One row of the ledger: one part of the proof at one size, cut into independent units.

use std::sync::{Arc, atomic::AtomicU64};

use kgroup_search::Supervision;

use super::{Request, Scope, Tally};
use crate::{
    error::Result,
    limits::{Cut, Limits},
};

type Work = dyn Fn(u64, &Context) -> Result<Tally> + Send + Sync;

/// A row and the work that fills it. A unit's tally must depend only on the request and the unit's
/// number: units run in any order, on any shard, and a killed run repeats only unfinished ones.
/// Aim for units of 0.01 to 5 seconds.
pub struct Job {
    pub scope: Scope,
    pub units: u64,
    /// A guess at the CPU seconds of all units together, for the progress bar.
    pub seconds: f64,
    pub work: Box<Work>,
}

impl Job {
    pub fn new(
        scope: Scope,
        units: u64,
        seconds: f64,
        work: impl Fn(u64, &Context) -> Result<Tally> + Send + Sync + 'static,
    ) -> Self {
        Self { scope, units, seconds, work: Box::new(work) }
    }
}

/// What a unit is told when it runs.
pub struct Context<'a> {
    pub request: &'a Request,
    pub limits: Arc<Limits>,
    /// Whether no other unit waits for a thread, so that this one may use every thread.
    pub alone: bool,
    /// For the unit's state searches. The key of its checkpoint names only the rules and claims.
    pub(crate) supervision: Supervision,
    /// How many state searches the unit has begun.
    pub(crate) searches: AtomicU64,
}

impl Context<'_> {
    /// Why the work must stop now, if it must. A long unit asks, and reports with [`Tally::cut`].
    pub fn halt(&self) -> Option<&'static str> {
        self.limits.halt().map(Cut::why)
    }
}

impl<'a> Context<'a> {
    /// A context with no limits, for tests of a part.
    pub fn unlimited(request: &'a Request) -> Self {
        let limits = Limits::new(None, Some(u64::MAX)).into();
        Self {
            request,
            limits,
            alone: false,
            supervision: Supervision::default(),
            searches: 0.into(),
        }
    }
}
