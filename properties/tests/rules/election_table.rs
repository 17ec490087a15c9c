//! The election against a second statement of its four actions, in every state of a process with
//! two neighbours.

use std::collections::BTreeSet;

use kgroup_model::{
    Algorithm, Id, View,
    tree::{
        self, SpanningTree,
        Status::{C, EB, EF},
        TreeState,
    },
};
use kgroup_properties::tree::starts;

use super::path;

fn kin((id, son): (Id, &TreeState), father: &TreeState) -> bool {
    let statuses = [(C, C), (C, EB), (EB, EB), (EF, EB), (EF, EF)];
    let level_fits = father.leader < son.leader || son.level == father.level + 1;
    (father.leader..id).contains(&son.leader)
        && level_fits
        && statuses.contains(&(son.status, father.status))
}

/// The enabled action and the state it leads to.
fn table(v: View<TreeState>) -> Option<(&'static str, TreeState)> {
    let (id, &p) = (v.id(), v.state());
    let root = TreeState { leader: id, par: id, level: 0, status: C, ..p };
    let father = v.neighbour(p.par);
    let abnormal = father.map_or(p != root, |father| !kin((id, &p), father));
    let children = |real| v.neighbours().filter(move |&q| q.1.par == id && kin(q, &p) == real);
    let allowed = !children(false).any(|(_, q)| q.status == C);
    let offers = v.neighbours().filter(|(_, q)| q.status == C && q.leader < p.leader);
    let best = offers.map(|(par, q)| (q.leader, par, q.level + 1)).min();
    match p.status {
        C if abnormal || father.map(|father| father.status) == Some(EB) => {
            Some(("EB", TreeState { status: EB, ..p }))
        }
        C if allowed => {
            best.map(|(leader, par, level)| ("J", TreeState { leader, par, level, ..p }))
        }
        EB if children(true).all(|(_, q)| q.status == EF) => {
            Some(("EF", TreeState { status: EF, ..p }))
        }
        EF if abnormal && allowed => Some(("R", root)),
        _ => None,
    }
}

#[test]
fn eb_ef_r_and_j_are_those_of_the_election() {
    let (election, network) =
        (SpanningTree::Election, &path(3).with_ids(vec![1, 2, 3], 4).unwrap());
    let (labels, mut fired) = (election.labels(), BTreeSet::new());
    for states in starts(election, network, 2).iter().flat_map(|starts| starts.iter()) {
        let v = View::new(network, &states, 1);
        let step = |action: usize| (labels[action].as_str(), election.execute(v, action, 0));
        let action = election.enabled(v);
        assert_eq!(action.map(step), table(v), "{states:?}");
        fired.extend(action);
    }
    assert_eq!(fired.len(), 4);
}

#[test]
fn a_pointer_to_no_neighbour_is_abnormal() {
    let (election, network) = (SpanningTree::Election, &path(3));
    let mut states = tree::built(network);
    assert_eq!(election.enabled(View::new(network, &states, 0)), None);
    states[0].par = 2;
    let action = election.enabled(View::new(network, &states, 0)).unwrap();
    assert_eq!(election.labels()[action], "EB");
}
