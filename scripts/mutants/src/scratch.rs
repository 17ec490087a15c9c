//! A copy of the checkout with the mutants in it, built once.

use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

/// Gives the unit tests of `sat` a name, so that one cargo command builds them and no others.
const SAT_TESTS: &str = "\n[[test]]\nname = \"circuit\"\npath = \"src/lib.rs\"\n";

/// Copies the checkout to `folder`, with `changed` in place of those files. A file that is already
/// right is left alone, so that a rerun builds nothing.
pub fn copy(folder: &Path, changed: &BTreeMap<String, String>) -> Result<()> {
    let listing = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
    let paths = output(Command::new("git").args(listing))?;
    let wanted = |path: &&str| *path != "Cargo.lock" && Path::new(path).is_file();
    for path in paths.split('\0').filter(wanted) {
        let content = match path {
            _ if let Some(text) = changed.get(path) => text.clone().into(),
            "Cargo.toml" => own_version(&fs::read_to_string(path)?)?.into(),
            "sat/Cargo.toml" => (fs::read_to_string(path)? + SAT_TESTS).into(),
            _ => fs::read(path)?,
        };
        let copy = folder.join(path);
        if fs::read(&copy).ok().as_ref() != Some(&content) {
            fs::create_dir_all(copy.parent().unwrap_or(folder))?;
            fs::write(copy, content)?;
        }
    }
    fs::copy("Cargo.lock", folder.join("Cargo.lock"))?;
    Ok(())
}

/// The copy shares the target folder for the sake of the dependencies. Under the same version,
/// cargo would take its crates for the product's own.
fn own_version(manifest: &str) -> Result<String> {
    let (head, tail) = manifest.split_once("\nversion = \"").context("no version in Cargo.toml")?;
    Ok(format!("{head}\nversion = \"{}", tail.replacen('"', "+mutants\"", 1)))
}

/// Builds `explore` and the tests, and returns the folder that holds them.
pub fn build(folder: &Path) -> Result<PathBuf> {
    let targets = ["--bin", "explore", "--test", "rules", "--test", "circuit"];
    let mut cargo = Command::new("cargo");
    cargo.args(["build", "--message-format=json-render-diagnostics"]).args(targets);
    let messages = output(cargo.current_dir(folder))?;
    let programs = folder.join("programs");
    fs::create_dir_all(&programs)?;
    for message in messages.lines() {
        let message: Value = serde_json::from_str(message)?;
        if let (Some(name), Some(file)) =
            (message["target"]["name"].as_str(), message["executable"].as_str())
        {
            // Moved, so that the mutable `explore` is not left where the product's belongs.
            fs::copy(file, programs.join(name))?;
            if name == "explore" {
                fs::remove_file(file)?;
            }
        }
    }
    Ok(programs)
}

fn output(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("cannot run {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed");
    Ok(String::from_utf8(output.stdout)?)
}
