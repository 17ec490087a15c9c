//! proptest strategies for graphs, identifiers and schedules.

use std::ops::RangeInclusive;

use proptest::{
    bool::weighted,
    collection::vec,
    prelude::*,
    sample::{Index, select, subsequence},
    strategy::ValueTree,
    test_runner::{Config, RngAlgorithm, TestRng, TestRunner},
};

#[doc(hidden)]
pub use crate::orders::relabelled;
use crate::{Adversary, Daemon, Id, Network, Tactic, derive_seed};

/// The value that `seed` gives.
///
/// # Panics
/// If the strategy filters out too many values. Those of this module filter none.
pub fn draw<S: Strategy>(strategy: &S, seed: u64) -> S::Value {
    let bytes = [0, 1].map(|half| derive_seed(seed, &[half]).to_le_bytes());
    let rng = TestRng::from_seed(RngAlgorithm::XorShift, bytes.as_flattened());
    let config = Config { failure_persistence: None, ..Config::default() };
    let tree = strategy.new_tree(&mut TestRunner::new_with_rng(config, rng));
    tree.expect("the strategy yields a value").current()
}

/// A connected graph with its processes in random order: a random tree, from path-like to bushy,
/// and from no further edges to nearly all. Every labelled connected graph can occur.
pub fn connected_graph(sizes: RangeInclusive<usize>) -> impl Strategy<Value = Network> {
    (sizes, select(&[0.0, 0.05, 0.1, 0.2, 0.4, 0.7][..])).prop_flat_map(|(n, density)| {
        let (parents, reach) = (vec(any::<Index>(), n), select(vec![1, 2, n]));
        let extra = vec(weighted(density), n * (n - 1) / 2);
        (parents, reach, extra, order(n)).prop_map(move |(parents, reach, extra, order)| {
            let tree = (1..n).map(|p| (p, p - 1 - parents[p].index(reach.min(p))));
            let pairs = (0..n).flat_map(|q| (0..q).map(move |p| (p, q)));
            let extra = pairs.zip(extra).filter_map(|(pair, present)| present.then_some(pair));
            relabelled(tree.chain(extra), &order)
        })
    })
}

/// The [`connected_graph`] that `seed` gives. It is not generic, and so is compiled only here.
#[doc(hidden)]
pub fn draw_graph(sizes: RangeInclusive<usize>, seed: u64) -> Network {
    draw(&connected_graph(sizes), seed)
}

/// Likewise, the [`schedule`] that `seed` gives.
#[doc(hidden)]
pub fn draw_schedule(seed: u64) -> Schedule {
    draw(&schedule(), seed)
}

/// The graph with up to `most_false` false identifiers below, between and above the real ones.
pub fn with_identifiers(graph: Network, most_false: usize) -> impl Strategy<Value = Network> {
    let n = graph.n();
    prop_oneof![Just(0), 0..=most_false].prop_flat_map(move |count| {
        let (graph, universe) = (graph.clone(), (n + count) as Id);
        subsequence(Vec::from_iter(0..universe), n).prop_map(move |ids| {
            graph.clone().with_ids(ids, universe).expect("a subsequence is sorted and in range")
        })
    })
}

/// A random order of `n` processes.
#[doc(hidden)]
pub fn order(n: usize) -> impl Strategy<Value = Vec<usize>> {
    Just(Vec::from_iter(0..n)).prop_shuffle()
}

/// A daemon and the way it makes its choices.
#[derive(Clone, Copy, Debug)]
pub struct Schedule {
    /// Who may move together.
    pub daemon: Daemon,
    tactic: Tactic,
    seed: u64,
}

impl Schedule {
    /// A scheduler that makes the same choices each time.
    pub fn scheduler(self) -> Adversary {
        Adversary::new(self.daemon, self.tactic, self.seed)
    }
}

/// Any daemon, with any tactic.
pub fn schedule() -> impl Strategy<Value = Schedule> {
    (select(&Daemon::ALL[..]), select(Tactic::ALL), any::<u64>())
        .prop_map(|(daemon, tactic, seed)| Schedule { daemon, tactic, seed })
}
