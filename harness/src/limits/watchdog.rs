//! Keeps a program to its limits in the phases that do not look at them.
//!
//! Most work asks [`Limits::halt`] and ends in its own report. What does not, such as reading a
//! graph, is given a moment more, and then the program ends with a short one.

use std::alloc::{GlobalAlloc, Layout};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::{io, io::Write, sync::Mutex, sync::OnceLock, time::Duration, time::Instant};

use crate::{Cut, Exit, Limits, output};

const LOOK_EVERY: Duration = Duration::from_millis(20);
/// How long a command has to write its own report.
const GRACE: Duration = Duration::from_millis(1500);
/// The least excess of memory that counts. Work that watches its memory stays below it.
pub(super) const SLACK: u64 = 32 << 20;

/// The limits of the whole program, and whether it reports in JSON.
static PROGRAM: OnceLock<(Limits, bool)> = OnceLock::new();
pub(super) static OUT_OF_MEMORY: AtomicBool = AtomicBool::new(false);
static PATIENT: AtomicUsize = AtomicUsize::new(0);
static LAST_WORDS: Mutex<Option<(Exit, String)>> = Mutex::new(None);

pub(super) fn program() -> Option<&'static Limits> {
    PROGRAM.get().map(|(limits, _)| limits)
}

impl Limits {
    /// Makes these the limits of the whole program, which ends soon after any is reached.
    pub(crate) fn enforce(self, json: bool) {
        let (limits, _) = PROGRAM.get_or_init(|| (self, json));
        // Standard output gets its buffer now, while there is memory for it.
        let _ = io::stdout();
        // Without this thread the limits still hold wherever the work looks at them.
        let _ = std::thread::Builder::new().spawn(|| end(limits.await_overrun()));
    }

    fn await_overrun(&self) -> Cut {
        let (slack, mut since) = (SLACK.max(self.memory / 16), Instant::now());
        // What the program takes before any work is no excess.
        let allowed = self.memory.max(self.resident());
        loop {
            std::thread::sleep(LOOK_EVERY);
            let has_words = LAST_WORDS.lock().is_ok_and(|words| words.is_some());
            let waits = output::is_printing() || PATIENT.load(Relaxed) > 0 && !has_words;
            let excess = self.resident().saturating_sub(allowed);
            OUT_OF_MEMORY.fetch_or(excess > slack, Relaxed);
            match self.halt().filter(|_| !waits) {
                Some(_) if excess > 2 * slack => return Cut::Memory,
                Some(cut) if since.elapsed() >= GRACE => return cut,
                Some(_) => {}
                None => since = Instant::now(),
            }
        }
    }

    /// Does `work` to its end whatever the limits, since it would lose hours or a counterexample.
    /// It must look at them itself.
    pub(crate) fn patiently<T>(&self, work: impl FnOnce() -> T) -> T {
        PATIENT.fetch_add(1, Relaxed);
        let result = work();
        PATIENT.fetch_sub(1, Relaxed);
        result
    }

    /// The report to end with if a limit leaves no time for a better one.
    pub(crate) fn if_stopped(&self, exit: Exit, report: String) {
        let _ = LAST_WORDS.lock().map(|mut words| *words = Some((exit, report)));
    }
}

/// The report of a command that has no result. It allocates nothing.
pub(crate) fn report_nothing(cut: Cut, json: bool) -> impl std::fmt::Display {
    std::fmt::from_fn(move |f| match (cut.why(), json) {
        (why, true) => writeln!(
            f,
            r#"{{"format": "kgroup-stopped", "version": 1, "verdict": "incomplete", "cut_short": "{why}"}}"#
        ),
        _ => writeln!(f, "INCOMPLETE: there was no result yet when {cut}"),
    })
}

/// Ends the program with the best report there is.
pub(super) fn end(cut: Cut) -> ! {
    // Holding standard output keeps a second report from following this one.
    let (mut out, words) = (io::stdout().lock(), LAST_WORDS.try_lock());
    let words = words.as_ref().ok().and_then(|words| words.as_ref());
    let _ = match words {
        _ if output::has_printed() => Ok(()),
        Some((_, report)) => out.write_all(report.as_bytes()),
        None => write!(out, "{}", report_nothing(cut, PROGRAM.get().is_some_and(|it| it.1))),
    };
    let _ = out.flush();
    if words.is_some() || output::has_printed() {
        output::notice(format_args!("note: not all output was written when {cut}"));
    }
    std::process::exit(words.map_or(Exit::Incomplete, |words| words.0) as i32)
}

/// An allocator that ends the program in a report when the system refuses memory.
pub struct Reporting<A>(pub A);

#[inline]
fn granted(memory: *mut u8) -> *mut u8 {
    if memory.is_null() { end(Cut::Memory) } else { memory }
}

// SAFETY: each call is passed on as it is, and `end` neither allocates nor unwinds.
unsafe impl<A: GlobalAlloc> GlobalAlloc for Reporting<A> {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { self.0.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { self.0.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(unsafe { self.0.realloc(memory, layout, size) })
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        unsafe { self.0.dealloc(memory, layout) }
    }
}
