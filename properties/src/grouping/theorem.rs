//! Theorem 2, part by part.

use kgroup_model::grouping::*;

use super::{bounds, labels, space};
use crate::oracle::{Oracle, partition};
use crate::prelude::*;
use crate::waves::{Costs, Lemmas};

pub(super) fn properties<T: Storage>(rules: Grouping<T>) -> Vec<Property<State<T>>> {
    let k = rules.k();
    let printed = rules.printed().contains(Switch::LargeKRounds);
    let rounds = if printed { bounds::printed_rounds } else { bounds::rounds };
    let at_the_end = |name| Property::terminates(name).if_at_all();
    vec![
        Property::terminates(Name::Silence.text()),
        at_the_end(Name::Legitimacy.text())
            .ensuring(move |network, end| legitimate(network, end, k)),
        at_the_end(Name::GroupCount.text())
            .ensuring(move |_, end| few_groups(&labels(end, GROUP), k)),
        Property::terminates(Name::RoundBound.text())
            .within(move |network| rounds(network.n(), network.diameter(), k)),
        space::claim(rules),
    ]
}

/// Lemmas 1 to 11, but for Lemma 4, with Merge as A and Init as P.
pub(super) fn wave_lemmas<T: Storage>(rules: Grouping<T>) -> Vec<Property<State<T>>> {
    let costs = move |network: &Network| {
        let (k, iterations) = (rules.k(), bounds::iterations(network.n(), rules.k()));
        let base = bounds::rounds_of_iterations(network.n(), k);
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
