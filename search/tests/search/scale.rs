//! The paths that only wide networks and real algorithms take.

use kgroup_model::{
    Daemon, Fairness, Starts,
    grouping::{Dense, Grouping, Switches},
};
use kgroup_properties::{Property, Subject};
use kgroup_search::{Engine, Options, Verdict};

use crate::{
    brute_force::BruteForce,
    support::{decide, options, path, rules},
};

#[test]
fn both_engines_reach_the_same_states_and_the_one_end_of_k_grouping() {
    let algorithm = Grouping::<Dense>::new(1, Switches::default()).unwrap().algorithm();
    let run = |n, engine| {
        let (network, legitimacy) = (path(n), algorithm.property("legitimacy").unwrap());
        let starts = Starts::List(vec![algorithm.clean(&network)]);
        let options = Options { engine, keep_goals: 1, ..Options::default() };
        let finding = decide(&algorithm, &network, &starts, legitimacy, &options);
        assert_eq!(finding.verdict, Verdict::Holds);
        (finding.states, finding.transitions, finding.goal_configurations.unwrap())
    };
    assert_eq!(run(2, Engine::Native), run(2, Engine::Stateright));
    assert_eq!([2, 3].map(|n| run(n, Engine::Native).0), [789, 32_524]);
}

#[test]
fn networks_whose_keys_and_round_sets_outgrow_a_word_agree_with_brute_force() {
    // Waves that spread from a few processes, and meet.
    let waves = rules(|v| {
        let greatest = v.neighbours().map(|w| *w.1).max().unwrap();
        if greatest > v.state() + 1 { vec![greatest - 1] } else { vec![] }
    });
    let property = Property::terminates("silence");
    for (n, spacing, height) in [(9, 3, 3), (23, 11, 4), (45, 44, 9), (64, 63, 12)] {
        let network = path(n);
        let start = (0..n).map(|p| if p % spacing == 0 { height } else { 0 }).collect();
        let starts = Starts::List(vec![start]);
        for daemon in Daemon::ALL {
            let brute =
                BruteForce { rules: &waves, network: &network, daemon, property: &property };
            let truth = brute.truth(&starts);
            let options = options(daemon, Fairness::None);
            let found = decide(&waves, &network, &starts, property.clone(), &options);
            assert_eq!(
                (found.states, found.transitions, found.worst_steps, found.worst_rounds),
                (truth.states, truth.transitions, truth.worst_steps, truth.worst_rounds),
                "{n} processes, {daemon}"
            );
        }
    }
}
