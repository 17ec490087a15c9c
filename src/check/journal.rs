//! The checkpoint: one line for each finished unit, so that a killed search can go on.

use std::{
    fs::{self, File, TryLockError},
    io::{self, Read, Write},
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize};

use super::{Shard, Tally};
use crate::error::{Error, Result, bail};

const FORMAT: &str = "kgroup-checkpoint";
const VERSION: u32 = 1;
const FOLDER: &str = ".checkpoints";

#[derive(PartialEq, Serialize, Deserialize)]
struct Header {
    format: String,
    version: u32,
    plan: String,
}

/// A finished unit.
#[derive(Serialize, Deserialize)]
pub(super) struct Entry {
    pub(super) row: usize,
    pub(super) unit: u64,
    pub(super) tally: Tally,
}

/// A file that is only ever appended to. A line counts once its line break is written.
pub(super) struct Journal {
    path: PathBuf,
    /// `None` while another run of the same search holds the file.
    file: Option<File>,
    /// The `--out` folder, if it was made just for this file.
    made: Option<PathBuf>,
}

impl Journal {
    /// Opens the checkpoint of this plan and shard under `out`. With `resume`, also returns the
    /// units that it holds; otherwise it starts empty.
    pub(super) fn open(
        out: &Path,
        plan: &str,
        shard: Shard,
        resume: bool,
    ) -> Result<(Self, Vec<Entry>)> {
        let path = out.join(FOLDER).join(format!("{plan}-{}-of-{}.jsonl", shard.index, shard.of));
        let mut journal = Self { path, file: None, made: (!out.exists()).then(|| out.into()) };
        let mut file = journal.create().map_err(|error| journal.failure(error))?;
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            if resume {
                bail!("cannot resume: another run is still writing {}", journal.path.display());
            }
            crate::output::notice(
                "note: the same search is already running, so this one keeps no checkpoint",
            );
            return Ok((journal, Vec::new()));
        }
        let header = Header { format: FORMAT.into(), version: VERSION, plan: plan.into() };
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).map_err(|error| journal.failure(error))?;
        let whole = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1);
        let mut entries = Vec::new();
        if resume && whole > 0 {
            entries = journal.parse(&bytes[..whole - 1], &header)?;
        } else if bytes.iter().filter(|&&byte| byte == b'\n').count() > 1 {
            // Hours of work should survive a forgotten flag.
            let kept = journal.path.with_extension("previous");
            crate::output::write_atomically(&kept, &bytes)?;
            crate::output::notice(format!(
                "note: starting afresh, as --resume was not given; the old checkpoint is now {}",
                kept.display()
            ));
        }
        let keep = if resume { whole } else { 0 };
        file.set_len(keep as u64).map_err(|error| journal.failure(error))?;
        journal.file = Some(file);
        if keep == 0 {
            journal.append(&header)?;
        }
        Ok((journal, entries))
    }

    fn create(&self) -> io::Result<File> {
        let attempt = || {
            fs::create_dir_all(self.path.parent().expect("inside the checkpoint folder"))?;
            File::options().read(true).append(true).create(true).open(&self.path)
        };
        // Another run that has just finished may remove the empty folder between the two calls.
        attempt().or_else(|_| attempt())
    }

    fn parse(&self, bytes: &[u8], expected: &Header) -> Result<Vec<Entry>> {
        let damaged = |line: usize, why: &dyn std::fmt::Display| {
            let path = self.path.display();
            Error::new(format!("{path}, line {line}: {why}; run without --resume to start afresh"))
        };
        let mut lines = bytes.split(|&byte| byte == b'\n');
        let header: Header = serde_json::from_slice(lines.next().unwrap_or_default())
            .map_err(|error| damaged(1, &error))?;
        if header != *expected {
            return Err(damaged(1, &"this checkpoint is of another search or a newer format"));
        }
        let entry = |(line, number)| serde_json::from_slice(line).map_err(|e| damaged(number, &e));
        lines.zip(2..).map(entry).collect()
    }

    pub(super) fn append(&mut self, line: &impl Serialize) -> Result<()> {
        let text = serde_json::to_string(line)? + "\n";
        let written = self.file.as_mut().map_or(Ok(()), |file| file.write_all(text.as_bytes()));
        written.map_err(|error| {
            // Nothing may follow a torn line, which `open` drops.
            self.file = None;
            self.failure(error)
        })
    }

    fn failure(&self, error: io::Error) -> Error {
        let advice = if self.path.exists() {
            "what it already holds is intact, and once it can be written --resume goes on from there"
        } else {
            "choose a folder that can be written with --out"
        };
        Error::new(format!(
            "cannot write the checkpoint {}: {error}; {advice}",
            self.path.display()
        ))
    }

    /// Removes the checkpoint of a finished search, and the folders that this leaves empty.
    pub(super) fn discard(self) {
        if self.file.is_some() {
            // What cannot be removed does no harm.
            let _ = fs::remove_file(&self.path);
            let _ = fs::remove_file(self.path.with_extension("previous"));
            let folders = self.path.parent().into_iter().chain(self.made.as_deref());
            folders.for_each(|folder| drop(fs::remove_dir(folder)));
        }
    }
}
