//! SAT proofs of the claims of k-grouping that speak of one configuration.
//!
//! A [`Prover`] covers every connected graph of one size and every value of every variable, for
//! one k and one choice of switches. A claim holds there if no [`Split`] of its [`Family`] has a
//! [`Witness`] against it.
//!
//! ```
//! use kgroup_model::grouping::{Grouping, Switch};
//! use kgroup_sat::{Family, Prover};
//!
//! let prover = Prover::new(3, Grouping::new(1, Switch::DoubleStamp.into())?)?;
//! let mut broken = Vec::new();
//! for split in Family::Copy.splits(3) {
//!     let answer = prover.ask(Family::Copy, &split, &|| false)?;
//!     broken.extend(answer.witnesses.iter().map(|witness| witness.claim));
//! }
//! assert!(broken.contains(&"lemma-16"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

mod actions;
mod configuration;
mod facts;
mod family;
mod formula;
mod graph;
mod logic;
mod prover;
#[cfg(feature = "mutants")]
#[doc(hidden)]
pub mod same_move;
mod slice;
mod specification;
mod split;
mod terminal;
#[cfg(test)]
mod tests;
mod witness;

pub use family::Family;
pub use logic::solver_variables;
pub use prover::{Answer, Prover};
#[doc(hidden)]
pub use slice::{Query, Slice, SliceAnswer, Solution};
pub use split::Split;
pub use witness::Witness;

/// Polled while the solver runs; once it returns true, the query ends with [`Error::CutOff`].
pub type Stop<'a> = &'a dyn Fn() -> bool;

/// Why a query has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// It was told to stop. Nothing is known.
    #[error("the query was cut off")]
    CutOff,
    /// The size or the split cannot be asked about.
    #[error("{0}")]
    Unsupported(String),
    /// The executable rules reject a solution of the circuit.
    #[error("internal error: the circuit and the rules disagree on {claim}: {how}")]
    Disagreement {
        /// The claim that was asked about.
        claim: &'static str,
        /// What the rules say instead.
        how: String,
    },
}

/// A digest of this crate's code.
#[doc(hidden)]
pub const SOURCE: &str = env!("SOURCE");
