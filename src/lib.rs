//! A verification harness for Datta, Larmore, Masuzawa and Sudo's self-stabilizing minimal
//! k-grouping algorithm and its loop composition.
//!
//! This crate is the `explore` command. To check an algorithm of your own, use [`harness`], best as
//! the crate `kgroup-harness`, which needs no SAT solver.
#![warn(missing_docs)]

pub use kgroup_harness as harness;
pub use kgroup_model as model;
pub use kgroup_properties as properties;
pub use kgroup_search as search;

use kgroup_harness::{case, engine::simulate, error, output, plan};

mod classics;
mod cli;
mod errata;
mod hunt;
mod params;
mod parts;
mod proof;
mod protocols;
mod released;
mod repaired;
mod replay_hints;
mod run;
mod sampling;
mod shrink_hints;
mod study;
mod wording;

pub use cli::main;

#[cfg(doctest)]
#[doc = include_str!("../docs/own-algorithm.md")]
struct OwnAlgorithm;
