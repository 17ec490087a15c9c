//! What runs: the atomic-state model of self-stabilization, and algorithms written in it.
//!
//! Implement [`Algorithm`] to have your own rules simulated by [`Execution`], handed to stateright
//! as a [`System`], or searched by the other kgroup crates.

#![warn(missing_docs)]

pub mod classics;
pub mod composition;
pub mod grouping;
pub mod tree;

/// What can be said of the rules of k-grouping as a whole.
pub mod rules {
    pub use kgroup_rules::{fingerprint, tables};
}

mod adversary;
mod algorithm;
mod daemon;
mod execution;
mod incremental;
#[cfg(feature = "mutants")]
#[path = "../../scripts/mutants/engine/mod.rs"]
mod mutants;
mod network;
mod scheduler;
mod staller;
mod system;
mod view;

pub use adversary::{Adversary, Tactic};
pub use algorithm::{Algorithm, Finite, LocalState, Starts};
pub use daemon::{Daemon, Fairness, Move, Step};
pub use execution::{Counts, Execution, Scheduler, StepError};
pub use incremental::{Action, Incremental};
pub use kgroup_rules::UnknownName;
pub use network::{Id, Network, NetworkError};
pub use scheduler::{RandomScheduler, Rng, derive_seed, seeded};
pub use staller::Staller;
pub use system::System;
pub use view::View;
