//! The progress of a search, on standard error.

use std::{
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
    time::{Duration, Instant},
};

use indicatif::{HumanDuration, ProgressBar};

use crate::{output, plan::Job};

const MILLION: u64 = 1_000_000;
/// How often a line is logged when there is no terminal to draw a bar on.
const LOG_EVERY: Duration = Duration::from_secs(30);

/// A bar on a terminal, and otherwise a line now and then. Units weigh their estimated time.
pub(super) struct Progress {
    bar: ProgressBar,
    logged: Instant,
}

fn microseconds(job: &Job) -> u64 {
    (job.seconds * 1e6 / job.units as f64).ceil() as u64
}

impl Progress {
    /// For these units, each given by its job.
    pub(super) fn new<'a>(units: impl Iterator<Item = &'a Job>) -> Self {
        let bar = output::progress_bar(units.map(microseconds).fold(0, u64::saturating_add));
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(250));
        }
        Self { bar, logged: Instant::now() }
    }

    /// Shows that a long state search is alive while its one unit keeps the bar still.
    pub(super) fn state_counter(&self) -> kgroup_search::Progress {
        let (bar, seen) = (self.bar.clone(), AtomicU64::new(0));
        Arc::new(move |more| {
            let before = seen.fetch_add(more, Ordering::Relaxed);
            if (before + more) / MILLION > before / MILLION {
                bar.set_prefix(format!("{} million states  ", (before + more) / MILLION));
            }
        })
    }

    pub(super) fn begin(&self, job: &Job) {
        self.bar.set_message(format!("{}, n = {}", job.scope.part, job.scope.n));
    }

    pub(super) fn skip(&self, job: &Job) {
        self.bar.dec_length(microseconds(job));
    }

    pub(super) fn finish(&mut self, job: &Job) {
        self.bar.inc(microseconds(job));
        if self.bar.is_hidden() && self.logged.elapsed() >= LOG_EVERY {
            self.logged = Instant::now();
            let done = self.bar.position() as f64 / self.bar.length().unwrap_or(1) as f64;
            let (percent, spent) = (done * 100.0, HumanDuration(self.bar.elapsed()));
            output::notice(format!("{percent:3.0}% after {spent}: {}", self.bar.message()));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
