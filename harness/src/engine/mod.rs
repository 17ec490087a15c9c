//! The code that sees an algorithm's types. Above it an algorithm is a trait object and a state is
//! JSON, so the rest of the crate is compiled once for all algorithms.
//!
//! This crate need not be optimised. What is hot is generic or `#[inline]`, here and in `links`, so
//! that the program which brings the algorithm compiles it.

mod converge;
pub mod course;
pub mod faults;
pub mod machine;
pub mod rules;
pub mod simulate;
pub mod walk;
pub mod worst;

/// The two kinds of start that every algorithm has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Start {
    /// The algorithm's plainest configuration
    Clean,
    /// Every variable drawn from its range, false identifiers included
    Random,
}

/// The rounds after which a run is given up, unless the user or a claim says otherwise.
pub fn usual_rounds(network: &kgroup_core::Network) -> u64 {
    4 * (network.n() as u64).pow(2) + 50
}
