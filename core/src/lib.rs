//! The atomic-state model of self-stabilization: networks, daemons, algorithms, claims and traces.
//! It knows no algorithm.
//!
//! Implement [`Algorithm`] to have your rules simulated by [`Execution`], handed to stateright as a
//! [`System`], or searched by the other kgroup crates. State what they promise as a [`Property`].

#![warn(missing_docs)]

pub mod graphs;
#[doc(hidden)]
pub mod layout;
pub mod ring;
#[cfg(feature = "proptest")]
pub mod strategies;

mod adversary;
mod algorithm;
mod daemon;
mod draws;
mod execution;
#[doc(hidden)]
pub mod families;
mod incremental;
mod names;
mod network;
#[doc(hidden)]
pub mod orders;
mod property;
mod referee;
mod rule_error;
mod scheduler;
mod staller;
#[cfg(feature = "stateright")]
mod system;
mod trace;
mod view;
mod violation;
mod wiring;

pub use adversary::{Adversary, Tactic};
pub use algorithm::{Algorithm, Finite, LocalState, Starts};
pub use daemon::{Daemon, Fairness, Move, Step};
pub use draws::Odds;
pub use execution::{Cost, Counts, Execution, Scheduler, StepError};
pub use incremental::{Action, Incremental};
pub use names::UnknownName;
pub use network::{Id, Network, NetworkError};
pub use property::{Fraction, Kind, Property};
pub use referee::{Judgement, Referee};
pub use rule_error::RuleError;
pub use scheduler::{RandomScheduler, Rng, derive_seed, seeded};
pub use staller::Staller;
#[cfg(feature = "stateright")]
pub use system::System;
pub use trace::{Trace, TraceError};
pub use view::View;
pub use violation::Violation;
#[doc(hidden)]
pub use {
    algorithm::{Numbering, enabled_move},
    draws::checked_odds,
    incremental::successor,
    property::GoalTracker,
    wiring::Actors,
};

/// A digest of this crate's code.
#[doc(hidden)]
pub const SOURCE: &str = env!("SOURCE");
