//! Regression files keep what they are given.

use kgroup_model::{
    Daemon, Fairness,
    grouping::{Dense, Grouping, Switch},
    seeded,
};
use kgroup_properties::{Subject, graphs};
use quickcheck::{Gen, QuickCheck, TestResult};

use kgroup_harness::{case::Case, engine::simulate::Simulation};

const SEED: u64 = 1;

#[test]
fn any_execution_survives_its_file() {
    let law = |graph: u8, seed: u64, steps: u8, note: Option<String>| {
        let Some(graph) = graphs::numbered(4, u64::from(graph) % graphs::edge_sets(4)) else {
            return TestResult::discard();
        };
        let (rng, turn) = (&mut seeded(seed), seed as usize);
        let network = &graphs::with_false_ids(&graph, turn % 3, rng);
        let printed = Switch::ALL[turn % Switch::ALL.len()].into();
        let algorithm = &Grouping::<Dense>::new(1 + seed as u32 % 5, printed).unwrap().algorithm();
        let daemon = Daemon::ALL[turn % Daemon::ALL.len()];
        let simulation = Simulation { algorithm, network, daemon, max_rounds: u64::MAX };
        let start = algorithm.random(network, rng);
        let trace = simulation.record(&start, daemon.scheduler(seed), steps.into());
        let schedule = (daemon, Fairness::Weak);
        let case =
            Case { note, ..Case::new(algorithm, network, schedule, "silence", &trace, Some(seed)) };
        TestResult::from_bool(Case::parse(&case.text()).unwrap() == case)
    };
    println!("seed {SEED}");
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(100, SEED))
        .quickcheck(law as fn(_, _, _, _) -> _);
}
