//! `explore fuzz`, and the shrinking of what it and the searches find.

use serde_json::{Value as Json, json};

use crate::{Sandbox, explore};

/// Runs a command that must find a violation, and returns its first file, which must reproduce.
#[track_caller]
fn counterexample(command: &str) -> Json {
    let sandbox = Sandbox::new();
    let report = sandbox.explore(&format!("{command} --json")).exits(1).json();
    assert_eq!(report["verdict"], "violated");
    let path = report["counterexamples"][0].as_str().unwrap();
    sandbox.explore(&format!("replay {path} --brief")).exits(1);
    serde_json::from_str(&sandbox.read(path)).unwrap()
}

fn length(list: &Json) -> usize {
    list.as_array().unwrap().len()
}

#[test]
fn the_repaired_rules_hold_while_every_action_and_clause_fires() {
    let report = explore("fuzz --cases 1500 --json").exits(0).json();
    assert_eq!((&report["verdict"], &report["counterexamples"]), (&json!("holds"), &json!([])));
    let graphs = report["graphs"].as_object().unwrap();
    assert_eq!(graphs.values().map(|count| count.as_u64().unwrap()).sum::<u64>(), 1500);
    assert!(graphs.contains_key("2") && graphs.contains_key("12"));
    for (table, rows) in [("starts", 6), ("actions", 41), ("clauses", 21)] {
        let counts = report[table].as_object().unwrap();
        assert!(counts.len() >= rows && counts.values().all(|count| count != 0), "{counts:?}");
    }
    for claim in report["claims"].as_array().unwrap() {
        assert_eq!(claim["verdict"], "holds", "{claim}");
    }
}

#[test]
fn each_defect_is_found_unaided_and_shrunk() {
    for (switch, claim, nodes) in [
        ("disconnected-group", "legitimacy", 4),
        ("disconnected-group", "lemma-16", 3),
        ("stamp-typo", "silence", 6),
        ("bottom-distance", "silence", 3),
        ("stale-entry", "silence", 3),
        ("double-stamp", "lemma-20", 3),
        ("stamp-range", "lemma-20", 8),
        ("own-group-saturation", "potential", 6),
    ] {
        let file = counterexample(&format!("fuzz --as-printed {switch} --claim {claim}"));
        assert_eq!(file["claim"], claim);
        assert!(length(&file["graph"]["nodes"]) <= nodes, "{switch}: {}", file["graph"]);
    }
}

#[test]
fn the_result_depends_on_the_seed_and_not_on_the_threads() {
    let run = |options: &str| {
        let command = format!("fuzz --as-printed double-stamp --claim lemma-20 --json {options}");
        explore(&command).exits(1).json()
    };
    let alone = run("--threads 1");
    assert_eq!(alone, run("--threads 3"));
    assert_ne!(alone["actions"], run("--seed 2")["actions"]);
}

#[test]
fn a_campaign_that_is_cut_short_or_tests_nothing_does_not_hold() {
    for options in ["--time-limit 0", "--cases 1 --claim lemma-21 --seed 2"] {
        let report = explore(&format!("fuzz {options} --json")).exits(3).json();
        assert_eq!(report["verdict"], "incomplete");
    }
}

#[test]
fn senseless_options_are_refused() {
    explore("fuzz --cases 0").refuses("--cases");
    explore("fuzz --n 17").refuses("--n");
    explore("fuzz --k 0").refuses("--k");
    explore("fuzz --claim stabilization").refuses("fuzzing does not check stabilization");
}

#[test]
fn a_livelock_on_a_larger_graph_shrinks_to_a_short_lasso() {
    let file = counterexample(
        "--family ring --n 7 --k 2 --part sampled --claim silence --as-printed bottom-distance",
    );
    assert!(length(&file["graph"]["nodes"]) <= 4, "{}", file["graph"]);
    assert!((1..=8).contains(&length(&file["cycle"])), "{}", file["cycle"]);
}

#[test]
fn the_junk_in_a_sat_witness_is_cleaned() {
    let file = counterexample("--n 3 --part sat --claim lemma-20 --as-printed double-stamp");
    assert!(!file["start"].to_string().contains("border_copy"), "{}", file["start"]);
}

#[test]
fn a_classic_algorithm_shrinks_too() {
    let file = counterexample("--algorithm dijkstra-k-state --family ring --n 6 --modulus 2");
    assert!(length(&file["graph"]["nodes"]) < 6, "{}", file["graph"]);
}

#[test]
fn a_named_claim_whose_premise_no_case_met_is_no_pass() {
    let report = explore("fuzz --n 3 --cases 20 --claim silence,space --json").exits(3).json();
    let verdicts =
        Vec::from_iter(report["claims"].as_array().unwrap().iter().map(|c| &c["verdict"]));
    assert_eq!(verdicts, ["holds", "premise-unmet"]);
}
