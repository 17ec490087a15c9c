//! The rules of minimal k-grouping, stated once, in `k-grouping.rules`. Execution, read sets, the
//! SAT circuit, the fingerprint, the printed tables and the Lean definitions are all derived from it.
//!
//! Programs should use these items through `kgroup-model`. What is hidden from this page serves the
//! other kgroup crates, and may change.

#[doc(hidden)]
pub mod algebra;
#[doc(hidden)]
pub mod arithmetic;
#[doc(hidden)]
pub mod variable;

mod clause;
mod derived;
mod lower;
mod names;
mod switch;

pub use clause::Clause;
pub use derived::{fingerprint, tables};
pub use kgroup_core::UnknownName;
pub use switch::{Priority, Switch, Switches};
use variable::{BOTTOM, DOMAIN, Kind, L, Value, Variable};
#[doc(hidden)]
pub use {
    algebra::Rules,
    derived::{PROGRAM, Program, Reads, Rule, World, evaluate, lean, waves},
    lower::{FILE, WRITTEN, lower},
};

const TEXT: &[u8] = include_bytes!(env!("RULES"));

/// A digest of this crate's code.
#[doc(hidden)]
pub const SOURCE: &str = env!("SOURCE");
