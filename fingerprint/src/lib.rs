//! A digest of a crate's source, so that results of different code are never mixed.

use std::{fs, path::Path};

/// For a build script: sets the variable `SOURCE` to a digest of the `.rs`, `.rules` and `.json`
/// files at or under `paths`. Comments and spacing do not count.
pub fn emit(paths: &[&str]) {
    paths.iter().for_each(|path| println!("cargo::rerun-if-changed={path}"));
    println!("cargo::rustc-env=SOURCE={:016x}", of(paths));
}

/// 64-bit FNV-1a, which unlike the standard library's hash is the same in every release.
pub fn fnv(bytes: &[u8]) -> u64 {
    let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, step)
}

fn of(paths: &[impl AsRef<Path>]) -> u64 {
    fnv(&Vec::from_iter(paths.iter().flat_map(|path| code(path.as_ref()))))
}

fn code(path: &Path) -> Vec<u8> {
    if path.is_dir() {
        let entries = fs::read_dir(path).expect("a source folder");
        let mut inside: Vec<_> = entries.map(|entry| entry.expect("an entry").path()).collect();
        inside.sort();
        return inside.iter().flat_map(|path| code(path)).collect();
    }
    let comment = match path.extension().and_then(|extension| extension.to_str()) {
        Some("rs" | "json") => "//",
        Some("rules") => "#",
        _ => return Vec::new(),
    };
    let text = fs::read_to_string(path).expect("a source file");
    let lines = text.lines().filter(|line| !line.trim_start().starts_with(comment));
    lines.flat_map(str::bytes).filter(|byte| !byte.is_ascii_whitespace()).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn code_and_wording_count_in_every_folder_but_comments_and_line_ends_do_not() {
        let digest = |text: &str| {
            let root = tempfile::tempdir().unwrap();
            std::fs::create_dir(root.path().join("catalog")).unwrap();
            std::fs::write(root.path().join("catalog/claims.rs"), text).unwrap();
            super::of(&[root.path()])
        };
        let plain = digest("claim(\"at most k\", 1);\n");
        assert_eq!(digest("// Why.\r\nclaim(\"at most k\",\r\n    1);\r\n"), plain);
        assert_ne!(digest("claim(\"at most n\", 1);\n"), plain);
        assert_ne!(digest("claim(\"at most k\", 2);\n"), plain);
    }
}
