//! One case of the hunt: what it may draw, and how its runs are judged.

use kgroup_harness::{
    Result,
    engine::simulate::Simulation,
    family::{Family, Family::*, Order},
    limits::Limits,
    plan::{Findings, Request},
};
use kgroup_model::{
    Network, Rng,
    grouping::{Dense, Storage},
};
use kgroup_properties::{Property, Subject, graphs, strategies};
use rand::{Rng as _, seq::IndexedRandom};

const MAX_FALSE_IDS: usize = 3;
/// For runs whose claims set no bound of their own.
const MAX_ROUNDS: u64 = 10_000;
/// Sparse ones, since faults that small graphs hide need long distances.
const FAMILIES: [Family; 7] = [Path, Ring, Grid, Tree, Random, UnitDisk, ScaleFree];

pub(super) struct Trial<'a> {
    pub(super) request: &'a Request,
    pub(super) limits: &'a Limits,
    pub(super) findings: &'a mut Findings,
    /// How many cases of the same means come before it.
    pub(super) turn: u64,
    pub(super) rng: Rng,
}

impl Trial<'_> {
    /// A network of between half of `most` and `most` processes, with some false identifiers. It
    /// fits the dense tables if `most` does.
    pub(super) fn network(&mut self, most: usize) -> Result<Network> {
        let rng = &mut self.rng;
        let n = rng.random_range((most / 2).max(2)..=most);
        let graph = match FAMILIES.get(rng.random_range(0..FAMILIES.len() + 2)) {
            Some(family) => {
                let order = if rng.random_ratio(1, 4) { Order::Built } else { Order::Shuffled };
                order.apply(family.network(n, rng.random())?, rng.random())
            }
            None => strategies::draw(&strategies::connected_graph(n..=n), rng.random()),
        };
        Ok(self.with_false_ids(&graph))
    }

    pub(super) fn with_false_ids(&mut self, graph: &Network) -> Network {
        let room = (Dense::MAX_UNIVERSE as usize).checked_sub(graph.n()).unwrap_or(MAX_FALSE_IDS);
        let count = self.rng.random_range(0..=room.min(MAX_FALSE_IDS));
        graphs::with_false_ids(graph, count, &mut self.rng)
    }

    /// A diameter bound. One above the diameter would leave nothing to decide.
    pub(super) fn k(&mut self, network: &Network) -> u32 {
        let most = network.diameter().min(*[4, 8, Dense::MAX_K].choose(&mut self.rng).expect("3"));
        self.rng.random_range(1..=most)
    }

    /// Runs from `start` under a daemon drawn at random, against those `claims` that are wanted.
    pub(super) fn run<A: Subject>(
        &mut self,
        algorithm: &A,
        network: &Network,
        start: &[A::State],
        claims: Vec<Property<A::State>>,
    ) {
        let schedule = strategies::draw(&strategies::schedule(), self.rng.random());
        let claims = self.request.wanted(claims);
        let bounds = claims.iter().filter_map(|claim| claim.round_limit(network));
        let max_rounds = bounds.max().map_or(MAX_ROUNDS, |bound| MAX_ROUNDS.max(bound + 1));
        let simulation = Simulation { algorithm, network, daemon: schedule.daemon, max_rounds };
        let sample = simulation.sample(start, schedule.scheduler(), &claims);
        self.findings.tally.sampled(&simulation, &claims, &sample, self.request.seed);
    }

    /// Whether a limit has been reached, which is then noted.
    pub(super) fn is_cut(&mut self) -> bool {
        self.limits.halt().inspect(|cut| self.findings.tally.cut(cut.why())).is_some()
    }
}

/// The claims of `algorithm` with these names.
pub(super) fn named<A: Subject>(algorithm: &A, names: &[&str]) -> Vec<Property<A::State>> {
    let mut claims = algorithm.properties();
    claims.retain(|claim| names.contains(&claim.name()));
    claims
}
