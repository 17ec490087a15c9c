//! The minimal k-grouping algorithm, Loop(Merge, E, Init).
//!
//! The rules are stated in the crate `kgroup-rules`. This module stores the variables, runs the code
//! that the build derives from the rules, and caches guards.
//!
//! ```
//! use kgroup_model::grouping::{GROUP, Grouping};
//! use kgroup_model::{Algorithm, Daemon, Execution, Network};
//!
//! let path = Network::new(4, [(0, 1), (1, 2), (2, 3)])?;
//! let rules: Grouping = Grouping::new(1, Default::default())?;
//! let mut run = Execution::new(rules.algorithm().incremental(), &path, rules.clean(&path));
//! assert!(run.finish(&mut Daemon::Distributed.scheduler(7), 10_000));
//! let groups: Vec<_> = run.states().iter().map(|state| state.vars.scalar(GROUP)).collect();
//! assert_eq!(groups, [0, 0, 2, 2]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cache;
mod clauses;
mod compiled;
mod encoding;
mod parts;
mod rule;
mod storage;
mod vars;

use std::{marker::PhantomData, ops::Range};

pub use compiled::Storage;
use kgroup_rules::PROGRAM;
pub use kgroup_rules::{
    Clause, Switch, Switches,
    variable::{
        BORDER, BOTTOM, DIST, DOMAIN, FALSE, FAR, GROUP, GROUP_D, GROUPS, HEIGHT, INIT_GROUP, Kind,
        L, MERGE_D, MERGING, PRIOR, STAMP_D, STAMP_ON, STAMP1, STAMP2, TARGET, TRUE, Value,
        Variable, bar, flag, plus_one,
    },
};
pub use parts::{Actions, Errors};
pub use rule::{INIT, MERGE};
pub use storage::{Dense, Sparse};
pub use vars::{State, Vars};

use crate::{
    Network,
    composition::{Alone, Loop, LoopState},
    tree,
};
use rule::Parameters;

/// The whole algorithm.
pub type KGrouping<T = Dense> = Loop<Actions<T>, Errors<T>, Actions<T>>;

/// A diameter bound that is 0, or too large for the storage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("k must be between 1 and {max}, and {k} is not")]
pub struct BadK {
    k: u32,
    max: u32,
}

/// What an action of Init or Merge touches, as its formula shows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Signature {
    /// I1 to I9, or M1 to M13.
    pub label: &'static str,
    /// The variable it assigns.
    pub writes: Variable,
    /// The variables its formula reads, at the process or its neighbours.
    pub reads: Vec<Variable>,
}

/// The rules for one k and one choice of switches.
#[derive(Clone)]
pub struct Grouping<T = Dense> {
    parameters: Parameters,
    storage: PhantomData<T>,
}

impl<T: Clone> Copy for Grouping<T> {}

impl<T> Actions<T> {
    /// The rules that these actions belong to.
    pub fn grouping(&self) -> Grouping<T> {
        Grouping { parameters: self.parameters, storage: PhantomData }
    }
}

impl<T: Storage> Grouping<T> {
    /// The rules for diameter bound `k`, with the `printed` repairs undone.
    pub fn new(k: u32, printed: Switches) -> Result<Self, BadK> {
        if !(1..=T::MAX_K).contains(&k) {
            return Err(BadK { k, max: T::MAX_K });
        }
        Ok(Self { parameters: Parameters { k, printed }, storage: PhantomData })
    }

    /// The diameter bound.
    pub fn k(self) -> u32 {
        self.parameters.k
    }

    /// The repairs that are undone.
    pub fn printed(self) -> Switches {
        self.parameters.printed
    }

    /// Whether an array may have entries outside the domain.
    pub fn keeps_stale_entries(self) -> bool {
        !rule::blanks_entries(self.parameters)
    }

    /// Loop(Merge, E, Init).
    pub fn algorithm(self) -> KGrouping<T> {
        Loop::new(self.merge().0, Errors(self), self.init().0)
            .with_priority(self.printed().priority())
    }

    /// Init by itself.
    pub fn init(self) -> Alone<Actions<T>> {
        self.only(rule::INIT)
    }

    /// Merge by itself.
    pub fn merge(self) -> Alone<Actions<T>> {
        self.only(rule::MERGE)
    }

    /// Only these actions, numbered as in [`Self::signatures`].
    ///
    /// # Panics
    /// If the range goes past the last action.
    pub fn only(self, actions: Range<usize>) -> Alone<Actions<T>> {
        assert!(actions.end <= rule::MERGE.end, "there is no such action");
        Alone(Actions { parameters: self.parameters, rules: actions, storage: PhantomData })
    }

    /// What I1 to I9 and then M1 to M13 read and write.
    pub fn signatures(self) -> Vec<Signature> {
        let signature = |rule: &kgroup_rules::Rule| {
            let reads = rule.reads(Some(self.printed())).variables().collect();
            Some(Signature { label: rule.label, writes: rule.writes?, reads })
        };
        PROGRAM.rules().filter_map(signature).collect()
    }

    /// The variables that E reads, conjunct by conjunct.
    pub fn error_reads(self) -> Vec<Variable> {
        PROGRAM.error.iter().flat_map(|rule| rule.reads(Some(self.printed())).variables()).collect()
    }

    /// The numbers that `x` may hold on `network`. An array entry may also be ⊥, which for a flag
    /// is false.
    pub fn range(self, network: &Network, x: Variable) -> Range<Value> {
        match x.kind() {
            Kind::Identifier => 0..network.universe(),
            Kind::Distance => 0..rule::max_distance(self.parameters).saturating_add(1),
            Kind::Flag => TRUE..TRUE + 1,
            Kind::Height => 0..self.k() / 2 + 1,
        }
    }

    /// The clean start: the tree built, mode P, empty domains, and each process its own group.
    pub fn clean(self, network: &Network) -> Vec<State<T>> {
        let trees = tree::built(network).into_iter().zip(network.ids());
        trees.map(|(tree, &id)| LoopState::clean(tree, Vars::clean(id))).collect()
    }
}
