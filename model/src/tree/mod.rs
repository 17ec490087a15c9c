//! The spanning tree (L1): a leader election with a depth layer on top.
//!
//! The paper imports a silent BFS tree as a black box. This one is a substitution: the election LE
//! of Altisen, Cournier, Devismes, Durand and Petit, and then distances from its leader. It ends in
//! the BFS tree of the least identifier, with least-identifier parents.

use serde::{Deserialize, Serialize};

use crate::{Action, Algorithm, Id, Network, View};

/// Where a process stands in the election's clean-up of a broken tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Status {
    /// Clean.
    C,
    /// Error broadcast: the freeze is on its way down.
    EB,
    /// Error feedback: all below is frozen.
    EF,
}

/// The tree variables of one process.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TreeState {
    /// The least identifier heard of.
    pub leader: Id,
    /// The parent in the election's own tree: a neighbour, or the process itself.
    pub par: Id,
    /// The depth in the election's own tree.
    pub level: u32,
    /// The election's status.
    pub status: Status,
    /// The distance from the leader.
    pub depth: u32,
    /// The parent in the BFS tree: the only tree variable that the rest of the algorithm reads.
    pub parent: Option<Id>,
}

impl AsRef<TreeState> for TreeState {
    fn as_ref(&self) -> &TreeState {
        self
    }
}

/// The finished tree, as an initial configuration.
pub fn built(network: &Network) -> Vec<TreeState> {
    let depths = network.distances(0);
    let state = |p: usize| {
        let above = network.neighbours(p).iter().find(|&&q| depths[q] + 1 == depths[p]);
        let parent = above.map(|&q| network.id(q));
        let (leader, par, depth) = (network.id(0), parent.unwrap_or(network.id(p)), depths[p]);
        TreeState { leader, par, level: depth, status: Status::C, depth, parent }
    };
    (0..network.n()).map(state).collect()
}

#[allow(unused, clippy::all, reason = "generated code")]
mod generated {
    use kgroup_rules::{Switch, variable::*};

    use super::*;

    const STATUSES: [Status; 3] = [Status::C, Status::EB, Status::EF];

    include!(concat!(env!("OUT_DIR"), "/tree.rs"));
}

pub(crate) const ACTIONS: usize = generated::LABELS.len();

/// The enabled tree action with the lowest label, and the state it leads to.
pub(crate) fn next<S: AsRef<TreeState>>(v: View<S>) -> Option<(Action, TreeState)> {
    generated::election(v).or_else(|| generated::depth(v))
}

/// The tree as an algorithm of its own, whole or one layer at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpanningTree {
    /// Both layers.
    Whole,
    /// Only the election.
    Election,
    /// Only the depth layer.
    Depth,
}

impl SpanningTree {
    fn next(self, v: View<TreeState>) -> Option<(Action, TreeState)> {
        match self {
            Self::Whole => next(v),
            Self::Election => generated::election(v),
            Self::Depth => generated::depth(v),
        }
    }
}

impl Algorithm for SpanningTree {
    type State = TreeState;

    fn labels(&self) -> Vec<String> {
        generated::LABELS.map(String::from).into()
    }

    fn enabled(&self, v: View<TreeState>) -> Option<Action> {
        self.next(v).map(|(action, _)| action)
    }

    fn execute(&self, v: View<TreeState>, _: Action, _: usize) -> TreeState {
        self.next(v).map_or(*v.state(), |(_, state)| state)
    }
}
