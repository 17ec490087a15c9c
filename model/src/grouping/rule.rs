//! What the engine must know of each rule. The build derives it from the rules' one statement.

pub(super) use kgroup_rules::algebra::Scope;
use kgroup_rules::{
    Switches,
    variable::{ALL_ARRAYS, Variable},
};

/// An action, which fires where its variable differs from its formula, or a test.
pub(super) struct Rule {
    pub(super) writes: Option<Variable>,
    pub(super) scope: Scope,
    /// The variables that it depends on at the process itself, but for the one that it writes.
    pub(super) own: u32,
    /// The variables that it depends on at neighbours.
    pub(super) near: u32,
    /// Those of `own` that its formula reads.
    pub(super) formula_reads: u32,
}

impl Rule {
    /// The test for a copy that differs from its output.
    const COPY: Self =
        Self { writes: None, scope: Scope::Domain, own: ALL_ARRAYS, near: 0, formula_reads: 0 };
}

#[derive(Clone, Copy)]
pub struct Parameters {
    pub(super) k: u32,
    pub(super) printed: Switches,
}

/// Rules are numbered through Init, Merge and E, and then comes this one.
pub(super) const COPY: usize = ERROR.end;

pub use generated::*;

#[allow(unused, clippy::all, reason = "generated code")]
mod generated {
    use std::ops::Range;

    use kgroup_rules::{Switch, variable::Value};

    use super::*;

    include!(concat!(env!("OUT_DIR"), "/table.rs"));
}
