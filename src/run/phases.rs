//! Where the rounds of an execution went.

use kgroup_harness::engine::course::Watcher;
use kgroup_model::grouping::{Sparse, State};
use kgroup_model::{Action, Algorithm, Counts, Move};
use serde::Serialize;

/// Consecutive stretches of an execution, in rounds. Each ends with its last move of that kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub(crate) struct Phases {
    /// Until the spanning tree is built.
    pub(crate) tree: u64,
    /// Until the last process has left Init for good.
    pub(crate) init: u64,
    /// Until the last action of Merge or the last copy.
    pub(crate) merge: u64,
    /// The waves that find nothing left to do.
    pub(crate) closing: u64,
}

#[derive(Clone, Copy)]
enum Kind {
    Tree,
    /// I1, the only action that changes a domain.
    Domain,
    Init,
    LeaveInit,
    Merge,
    Copy,
    Wave,
}

/// Sorts moves by the line of the loop that they run.
pub(super) struct Tracker {
    kinds: Vec<Kind>,
    /// The last round with a move of the tree, of Init and of Merge.
    last: [u64; 3],
    copies: u64,
    /// The movers of this step whose domain it changes.
    resized: Vec<usize>,
    /// The largest domain that any process had at any time.
    pub(super) peak_domain: usize,
}

pub(super) fn domain_size(state: &State<Sparse>) -> usize {
    state.vars.domain().count()
}

impl Tracker {
    pub(super) fn new(algorithm: &impl Algorithm, start: &[State<Sparse>]) -> Self {
        let kind = |label: &String| match label.split_once(':').unwrap_or((label, "")) {
            ("L1", _) => Kind::Tree,
            ("L8", "I1") => Kind::Domain,
            ("L5" | "L6" | "L8", _) => Kind::Init,
            ("L15", _) => Kind::LeaveInit,
            ("L7", _) => Kind::Merge,
            ("L14", _) => Kind::Copy,
            _ => Kind::Wave,
        };
        let kinds = algorithm.labels().iter().map(kind).collect();
        let peak_domain = start.iter().map(domain_size).max().unwrap_or(0);
        Self { kinds, last: [0; 3], copies: 0, resized: Vec::new(), peak_domain }
    }

    /// Executions of Merge since the last Init, the one under way included.
    pub(super) fn iterations(&self) -> u64 {
        self.copies + 1
    }

    pub(super) fn phases(&self, rounds: u64) -> Phases {
        let [tree, init, merge] = self.last;
        let init = init.max(tree);
        let merge = merge.max(init);
        Phases { tree, init: init - tree, merge: merge - init, closing: rounds - merge }
    }
}

impl Watcher<State<Sparse>> for Tracker {
    fn is_over(&mut self, states: &[State<Sparse>], _: &[Move], _: bool, _: Counts) -> bool {
        let sizes = self.resized.drain(..).map(|p| domain_size(&states[p]));
        self.peak_domain = sizes.fold(self.peak_domain, usize::max);
        false
    }

    #[inline]
    fn note(&mut self, process: usize, action: Action, round: u64) {
        let kind = self.kinds[action];
        let phase = match kind {
            Kind::Wave => return,
            Kind::Tree => 0,
            Kind::Domain | Kind::Init | Kind::LeaveInit => 1,
            Kind::Merge | Kind::Copy => 2,
        };
        self.last[phase] = round;
        // Every process copies once per iteration, so one of them can count for all.
        match (process, kind) {
            (0, Kind::LeaveInit) => self.copies = 0,
            (0, Kind::Copy) => self.copies += 1,
            (_, Kind::Domain) => self.resized.push(process),
            _ => {}
        }
    }

    fn doing(&self) -> String {
        match self.last {
            [tree, init, merge] if tree >= init.max(merge) => "building the tree".into(),
            [_, init, merge] if init >= merge => "Init".into(),
            _ => format!("iteration {} of Merge", self.iterations()),
        }
    }
}
