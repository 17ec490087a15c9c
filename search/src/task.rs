//! What an engine is asked, without an algorithm's types.

use std::hash::{Hash, Hasher};

use kgroup_core::{Cost, Fraction, Kind, Network, Property};

use crate::{graph::Origins, options::Options, supervision::Supervision};

#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) network: &'a Network,
    pub(crate) origins: &'a Origins,
    pub(crate) claims: &'a [Claim],
    pub(crate) options: &'a Options,
    pub(crate) supervision: &'a Supervision,
}

/// The shape of a [`Property`]. Its predicates are each a [`Part`].
#[derive(Clone, Copy)]
pub(crate) struct Claim {
    /// Its position among the properties.
    pub(crate) property: usize,
    pub(crate) name: &'static str,
    pub(crate) kind: Kind,
    pub(crate) is_randomized: bool,
    pub(crate) has_premise: bool,
    pub(crate) goal_is_terminal: bool,
    pub(crate) must_reach: bool,
    pub(crate) closed: bool,
    /// In the order of [`Cost::ALL`]. The limits are the same, rounded down.
    pub(crate) bounds: [Option<Fraction>; 3],
    pub(crate) round_limit: Option<u64>,
    pub(crate) step_limit: Option<u64>,
    pub(crate) move_limit: Option<u64>,
}

impl Claim {
    pub(crate) fn new<S>(at: usize, of: &Property<S>, network: &Network, draws: bool) -> Self {
        Self {
            property: at,
            name: of.name(),
            kind: of.kind(),
            is_randomized: draws,
            has_premise: of.has_premise(),
            goal_is_terminal: of.goal_is_terminal(),
            must_reach: of.must_reach(),
            // Nothing leaves a terminal configuration.
            closed: of.is_closed() && !of.goal_is_terminal(),
            bounds: Cost::ALL.map(|cost| of.bound(cost, network)),
            round_limit: of.limit(Cost::Rounds, network),
            step_limit: of.limit(Cost::Steps, network),
            move_limit: of.limit(Cost::Moves, network),
        }
    }

    /// An execution with more steps than this is too long.
    pub(crate) fn most_steps(&self) -> Option<u64> {
        self.step_limit.into_iter().chain(self.move_limit).min()
    }

    /// Whether the time to its goal matters.
    pub(crate) fn is_timed(&self) -> bool {
        self.kind != Kind::Recurs && (self.must_reach || self.bounds != [None; 3])
    }
}

/// Checkpoints are named by this hash, so a claim of a released shape keeps the released one.
impl Hash for Claim {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.property, self.name, self.has_premise, self.goal_is_terminal).hash(hasher);
        (self.must_reach, self.closed, self.round_limit).hash(hasher);
        self.most_steps().inspect(|_| (self.step_limit, self.move_limit).hash(hasher));
    }
}

/// A predicate of a property.
#[derive(Clone, Copy)]
pub(crate) enum Part {
    Premise,
    /// No configuration meets a goal that is to end.
    Goal,
    Check,
    /// The condition that is to recur for this process.
    Serves(usize),
    Exemption,
}

impl Part {
    #[inline]
    pub(crate) fn holds<S>(self, of: &Property<S>, network: &Network, states: &[S]) -> bool {
        match self {
            Self::Premise => of.admits(network, states),
            Self::Goal => of.is_goal(network, states, false),
            Self::Check => of.check(network, states).is_ok(),
            Self::Serves(process) => of.serves(network, states, process),
            Self::Exemption => of.is_exempt(network, states),
        }
    }
}
