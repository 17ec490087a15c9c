//! The inner loops: simulated moves, and searched states.

use std::hint::black_box;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use kgroup_model::{
    Algorithm, Daemon, Execution, Finite, Network, Starts,
    classics::DijkstraKState,
    grouping::{Dense, Grouping, Sparse, Storage},
    seeded,
};
use kgroup_properties::{Property, Subject, graphs};
use kgroup_search::{Options, search};

const SEED: u64 = 1;

/// Runs to silence on each network, for each k and daemon, from clean and random starts in turn.
/// Making the starts is part of the cost. Returns the moves.
fn simulate<T: Storage>(networks: &[Network], ks: &[u32]) -> u64 {
    let (rng, mut moves) = (&mut seeded(SEED), 0);
    for &k in ks {
        let algorithm = Grouping::<T>::new(k, Default::default()).unwrap().algorithm();
        for (index, network) in networks.iter().enumerate() {
            for (turn, daemon) in (index..).zip(Daemon::ALL) {
                let start = if turn % 2 == 0 {
                    algorithm.clean(network)
                } else {
                    algorithm.random(network, rng)
                };
                let mut run = Execution::new(algorithm.incremental(), network, start);
                assert!(run.finish(&mut daemon.scheduler(turn as u64), 100_000));
                moves += run.counts().moves;
            }
        }
    }
    moves
}

fn states<A: Algorithm>(
    algorithm: &A,
    network: &Network,
    starts: &Starts<A::State>,
    claim: Property<A::State>,
    daemon: Daemon,
) -> u64 {
    let options = Options { daemon, parallel: false, rounds: false, ..Options::default() };
    search(algorithm, network, starts, &[claim], &options).unwrap().states
}

/// Times `work`, in units of the count that it returns.
fn measure(criterion: &mut Criterion, group: &str, name: &str, work: impl Fn() -> u64) {
    let mut group = criterion.benchmark_group(group);
    group.sample_size(10).throughput(Throughput::Elements(work()));
    group.bench_function(name, |bencher| bencher.iter(|| black_box(work())));
}

fn ring(n: usize) -> Network {
    Network::new(n, (0..n).map(|p| (p, (p + 1) % n))).unwrap()
}

fn moves(criterion: &mut Criterion) {
    println!("seed {SEED}");
    let rng = &mut seeded(SEED);
    let six: Vec<_> =
        graphs::connected(6).step_by(251).map(|g| graphs::with_false_ids(&g, 1, rng)).collect();
    measure(criterion, "moves", "six processes", || simulate::<Dense>(&six, &[1, 2, 3, 4, 5, 6]));
    measure(criterion, "moves", "ring of 100", || simulate::<Sparse>(&[ring(100)], &[4]));
}

fn searches(criterion: &mut Criterion) {
    let (tokens, ring) = (DijkstraKState { modulus: 7 }, ring(7));
    measure(criterion, "states", "K-state, ranked", || {
        states(
            &tokens,
            &ring,
            &tokens.all_starts(&ring),
            tokens.properties().remove(0),
            Daemon::Central,
        )
    });
    let path = Network::new(3, [(0, 1), (1, 2)]).unwrap();
    let grouping = Grouping::<Dense>::new(1, Default::default()).unwrap().algorithm();
    measure(criterion, "states", "k-grouping, hashed", || {
        let (start, silence) =
            (Starts::List(vec![grouping.clean(&path)]), grouping.property("silence").unwrap());
        states(&grouping, &path, &start, silence, Daemon::Distributed)
    });
}

criterion_group!(benches, moves, searches);
criterion_main!(benches);
