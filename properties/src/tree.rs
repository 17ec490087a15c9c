//! What the spanning tree must do.

use std::ops::Range;

use kgroup_model::tree::{self, SpanningTree, Status, TreeState};

use crate::{oracle::Oracle, prelude::*};

const STATUSES: [Status; 3] = [Status::C, Status::EB, Status::EF];

/// Tree variables for process `p`, with levels and depths up to n.
pub(crate) fn random_state(network: &Network, p: usize, rng: &mut Rng) -> TreeState {
    let around = network.neighbours(p);
    let mut pointer = || around.get(rng.random_range(0..=around.len())).map(|&q| network.id(q));
    let (par, parent) = (pointer().unwrap_or(network.id(p)), pointer());
    TreeState {
        leader: rng.random_range(0..network.universe()),
        par,
        level: rng.random_range(0..=network.n() as u32),
        status: STATUSES[rng.random_range(0..3)],
        depth: rng.random_range(0..=network.n() as u32),
        parent,
    }
}

/// Whether the tree variables of `p` are in range.
pub(crate) fn validate(network: &Network, p: usize, state: &TreeState) -> Result<(), String> {
    let id = network.id(p);
    let is_neighbour = |id| network.process(id).is_some_and(|q| network.adjacent(p, q));
    if state.leader >= network.universe() {
        Err(format!("process {id}: leader {} is outside the universe", state.leader))
    } else if state.par != id && !is_neighbour(state.par) {
        Err(format!("process {id}: par {} is neither itself nor a neighbour", state.par))
    } else if !state.parent.is_none_or(is_neighbour) {
        Err(format!("process {id}: parent is not a neighbour"))
    } else {
        Ok(())
    }
}

/// Whether no tree action is enabled, which is where the paper's lemmas begin.
pub fn is_built<S: AsRef<TreeState>>(network: &Network, states: &[S]) -> bool {
    let trees: Vec<TreeState> = states.iter().map(|state| *state.as_ref()).collect();
    (0..network.n()).all(|p| SpanningTree::Whole.enabled(View::new(network, &trees, p)).is_none())
}

/// The name of the claim, for both layers together and for each alone.
pub const CLAIM: &str = Name::SpanningTree.text();

/// The most rounds that `layer` may take.
pub fn rounds(layer: SpanningTree, network: &Network) -> u64 {
    let diameter = u64::from(network.diameter());
    let (election, depth) = (3 * network.n() as u64 + diameter, diameter + 2);
    match layer {
        SpanningTree::Election => election,
        SpanningTree::Depth => depth,
        SpanningTree::Whole => election + depth,
    }
}

/// `layer` falls silent in time, with its part of the tree right. The depth layer alone assumes a
/// finished election.
pub fn claim(layer: SpanningTree) -> Property<TreeState> {
    let ends = Property::terminates(CLAIM).within(move |network| rounds(layer, network));
    match layer {
        SpanningTree::Election => ends.ensuring(elected),
        SpanningTree::Depth => {
            ends.assuming(|network, start| elected(network, start).is_ok()).ensuring(breadth_first)
        }
        SpanningTree::Whole => {
            ends.ensuring(|network, end| elected(network, end).and(breadth_first(network, end)))
        }
    }
}

/// All name the least identifier, and `par` and `level` describe a tree below its owner.
fn elected(network: &Network, states: &[TreeState]) -> Result<(), String> {
    for (p, state) in states.iter().enumerate() {
        let (id, leader) = (network.id(p), network.id(0));
        let above = network.process(state.par).filter(|&q| network.adjacent(p, q));
        let placed = match above {
            Some(q) => p != 0 && state.level.checked_sub(1) == Some(states[q].level),
            None => p == 0 && state.par == id && state.level == 0,
        };
        if state.leader != leader || state.status != Status::C || !placed {
            return Err(format!("process {id} is not in a clean tree below {leader}: {state:?}"));
        }
    }
    Ok(())
}

/// Depths and parents are those of the BFS tree. The distances come from the oracle, so that this
/// shares nothing with [`tree::built`].
fn breadth_first(network: &Network, states: &[TreeState]) -> Result<(), String> {
    let distance = Oracle::new(network).distances_within(&Vec::from_iter(0..network.n()), 0);
    states.iter().enumerate().try_for_each(|(p, state)| {
        let nearer = network.neighbours(p).iter().filter(|q| distance[q] < distance[&p]);
        let (id, depth, parent) =
            (network.id(p), distance[&p], nearer.map(|&q| network.id(q)).min());
        ((state.depth, state.parent) == (depth, parent)).then_some(()).ok_or_else(|| {
            format!("process {id} should have depth {depth} and parent {parent:?}: {state:?}")
        })
    })
}

/// Every configuration of the variables that `layer` writes, with levels and depths up to
/// `highest`. For the depth layer alone there is one product for each end of the election.
pub fn starts(layer: SpanningTree, network: &Network, highest: u32) -> Vec<Starts<TreeState>> {
    let around = |p: usize| network.neighbours(p).iter().map(|&q| network.id(q));
    let election = |p: usize, rest: TreeState, leaders: Range<Id>, statuses: &[Status], highest| {
        let mut states = Vec::new();
        for (leader, &status) in leaders.flat_map(|l| statuses.iter().map(move |s| (l, s))) {
            for par in around(p).chain([network.id(p)]) {
                let at = |level| TreeState { leader, par, level, status, ..rest };
                states.extend((0..=highest).map(at));
            }
        }
        states
    };
    let depth = |p: usize, rest: TreeState| {
        let at = move |parent| (0..=highest).map(move |depth| TreeState { depth, parent, ..rest });
        around(p).map(Some).chain([None]).flat_map(at).collect()
    };
    let any = |p, rest| election(p, rest, 0..network.universe(), &STATUSES, highest);
    let product = |base: Vec<TreeState>, vary: &dyn Fn(usize, TreeState) -> Vec<TreeState>| {
        Starts::Product(base.into_iter().enumerate().map(|(p, rest)| vary(p, rest)).collect())
    };
    let built = tree::built(network);
    match layer {
        SpanningTree::Election => vec![product(built, &any)],
        SpanningTree::Whole => {
            let both = |p, rest| any(p, rest).into_iter().flat_map(|s| depth(p, s)).collect();
            vec![product(built, &both)]
        }
        SpanningTree::Depth => {
            let (least, deepest) = (network.id(0), network.n() as u32 - 1);
            let clean = |p, rest| election(p, rest, least..least + 1, &[Status::C], deepest);
            let candidates = product(built, &clean);
            let ends = candidates.iter().filter(|end| elected(network, end).is_ok());
            ends.map(|end| product(end, &depth)).collect()
        }
    }
}

impl Subject for SpanningTree {
    fn spec(&self) -> Spec {
        Spec::new(match self {
            Self::Whole => "spanning-tree",
            Self::Election => "election",
            Self::Depth => "depth",
        })
    }

    fn properties(&self) -> Vec<Property<TreeState>> {
        vec![claim(*self)]
    }

    fn clean(&self, network: &Network) -> Vec<TreeState> {
        tree::built(network)
    }

    fn random(&self, network: &Network, rng: &mut Rng) -> Vec<TreeState> {
        (0..network.n()).map(|p| random_state(network, p, rng)).collect()
    }

    fn validate(&self, network: &Network, states: &[TreeState]) -> Result<(), String> {
        states.iter().enumerate().try_for_each(|(p, state)| validate(network, p, state))
    }
}
