//! Boolean circuits and their solver. Nothing here knows of k-grouping.

mod circuit;
mod number;
mod solver;

pub(crate) use circuit::{Bit, Circuit, all, any};
pub(crate) use number::{Number, greatest, least};
pub use solver::solver_variables;
pub(crate) use solver::{Model, Solver};
