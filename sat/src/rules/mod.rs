//! Init, Merge and E as circuits, file for file and name for name as in `kgroup_model::grouping`.
//!
//! This is a second statement of the rules. `src/tests/agreement.rs` tests it against the first.

mod error;
mod init;
mod macros;
mod merge;
mod process;

use std::ops::Range;

use kgroup_model::{
    Id,
    grouping::{Clause, Variable},
};

use crate::{
    configuration::{Configuration, Place},
    logic::{Bit, Number, all, any},
};
use process::Process;

/// An action `x ← χ(v, u)`.
type Action = (Variable, for<'c> fn(&Process<'_, 'c>, Id) -> Number<'c>);

/// I1 to I9, numbered as in `Grouping::signatures`.
pub(crate) const INIT: Range<usize> = 0..init::ACTIONS.len();
/// M1 to M13.
pub(crate) const MERGE: Range<usize> = INIT.end..INIT.end + merge::ACTIONS.len();

/// One clause of E at one process, and at one u if the clause has one.
pub(crate) struct Check<'c> {
    pub(crate) clause: Clause,
    pub(crate) process: usize,
    pub(crate) entry: Option<Id>,
    pub(crate) broken: Bit<'c>,
}

/// Whether one of the `chosen` clauses fails somewhere.
pub(crate) fn fails<'c>(checks: &[Check<'c>], chosen: impl Fn(Clause) -> bool) -> Bit<'c> {
    any(checks.iter().filter(|check| chosen(check.clause)).map(|check| check.broken))
}

impl<'c> Configuration<'c> {
    /// Every clause of E at every process.
    pub(crate) fn checks(&self) -> Vec<Check<'c>> {
        self.graph.processes().flat_map(|p| error::checks(&Process::new(self, p))).collect()
    }

    /// The variable that an action writes, and what it would write in each of the `wanted` places.
    pub(crate) fn effect(
        &self,
        action: usize,
        wanted: impl Fn(Variable, Place) -> bool,
    ) -> (Variable, Vec<(Place, Number<'c>)>) {
        let (x, formula) = match action.checked_sub(MERGE.start) {
            Some(action) => merge::ACTIONS[action],
            None => init::ACTIONS[action],
        };
        let processes: Vec<_> = self.graph.processes().map(|p| Process::new(self, p)).collect();
        // The paper's f: a value outside the variable's range is stored as ⊥.
        let end = self.rules.range(self.graph.names, x).end;
        let mut places = self.places(x);
        places.retain(|&place| wanted(x, place) && self.is_live(x, place) != Bit::FALSE);
        (
            x,
            places
                .into_iter()
                .map(|(p, u)| ((p, u), formula(&processes[p], u).cut_at(end)))
                .collect(),
        )
    }

    /// Whether these actions are disabled everywhere. The caller must require the answer: each
    /// variable is replaced by its formula, which is then equal and often folds to less.
    ///
    /// The arrays in `spread` must be proved to hold their owners' entries once they are settled.
    pub(crate) fn settle(&mut self, actions: Range<usize>, spread: &[Variable]) -> Bit<'c> {
        let mut unchanged = Vec::new();
        for action in actions {
            let is_computed = |x, place| !spread.contains(&x) || self.owner(place) == Some(place);
            let (x, effect) = self.effect(action, is_computed);
            let before: Vec<_> =
                self.places(x).into_iter().map(|at| self.get(x, at).clone()).collect();
            effect.iter().for_each(|(place, value)| self.write(x, *place, value));
            if spread.contains(&x) {
                self.spread(x);
            }
            let after = self.places(x).into_iter().map(|place| self.get(x, place));
            unchanged.extend(before.iter().zip(after).map(|(old, new)| old.equals(new)));
        }
        all(unchanged)
    }
}
