//! The command line. Each command has a module with its `Args` and a `run`.

mod choice;
mod claims;
mod fuzz;
mod info;
mod input;
mod options;
mod program;
mod ranges;
mod replay;
mod run;
mod search;
mod serve;
mod study;
mod table;
mod testing;
mod worst;

pub use choice::Chosen;
pub use fuzz::Sampling;
pub use input::{Input, Topology};
pub use options::{Campaign, bytes, duration};
pub use program::Program;
pub use ranges::Sizes;
pub use replay::Repair;
pub use study::{Digest, Repeat, StudyArgs};
