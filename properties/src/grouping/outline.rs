//! Configurations built from the few choices that E leaves open.

use kgroup_model::grouping::*;

use super::layers::settle;
use crate::{oracle::Oracle, prelude::*};

/// A record that two groups cannot merge: two processes k + 1 apart within their union.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Stamp {
    /// The process that stamp1 names.
    pub finder: usize,
    /// The process of the other group that stamp2 names.
    pub found: usize,
}

/// The state of the grouping between two iterations, without the tables that spell it out.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Outline {
    /// For each process, the process that leads its group.
    pub leaders: Vec<usize>,
    /// At most one for each pair of groups.
    pub stamps: Vec<Stamp>,
    /// The leaders of the prior groups.
    pub priors: Vec<usize>,
}

impl Outline {
    /// What Init computes from the clean start, in mode A; `None` if it does not end.
    pub fn initialized(rules: Grouping, network: &Network) -> Option<Vec<State>> {
        let mut states = rules.clean(network);
        states.iter_mut().for_each(|state| state.mode = Mode::A);
        settle(rules, INIT, network, &mut states).then_some(states)
    }

    /// Writes this outline into the copying variables of an [`Self::initialized`] configuration.
    ///
    /// The result is free of errors if the groups are unions of initial groups, are connected, have
    /// diameter at most k, and the stamps are true. Nothing here checks that.
    pub fn configuration(
        &self,
        rules: Grouping,
        network: &Network,
        initialized: &[State],
    ) -> Option<Vec<State>> {
        let labels: Vec<Id> = self.leaders.iter().map(|&p| network.id(p)).collect();
        let mut states = initialized.to_vec();
        for (state, &label) in states.iter_mut().zip(&labels) {
            state.vars.set_scalar(L, label);
            state.vars.set_scalar(GROUP, label);
        }
        // I6 and I7 compute the tables that follow from the partition.
        if !settle(rules, 5..7, network, &mut states) {
            return None;
        }
        for p in (0..network.n()).filter(|&p| self.priors.contains(&self.leaders[p])) {
            let u = network.id(p);
            let knowing = states.iter_mut().filter(|state| state.vars.is(DOMAIN, u));
            knowing.for_each(|state| state.vars.set(bar(PRIOR), u, TRUE));
        }
        for &Stamp { finder, found } in &self.stamps {
            let (i, j) = (labels[finder], labels[found]);
            let union: Vec<_> = (0..network.n()).filter(|&p| [i, j].contains(&labels[p])).collect();
            let distances = Oracle::new(network).distances_within(&union, finder);
            for p in union {
                let (x, named, other) =
                    if labels[p] == i { (STAMP1, finder, j) } else { (STAMP2, found, i) };
                let range = rules.range(network, STAMP_D);
                let distance = distances.get(&p).copied().filter(|d| range.contains(d));
                let vars = &mut states[p].vars;
                if vars.is(DOMAIN, other) {
                    vars.set(bar(STAMP_ON), other, TRUE);
                    vars.set(bar(x), other, network.id(named));
                    vars.set(bar(STAMP_D), other, distance.unwrap_or(BOTTOM));
                }
            }
        }
        Some(states)
    }
}
