//! Time, memory and Ctrl-C, and the progress shown while they are watched.

mod interrupt;
mod watchdog;

pub use watchdog::Reporting;
pub(crate) use watchdog::report_nothing;

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::{fmt, sync::Arc, sync::OnceLock, time::Duration, time::Instant};

use indicatif::{HumanBytes, ProgressBar};

use crate::{Result, bail, output, output::count};

const REFRESH_EVERY: Duration = Duration::from_millis(100);
/// How often a line is logged when there is no terminal to draw on.
const LOG_EVERY: Duration = Duration::from_secs(10);
/// How long a counterexample may still shrink once a limit is reached.
const OVERTIME: Duration = Duration::from_millis(500);

/// Why work stopped early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cut {
    Rounds(u64),
    Time,
    Memory,
    Interrupt,
}

impl Cut {
    /// In the words of a report.
    pub fn why(self) -> &'static str {
        match self {
            Self::Rounds(_) => "the budget of rounds ran out",
            Self::Time => "the time limit was reached",
            Self::Memory => "the memory limit was reached",
            Self::Interrupt => "interrupted",
        }
    }
}

/// In words that follow "when".
impl fmt::Display for Cut {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Rounds(most) => write!(f, "the budget of {} rounds ran out", count(*most)),
            Self::Interrupt => f.write_str("it was interrupted"),
            other => f.write_str(other.why()),
        }
    }
}

/// What the whole command may use.
pub struct Limits {
    began: Instant,
    time: Option<Duration>,
    memory: u64,
    interrupt: Arc<AtomicBool>,
    peak: AtomicU64,
    shows_progress: bool,
    overtime_began: OnceLock<Instant>,
}

impl Limits {
    /// The clock starts now, or started with the program if that keeps to limits. Without `memory`,
    /// a safe share of the machine's is allowed.
    pub fn new(time: Option<Duration>, memory: Option<u64>) -> Self {
        Self {
            began: watchdog::program().map_or_else(Instant::now, |program| program.began),
            time,
            memory: memory.unwrap_or_else(kgroup_search::default_memory_limit),
            interrupt: interrupt::FLAG.clone(),
            peak: AtomicU64::new(0),
            shows_progress: false,
            overtime_began: OnceLock::new(),
        }
    }

    /// Has each execution report its progress on standard error.
    pub fn showing_progress(self) -> Self {
        Self { shows_progress: true, ..self }
    }

    /// The time used, and the most memory seen in use.
    pub fn used(&self) -> (Duration, u64) {
        (self.began.elapsed(), self.peak.load(Relaxed))
    }

    /// Whether the time is up, the memory is overdrawn, or the user has asked to stop.
    #[inline]
    pub fn halt(&self) -> Option<Cut> {
        if self.interrupt.load(Relaxed) {
            return Some(Cut::Interrupt);
        } else if watchdog::OUT_OF_MEMORY.load(Relaxed) {
            return Some(Cut::Memory);
        }
        self.time.filter(|&time| self.began.elapsed() >= time).map(|_| Cut::Time)
    }

    /// As [`Self::halt`], but a moment later: for the work that follows a halt.
    pub(crate) fn halt_overtime(&self) -> Option<Cut> {
        self.halt().filter(|_| self.overtime_began.get_or_init(Instant::now).elapsed() >= OVERTIME)
    }

    /// Whether this many more bytes fit. A small amount is left to the next look at the memory.
    pub(crate) fn has_room(&self, bytes: u64) -> bool {
        bytes < watchdog::SLACK || bytes.saturating_add(self.resident()) <= self.memory
    }

    /// Refuses to build `what`, of this size, if the program's memory cannot hold it.
    pub(crate) fn require_room(what: fmt::Arguments, bytes: u64) -> Result<()> {
        let Some(limits) = watchdog::program().filter(|it| !it.has_room(bytes)) else {
            return Ok(());
        };
        let [bytes, limit] = [bytes, limits.memory].map(HumanBytes);
        bail!(
            "{what} needs at least {bytes}, and the memory limit is {limit}; raise --memory-limit"
        )
    }

    /// The bytes that the whole program may use.
    pub fn memory(&self) -> u64 {
        self.memory
    }

    /// The same limits, for the search engine.
    pub fn of_search(&self) -> kgroup_search::Limits {
        let deadline = self.time.and_then(|time| self.began.checked_add(time));
        let (interrupt, memory) = (Some(self.interrupt.clone()), Some(self.memory));
        kgroup_search::Limits { deadline, interrupt, memory }
    }

    /// The memory in use now, which also counts towards the peak.
    pub fn resident(&self) -> u64 {
        let bytes = memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as u64);
        self.peak.fetch_max(bytes, Relaxed);
        bytes
    }

    pub fn watch(&self) -> Watch<'_> {
        // A spinner clears its line when it is dropped.
        let spinner = self.shows_progress.then(ProgressBar::new_spinner);
        Watch { limits: self, spinner, refreshed: Instant::now(), logged: Instant::now() }
    }
}

/// One execution's watch on the limits.
pub struct Watch<'a> {
    limits: &'a Limits,
    spinner: Option<ProgressBar>,
    refreshed: Instant,
    logged: Instant,
}

impl Watch<'_> {
    /// Shows `status` now and then, and says whether to stop.
    pub fn poll(&mut self, status: impl FnOnce() -> String) -> Option<Cut> {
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
