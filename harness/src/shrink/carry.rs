//! Carrying a case's parameters and states over to a smaller network.

use kgroup_core::{Id, Network};
use serde_json::{Value as Json, json};

use crate::case::{Case, Spec};
use crate::protocol::{PORTS, Protocol, ROOT, Renaming, Usual};

/// The root keeps its process if it can, and what the old network decided the new one decides.
pub(super) fn parameters(
    protocol: &Protocol,
    old: &Case,
    renaming: &Renaming,
    heir: Option<usize>,
) -> Spec {
    let mut spec = old.algorithm.clone();
    for param in &protocol.params {
        let (Usual::Each(usual, _), Some(value)) = (&param.usual, spec.params.get_mut(param.name))
        else {
            continue;
        };
        let place = |p: usize| renaming.old_processes.binary_search(&p).ok();
        let only = |network: &Network| Some(usual(network)).filter(|all| all.len() == 1)?.pop();
        if param.name == ROOT {
            let root = value.as_u64().and_then(|p| place(p as usize)).or_else(|| place(heir?));
            *value = json!(root.unwrap_or(0));
        } else if only(&old.network).as_ref() == Some(value) {
            *value = only(&renaming.network).unwrap_or_default();
        }
    }
    match spec.get::<Vec<Vec<usize>>>(PORTS) {
        Ok(old) if protocol.reads.is_some_and(|reads| reads.ports) => {
            spec.with(PORTS, ports(&old, renaming))
        }
        _ => spec,
    }
}

/// Neighbours that stay keep their order, and new ones come last.
fn ports(old: &[Vec<usize>], renaming: &Renaming) -> Vec<Vec<usize>> {
    let Renaming { network, old_processes, .. } = renaming;
    let of = |(p, &was): (usize, &usize)| {
        let mut neighbours = network.neighbours(p).to_vec();
        let port = |q: usize| old[was].iter().position(|&known| known == old_processes[q]);
        neighbours.sort_by_key(|&q| port(q).unwrap_or(usize::MAX));
        neighbours
    };
    old_processes.iter().enumerate().map(of).collect()
}

/// The states of the processes that remain, for `draft`, which has the new network. Identifiers are
/// renamed, and a state that is then out of range gives way to the most similar one.
pub(super) fn states(
    protocol: &Protocol,
    draft: &Case,
    renaming: &Renaming,
    old: &[Json],
) -> Vec<Json> {
    if let Some(hints) = &protocol.hooks.shrink_hints {
        return hints.carry(&draft.algorithm, renaming, old);
    }
    let piece = protocol.piece(draft).ok();
    let space = piece.as_ref().and_then(|piece| piece.space().ok());
    let carry = |(p, &was): (usize, &usize)| {
        let mut state = old[was].clone();
        for variable in &protocol.identifiers {
            let path = format!("/{}", variable.replace('.', "/"));
            let path = if state.is_object() { &path } else { "" };
            if let Some(value) = state.pointer_mut(path).filter(|value| value.is_u64()) {
                *value = json!(value.as_u64().and_then(|id| renaming.id(Id::try_from(id).ok()?)));
            }
        }
        match space {
            Some(space) => space.fit(&draft.network, p, state),
            None => state,
        }
    };
    renaming.old_processes.iter().enumerate().map(carry).collect()
}
