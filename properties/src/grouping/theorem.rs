//! Theorem 2, part by part.

use kgroup_model::{
    Network,
    grouping::{BOTTOM, DOMAIN, GROUP, Grouping, State, Storage, Switch, Variable},
};

use super::{bounds, labels, validate};
use crate::{
    Property,
    oracle::{Oracle, partition},
    waves::{Costs, Lemmas},
};

pub(super) fn properties<T: Storage>(rules: Grouping<T>) -> Vec<Property<State<T>>> {
    let k = rules.k();
    let printed = rules.printed().contains(Switch::LargeKRounds);
    let rounds = if printed { bounds::printed_rounds } else { bounds::rounds };
    let at_the_end = |name| Property::terminates(name).if_at_all();
    vec![
        Property::terminates("silence"),
        at_the_end("legitimacy").ensuring(move |network, end| legitimate(network, end, k)),
        at_the_end("group-count").ensuring(move |_, end| few_groups(&labels(end, GROUP), k)),
        Property::terminates("round-bound")
            .within(move |network| rounds(network.n(), network.diameter(), k)),
        Property::always("space", move |network, states| {
            validate(rules, network, states).and_then(|()| spare_id_unused(network, states))
        })
        .assuming(|network, start| spare_id_unused(network, start).is_ok()),
    ]
}

/// Lemmas 1 to 11, but for Lemma 4, with Merge as A and Init as P.
pub(super) fn wave_lemmas<T: Storage>(rules: Grouping<T>) -> Vec<Property<State<T>>> {
    let costs = move |network: &Network| {
        let (k, iterations) = (rules.k(), bounds::iterations(network.n(), rules.k()));
        let base = iterations * bounds::merge_rounds(k);
        Costs { init: bounds::init_rounds(network, k), base, iterations, stall: 1 }
    };
    Lemmas::new(&rules.algorithm(), costs).under(rules.printed().priority()).lemmas()
}

pub(super) fn legitimate<T: Storage>(
    network: &Network,
    states: &[State<T>],
    k: u32,
) -> Result<(), String> {
    Oracle::new(network).legitimate(&labels(states, GROUP), k).map_err(|why| why.to_string())
}

pub(super) fn few_groups(labels: &[u32], k: u32) -> Result<(), String> {
    let (groups, bound) = (partition(labels).len() as u64, bounds::groups(labels.len(), k));
    (groups <= bound).then_some(()).ok_or_else(|| format!("{groups} groups exceed 2n/k + 1"))
}

/// The space bound counts only false identifiers that some domain holds at the start. The greatest
/// false identifier stands in for one that none does.
fn spare_id_unused<T: Storage>(network: &Network, states: &[State<T>]) -> Result<(), String> {
    match network.false_ids().last() {
        Some(spare) if states.iter().any(|state| state.vars.is(DOMAIN, spare)) => {
            Err(format!("the false identifier {spare} has entered a domain from nowhere"))
        }
        _ => Ok(()),
    }
}

/// Takes the greatest false identifier out of every domain, which is the premise of `space`.
pub fn spare_last_false_id<T: Storage>(network: &Network, states: &mut [State<T>]) {
    let Some(spare) = network.false_ids().last() else { return };
    for state in states {
        state.vars.set_member(spare, false);
        Variable::arrays().for_each(|x| state.vars.set(x, spare, BOTTOM));
    }
}
