//! What the native engine sees in place of states, configurations and steps.

use serde::{Deserialize, Serialize};

/// A local state, numbered for each process in order of first appearance.
pub(crate) type Local = u32;
/// A configuration's number.
pub(crate) type Node = u32;
/// A set of processes, one bit each.
pub(crate) type Processes = u64;

/// One choice of the daemon.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Edge {
    pub(crate) target: Node,
    pub(crate) movers: Processes,
}
