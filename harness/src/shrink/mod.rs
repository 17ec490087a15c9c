//! Making a counterexample small, whichever engine found it.
//!
//! A pass lists edits. An edit turns the best case so far into drafts, whose schedules may no
//! longer fit; [`rerun()`] mends the schedule. proptest's runner then replays each smaller candidate
//! from scratch, and keeps it only if it breaks the same claim.

mod carry;
mod graph;
mod kept;
mod schedule;
mod tree;
mod variables;

pub use kept::Kept;
pub use schedule::rerun;

use crate::{case::Case, protocol::Protocol};

/// From the best case so far to some drafts of a smaller one.
type Edit = Box<dyn Fn(&Protocol, &Case) -> Vec<Case>>;

/// What shrinking lowers. The most important comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Size {
    nodes: usize,
    edges: usize,
    identifiers: u32,
    dial: Option<u64>,
    /// A failure from the clean start says more than a shorter one from elsewhere.
    is_unclean: bool,
    /// What a reader has to take in: the values that are not clean, and the steps.
    values_and_steps: usize,
    moves: usize,
}

impl Size {
    fn of(protocol: &Protocol, case: &Case) -> Self {
        let values = variables::unclean(protocol, case).len();
        Self {
            nodes: case.network.bare().n(),
            edges: case.network.bare().edges().count(),
            identifiers: case.network.bare().universe(),
            dial: dial(protocol, case).map(|(_, value)| value),
            is_unclean: values > 0,
            values_and_steps: values + case.length(),
            moves: case.steps.iter().chain(&case.cycle).map(Vec::len).sum(),
        }
    }
}

/// The parameter that shrinking may lower, with its value.
fn dial(protocol: &Protocol, case: &Case) -> Option<(&'static str, u64)> {
    let name = protocol.params.iter().find(|param| param.shrinks)?.name;
    Some((name, case.algorithm.value(name)?.as_u64()?))
}
