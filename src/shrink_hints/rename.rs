//! Carrying states over to a smaller network.

use kgroup_harness::{case::Spec, protocol::Renaming};
use kgroup_model::grouping::{BOTTOM, Grouping, Kind, Sparse, Variable, Vars};
use kgroup_model::{Id, tree, tree::TreeState};
use serde::Deserialize;
use serde_json::{Value as Json, json};

/// The states of the processes that remain. Identifiers are renamed in the variables of the
/// tree and of k-grouping; any other state stays as it is.
pub(super) fn states(renaming: &Renaming, algorithm: &Spec, old: &[Json]) -> Vec<Json> {
    let rules = crate::params::rules(algorithm);
    let state = |(p, built): (usize, TreeState)| {
        let mut state = old[renaming.old_processes[p]].clone();
        let tree = if state.get("tree").is_some() { &mut state["tree"] } else { &mut state };
        if let Ok(old) = TreeState::deserialize(&*tree) {
            *tree = json!(tree_state(renaming, p, old, built));
        }
        if let (Some(rules), Ok(old)) = (rules, Vars::deserialize(&state["vars"])) {
            state["vars"] = json!(vars(renaming, rules, p, &old));
        }
        state
    };
    tree::built(&renaming.network).into_iter().enumerate().map(state).collect()
}

/// What points at something that has gone takes its value in the finished tree.
fn tree_state(renaming: &Renaming, p: usize, old: TreeState, built: TreeState) -> TreeState {
    let network = &renaming.network;
    let process = |old: Id| network.process(renaming.id(old)?);
    let par = process(old.par).filter(|&q| q == p || network.adjacent(p, q));
    let parent = |old| process(old).filter(|&q| network.adjacent(p, q)).map(|q| network.id(q));
    TreeState {
        leader: renaming.id(old.leader).unwrap_or(built.leader),
        par: par.map_or(built.par, |q| network.id(q)),
        parent: old.parent.and_then(|old| parent(old).or(built.parent)),
        ..old
    }
}

/// What is now out of range takes its clean value.
fn vars(
    renaming: &Renaming,
    rules: Grouping<Sparse>,
    p: usize,
    old: &Vars<Sparse>,
) -> Vars<Sparse> {
    let mut vars = Vars::clean(renaming.network.id(p));
    for x in Variable::all() {
        let carried = |value| {
            let value = if x.kind() == Kind::Identifier { renaming.id(value)? } else { value };
            rules.range(&renaming.network, x).contains(&value).then_some(value)
        };
        if x.is_array() {
            for (u, value) in old.entries(x) {
                renaming.id(u).inspect(|&u| vars.set(x, u, carried(value).unwrap_or(BOTTOM)));
            }
        } else if let Some(value) = carried(old.scalar(x)) {
            vars.set_scalar(x, value);
        }
    }
    vars
}
