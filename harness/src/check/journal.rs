//! The checkpoint: one line for each finished unit, so that a killed search can go on. Beside it, a
//! folder holds what the state searches of unfinished units have saved.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Seek, Write};
use std::{collections::BTreeMap, fmt::Display, path::Path, path::PathBuf, time::Duration};

use kgroup_search::Checkpoint;
use serde::{Deserialize, Serialize};

use super::Settings;
use crate::output::{distinct, notice, write_atomically};
use crate::{Error, Identity, Job, Result, Tally, bail, plan::Earlier};

const FORMAT: &str = "kgroup-checkpoint";
const VERSION: u32 = 2;
/// The endings of the file and of the folder of states, once they are set aside.
const PREVIOUS: [&str; 2] = ["previous", "states.previous"];
/// The least time between two saves of a state search.
const SAVE_EVERY: Duration = Duration::from_secs(2);

#[derive(Serialize, Deserialize)]
struct Header {
    format: String,
    version: u32,
    plan: String,
    /// `None` in version 1.
    rules: Option<Identity>,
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
    /// The checkpoint of an earlier release that this one has taken over.
    earlier: Option<PathBuf>,
    rules: Identity,
}

fn path(plan: &str, Settings { out, shard, .. }: &Settings) -> PathBuf {
    out.join(".checkpoints").join(format!("{plan}-{}-of-{}.jsonl", shard.index, shard.of))
}

fn damaged(path: &Path, line: usize, why: &dyn Display) -> Error {
    let path = path.display();
    Error::new(format!("{path}, line {line}: {why}; run without --resume to start afresh"))
}

/// Without a last line that was torn.
fn whole_lines(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1)]
}

/// The header and units of a checkpoint that should be of this version and plan.
fn parse(path: &Path, lines: &[u8], version: u32, plan: &str) -> Result<(Header, Vec<Entry>)> {
    let mut lines = lines.split_inclusive(|&byte| byte == b'\n');
    let header: Header = serde_json::from_slice(lines.next().unwrap_or_default())
        .map_err(|error| damaged(path, 1, &error))?;
    if (&*header.format, header.version, &*header.plan) != (FORMAT, version, plan) {
        return Err(damaged(path, 1, &"this checkpoint is of another search or a newer format"));
    }
    let entry = |(line, at)| serde_json::from_slice(line).map_err(|why| damaged(path, at, &why));
    Ok((header, lines.zip(2..).map(entry).collect::<Result<_>>()?))
}

