//! The rules, in the paper's order and under its names. Nothing else states them.

mod composition;
mod error;
mod init;
mod macros;
mod merge;
mod tree;

use std::sync::LazyLock;

use crate::algebra::{Action, Conjunct, Line, Sorted, Term};

/// Every rule.
#[derive(Clone)]
pub struct Rules {
    pub election: Vec<Line>,
    pub depth: Vec<Line>,
    /// L1 to L16.
    pub lines: Vec<Line>,
    /// The places in `lines`, from the highest priority to the lowest.
    pub priority: Vec<usize>,
    pub init: Vec<Action>,
    pub error: Vec<Conjunct>,
    pub merge: Vec<Action>,
    pub max_distance: Term,
    pub blanks_entries: Term,
    pub writes_distances: Term,
}

/// The rules as they are written, with their functions and repairs.
pub static WRITTEN: LazyLock<Rules> = LazyLock::new(|| Rules {
    election: tree::election(),
    depth: tree::depth(),
    lines: composition::lines(),
    priority: composition::PRIORITY.map(|number| number - 1).into(),
    init: init::actions(),
    error: error::conjuncts(),
    merge: merge::actions(),
    max_distance: macros::max_distance().term(),
    blanks_entries: init::blanks_entries().term(),
    writes_distances: init::writes_distances().term(),
});

impl Rules {
    /// The lines of the tree, from the highest priority to the lowest.
    pub fn tree(&self) -> impl Iterator<Item = &Line> {
        self.election.iter().chain(&self.depth)
    }

    /// Init and then Merge.
    pub fn actions(&self) -> impl Iterator<Item = &Action> {
        self.init.iter().chain(&self.merge)
    }

    /// The rules with `change` applied to every formula, in a fixed order.
    pub fn map(&self, mut change: impl FnMut(Term) -> Term) -> Self {
        let mut rules = self.clone();
        for line in rules.election.iter_mut().chain(&mut rules.depth).chain(&mut rules.lines) {
            *line = line.map(&mut change);
        }
        let mut edit = |term: &mut Term| *term = change(*term);
        rules.init.iter_mut().for_each(|action| edit(&mut action.formula));
        for conjunct in &mut rules.error {
            conjunct.among.iter_mut().for_each(&mut edit);
            conjunct.clauses.iter_mut().for_each(|(_, holds)| edit(holds));
        }
        rules.merge.iter_mut().for_each(|action| edit(&mut action.formula));
        edit(&mut rules.max_distance);
        edit(&mut rules.blanks_entries);
        edit(&mut rules.writes_distances);
        rules
    }
}
