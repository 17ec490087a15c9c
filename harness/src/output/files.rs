//! Files that appear whole or not at all, and finding out early that one cannot be written.

use std::io::{self, Write};
use std::{fmt::Display, fs, fs::File, path::Path, path::PathBuf};

use crate::{Error, Result, bail};

/// The usual folder for counterexamples.
pub const REGRESSIONS: &str = "regressions";

fn unwritable(path: &Path, why: impl Display) -> Error {
    Error::new(format!("cannot write {}: {why}", path.display()))
}

/// Writes a file through a temporary one beside it, creating the folder if need be.
pub fn write_atomically(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    stream_atomically(path, |out| Ok(out.write_all(contents.as_ref())?))
}

/// As [`write_atomically`], for contents that `fill` writes piece by piece.
pub fn stream_atomically(
    path: &Path,
    mut fill: impl FnMut(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let mut buffered = |file: &File| {
        let mut out = io::BufWriter::new(file);
        fill(&mut out).and_then(|()| Ok(out.flush()?))
    };
    replace(path, &mut buffered).map_err(|why| unwritable(path, why))
}

fn replace(path: &Path, fill: &mut dyn FnMut(&File) -> Result<()>) -> Result<()> {
    // Renaming over a device or a pipe, such as /dev/stdout, would replace it.
    if path.metadata().is_ok_and(|found| !found.is_file()) {
        return fill(&File::create(path)?);
    }
    let path = &path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let builder = &mut tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let file = builder.tempfile_in(folder)?;
    fill(file.as_file())?;
    file.as_file().sync_all()?;
    file.persist(path).map_err(|error| error.error)?;
    kgroup_search::sync_folders(path);
    Ok(())
}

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
    let input = input.map(|path| if path == "-" { Path::new("/dev/stdin") } else { path });
    let (input, mut taken) = (input.and_then(|path| path.canonicalize().ok()), Vec::new());
    for path in paths {
        if path.is_dir() || path.to_string_lossy().ends_with('/') {
            return Err(unwritable(path, "it is a folder; name a file"));
        } else if path.exists() && !path.is_file() {
            continue;
        } else if path.metadata().is_ok_and(|found| found.permissions().readonly()) {
            return Err(unwritable(path, "it is read-only"));
        }
        let resolved = resolve(path).map_err(|why| unwritable(path, why))?;
        if input.as_ref() == Some(&resolved) {
            bail!("{} is the input; choose another name for the output", path.display());
        } else if taken.contains(&resolved) {
            bail!("{} is named for two outputs; give each its own file", path.display());
        }
        let folder = resolved.ancestors().skip(1).find(|folder| folder.exists());
        tempfile::tempfile_in(folder.unwrap_or(&resolved)).map_err(|why| unwritable(path, why))?;
        taken.push(resolved);
    }
    Ok(())
}

/// Where `path` will lead once its folders exist, with links and `..` followed.
fn resolve(path: &Path) -> io::Result<PathBuf> {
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
