//! The whole algorithm, and its claims.

use std::collections::BTreeSet;

use kgroup_model::{
    Algorithm, Daemon, Execution, Fairness, Network, Scheduler, View,
    grouping::{BOTTOM, Clause, DIST, GROUP, Grouping, State},
    seeded,
};
use kgroup_properties::{Subject, Trace, Violation, graphs, grouping::labels};

use crate::random_network;

fn rules(k: u32) -> Grouping {
    Grouping::new(k, Default::default()).unwrap()
}

fn end_of_clean_run(rules: Grouping, network: &Network, daemon: Daemon) -> Vec<State> {
    let mut run = Execution::new(rules.algorithm().incremental(), network, rules.clean(network));
    assert!(run.finish(&mut daemon.scheduler(1), 10_000));
    run.into_states()
}

#[test]
fn every_action_fires_and_every_clause_fails_in_random_runs() {
    let (mut fired, mut failed) = (BTreeSet::new(), BTreeSet::new());
    for seed in 0..200 {
        let rng = &mut seeded(seed);
        let (network, rules) = (&random_network(8, rng), rules(1 + seed as u32 % 4));
        let (algorithm, start) = (rules.algorithm(), rules.algorithm().random(network, rng));
        let clauses = (0..8).flat_map(|p| rules.broken_clauses(View::new(network, &start, p)));
        failed.extend(clauses.map(|(clause, _)| clause));
        let mut run = Execution::new(algorithm.incremental(), network, start);
        let mut scheduler = Daemon::Distributed.scheduler(seed);
        while !run.is_terminal() {
            let mut step = Vec::new();
            scheduler.choose(&run, &mut step);
            fired.extend(step.iter().map(|m| run.action(m.process).unwrap()));
            run.step(&step);
        }
    }
    let all = rules(1).algorithm().labels();
    assert_eq!(all.len(), 6 + 13 + 13 + 9, "the tree, the other lines of the loop, Merge and Init");
    let silent: Vec<_> = all.iter().enumerate().filter(|(at, _)| !fired.contains(at)).collect();
    assert_eq!(silent, []);
    assert_eq!(Vec::from_iter(failed), Clause::ALL);
}

#[test]
fn from_the_clean_start_the_partition_does_not_depend_on_the_daemon() {
    for seed in 0..40 {
        let (network, rules) = (random_network(11, &mut seeded(seed)), rules(1 + seed as u32 % 4));
        let ends =
            Daemon::ALL.map(|daemon| labels(&end_of_clean_run(rules, &network, daemon), GROUP));
        assert!(ends.iter().all(|end| *end == ends[0]), "seed {seed}");
    }
}

#[test]
fn the_labelled_connected_graphs_are_all_there() {
    assert_eq!([2, 3, 4, 5, 6].map(|n| graphs::connected(n).count()), [1, 4, 38, 728, 26_704]);
}

#[test]
fn the_claims_about_the_end_reject_a_wrong_end() {
    let network = Network::new(4, [(0, 1), (1, 2), (2, 3)]).unwrap();
    let mut end = end_of_clean_run(rules(3), &network, Daemon::Central);
    let check =
        |name, end: &[State]| rules(3).algorithm().property(name).unwrap().check(&network, end);
    assert_eq!((check("legitimacy", &end), check("group-count", &end)), (Ok(()), Ok(())));
    end.iter_mut().zip(0..).for_each(|(state, id)| state.vars.set_scalar(GROUP, id));
    assert_eq!(check("legitimacy", &end).unwrap_err(), "groups 0 and 1 could be merged");
    assert_eq!(check("group-count", &end).unwrap_err(), "4 groups exceed 2n/k + 1");
}

#[test]
fn the_space_claim_rejects_a_value_out_of_range_and_an_identifier_from_nowhere() {
    let network = Network::new(2, [(0, 1)]).unwrap().with_ids(vec![0, 1], 3).unwrap();
    let (algorithm, mut end) =
        (rules(1).algorithm(), end_of_clean_run(rules(1), &network, Daemon::Central));
    let space = algorithm.property("space").unwrap();
    assert_eq!(space.check(&network, &end), Ok(()));

    end[0].vars.set(DIST, 1, 4);
    let trace = Trace::finite(end.clone(), Vec::new());
    let judged =
        trace.judge(&algorithm, &network, Daemon::Central, Fairness::Weak, &space).unwrap();
    assert_eq!(
        judged.violation,
        Some(Violation::Check("process 0: dist[1] = 4 is out of range".into()))
    );

    end[0].vars.set(DIST, 1, BOTTOM);
    end[1].vars.set_member(2, true);
    assert!(space.check(&network, &end).unwrap_err().contains("from nowhere"));
}

#[test]
fn the_space_claim_bounds_levels_and_counts_bits() {
    let network = Network::new(2, [(0, 1)]).unwrap().with_ids(vec![0, 1], 3).unwrap();
    let space = rules(1).algorithm().property("space").unwrap();
    let mut end = end_of_clean_run(rules(1), &network, Daemon::Central);
    assert!(space.admits(&network, &end));

    end[1].tree.level = 10;
    assert_eq!(space.check(&network, &end), Ok(()));
    assert!(!space.admits(&network, &end));
    end[1].tree.level = 11;
    assert_eq!(space.check(&network, &end).unwrap_err(), "process 1: level or depth exceeds 10");

    (end[1].tree.level, end[1].tree.depth) = (u32::MAX, u32::MAX);
    let most = 7 + 6 * 2 + 2 * 4 + 1 + 2 * (6 + 13 * 2 + 7 * 3);
    assert!(space.check(&network, &end).unwrap_err().ends_with(&format!("bits exceed {most}")));
}
