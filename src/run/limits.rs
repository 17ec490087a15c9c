//! Time, memory and Ctrl-C, and the progress shown while they are watched.

use std::{
    fmt,
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

use indicatif::{HumanBytes, ProgressBar};
use kgroup_model::Network;

use crate::{
    error::{Result, bail},
    interrupt,
    output::{self, count},
};

/// Below what any run has been measured to need, so that a run that would fit is not refused.
const BYTES_PER_ENTRY: u64 = 40;
const BYTES_PER_PROCESS: u64 = 2_000;
/// Neighbourhoods measured to estimate them all.
const SAMPLES: usize = 512;
const REFRESH_EVERY: Duration = Duration::from_millis(100);
/// How often a line is logged when there is no terminal to draw on.
const LOG_EVERY: Duration = Duration::from_secs(10);

/// Why work stopped early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cut {
    Rounds(u64),
    Time,
    Memory,
    Interrupt,
}

impl fmt::Display for Cut {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Rounds(most) => write!(f, "the budget of {} rounds ran out", count(*most)),
            Self::Time => f.write_str("the time limit was reached"),
            Self::Memory => f.write_str("the memory limit was reached"),
            Self::Interrupt => f.write_str("it was interrupted"),
        }
    }
}

/// What the whole command may use.
pub(crate) struct Limits {
    began: Instant,
    time: Option<Duration>,
    memory: u64,
    interrupt: Arc<AtomicBool>,
    peak: AtomicU64,
    shows_progress: bool,
}

impl Limits {
    /// The clock starts now. Without `memory`, a safe share of the machine's is allowed.
    pub(crate) fn new(time: Option<Duration>, memory: Option<u64>) -> Self {
        Self {
            began: Instant::now(),
            time,
            memory: memory.unwrap_or_else(kgroup_search::default_memory_limit),
            interrupt: interrupt::flag(),
            peak: AtomicU64::new(0),
            shows_progress: false,
        }
    }

    /// Has each execution report its progress on standard error.
    pub(crate) fn showing_progress(self) -> Self {
        Self { shows_progress: true, ..self }
    }

    /// The time used, and the most memory seen in use.
    pub(crate) fn used(&self) -> (Duration, u64) {
        (self.began.elapsed(), self.peak.load(Relaxed))
    }

    /// Whether the time is up or the user has asked to stop.
    pub(crate) fn halt(&self) -> Option<Cut> {
        if self.interrupt.load(Relaxed) {
            return Some(Cut::Interrupt);
        }
        self.time.filter(|&time| self.began.elapsed() >= time).map(|_| Cut::Time)
    }

    /// Refuses a network whose tables cannot fit, before any is allocated.
    pub(crate) fn require_room(&self, network: &Network, k: u32) -> Result<()> {
        let entries = estimated_entries(network, k + 1);
        let needed = entries * BYTES_PER_ENTRY + network.n() as u64 * BYTES_PER_PROCESS;
        if needed > self.memory {
            bail!(
                "with k = {k} the (k+1)-neighbourhoods hold about {} table entries, which need at \
                 least {}, and the memory limit is {}; lower --k or raise --memory-limit",
                count(entries),
                HumanBytes(needed),
                HumanBytes(self.memory)
            );
        }
        Ok(())
    }

    /// The memory in use now, which also counts towards the peak.
    pub(super) fn resident(&self) -> u64 {
        let bytes = memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as u64);
        self.peak.fetch_max(bytes, Relaxed);
        bytes
    }

    pub(super) fn watch(&self) -> Watch<'_> {
        let spinner = self.shows_progress.then(ProgressBar::new_spinner);
        Watch { limits: self, spinner, refreshed: Instant::now(), logged: Instant::now() }
    }
}

/// The sizes of all balls of this radius, added up; exact up to [`SAMPLES`] processes.
fn estimated_entries(network: &Network, radius: u32) -> u64 {
    let (n, samples) = (network.n(), network.n().min(SAMPLES));
    let mut seen_from = vec![usize::MAX; n];
    let mut total = 0;
    for source in (0..samples).map(|sample| (2 * sample + 1) * n / (2 * samples)) {
        seen_from[source] = source;
        let (mut ball, mut visited) = (vec![(source, 0)], 0);
        while ball.len() < n && ball.get(visited).is_some_and(|&(_, distance)| distance < radius) {
            let (p, distance) = ball[visited];
            visited += 1;
            for &q in network.neighbours(p) {
                if std::mem::replace(&mut seen_from[q], source) != source {
                    ball.push((q, distance + 1));
                }
            }
        }
        total += ball.len() as u64;
    }
    total * n as u64 / samples as u64
}

/// One execution's watch on the limits.
pub(super) struct Watch<'a> {
    limits: &'a Limits,
    spinner: Option<ProgressBar>,
    refreshed: Instant,
    logged: Instant,
}

impl Watch<'_> {
    /// Shows `status` now and then, and says whether to stop.
    pub(super) fn poll(&mut self, status: impl FnOnce() -> String) -> Option<Cut> {
        if self.refreshed.elapsed() >= REFRESH_EVERY {
            self.refreshed = Instant::now();
            let resident = self.limits.resident();
            if resident > self.limits.memory {
                return Some(Cut::Memory);
            }
            let line = || format!("{}, {}", status(), HumanBytes(resident));
            match &self.spinner {
                Some(spinner) if !spinner.is_hidden() => {
                    spinner.set_message(line());
                    spinner.tick();
                }
                Some(_) if self.logged.elapsed() >= LOG_EVERY => {
                    self.logged = Instant::now();
                    output::notice(line());
                }
                _ => {}
            }
        }
        self.limits.halt()
    }
}

impl Drop for Watch<'_> {
    fn drop(&mut self) {
        self.spinner.iter().for_each(ProgressBar::finish_and_clear);
    }
}
