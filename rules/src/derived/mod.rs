//! What is computed from the rules' terms.

mod evaluate;
mod expand;
mod fingerprint;
mod functions;
mod lean;
mod notation;
mod program;
mod tables;
pub mod waves;

pub use evaluate::{World, evaluate};
pub(crate) use expand::expand;
pub use fingerprint::fingerprint;
pub use lean::lean;
pub use program::{PROGRAM, Program, Reads, Rule};
pub use tables::tables;
