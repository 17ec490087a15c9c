//! Running a program on a network.
//!
//! Every value is an `i64`: a number, 0 or 1, a process's index, an identifier, a packed fraction,
//! the code of a symbol, or [`NONE`].

mod cached;
mod claims;
mod code;
mod domain;
mod draws;
mod evaluator;
mod generators;
mod heard;
mod instance;
mod memo;
mod moves;
mod numbers;
mod prism;
pub mod probe;
mod report;
mod state;
mod tracker;
mod world;

pub use instance::Instance;
pub use state::State;
pub use world::Setting;

/// It is the greatest value, as `none is greatest` needs.
const NONE: i64 = i64::MAX;
