//! `explore hunt`. The whole plan takes minutes, so these stop at an early violation or a limit.

use serde_json::Value as Json;

use crate::{Sandbox, explore, number};

/// The report of a hunt that must find a violation, each of whose files must reproduce.
#[track_caller]
fn caught(options: &str) -> Json {
    let sandbox = Sandbox::new();
    let report = sandbox.explore(&format!("hunt {options} --json")).exits(1).json();
    let files = report["counterexamples"].as_array().unwrap();
    assert!(!files.is_empty(), "{report}");
    for file in files {
        sandbox.explore(&format!("replay {} --brief", file.as_str().unwrap())).exits(1);
    }
    report
}

#[test]
fn a_wave_that_is_held_up_is_found_by_an_adversary() {
    let report = caught("--as-printed stalled-wave --claim lemma-7");
    assert_eq!(report["failures"][0]["claim"], "lemma-7");
}

#[test]
fn the_witness_of_a_slice_is_followed_on_to_a_livelock() {
    let report = caught("--as-printed stamp-range --claim lemma-15,silence");
    let claims = Vec::from_iter(report["failures"].as_array().unwrap().iter().map(|f| &f["claim"]));
    assert_eq!(claims, ["lemma-15", "silence"]);
    assert!(number(&report["queries"], "confirmed") > 0, "{report}");
}

#[test]
fn the_result_depends_on_the_seed_and_not_on_the_threads() {
    let run = |options: &str| caught(&format!("--as-printed double-stamp {options}"));
    let alone = run("--threads 1");
    assert_eq!(alone, run("--threads 3"));
    assert_eq!(alone["cases"], alone["failures"][0]["case"]);
    assert_ne!(alone["claims"], run("--seed 2")["claims"]);
}

#[test]
fn a_pass_says_that_it_is_a_sample() {
    let text = explore("hunt --claim lemma-4").exits(0).stdout;
    assert!(text.starts_with("Hunting") && text.contains("They are a sample"), "{text}");
}

#[test]
fn a_hunt_that_is_cut_short_does_not_hold() {
    let report = explore("hunt --time-limit 0 --json").exits(3).json();
    assert_eq!(report["verdict"], "incomplete");
    assert_eq!(report["cut_short"], "the time limit was reached");
}

#[test]
fn senseless_options_are_refused() {
    explore("hunt --claim stabilization").refuses("the hunt does not check stabilization");
    explore("hunt --as-printed far-relay --claim spanning-tree").refuses("does not apply");
    explore("hunt --as-printed nothing").refuses("nothing");
}
