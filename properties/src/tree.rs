//! What the spanning tree must do.

use kgroup_model::{
    Network, Rng,
    tree::{self, SpanningTree, Status, TreeState},
};
use rand::Rng as _;

use crate::{Property, Spec, Subject};

/// Tree variables for process `p`, with levels and depths up to n.
pub fn random_state(network: &Network, p: usize, rng: &mut Rng) -> TreeState {
    let around = network.neighbours(p);
    let mut pointer = || around.get(rng.random_range(0..=around.len())).map(|&q| network.id(q));
    let (par, parent) = (pointer().unwrap_or(network.id(p)), pointer());
    TreeState {
        leader: rng.random_range(0..network.universe()),
        par,
        level: rng.random_range(0..=network.n() as u32),
        status: [Status::C, Status::EB, Status::EF][rng.random_range(0..3)],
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
    use kgroup_model::{Algorithm, View};
    let trees: Vec<TreeState> = states.iter().map(|state| *state.as_ref()).collect();
    (0..network.n()).all(|p| SpanningTree::Whole.enabled(View::new(network, &trees, p)).is_none())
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
        Vec::new()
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
