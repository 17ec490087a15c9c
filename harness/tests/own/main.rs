//! Algorithms that the harness has never heard of, checked as their authors would check them.

use std::path::{Path, PathBuf};

use kgroup_harness::{Exit, Program, Protocol, Result};
use serde_json::Value as Json;

mod bfs;
#[expect(dead_code, reason = "its `main` is for the command line")]
#[path = "../../../examples/bfs_tree.rs"]
mod example;
mod explorer;
mod families;
mod resume;
mod runs;
mod shapes;
mod soundness;
mod traces;

/// A scratch folder for regression files.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    /// Runs a command line, in which `DIR` stands for the folder.
    fn run(&self, protocol: Protocol, line: &str) -> Result<Exit> {
        let words = line.split(' ').map(|word| word.replace("DIR", self.path().to_str().unwrap()));
        Program::from(protocol).run(words)
    }

    /// Why the search is refused or does not hold.
    #[track_caller]
    fn failure(&self, protocol: Protocol, options: &str) -> String {
        protocol.check(options, self.path()).unwrap_err().to_string()
    }

    /// The name and the content of the one regression file.
    #[track_caller]
    fn only_file(&self) -> (String, Json) {
        let paths = std::fs::read_dir(self.path()).unwrap().map(|entry| entry.unwrap().path());
        let files: Vec<PathBuf> = paths.filter(|path| path.is_file()).collect();
        let [path] = &files[..] else { panic!("{files:?}") };
        let name = path.file_name().unwrap().to_str().unwrap();
        (name.into(), serde_json::from_str(&self.read(name)).unwrap())
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }
}
