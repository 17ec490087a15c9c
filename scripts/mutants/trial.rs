//! Runs commands of `explore` under mutants, and remembers how each ended.

use std::{
    collections::HashMap,
    fs::{self, File},
    io::Write,
    path::{Path, PathBuf},
};

use serde_json::Value;

use crate::{Result, catalogue::Mutant, explore::Explore};

/// One line of `stages.txt`.
pub struct Stage {
    pub tables: Vec<String>,
    pub seconds: u32,
    pub arguments: String,
}

/// How a stage ended.
#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub enum StageResult {
    /// It exited with 1, and this file breaks this claim when it is replayed under the mutant.
    Caught {
        claim: String,
        file: String,
    },
    Held,
    Incomplete,
    /// It was stopped after so many CPU seconds.
    OutOfTime(u32),
}

/// The outcomes so far, by mutant and stage.
pub struct Trials {
    folder: PathBuf,
    journal: File,
    known: HashMap<(String, String), StageResult>,
}

impl Trials {
    /// With `retry`, only the catches of earlier runs are kept.
    pub fn open(folder: &Path, retry: bool) -> Result<Self> {
        fs::create_dir_all(folder)?;
        let path = folder.join("journal.jsonl");
        let earlier = fs::read_to_string(&path).unwrap_or_default();
        // A run that was killed may have left half a line.
        let entries = earlier.lines().filter_map(|line| serde_json::from_str(line).ok());
        let mut known: HashMap<_, _> = entries.collect();
        known.retain(|_, outcome| !retry || matches!(outcome, StageResult::Caught { .. }));
        let lines = known.iter().map(|entry| Ok(serde_json::to_string(&entry)? + "\n"));
        fs::write(&path, lines.collect::<Result<String>>()?)?;
        Ok(Self { folder: folder.into(), journal: File::options().append(true).open(path)?, known })
    }

    fn key(mutant: &Mutant, stage: &Stage) -> (String, String) {
        (format!("{}: {}", mutant.name, mutant.description), stage.arguments.clone())
    }

    /// What an earlier run found, unless it had less time than the stage allows.
    pub fn known(&self, mutant: &Mutant, stage: &Stage) -> Option<&StageResult> {
        let known = self.known.get(&Self::key(mutant, stage));
        known.filter(|one| !matches!(one, StageResult::OutOfTime(had) if *had < stage.seconds))
    }

    /// Runs the stage, unless its outcome is known. An error, a panic, or a file that does not
    /// replay is a defect of the harness.
    pub fn run(&mut self, mutant: &Mutant, stage: &Stage) -> Result<StageResult> {
        if let Some(known) = self.known(mutant, stage) {
            return Ok(known.clone());
        }
        let outcome = attempt(mutant, stage, &self.folder.join(&mutant.name))
            .map_err(|why| format!("{}: {}", stage.arguments, why.to_string().trim()))?;
        let key = Self::key(mutant, stage);
        writeln!(self.journal, "{}", serde_json::to_string(&(&key, &outcome))?)?;
        self.known.insert(key, outcome.clone());
        Ok(outcome)
    }
}

fn attempt(mutant: &Mutant, stage: &Stage, out: &Path) -> Result<StageResult> {
    let out = out.to_str().ok_or("the target folder's name is not UTF-8")?;
    let arguments = stage.arguments.split(' ').chain(["--threads", "1", "--out", out]);
    let explore = Explore::build(&mutant.text)?;
    let output = explore.run(stage.seconds, &Vec::from_iter(arguments))?;
    let errors = String::from_utf8_lossy(&output.stderr);
    Ok(match output.status.code().filter(|_| !errors.contains("panicked")) {
        Some(0) => StageResult::Held,
        Some(1) => {
            let report: Value = serde_json::from_slice(&output.stdout)?;
            let file = report["counterexamples"][0].as_str().ok_or("a violation without a file")?;
            StageResult::Caught { claim: explore.replay(file)?, file: file.into() }
        }
        Some(3) => StageResult::Incomplete,
        None if errors.is_empty() => StageResult::OutOfTime(stage.seconds),
        _ => return Err(errors.into()),
    })
}
