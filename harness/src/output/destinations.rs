//! Finding out early that an output cannot be written.

use std::{
    fs,
    path::{Path, PathBuf},
};

use crate::error::{Error, Result, bail};

/// The usual folder for counterexamples.
pub const REGRESSIONS: &str = "regressions";

/// Fails if files cannot be made in `folder`. The usual one is not required before it exists, so
/// that a check which holds can run in a read-only place.
pub fn check_folder(folder: &Path) -> Result<()> {
    if folder == Path::new(REGRESSIONS) && !folder.exists() {
        return Ok(());
    } else if folder.exists() && !folder.is_dir() {
        bail!("cannot write into {}: it is a file; name a folder with --out", folder.display());
    }
    check_destinations(&[&folder.join("file.json")], None)
}

/// Fails now, rather than after a long run, if a file cannot be written, is named twice, or is the
/// input.
pub fn check_destinations(paths: &[&Path], input: Option<&Path>) -> Result<()> {
    let input =
        input.map(|path| if path == Path::new("-") { Path::new("/dev/stdin") } else { path });
    let input = input.and_then(|path| path.canonicalize().ok());
    let mut taken = Vec::new();
    for path in paths {
        let cannot = |why: &dyn std::fmt::Display| {
            Error::new(format!("cannot write {}: {why}", path.display()))
        };
        let found = path.metadata().ok();
        if found.as_ref().is_some_and(fs::Metadata::is_dir) || path.to_string_lossy().ends_with('/')
        {
            return Err(cannot(&"it is a folder; name a file"));
        } else if found.as_ref().is_some_and(|found| !found.is_file()) {
            continue;
        } else if found.is_some_and(|found| found.permissions().readonly()) {
            return Err(cannot(&"it is read-only"));
        }
        let resolved = resolve(path).map_err(|why| cannot(&why))?;
        if input.as_ref() == Some(&resolved) {
            bail!("{} is the input; choose another name for the output", path.display());
        } else if taken.contains(&resolved) {
            bail!("{} is named for two outputs; give each its own file", path.display());
        }
        let folder = resolved.ancestors().skip(1).find(|folder| folder.exists());
        tempfile::tempfile_in(folder.unwrap_or(&resolved)).map_err(|why| cannot(&why))?;
        taken.push(resolved);
    }
    Ok(())
}

/// Where `path` will lead once its folders exist, with links and `..` followed.
fn resolve(path: &Path) -> std::io::Result<PathBuf> {
    let mut resolved = PathBuf::new();
    for part in std::path::absolute(path)?.components() {
        if part == std::path::Component::ParentDir {
            resolved.pop();
        } else {
            resolved.push(part);
            resolved = resolved.canonicalize().unwrap_or(resolved);
        }
    }
    Ok(resolved)
}
