//! One of the product's own checks, run on a mutant.

use std::{
    fs,
    path::Path,
    process::{Command, Stdio},
};

use anyhow::{Context, Result, bail};
use serde_json::Value;

use crate::schemata::{Mutant, SWITCH};

/// What became of a mutant, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    /// `explore` reported a violated claim.
    Claim,
    /// A test failed.
    Test,
    /// A check crashed, ran out of time or stayed undecided. That is no catch.
    Unclear,
    /// Every check passed.
    Survived,
}

impl Fate {
    /// Every fate, best first.
    pub const ALL: [Self; 4] = [Self::Claim, Self::Test, Self::Unclear, Self::Survived];

    /// The word for it in tables.
    pub fn name(self) -> &'static str {
        ["claim", "test", "unclear", "survived"][self as usize]
    }
}

/// A line of `stages.txt`.
pub struct Stage {
    folders: Vec<String>,
    cpu_seconds: String,
    /// The program and its arguments.
    pub command: String,
}

impl Stage {
    /// The stages in this file, in order.
    pub fn read_all(path: &str) -> Result<Vec<Self>> {
        let text = fs::read_to_string(path).with_context(|| format!("cannot read {path}"))?;
        let parse = |line: &str| match line.split('|').map(str::trim).collect::<Vec<_>>()[..] {
            [folders, cpu_seconds, command] => Ok(Self {
                folders: folders.split_whitespace().map(String::from).collect(),
                cpu_seconds: cpu_seconds.into(),
                command: command.into(),
            }),
            _ => bail!("{path}: expected `folders | seconds | command`, not `{line}`"),
        };
        text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(parse).collect()
    }

    /// Whether the stage is run on this mutant.
    pub fn covers(&self, mutant: &Mutant) -> bool {
        self.folders.iter().any(|folder| mutant.name.starts_with(folder))
    }

    /// Runs mutant `number`, or the real rules for 0. Also says which claims or tests failed.
    pub fn run(&self, programs: &Path, number: usize) -> Result<(Fate, String)> {
        let (program, arguments) = self.command.split_once(' ').unwrap_or((&self.command, ""));
        let is_explore = program == "explore";
        // The limit is on CPU time, so that a busy machine changes no result.
        let mut shell = Command::new("sh");
        shell.args(["-c", r#"ulimit -t "$0" && exec "$@""#, &self.cpu_seconds]);
        shell.arg(programs.join(program)).args(arguments.split_whitespace());
        if is_explore {
            shell.args(["--json", "--threads", "1", "--out"]);
            shell.arg(programs.with_file_name("found").join(number.to_string()));
        }
        let output = shell.env(SWITCH, number.to_string()).stderr(Stdio::null()).output()?;
        let text = String::from_utf8_lossy(&output.stdout);
        let failed = if is_explore { violated_claims(&text) } else { failed_tests(&text) };
        Ok(match output.status.code() {
            Some(0) if text.contains("running 0 tests") => bail!("`{}` runs no test", self.command),
            Some(0) => (Fate::Survived, String::new()),
            Some(1) if is_explore && !failed.is_empty() => (Fate::Claim, failed.join(", ")),
            Some(101) if !is_explore && !failed.is_empty() => (Fate::Test, failed.join(", ")),
            _ => (Fate::Unclear, output.status.to_string()),
        })
    }
}

fn violated_claims(report: &str) -> Vec<String> {
    let report: Value = serde_json::from_str(report).unwrap_or_default();
    let claims = report["claims"].as_array().into_iter().flatten();
    let violated = claims.filter(|claim| claim["verdict"] == "violated");
    violated.filter_map(|claim| claim["name"].as_str().map(String::from)).collect()
}

fn failed_tests(log: &str) -> Vec<String> {
    let name = |line: &str| Some(line.strip_prefix("test ")?.strip_suffix(" ... FAILED")?.into());
    log.lines().filter_map(name).collect()
}
