//! Watching the limits.

use std::{sync::atomic::Ordering, time::Instant};

use crate::{
    memory::{default_memory_limit, resident},
    options::Options,
    outcome::Limit,
};

/// Configurations between two looks at the clock, and between two looks at the memory.
const CLOCK_EVERY: u64 = 1 << 8;
const MEMORY_EVERY: u64 = 1 << 14;
/// Smaller allocations are left to the next poll, which spares small searches a system call.
const NOTABLE_BYTES: usize = 1 << 20;

/// Why a thread left its work. After a limit or a pause it can go on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stop {
    Limit(Limit),
    /// All threads stand still, so that tables can grow, work be handed over or saved.
    Pause,
    /// Every claim is violated.
    Violated,
    /// One of several threads met a violation, so one thread must start over.
    GoAlone,
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl Options {
    /// Fails once the search is interrupted or out of time.
    #[doc(hidden)]
    pub fn in_time(&self) -> Result<(), Limit> {
        if self.limits.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Limit::Interrupt);
        }
        let late = self.limits.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if late { Err(Limit::Time) } else { Ok(()) }
    }

    /// Fails if `bytes` more would exceed the memory limit. Filling them takes time, so the clock
    /// is read too.
    #[inline]
    pub(crate) fn afford(&self, bytes: usize) -> Result<(), Limit> {
        if bytes < NOTABLE_BYTES { Ok(()) } else { self.in_time().and(self.has_room(bytes)) }
    }

    /// For an engine in another crate: as [`Self::afford`], however few the bytes.
    #[doc(hidden)]
    pub fn within_limits(&self, bytes: usize) -> Result<(), Limit> {
        self.in_time().and(self.has_room(bytes))
    }

    /// To be called for each configuration, with their count so far. Now and then it reports
    /// progress and looks at the limits, and then it says so.
    #[inline]
    pub(crate) fn after(&self, work: u64) -> Result<bool, Limit> {
        if work.is_multiple_of(CLOCK_EVERY) { self.poll(work).map(|()| true) } else { Ok(false) }
    }

    #[cold]
    fn poll(&self, work: u64) -> Result<(), Limit> {
        if work.is_multiple_of(MEMORY_EVERY) {
            self.progress.iter().for_each(|report| report(MEMORY_EVERY));
            self.has_room(0)?;
        }
        self.in_time()
    }

    fn has_room(&self, bytes: usize) -> Result<(), Limit> {
        let limit = self.limits.memory.unwrap_or_else(default_memory_limit);
        if resident().saturating_add(bytes as u64) > limit { Err(Limit::Memory) } else { Ok(()) }
    }
}
