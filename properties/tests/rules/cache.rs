//! Cached guards and the two storages must be invisible.

use kgroup_model::{
    Algorithm, Daemon, Execution, Network, Rng, View,
    grouping::{Dense, Grouping, Sparse, State, Storage, Switch, Switches},
    seeded,
};
use kgroup_properties::Subject;
use rand::Rng as _;

use crate::random_network;

/// Runs with cached guards, comparing every guard and every move with a fresh evaluation.
fn checked_run<T: Storage>(seed: u64, n: usize, steps: usize) -> Vec<State<T>> {
    let rng = &mut seeded(seed);
    checked_run_on(&random_network(n, rng), rng, seed, steps)
}

fn checked_run_on<T: Storage>(
    network: &Network,
    rng: &mut Rng,
    seed: u64,
    steps: usize,
) -> Vec<State<T>> {
    let n = network.n();
    let printed: Switches =
        Switch::ALL.iter().copied().filter(|_| rng.random_ratio(1, 8)).collect();
    let algorithm = Grouping::<T>::new(rng.random_range(1..4), printed).unwrap().algorithm();
    let mut run = Execution::new(algorithm.incremental(), network, algorithm.random(network, rng));
    let mut scheduler = Daemon::ALL[seed as usize % 4].scheduler(seed);
    for _ in 0..steps {
        let before = run.states().to_vec();
        let view = |p| View::new(network, &before, p);
        let actions: Vec<_> = (0..n).map(|p| algorithm.enabled(view(p))).collect();
        assert_eq!((0..n).map(|p| run.action(p)).collect::<Vec<_>>(), actions, "seed {seed}");
        let Some(step) = run.advance(&mut scheduler) else { break };
        for p in step.iter().map(|m| m.process).collect::<Vec<_>>() {
            assert_eq!(
                run.states()[p],
                algorithm.execute(view(p), actions[p].unwrap(), 0),
                "seed {seed}"
            );
        }
    }
    run.into_states()
}

#[test]
fn cached_guards_agree_with_fresh_ones_at_every_step() {
    let ended = (0..300).map(|seed| checked_run::<Dense>(seed, 2 + seed as usize % 11, 1500));
    assert!(ended.filter(|end| end.iter().all(|state| state.colour == 3)).count() > 150);
}

#[test]
fn both_storages_give_the_same_execution() {
    for seed in 0..40 {
        let n = 2 + seed as usize % 9;
        let (dense, sparse) =
            (checked_run::<Dense>(seed, n, 400), checked_run::<Sparse>(seed, n, 400));
        assert_eq!(serde_json::json!(dense), serde_json::json!(sparse), "seed {seed}");
    }
}

#[test]
fn cached_guards_agree_on_tables_large_enough_to_be_compacted() {
    for seed in [0, 4] {
        let end = checked_run::<Sparse>(seed, 50, 250);
        assert!(end.iter().any(|state| state.vars.domain().count() > 8));
    }
}

/// A path, with a hub that is joined to every process.
fn fan(n: usize) -> Network {
    let spokes = (2..n).map(|p| (0, p));
    Network::new(n, (1..n).map(|p| (p - 1, p)).chain(spokes)).unwrap()
}

#[test]
fn both_storages_agree_around_a_hub() {
    for seed in [0, 3, 4, 7] {
        let dense = checked_run_on::<Dense>(&fan(14), &mut seeded(seed), seed, 400);
        let sparse = checked_run_on::<Sparse>(&fan(14), &mut seeded(seed), seed, 400);
        assert_eq!(serde_json::json!(dense), serde_json::json!(sparse), "seed {seed}");
    }
}

#[test]
fn cached_guards_agree_when_identifiers_are_far_apart() {
    let network = fan(72).with_ids((0..72).map(|p| p * 1_000_003).collect(), 1 << 27).unwrap();
    let end = checked_run_on::<Sparse>(&network, &mut seeded(0), 0, 120);
    assert!(end.iter().any(|state| state.vars.domain().count() > 64));
}
