//! The classics' known figures, through the command line.

use serde_json::{Value as Json, json};

use crate::explore;

fn search(algorithm: &str, family: &str, n: usize, daemon: &str, more: &str, code: i32) -> Json {
    let options = format!("--family {family} --n {n} --daemon {daemon} --fairness none {more}");
    explore(&format!("--algorithm {algorithm} {options} --json")).exits(code).json()
}

fn k_state(n: usize, modulus: usize, daemon: &str, code: i32) -> Json {
    search("dijkstra-k-state", "ring", n, daemon, &format!("--modulus {modulus}"), code)
}

#[track_caller]
fn assert_cycle(report: &Json) {
    assert_eq!(report["verdict"], "violated");
    assert!(report["failures"][0]["violation"].as_str().unwrap().contains("for ever"), "{report}");
    assert_eq!(report["worst_steps"], Json::Null);
}

#[test]
fn the_k_state_ring_has_its_known_worst_cases() {
    for (n, distributed, central, rounds) in
        [(3, 3, 2, 3), (4, 13, 13, 5), (5, 24, 24, 7), (6, 38, 38, 9)]
    {
        let report = k_state(n, n, "distributed", 0);
        assert_eq!([&report["worst_steps"], &report["worst_rounds"]], [distributed, rounds]);
        assert_eq!(k_state(n, n, "central", 0)["worst_steps"], central);
    }
}

#[test]
fn the_k_state_ring_of_six_has_the_state_space_that_tlc_reports() {
    let report = k_state(6, 6, "central", 0);
    assert_eq!([&report["states"], &report["transitions"]], [46_656, 202_176]);
}

#[test]
fn the_k_state_ring_needs_n_values_or_under_the_central_daemon_one_fewer() {
    for n in 3..=6 {
        assert_cycle(&k_state(n, n - 1, "distributed", 1));
        assert_eq!(k_state(n, n - 1, "central", 0)["verdict"], "holds");
    }
    (4..=6).for_each(|n| assert_cycle(&k_state(n, n - 2, "central", 1)));
}

#[test]
fn the_three_state_ring_has_its_known_worst_cases() {
    for daemon in ["central", "distributed"] {
        let worst = |n| search("dijkstra-3-state", "ring", n, daemon, "", 0)["worst_steps"].clone();
        assert_eq!([3, 4, 5, 6, 7].map(worst), [2, 10, 22, 39, 57]);
    }
}

#[test]
fn matching_has_its_known_worst_cases_and_needs_a_central_daemon() {
    let worst = |n| search("hsu-huang", "clique", n, "central", "", 0)["worst_steps"].clone();
    assert_eq!([2, 3, 4, 5, 6].map(worst), [2, 5, 10, 15, 22]);
    assert_cycle(&search("hsu-huang", "clique", 3, "distributed", "", 1));
}

#[test]
fn unison_needs_a_period_of_twice_the_diameter_less_one() {
    for (n, steps) in [(3, 4), (4, 7), (5, 10)] {
        let with = |m: usize, code| {
            search("unison", "path", n, "synchronous", &format!("--modulus {m}"), code)
        };
        assert_eq!(with(2 * (n - 1) - 1, 0)["worst_steps"], steps);
        assert_cycle(&with(2 * (n - 1) - 2, 1));
    }
}

#[test]
fn every_labelled_connected_graph_is_counted() {
    let report = explore("--algorithm unison --modulus 1 --n 6 --json").exits(0).json();
    assert_eq!(report["graphs"], json!({ "2": 1, "3": 4, "4": 38, "5": 728, "6": 26_704 }));
}
