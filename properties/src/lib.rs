//! What must be true of k-grouping: its claims, with the oracle and generators that they need.

#![warn(missing_docs)]

pub mod catalog;
pub mod classics;
pub mod grouping;
pub mod oracle;
pub mod requirements;
pub mod strategies;
pub mod tree;
pub mod waves;

mod registry;
mod subject;

pub use kgroup_core::{Judgement, Property, Referee, Trace, TraceError, Violation, graphs};
pub use registry::Visitor;
pub use subject::{Spec, Subject};

/// The words in which claims are stated.
mod prelude {
    pub(crate) use kgroup_model::composition::{LoopState, Mode};
    pub(crate) use kgroup_model::{Algorithm, Id, Network, Rng, Starts, View};
    pub(crate) use rand::Rng as _;

    pub(crate) use crate::{Property, Spec, Subject, catalog::Name, requirements::Composed};
}
