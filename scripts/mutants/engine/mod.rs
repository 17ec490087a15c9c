//! What the stand-ins share. This folder is compiled as a part of `kgroup-model`.
//!
//! Each other file here has the name of a file that the model's build generates, and is used in its
//! place. It calls the generated code, except for the rules that the mutant edits.

pub mod edited;
pub mod interpreter;
#[expect(dead_code, reason = "only the build prints the tables")]
#[path = "../../../model/build/waves.rs"]
pub mod waves;
