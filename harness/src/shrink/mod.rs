//! Making a counterexample small, whichever engine found it.
//!
//! A pass lists edits. An edit turns the best case so far into drafts, whose schedules may no
//! longer fit; [`rerun()`] mends the schedule. proptest's runner then replays each smaller candidate
//! from scratch, and keeps it only if it breaks the same claim.

mod carry;
mod graph;
mod kept;
mod rerun;
mod runner;
mod schedule;
mod size;
mod tree;
mod variables;

pub use kept::Kept;
pub use rerun::rerun;

use crate::{case::Case, protocol::Protocol};

/// From the best case so far to some drafts of a smaller one.
type Edit = Box<dyn Fn(&Protocol, &Case) -> Vec<Case>>;
