//! The `explore` command, as users run it.

use std::{
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use serde_json::Value as Json;

mod any_run;
mod chance;
mod errata;
mod files;
mod fuzz;
mod hunt;
mod independent_set;
mod info;
mod iterations;
mod known_answers;
mod library;
mod limits;
mod links;
mod outputs;
mod regressions;
mod released;
mod replay;
mod rules_files;
mod run;
mod search;
mod serve;
mod shards;
mod study;
mod summary;
mod symbolic;
mod table;
mod usage;
mod waves;
mod worst;

/// The number under `key`, which must be there: a comparison with a missing one could pass.
#[track_caller]
fn number(object: &Json, key: &str) -> u64 {
    object[key].as_u64().unwrap_or_else(|| panic!("no number {key:?} in {object}"))
}

/// A finished command.
struct Ran {
    code: i32,
    stdout: String,
    stderr: String,
}

impl Ran {
    #[track_caller]
    fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "stdout:\n{}\nstderr:\n{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    fn json(&self) -> Json {
        serde_json::from_str(&self.stdout).unwrap_or_else(|e| panic!("{e}:\n{}", self.stdout))
    }

    /// Bad usage or input: exit 2, nothing on standard output, and `cause` in the message.
    #[track_caller]
    fn refuses(self, cause: &str) {
        let ran = self.exits(2);
        assert!(ran.stderr.contains(cause), "no {cause:?} in: {}", ran.stderr);
        assert_eq!(ran.stdout, "");
    }
}

/// A scratch folder to run commands in, so that what they write stays out of the checkout.
struct Sandbox(tempfile::TempDir);

impl Sandbox {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// `arguments` are split as a shell would split them.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_explore"));
        command.args(shlex::split(arguments).unwrap()).current_dir(&self.0).stdin(Stdio::null());
        command
    }

    fn explore(&self, arguments: &str) -> Ran {
        let output = self.command(arguments).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let code = output.status.code().expect("not killed by a signal");
        Ran { code, stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

/// Runs one command in a scratch folder of its own.
fn explore(arguments: &str) -> Ran {
    Sandbox::new().explore(arguments)
}
