//! From a solution of a slice to whole configurations that the rules can run from.
//!
//! A group must be a union of initial groups, which the tree and so the identifiers decide. Asking
//! the solver for that makes a slice of Merge many times harder. Renaming the processes of its
//! solution until the tree fits is cheap.

use kgroup_model::{Id, Network, derive_seed, grouping::*, seeded};
use kgroup_properties::grouping::layers::settle;
use rand::seq::SliceRandom;

use super::{Query, questions::written};

/// The namings that are tried.
const NAMINGS: usize = 5_000;

/// A graph and the values that a slice speaks of.
pub struct Solution {
    pub(super) query: Query,
    pub(super) network: Network,
    pub(super) states: Vec<State>,
}

impl Solution {
    /// Configurations on the finished tree: the solution itself, and then under other names. Those
    /// may or may not keep the fault.
    pub fn completions(&self) -> impl Iterator<Item = (Network, Vec<State>)> {
        let mut rng = seeded(derive_seed(self.query.seed, &[1]));
        let namings = if self.query.slice.is_about_init() { 0 } else { NAMINGS };
        let renamed = (0..namings).filter_map(move |_| {
            let mut place = Vec::from_iter(0..self.network.n());
            place.shuffle(&mut rng);
            self.renamed(&place)
        });
        let all = [(self.network.clone(), self.states.clone())].into_iter().chain(renamed);
        all.map(|(network, mut states)| {
            self.complete(&network, &mut states);
            (network, states)
        })
    }

    /// With each process p at `place[p]`, if its groups are then unions of initial groups.
    fn renamed(&self, place: &[usize]) -> Option<(Network, Vec<State>)> {
        let (old, rules) = (&self.network, self.query.rules);
        let graph = Network::new(old.n(), old.edges().map(|(p, q)| (place[p], place[q]))).ok()?;
        let network = graph.with_ids(old.ids().to_vec(), old.universe()).ok()?;
        let mut states = rules.clean(&network);
        self.settle_tree(&network, &mut states);
        let label = |p: usize| self.states[p].vars.scalar(L);
        let born = |p: usize| states[place[p]].vars.scalar(INIT_GROUP);
        if old.edges().any(|(p, q)| born(p) == born(q) && label(p) != label(q)) {
            return None;
        }
        let id = |u: Id| old.process(u).map_or(u, |p| old.id(place[p]));
        for (from, &to) in self.states.iter().zip(place) {
            let state = &mut states[to];
            (state.colour, state.mode) = (from.colour, from.mode);
            for x in Variable::all() {
                let value = |held| if x.kind() == Kind::Identifier { id(held) } else { held };
                if x.is_array() {
                    let entries = from.vars.entries(x).into_iter();
                    entries.for_each(|(u, held)| state.vars.set(x, id(u), value(held)));
                } else {
                    state.vars.set_scalar(x, value(from.vars.scalar(x)));
                }
            }
        }
        Some((network, states))
    }

    /// Works out `height` and `initGroup`, unless the slice is about them.
    fn settle_tree(&self, network: &Network, states: &mut [State]) {
        let is_asked = |action| self.query.slice.actions().is_some_and(|own| own.contains(&action));
        for (action, x) in INIT.zip(written(INIT)) {
            if [HEIGHT, INIT_GROUP].contains(&x) && !is_asked(action) {
                let _ = settle(self.query.rules, action..action + 1, network, states);
            }
        }
    }

    /// Brings every value into its range, and ends the earlier layers of Merge or the later ones of
    /// Init. What does not end here is for the claims to report.
    fn complete(&self, network: &Network, states: &mut [State]) {
        let Query { slice, rules, .. } = &self.query;
        for State { vars, .. } in states.iter_mut() {
            for x in Variable::arrays() {
                let range = rules.range(network, x);
                let wild = vars.entries(x).into_iter().filter(|(_, held)| !range.contains(held));
                wild.for_each(|(u, _)| vars.set(x, u, BOTTOM));
            }
        }
        self.settle_tree(network, states);
        if let Some(own) = slice.actions() {
            let others =
                if slice.is_about_init() { own.end..INIT.end } else { MERGE.start..own.start };
            let _ = settle(*rules, others, network, states);
        }
    }
}