impl Journal {
    /// Opens the checkpoint of this plan and shard. With `--resume`, also returns the units that it
    /// holds, if they are about these `rules`; otherwise it starts empty.
    pub(super) fn open(plan: &str, rules: &Identity, run: &Settings) -> Result<(Self, Vec<Entry>)> {
        let (path, made) = (path(plan, run), (!run.out.exists()).then(|| run.out.clone()));
        let mut journal = Self { path, file: None, made, earlier: None, rules: rules.clone() };
        // Another run that has just finished may remove the empty folder under the first attempt.
        let file = journal.create().or_else(|_| journal.create());
        let mut file = file.map_err(|error| journal.failure(error))?;
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            if run.resume {
                bail!("cannot resume: another run is still writing {}", journal.path.display());
            }
            notice("note: the same search is already running, so this one keeps no checkpoint");
            return Ok((journal, Vec::new()));
        }

        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).map_err(|error| journal.failure(error))?;
        let (lines, mut keep, mut entries) = (whole_lines(&bytes), 0, Vec::new());
        if !run.resume {
            journal.set_aside(&bytes, "--resume was not given")?;
        } else if !lines.is_empty() {
            let (header, found) = parse(&journal.path, lines, VERSION, plan)?;
            let nameless = || damaged(&journal.path, 1, &"it names no rules");
            match rules.difference(&header.rules.ok_or_else(nameless)?) {
                Some(other) => {
                    journal.set_aside(&bytes, &format!("the checkpoint is about {other}"))?
                }
                None => (keep, entries) = (lines.len() as u64, found),
            }
        }
        let cut = file.set_len(keep).and_then(|()| file.seek(io::SeekFrom::End(0)));
        cut.map_err(|error| journal.failure(error))?;
        journal.file = Some(file);
        if keep == 0 {
            let (format, plan, rules) = (FORMAT.into(), plan.into(), Some(rules.clone()));
            journal.append(&Header { format, version: VERSION, plan, rules })?;
        }
        Ok((journal, entries))
    }

    fn create(&self) -> io::Result<File> {
        fs::create_dir_all(self.path.parent().expect("inside the checkpoint folder"))?;
        // Not for appending, since Windows would then refuse to cut off a torn line.
        File::options().read(true).write(true).create(true).truncate(false).open(&self.path)
    }

    /// Hours of work should survive a forgotten flag, or an edit that is taken back.
    fn set_aside(&self, lines: &[u8], why: &str) -> Result<()> {
        if lines.iter().filter(|&&byte| byte == b'\n').nth(1).is_none() && !self.has_states() {
            return Ok(());
        }
        let [kept, states] = PREVIOUS.map(|ending| self.path.with_extension(ending));
        write_atomically(&kept, lines)?;
        if self.has_states() {
            let _ = fs::remove_dir_all(&states);
            fs::rename(self.states(), states).map_err(|error| self.failure(error))?;
        }
        let kept = kept.display();
        notice(format!("note: starting afresh, as {why}; the old checkpoint is now {kept}"));
        Ok(())
    }

    /// If there is a checkpoint of the `earlier` plan about the same rules: adopts those of its units
    /// that still stand, as units of `jobs`, and says what is redone. It goes when this one does.
    pub(super) fn take_over(
        &mut self,
        Earlier { plan, version, rows }: &Earlier,
        jobs: &[Job],
        settings: &Settings,
    ) -> Result<Option<Vec<Entry>>> {
        let path = path(plan, settings);
        let bytes = match fs::read(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            read => read.map_err(|error| damaged(&path, 1, &error))?,
        };
        let lines @ [_, ..] = whole_lines(&bytes) else { return Ok(None) };
        let (header, entries) = parse(&path, lines, *version, plan)?;
        if *version > 1 && header.rules.as_ref() != Some(&self.rules) {
            return Ok(None);
        }
        let (mut kept, mut redone) = (Vec::new(), BTreeMap::<&str, Vec<&str>>::new());
        for entry in entries {
            let unplanned = || damaged(&path, 1, &"it lists a row that was not planned");
            let (scope, units, void) = rows.get(entry.row).ok_or_else(unplanned)?;
            let is_same = |job: &Job| job.units == *units && job.scope.outline() == scope.outline();
            let why = void.unwrap_or("that work is now cut into other units");
            match jobs.iter().position(is_same).filter(|_| void.is_none()) {
                Some(row) => kept.push(Entry { row, ..entry }),
                None => redone.entry(why).or_default().push(&scope.part),
            }
        }
        let name = path.display();
        notice(format!("note: {name} is a checkpoint of an earlier release, of version {version}"));
        for (why, parts) in redone {
            let (units, parts) = (parts.len(), distinct(parts).join(", "));
            notice(format!("note: redoing {units} units ({parts}), because {why}"));
        }
        // Without the saved states, the unfinished units only take longer.
        let _ = fs::rename(path.with_extension("states"), self.states());
        self.earlier = Some(path);
        kept.iter().try_for_each(|entry| self.append(entry))?;
        Ok(Some(kept))
    }

    fn states(&self) -> PathBuf {
        self.path.with_extension("states")
    }

    /// Whether some state search has saved its work.
    pub(super) fn has_states(&self) -> bool {
        self.states().read_dir().is_ok_and(|mut units| units.next().is_some())
    }

    /// Where the state searches of a unit save their work.
    pub(super) fn states_of(&self, row: usize, unit: u64) -> Option<Checkpoint> {
        let folder = self.states().join(format!("{row}-{unit}"));
        let key = format!("{} {}", self.rules.fingerprint, self.rules.claims);
        self.file.as_ref().map(|_| Checkpoint { folder, key, interval: SAVE_EVERY })
    }

    /// Enters a finished unit, which no longer needs its saved states.
    pub(super) fn record(&mut self, entry: &Entry) -> Result<()> {
        self.append(entry)?;
        let states = self.states_of(entry.row, entry.unit).filter(|states| states.folder.exists());
        if let Some((states, file)) = states.zip(self.file.as_ref()) {
            // A loss of power must not take both the line and the states.
            file.sync_all().map_err(|error| self.failure(error))?;
            kgroup_search::sync_folders(&self.path);
            let _ = fs::remove_dir_all(states.folder);
        }
        Ok(())
    }

    fn append(&mut self, line: &impl Serialize) -> Result<()> {
        let text = serde_json::to_string(line)? + "\n";
        let written = self.file.as_mut().map_or(Ok(()), |file| file.write_all(text.as_bytes()));
        // Nothing may follow a torn line, which `open` drops.
        written.inspect_err(|_| self.file = None).map_err(|error| self.failure(error))
    }

    fn failure(&self, error: io::Error) -> Error {
        let advice = if self.path.exists() {
            "what it already holds is intact, and once it can be written --resume goes on from there"
        } else {
            "choose a folder that can be written with --out"
        };
        let path = self.path.display();
        Error::new(format!("cannot write the checkpoint {path}: {error}; {advice}"))
    }

    /// Removes the checkpoint of a finished search, and the folders that this leaves empty.
    pub(super) fn discard(self) {
        if self.file.is_some() {
            // What cannot be removed does no harm.
            let [lines, states] = PREVIOUS.map(|ending| self.path.with_extension(ending));
            let files = [&self.path, &lines].into_iter().chain(&self.earlier);
            files.for_each(|file| drop(fs::remove_file(file)));
            [self.states(), states].iter().for_each(|folder| drop(fs::remove_dir_all(folder)));
            let folders = self.path.parent().into_iter().chain(self.made.as_deref());
            folders.for_each(|folder| drop(fs::remove_dir(folder)));
        }
    }
}
