//! One row of the ledger: one part of the proof at one size, cut into independent units.

use std::sync::{Arc, Mutex, atomic::AtomicU64};

use kgroup_search::Supervision;

use crate::{Cut, Limits, Request, Result, Scope, Tally, guarded};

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
    pub fn new<W>(scope: Scope, units: u64, seconds: f64, work: W) -> Self
    where
        W: Fn(u64, &Context) -> Result<Tally> + Send + Sync + 'static,
    {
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

impl<'a> Context<'a> {
    pub(crate) fn new(request: &'a Request, limits: Arc<Limits>) -> Self {
        Self { request, limits, alone: false, supervision: <_>::default(), searches: 0.into() }
    }

    /// A context with no limits, for tests of a part.
    pub fn unlimited(request: &'a Request) -> Self {
        Self::new(request, Limits::new(None, Some(u64::MAX)).into())
    }

    /// Why the work must stop now, if it must. A long unit asks, and reports with [`Tally::cut`].
    #[inline]
    pub fn halt(&self) -> Option<&'static str> {
        self.limits.halt().map(Cut::why)
    }
}

/// Hands the numbers below `count` to all threads in rising order, until `work` fails or returns
/// `false` for one. The result is that of the least such number, whatever the threads.
pub(crate) fn in_parallel(
    count: usize,
    work: &(dyn Fn(usize) -> Result<bool> + Sync),
) -> Result<()> {
    let (numbers, ends) = (Mutex::new(0..count), Mutex::new(Vec::new()));
    let next = || numbers.lock().expect("no worker panicked").next();
    let worker = || {
        let mut results = std::iter::from_fn(next).map(|at| (at, guarded(|| work(at))));
        let end = results.find(|(_, result)| !matches!(result, Ok(true)));
        *numbers.lock().expect("no worker panicked") = 0..0;
        ends.lock().expect("no worker panicked").extend(end);
    };
    let workers = rayon::current_num_threads().min(count);
    rayon::scope(|scope| (0..workers).for_each(|_| scope.spawn(|_| worker())));
    let first = ends.into_inner().expect("no worker panicked").into_iter().min_by_key(|end| end.0);
    first.map_or(Ok(()), |(_, result)| result.map(drop))
}
