//! Compiles the rules' terms into the Rust code that runs them.

mod folds;
mod formula;
mod grouping;
mod tree;
mod waves;

use std::{env, fs, io, path::PathBuf};

use kgroup_rules::PROGRAM;

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build");
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let program = &*PROGRAM;
    fs::write(folder.join("tree.rs"), tree::layers(program))?;
    fs::write(folder.join("waves.rs"), waves::tables(program))?;
    let (sparse, folds) = grouping::sparse(program);
    fs::write(folder.join("table.rs"), grouping::table(program) + &folds)?;
    fs::write(folder.join("dense.rs"), grouping::dense(program))?;
    fs::write(folder.join("sparse.rs"), sparse)
}
