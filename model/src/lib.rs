//! k-grouping as it runs, with its loop composition and spanning tree, and four classic algorithms.
//!
//! The atomic-state model in which they are written comes from [`kgroup_core`].

#![warn(missing_docs)]

pub mod classics;
pub mod composition;
pub mod grouping;
pub mod tree;

/// What can be said of the rules of k-grouping as a whole.
pub mod rules {
    pub use kgroup_rules::{fingerprint, tables};
}

pub use kgroup_core::{
    Action, Adversary, Algorithm, Counts, Daemon, Execution, Fairness, Finite, Id, Incremental,
    LocalState, Move, Network, NetworkError, RandomScheduler, Rng, Scheduler, Staller, Starts,
    Step, StepError, System, Tactic, UnknownName, View, derive_seed, seeded,
};

/// A digest of this crate's code.
#[doc(hidden)]
pub const SOURCE: &str = env!("SOURCE");
