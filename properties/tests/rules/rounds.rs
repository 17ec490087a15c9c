//! Where the paper's bounds on rounds drop a term.

use kgroup_model::{
    Algorithm, Daemon, Execution, Network,
    grouping::{DIST, Grouping, Sparse},
};

use crate::path;

fn rounds<A: Algorithm>(algorithm: &A, network: &Network, start: Vec<A::State>) -> u64 {
    let mut run = Execution::new(algorithm.incremental(), network, start);
    assert!(run.finish(&mut Daemon::Synchronous.scheduler(0), 1000));
    run.counts().rounds
}

#[test]
fn init_takes_a_round_more_for_each_level_of_the_tree() {
    let rules = Grouping::<Sparse>::new(2, Default::default()).unwrap();
    let on = |n| rounds(&rules.init(), &path(n), rules.clean(&path(n)));
    assert_eq!([16, 64, 256].map(on), [24, 72, 264]);
}

#[test]
fn a_false_identifier_takes_k_rounds_to_expire() {
    let network = path(4).with_ids(vec![0, 1, 2, 3], 5).unwrap();
    let clean_and_haunted = |k| {
        let rules = Grouping::<Sparse>::new(k, Default::default()).unwrap();
        let mut haunted = rules.clean(&network);
        for state in &mut haunted {
            state.vars.set_member(4, true);
            state.vars.set(DIST, 4, 0);
        }
        [rules.clean(&network), haunted].map(|start| rounds(&rules.algorithm(), &network, start))
    };
    assert_eq!([16, 64, 256].map(clean_and_haunted), [[74, 89], [74, 137], [74, 329]]);
}
