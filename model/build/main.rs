//! Compiles the rules' terms into the Rust code that runs them.

mod folds;
mod formula;
mod grouping;
mod tree;
mod waves;

use std::{env, fs, io, path::PathBuf};

use kgroup_rules::PROGRAM;

fn main() -> io::Result<()> {
    kgroup_fingerprint::emit(&["src", "build"]);
    println!("cargo::rerun-if-changed=build");
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let program = &*PROGRAM;
    let write = |name: &str, code: String| fs::write(folder.join(name), code);
    write("tree.rs", tree::layers(program))?;
    write("waves.rs", waves::tables(program))?;
    let (sparse, folds) = grouping::sparse(program);
    write("table.rs", grouping::table(program) + &folds)?;
    write("dense.rs", grouping::dense(program))?;
    write("sparse.rs", sparse)
}
