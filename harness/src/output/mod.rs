//! Results on standard output, and progress on standard error.

mod files;
mod tables;
mod words;

pub use files::{
    REGRESSIONS, check_destinations, check_folder, stream_atomically, write_atomically,
};
pub use tables::{aligned, csv, described, field, latex};
pub use words::*;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::{fmt::Display, io, io::Write};

use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;

use crate::{Result, bail};

static PRINTING: AtomicBool = AtomicBool::new(false);
static PRINTED: AtomicBool = AtomicBool::new(false);

/// Printing takes as long as its reader likes, so no limit cuts it short.
pub(crate) fn is_printing() -> bool {
    PRINTING.load(Relaxed)
}

pub(crate) fn has_printed() -> bool {
    PRINTED.load(Relaxed)
}

/// Prints `text` as it is. A reader that has gone away, as `head` does, is no error.
pub fn print(text: impl Display) -> Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    PRINTING.store(true, Relaxed);
    let written = write!(out, "{text}").and_then(|()| out.flush());
    PRINTED.store(true, Relaxed);
    PRINTING.store(false, Relaxed);
    match written.err().filter(|error| error.kind() != io::ErrorKind::BrokenPipe) {
        Some(error) => bail!("cannot write to standard output: {error}"),
        None => Ok(()),
    }
}

/// Prints one JSON object.
pub fn print_json(value: &impl Serialize) -> Result<()> {
    print(serde_json::to_string_pretty(value)? + "\n")
}

/// Prints a line on standard error.
pub fn notice(text: impl Display) {
    // If standard error is broken there is nowhere left to say so.
    let _ = writeln!(io::stderr(), "{text}");
}

/// A bar with the time so far. It shows only when standard error is a terminal.
pub fn progress_bar(length: u64) -> ProgressBar {
    let style =
        ProgressStyle::with_template("{bar:30} {percent:>3}%  {elapsed}  {prefix}{wide_msg}");
    ProgressBar::new(length).with_style(style.expect("a fixed template"))
}
