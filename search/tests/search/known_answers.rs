//! Figures known from the literature or from separate programs.

use kgroup_model::{
    Daemon::{self, Central, Distributed, Synchronous},
    Fairness, Finite, Network,
    classics::{DijkstraKState, DijkstraThreeState, HsuHuang, Unison},
};
use kgroup_properties::{Property, Violation, classics};
use kgroup_search::{Finding, Verdict};

use crate::support::{clique, decide, options, path, ring, violation};

fn from_everywhere<A: Finite>(
    algorithm: A,
    network: Network,
    property: Property<A::State>,
    daemon: Daemon,
) -> Finding<A::State> {
    let starts = algorithm.all_starts(&network);
    decide(&algorithm, &network, &starts, property, &options(daemon, Fairness::None))
}

fn k_state(n: usize, modulus: usize, daemon: Daemon) -> Finding<u32> {
    let algorithm = DijkstraKState { modulus: modulus as u32 };
    from_everywhere(algorithm, ring(n), classics::dijkstra_k_state(algorithm), daemon)
}

fn unison(n: usize, modulus: u32) -> Finding<u32> {
    from_everywhere(Unison { modulus }, path(n), classics::unison(), Synchronous)
}

fn stabilizes_in<S>(finding: Finding<S>) -> u64 {
    assert!(matches!(finding.verdict, Verdict::Holds));
    finding.worst_steps.unwrap()
}

fn cycles<S>(finding: Finding<S>) -> bool {
    finding.worst_steps.is_none() && matches!(violation(&finding), Some((_, Violation::Cycle)))
}

#[test]
fn k_state_has_the_known_worst_steps_and_rounds() {
    let distributed = [3, 4, 5, 6].map(|n| k_state(n, n, Distributed));
    assert_eq!(distributed.each_ref().map(|f| f.worst_rounds.unwrap()), [3, 5, 7, 9]);
    assert_eq!(distributed.map(stabilizes_in), [3, 13, 24, 38]);
    assert_eq!([3, 4, 5, 6].map(|n| stabilizes_in(k_state(n, n, Central))), [2, 13, 24, 38]);
}

#[test]
fn k_state_meets_the_published_formula_at_seven() {
    assert_eq!(stabilizes_in(k_state(7, 7, Central)), 3 * 7 * 6 / 2 - 7 - 1);
}

#[test]
fn k_state_has_the_states_and_transitions_that_tlc_counts() {
    let finding = k_state(6, 6, Central);
    assert_eq!((finding.states, finding.transitions), (46_656, 202_176));
}

#[test]
fn k_state_needs_n_minus_one_values_under_the_central_daemon() {
    for n in 4..=6 {
        assert_eq!(k_state(n, n - 1, Central).verdict, Verdict::Holds);
        assert!(cycles(k_state(n, n - 2, Central)));
    }
}

#[test]
fn k_state_needs_n_values_under_the_distributed_daemon() {
    assert!((3..=6).all(|n| cycles(k_state(n, n - 1, Distributed))));
}

#[test]
fn three_state_has_the_known_worst_steps() {
    for daemon in [Central, Distributed] {
        let run = |n| {
            from_everywhere(DijkstraThreeState, ring(n), classics::dijkstra_three_state(), daemon)
        };
        assert_eq!([3, 4, 5, 6, 7].map(run).map(stabilizes_in), [2, 10, 22, 39, 57]);
    }
}

#[test]
fn hsu_huang_has_the_known_worst_steps_and_needs_the_central_daemon() {
    let run = |n, daemon| from_everywhere(HsuHuang, clique(n), classics::hsu_huang(), daemon);
    assert_eq!([2, 3, 4, 5, 6].map(|n| stabilizes_in(run(n, Central))), [2, 5, 10, 15, 22]);
    assert!(cycles(run(3, Distributed)));
}

#[test]
fn the_matching_check_rejects_what_is_no_maximal_matching() {
    let check = |pointers: [Option<u32>; 3]| classics::hsu_huang().check(&path(3), &pointers);
    assert_eq!(check([Some(1), Some(0), None]), Ok(()));
    assert!(check([Some(1), Some(0), Some(1)]).is_err());
    assert!(check([None, None, None]).is_err());
}

#[test]
fn unison_needs_a_period_of_twice_the_diameter_less_one() {
    for (n, worst) in [(3, 4), (4, 7), (5, 10)] {
        let diameter = n as u32 - 1;
        assert_eq!(stabilizes_in(unison(n, 2 * diameter - 1)), worst);
        assert!(cycles(unison(n, 2 * diameter - 2)));
    }
}
