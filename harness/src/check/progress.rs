//! The progress of a search, on standard error.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::{sync::Arc, sync::Mutex, time::Duration};

use indicatif::{HumanBytes, HumanDuration, ProgressBar, ProgressStyle};
use kgroup_search::{Event, Status};

use crate::{Job, output, output::count, output::counted};

/// When lines are logged if there is no terminal to draw a bar on.
const LOG_FIRST: Duration = Duration::from_secs(5);
const LOG_EVERY: Duration = Duration::from_secs(30);

/// A bar on a terminal, and otherwise a line now and then. The bar weighs each unit by a guess at
/// its time, so the figures beside it are counts, and no time left is promised. It clears its
/// lines when it is dropped.
pub(super) struct Progress {
    bar: ProgressBar,
    units: u64,
    done: AtomicU64,
    next_line: Mutex<Duration>,
}

fn microseconds(job: &Job) -> u64 {
    (job.seconds * 1e6 / job.units as f64).ceil() as u64
}

fn in_words(Status { states, is_sifting, expected, rate, memory, .. }: Status) -> String {
    let so_far = match (count(states), expected.filter(|&all| all > states).map(count)) {
        (states, Some(all)) if is_sifting => format!("{states} of {all} starts sifted for goals"),
        (states, Some(all)) => format!("{states} of at least {all} states"),
        (states, None) => format!("{states} states"),
    };
    format!("{so_far}, {} a second, {}", count(rate as u64), HumanBytes(memory))
}

impl Progress {
    /// For some units, each given by its job.
    pub(super) fn new<'a>(jobs: impl ExactSizeIterator<Item = &'a Job>) -> Self {
        let units = jobs.len() as u64;
        let bar = output::progress_bar(jobs.map(microseconds).fold(0, u64::saturating_add));
        let template =
            if units > 1 { "{bar:30} " } else { "" }.to_owned() + "{elapsed}  {prefix}\n{msg}";
        bar.set_style(ProgressStyle::with_template(&template).expect("a fixed template"));
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(250));
        }
        Self { bar, units, done: AtomicU64::new(0), next_line: Mutex::new(LOG_FIRST) }
    }

    /// Begins a unit, and gives the observer of its state searches.
    pub(super) fn begin(self: &Arc<Self>, job: &Job) -> Arc<dyn Fn(Event) + Send + Sync> {
        let (progress, title) = (self.clone(), job.scope.title());
        self.bar.set_prefix(self.place(&title));
        Arc::new(move |event| progress.show(&title, event))
    }

    pub(super) fn skip(&self, job: &Job) {
        self.done.fetch_add(1, Relaxed);
        self.bar.dec_length(microseconds(job));
    }

    pub(super) fn finish(&self, job: &Job) {
        self.done.fetch_add(1, Relaxed);
        self.bar.inc(microseconds(job));
        self.bar.set_message("");
        if self.bar.elapsed() >= LOG_EVERY {
            self.log(&self.place(&job.scope.title()));
        }
    }

    fn show(&self, title: &str, event: Event) {
        let notice = |text| self.bar.suspend(|| output::notice(text));
        let status = |text: String| {
            self.log(&format!("{}: {text}", self.place(title)));
            self.bar.set_prefix(self.place(title));
            self.bar.set_message(text);
        };
        match event {
            Event::Advanced(so_far) => status(in_words(so_far)),
            Event::Working(task) => status(task.to_string()),
            Event::Resumed(states) => {
                notice(format!("resuming {title}: {} are kept", counted(states, "state")));
            }
            Event::NotSaved(why) => notice(format!(
                "note: the state search goes on, but a stop now would lose work: cannot write {why}"
            )),
            _ => {}
        }
    }

    fn place(&self, title: &str) -> String {
        let (done, all) = (count(self.done.load(Relaxed)), count(self.units));
        if self.units == 1 { title.into() } else { format!("{done} of {all} units done; {title}") }
    }

    fn log(&self, line: &str) {
        let (mut next, now) =
            (self.next_line.lock().expect("no worker panicked"), self.bar.elapsed());
        if self.bar.is_hidden() && now >= *next {
            *next = now + LOG_EVERY;
            output::notice(format!("after {}: {line}", HumanDuration(now)));
        }
    }
}
