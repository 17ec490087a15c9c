//! Works out `catalog::FINGERPRINT` from the code that states the claims.

use std::{fs, path::Path};

/// Adds the code under `path` to a 64-bit FNV-1a hash, without comments, spacing or the catalogue's
/// wording.
fn digest(hash: u64, path: &Path) -> u64 {
    if path.is_dir() {
        let entries = fs::read_dir(path).expect("a source folder");
        let mut inside: Vec<_> = entries.map(|entry| entry.expect("an entry").path()).collect();
        inside.sort();
        inside.iter().filter(|path| !path.ends_with("catalog")).fold(hash, |h, p| digest(h, p))
    } else if path.extension().is_some_and(|extension| extension == "rs") {
        let text = fs::read_to_string(path).expect("a source file");
        let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
        let bytes = code.flat_map(str::bytes).filter(|byte| !byte.is_ascii_whitespace());
        bytes.fold(hash, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
    } else {
        hash
    }
}

fn main() {
    println!("cargo::rerun-if-changed=src");
    println!("cargo::rustc-env=CLAIMS={:016x}", digest(0xcbf2_9ce4_8422_2325, Path::new("src")));
}
