//! A self-stabilizing breadth-first tree, checked with everything that the harness has.
//!
//! `cargo run --example bfs_tree -- --n 4` holds, and with `--param bug=true` it does not.

use kgroup_harness::prelude::*;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
struct State {
    distance: usize,
    parent: Option<Id>,
}

#[derive(Clone)]
struct Bfs {
    root: Id,
    /// No distance exceeds this.
    most: usize,
    bug: bool,
}

impl Bfs {
    /// The state that the process should have, given those of its neighbours.
    fn wanted(&self, v: View<State>) -> State {
        if v.id() == self.root {
            return State { distance: 0, parent: None };
        }
        let (parent, nearest) = v.neighbours().min_by_key(|(_, w)| w.distance).unwrap();
        State { distance: self.most.min(nearest.distance + 1), parent: Some(parent) }
    }
}

impl Algorithm for Bfs {
    type State = State;

    fn labels(&self) -> Vec<String> {
        vec!["correct".into()]
    }

    fn enabled(&self, v: View<State>) -> Option<Action> {
        let (own, wanted) = (*v.state(), self.wanted(v));
        // The bug: a right distance is taken as proof of a right parent.
        let is_wrong = if self.bug { own.distance != wanted.distance } else { own != wanted };
        is_wrong.then_some(0)
    }

    fn execute(&self, v: View<State>, _: Action, _: usize) -> State {
        self.wanted(v)
    }
}

/// Process `p` may start with any distance, and unless it is the root with any neighbour as parent.
fn states(network: &Network, p: usize, rules: &Bfs) -> Vec<State> {
    let mut parents = Vec::from_iter(network.neighbours(p).iter().map(|&q| Some(network.id(q))));
    if network.id(p) == rules.root {
        parents = vec![None];
    }
    let with = |distance| parents.iter().map(move |&parent| State { distance, parent });
    (0..=rules.most).flat_map(with).collect()
}

/// Each distance is the true one, and each parent is one step nearer to the root.
fn is_bfs_tree(network: &Network, states: &[State], root: Id) -> Result<(), String> {
    let distances = network.distances(network.process(root).unwrap());
    for (p, state) in states.iter().enumerate() {
        let (id, parent) = (network.id(p), state.parent.and_then(|id| network.process(id)));
        if state.distance != distances[p] as usize {
            return Err(format!("process {id} has a wrong distance"));
        } else if id != root && parent.is_none_or(|q| distances[q] + 1 != distances[p]) {
            return Err(format!("the parent of process {id} is no nearer to the root"));
        }
    }
    Ok(())
}

pub fn bfs_tree() -> Protocol {
    Protocol::new("bfs-tree", |at| {
        let (root, most) = (at.root()?, at.network.n() - 1);
        let rules = Bfs { root, most, bug: at.param("bug")? };
        let claim = Property::terminates("bfs-tree")
            .within(|network| u64::from(network.diameter()) + 2)
            .ensuring(move |network, end| is_bfs_tree(network, end, root));
        Ok(Setup::listed(at, rules.clone(), |p| states(at.network, p, &rules))?.claim(claim))
    })
    .rooted()
    .param("bug", false, "Never correct a parent whose distance is right")
    .pointer("parent")
    .action("correct", "follows its nearest neighbour")
}

fn main() -> std::process::ExitCode {
    bfs_tree().main()
}
