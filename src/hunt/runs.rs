//! The means that draw a start and run from it once.

use kgroup_harness::{Result, family::Family, family::Family::*, family::Order};
use kgroup_model::composition::{LoopState, Mode};
use kgroup_model::grouping::{Dense, Grouping, Sparse, Storage};
use kgroup_model::tree::{self, SpanningTree, Status, TreeState};
use kgroup_model::{Network, Rng};
use kgroup_properties::{Subject, strategies, strategies::Origin, waves::Toy, waves::Work};
use rand::{Rng as _, seq::IndexedRandom, seq::IteratorRandom};

use crate::{params::Params, sampling::AT_THE_END, sampling::Trial, sampling::named};

/// The changes that `drift` puts to E, for each process.
const PROPOSALS: usize = 8;
/// Sparse ones, since faults that small graphs hide need long distances.
const FAMILIES: [Family; 7] = [Path, Ring, Grid, Tree, Random, UnitDisk, ScaleFree];

/// A network of between half of `most` and `most` processes, with some false identifiers.
fn network(trial: &mut Trial, most: usize) -> Result<Network> {
    let rng = &mut trial.rng;
    let n = rng.random_range((most / 2).max(2)..=most);
    let graph = match FAMILIES.get(rng.random_range(0..FAMILIES.len() + 2)) {
        Some(family) => {
            let order = if rng.random_ratio(1, 4) { Order::Built } else { Order::Shuffled };
            order.apply(family.network(n, rng.random())?, rng.random())
        }
        None => kgroup_core::strategies::draw_graph(n..=n, rng.random()),
    };
    Ok(trial.with_false_ids(&graph))
}

/// A diameter bound. One above the diameter would leave nothing to decide.
fn k(network: &Network, rng: &mut Rng) -> u32 {
    let most = network.diameter().min(*[4, 8, Dense::MAX_K].choose(rng).expect("not empty"));
    rng.random_range(1..=most)
}

/// The spanning tree alone, from any values or from a few wrong ones.
pub(super) fn tree(trial: &mut Trial, n: usize) -> Result<usize> {
    let (network, rules) = (&network(trial, n)?, SpanningTree::Whole);
    let mut start = rules.random(network, &mut trial.rng);
    let kept = *[0.0, 0.0, 0.5, 0.8].choose(&mut trial.rng).expect("not empty");
    for (state, built) in start.iter_mut().zip(tree::built(network)) {
        if trial.rng.random_bool(kept) {
            *state = built;
        }
    }
    if trial.rng.random() {
        plant_branch(network, &mut start, &mut trial.rng);
    }
    trial.run(&rules, network, &start, rules.properties());
    Ok(network.n())
}

/// Makes a random path a branch below some leader, in which each link looks right. Random values
/// seldom agree for more than one link, so they are cleaned away before they can spread.
fn plant_branch(network: &Network, states: &mut [TreeState], rng: &mut Rng) {
    let n = network.n();
    let leader = if rng.random() { 0 } else { rng.random_range(0..network.universe()) };
    let mut path = vec![rng.random_range(0..n)];
    states[path[0]] = TreeState { leader, status: Status::C, ..states[path[0]] };
    for _ in 0..rng.random_range(1..n) {
        let last = path[path.len() - 1];
        let onward = network.neighbours(last).iter().filter(|next| !path.contains(next));
        let Some(&next) = onward.choose(rng) else { break };
        let (par, level) = (network.id(last), states[last].level + 1);
        states[next] = TreeState { leader, par, level, status: Status::C, ..states[next] };
        path.push(next);
    }
}

pub(super) fn wave_claims() -> Vec<&'static str> {
    super::claims_of(Toy { watched: Some(1), ..Toy::new(Work::Count(1)) }.algorithm())
}

/// The loop from any colours, mostly around the toy, which is cheap, and else around Merge and Init.
pub(super) fn waves(trial: &mut Trial, n: usize) -> Result<usize> {
    let (network, as_printed) = (&network(trial, n)?, trial.request.as_printed());
    let rng = &mut trial.rng;
    if rng.random_ratio(7, 8) {
        let work = Work::Count(*[1, 1, 1, 2, 6].choose(rng).expect("not empty"));
        let watched = Some(rng.random_range(1..network.n()));
        let toy = Toy { work, watched, as_printed }.algorithm();
        let start = painted(toy.random(network, rng), network, rng);
        trial.run(&toy, network, &start, toy.properties());
    } else {
        let rules = trial.request.rules(rng.random_range(1..=2 * network.n() as u32));
        let origin = *[Origin::Random, Origin::ErrorFree].choose(rng).expect("not empty");
        let start = painted(origin.start(rules, network, rng), network, rng);
        let algorithm = rules.algorithm();
        trial.run(&algorithm, network, &start, named(&algorithm, &wave_claims()));
    }
    Ok(network.n())
}

/// On the finished tree. Random colours, modes and flags soon send the root to 0, so in most starts
/// most processes agree on them.
fn painted<V>(mut start: Vec<LoopState<V>>, network: &Network, rng: &mut Rng) -> Vec<LoopState<V>> {
    let (colour, mode) = (rng.random_range(0..5), if rng.random() { Mode::A } else { Mode::P });
    let alike = [(); 3].map(|()| *[0.0, 0.8, 1.0].choose(rng).expect("not empty"));
    for (state, tree) in start.iter_mut().zip(tree::built(network)) {
        state.tree = tree;
        let [by_colour, by_mode, by_flag] = alike.map(|share| rng.random_bool(share));
        state.colour = if by_colour { colour } else { rng.random_range(0..5) };
        state.mode = if by_mode { mode } else { state.mode };
        state.reset = !by_flag && rng.random();
    }
    start
}

/// Merge from a start without error, after every random change to it that E does not notice.
pub(super) fn drift(trial: &mut Trial, n: usize) -> Result<usize> {
    let network = &network(trial, n)?;
    let rules = trial.request.rules(k(network, &mut trial.rng));
    let mut start = Origin::ErrorFree.start(rules, network, &mut trial.rng);
    strategies::drift(rules, network, &mut start, PROPOSALS * network.n(), &mut trial.rng);
    trial.run(&rules.merge(), network, &start, rules.merge().properties());
    Ok(network.n())
}

/// The whole algorithm on a network of any size.
pub(super) fn large(trial: &mut Trial, n: usize) -> Result<usize> {
    fn run<T: Storage>(trial: &mut Trial, network: &Network) -> Result<usize> {
        let rng = &mut trial.rng;
        let whole = Grouping::<T>::new(k(network, rng), trial.request.as_printed())?.algorithm();
        let start = if rng.random() { whole.clean(network) } else { whole.random(network, rng) };
        trial.run(&whole, network, &start, named(&whole, AT_THE_END));
        Ok(network.n())
    }
    let network = &network(trial, n)?;
    let is_small = network.universe() <= Dense::MAX_UNIVERSE;
    if is_small { run::<Dense>(trial, network) } else { run::<Sparse>(trial, network) }
}
