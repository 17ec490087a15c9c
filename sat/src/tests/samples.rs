//! Random and nearly legal configurations.

use kgroup_model::{
    Network, Rng,
    grouping::{DOMAIN, Grouping, L, State, Switch, Switches, Variable},
};
use kgroup_properties::{
    Subject, graphs,
    grouping::{Outline, Stamp, labels, random_value},
    requirements::Composed,
};
use rand::{Rng as _, seq::IndexedRandom};

/// No switch, each by itself, and all.
pub(super) fn switch_settings() -> Vec<Switches> {
    let each = Switch::ALL.iter().map(|&switch| switch.into());
    [Switches::default()].into_iter().chain(each).chain([Switch::ALL.to_vec().into()]).collect()
}

/// A connected graph with the identifiers of `names`. Sparse ones are the likelier.
pub(super) fn network(names: &Network, rng: &mut Rng) -> Network {
    let n = names.n();
    let mut edges = || rng.random_range(0..graphs::edge_sets(n));
    let found = std::iter::repeat_with(|| edges() & edges()).find_map(|e| graphs::numbered(n, e));
    found.unwrap().with_ids(names.ids().to_vec(), names.universe()).unwrap()
}

/// Garbage, the start and end of Init, and two iterations from an outline; then each again
/// with a few values changed.
pub(super) fn configurations(rules: Grouping, network: &Network, rng: &mut Rng) -> Vec<Vec<State>> {
    let algorithm = rules.algorithm();
    let initialized = Outline::initialized(rules, network).unwrap();
    let mut stages =
        vec![rules.merge().random(network, rng), rules.clean(network), initialized.clone()];
    let outline = outline(network, &initialized, rng);
    let mut next = outline.configuration(rules, network, &initialized);
    for _ in 0..2 {
        let Some(start) = next else { break };
        let end = algorithm.iterate(network, start.clone(), 200);
        next = end.as_ref().map(|end| algorithm.copied(network, end));
        stages.extend([start].into_iter().chain(end));
    }
    stages.extend(next);
    let changed: Vec<_> =
        stages.iter().map(|states| changed(rules, network, states, rng)).collect();
    [stages, changed].concat()
}

fn outline(network: &Network, initialized: &[State], rng: &mut Rng) -> Outline {
    let process = |&id| network.process(id).unwrap();
    let mut leaders: Vec<_> = labels(initialized, L).iter().map(process).collect();
    let n = network.n();
    for _ in 0..rng.random_range(0..3) {
        let (joining, joined) = (leaders[rng.random_range(0..n)], leaders[rng.random_range(0..n)]);
        leaders.iter_mut().filter(|l| **l == joining).for_each(|l| *l = joined);
    }
    let stamp = Stamp { finder: rng.random_range(0..n), found: rng.random_range(0..n) };
    let stamped = leaders[stamp.finder] != leaders[stamp.found] && rng.random();
    let priors = (0..n).filter(|&p| leaders[p] == p && rng.random()).collect();
    Outline { leaders, stamps: stamped.then_some(stamp).into_iter().collect(), priors }
}

fn changed(rules: Grouping, network: &Network, states: &[State], rng: &mut Rng) -> Vec<State> {
    let (mut states, variables) = (states.to_vec(), Vec::from_iter(Variable::all()));
    for _ in 0..*[1, 3, 30].choose(rng).unwrap() {
        let vars = &mut states[rng.random_range(0..network.n())].vars;
        let (x, u) = (*variables.choose(rng).unwrap(), rng.random_range(0..network.universe()));
        let value = random_value(rules, network, x, rng);
        if x.is_array() {
            vars.set(x, u, value)
        } else {
            vars.set_scalar(x, value)
        }
        if !rules.keeps_stale_entries() && !vars.is(DOMAIN, u) {
            vars.drop_stale_entries();
        }
    }
    states
}
