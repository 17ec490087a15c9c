//! `explore`, built from an edited file of rules.

use std::{
    env,
    fs::{self, File},
    path::PathBuf,
    process::{Command, Output},
};

use serde_json::Value;

use crate::Result;

const REPLAY_SECONDS: u32 = 20;

pub struct Explore {
    pub program: PathBuf,
    /// All mutants share one build folder, so that only what the rules reach is compiled again.
    _lock: File,
}

impl Explore {
    pub fn build(rules: &str) -> Result<Self> {
        let own = env::current_exe()?;
        let folder = own.ancestors().nth(2).ok_or("no target folder")?.join("mutant-build");
        fs::create_dir_all(&folder)?;
        let (lock, file) = (File::create(folder.join("lock"))?, folder.join("k-grouping.rules"));
        lock.lock()?;
        // Cargo goes by the time of the last write.
        if fs::read_to_string(&file).ok().as_deref() != Some(rules) {
            fs::write(&file, rules)?;
        }
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--quiet", "--locked", "--features", "mutants", "--bin", "explore"]);
        cargo.arg("--target-dir").arg(&folder).current_dir(env!("CARGO_MANIFEST_DIR"));
        let built = cargo.env("KGROUP_RULES", file).output()?;
        if !built.status.success() {
            return Err(
                format!("the build fails: {}", String::from_utf8_lossy(&built.stderr)).into()
            );
        }
        Ok(Self { program: folder.join("debug/explore"), _lock: lock })
    }

    /// Runs a command for at most so many CPU seconds.
    pub fn run(&self, seconds: u32, arguments: &[&str]) -> Result<Output> {
        let mut command = Command::new("sh");
        command.args(["-c", r#"ulimit -c 0 && ulimit -t "$0" && exec "$@""#, &seconds.to_string()]);
        Ok(command.arg(&self.program).args(arguments).arg("--json").output()?)
    }

    /// The claim that the file breaks.
    pub fn replay(&self, file: &str) -> Result<String> {
        let output = self.run(REPLAY_SECONDS, &["replay", file])?;
        let report: Value = serde_json::from_slice(&output.stdout).unwrap_or_default();
        let is_reproduced = output.status.code() == Some(1) && report["reproduced"] == true;
        let claim = report["claim"].as_str().filter(|_| is_reproduced);
        Ok(claim.ok_or(format!("{file} does not replay"))?.into())
    }
}
