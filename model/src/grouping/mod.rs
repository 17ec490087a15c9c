//! The minimal k-grouping algorithm, Loop(Merge, E, Init).
//!
//! The rules are in `init.rs`, `error.rs`, `merge.rs` and `macros.rs`, in the paper's order and
//! under the paper's names. The other files store variables and cache guards.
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

mod among;
mod cache;
mod clause;
mod encoding;
mod error;
mod init;
mod macros;
mod merge;
mod parts;
mod process;
mod rule;
mod storage;
mod switch;
mod variable;
mod vars;

use std::{marker::PhantomData, ops::Range};

pub use clause::Clause;
pub use parts::{Actions, Errors};
pub use storage::{Dense, Sparse, Storage};
pub use switch::{Switch, Switches};
pub use variable::{
    BORDER, BOTTOM, DIST, DOMAIN, FALSE, FAR, GROUP, GROUP_D, GROUPS, HEIGHT, INIT_GROUP, Kind, L,
    MERGE_D, MERGING, PRIOR, STAMP_D, STAMP_ON, STAMP1, STAMP2, TARGET, TRUE, Value, Variable, bar,
    flag, plus_one,
};
pub use vars::Vars;

use crate::{
    Id, Network, View,
    composition::{Alone, Local, Loop, LoopState},
    tree,
};
use rule::Rule;
use storage::Patch;

/// The whole algorithm.
pub type KGrouping<T = Dense> = Loop<Actions<T>, Errors<T>, Actions<T>>;

/// One process of the whole algorithm.
pub type State<T = Dense> = LoopState<Vars<T>>;

/// A diameter bound that is 0, or too large for the storage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("k must be between 1 and {max}, and {k} is not")]
pub struct BadK {
    k: u32,
    max: u32,
}

#[derive(Clone, Copy)]
struct Parameters {
    k: u32,
    printed: Switches,
}

impl Parameters {
    #[inline]
    fn max_distance(self) -> Value {
        if self.printed.contains(Switch::StampRange) { 2 * self.k } else { 2 * self.k + 1 }
    }
}

/// What an action of Init or Merge touches. Reading anything else makes the rules panic.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Signature {
    /// I1 to I9, or M1 to M13.
    pub label: &'static str,
    /// The variable it assigns.
    pub writes: Variable,
    /// The variables its formula may read, at the process or its neighbours.
    pub reads: Vec<Variable>,
}

/// The rules for one k and one choice of switches.
#[derive(Clone)]
pub struct Grouping<T = Dense> {
    parameters: Parameters,
    storage: PhantomData<T>,
}

impl<T: Clone> Copy for Grouping<T> {}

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

    /// Loop(Merge, E, Init).
    pub fn algorithm(self) -> KGrouping<T> {
        let errors = Errors { parameters: self.parameters, storage: PhantomData };
        Loop::new(self.merge().0, errors, self.init().0).with_priority(self.printed().priority())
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
        let signature = |(rule, writes): (&Rule<Dense>, Variable)| Signature {
            label: rule.label,
            writes,
            reads: rule.reads().collect(),
        };
        Rule::ALL.iter().zip(rule::WRITES).map(signature).collect()
    }

    /// The variables that E may read, conjunct by conjunct.
    pub fn error_reads(self) -> Vec<Variable> {
        Rule::<Dense>::ALL[rule::ERROR].iter().flat_map(Rule::reads).collect()
    }

    /// The numbers that `x` may hold on `network`. An array entry may also be ⊥, which for a flag
    /// is false.
    pub fn range(self, network: &Network, x: Variable) -> Range<Value> {
        match x.kind() {
            Kind::Identifier => 0..network.universe(),
            Kind::Distance => 0..self.parameters.max_distance() + 1,
            Kind::Flag => TRUE..TRUE + 1,
            Kind::Height => 0..self.k() / 2 + 1,
        }
    }

    /// The clean start: the tree built, mode P, empty domains, and each process its own group.
    pub fn clean(self, network: &Network) -> Vec<State<T>> {
        let trees = tree::built(network).into_iter().zip(network.ids());
        trees.map(|(tree, &id)| LoopState::clean(tree, Vars::clean(id))).collect()
    }

    /// The clauses of E that fail at a process, each with the u at which it fails if it has one.
    pub fn broken_clauses(self, v: View<State<T>>) -> Vec<(Clause, Option<Id>)> {
        let mut broken = Vec::new();
        let mut memo = cache::Memo::default();
        for index in rule::ERROR {
            let mut found = T::Patch::default();
            let place = process::Place { local: Local::new(v), parameters: self.parameters };
            T::evaluate(place, &mut memo, index, Some(&mut found));
            let has_u = Rule::<Dense>::ALL[index].scope != rule::Scope::Once;
            for (u, mask) in found.entries() {
                let clauses =
                    Clause::ALL.iter().filter(|clause| clause.requires(false) & mask != 0);
                broken.extend(clauses.map(|&clause| (clause, has_u.then_some(u))));
            }
        }
        broken.sort_unstable();
        broken
    }
}
