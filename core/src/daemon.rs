//! Who may move together, and who must move in the end.

use serde::{Deserialize, Serialize};

use crate::Network;

/// One process's part in a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Move {
    /// Who moves.
    pub process: usize,
    /// Which result of its enabled action it gets; 0 for a deterministic action.
    pub outcome: usize,
}

impl From<usize> for Move {
    #[inline]
    fn from(process: usize) -> Self {
        Self { process, outcome: 0 }
    }
}

/// The moves that the daemon picks for one transition.
pub type Step = Vec<Move>;

/// Which sets of enabled processes may move in one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Daemon {
    /// All of them.
    Synchronous,
    /// Exactly one.
    Central,
    /// Any non-empty set without two neighbours.
    LocallyCentral,
    /// Any non-empty set.
    Distributed,
}

impl Daemon {
    /// The four daemons.
    pub const ALL: [Self; 4] =
        [Self::Synchronous, Self::Central, Self::LocallyCentral, Self::Distributed];

    /// The name used on the command line and in files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Synchronous => "synchronous",
            Self::Central => "central",
            Self::LocallyCentral => "locally-central",
            Self::Distributed => "distributed",
        }
    }

    /// Whether two different processes may move in the same step.
    #[inline]
    pub fn allows_together(self, network: &Network, p: usize, q: usize) -> bool {
        match self {
            Self::Central => false,
            Self::LocallyCentral => !network.adjacent(p, q),
            Self::Synchronous | Self::Distributed => true,
        }
    }

    /// Whether `movers`, distinct and all enabled, may move when `enabled` processes could.
    pub(crate) fn allows(self, network: &Network, enabled: usize, movers: &[usize]) -> bool {
        let fits =
            |&p: &usize| movers.iter().all(|&q| p == q || self.allows_together(network, p, q));
        !movers.is_empty()
            && match self {
                Self::Synchronous => movers.len() == enabled,
                Self::Central | Self::LocallyCentral => movers.iter().all(fits),
                Self::Distributed => true,
            }
    }

    /// Every step open to this daemon, given each enabled process with its number of outcomes.
    /// There may be exponentially many.
    pub fn steps(self, network: &Network, enabled: &[(usize, usize)]) -> Vec<Step> {
        let mut steps = vec![Step::new()];
        for &(process, outcomes) in enabled {
            let may_join = |step: &&Step| {
                step.iter().all(|m| self.allows_together(network, m.process, process))
            };
            let join = |step: &Step, outcome| [&step[..], &[Move { process, outcome }]].concat();
            let joined: Vec<Step> = (steps.iter().filter(may_join))
                .flat_map(|step| (0..outcomes).map(move |outcome| join(step, outcome)))
                .collect();
            if self == Self::Synchronous {
                steps.clear();
            }
            steps.extend(joined);
        }
        steps.retain(|step| !step.is_empty());
        steps
    }
}

/// What the daemon owes a process that stays enabled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Fairness {
    /// A process that is enabled for ever moves in the end.
    #[default]
    Weak,
    /// Nothing.
    None,
}

impl Fairness {
    /// Both assumptions.
    pub const ALL: [Self; 2] = [Self::Weak, Self::None];

    /// The name used on the command line and in files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Weak => "weak",
            Self::None => "none",
        }
    }
}

crate::named!(Daemon, "daemon");
crate::named!(Fairness, "fairness");
