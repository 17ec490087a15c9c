//! Edited rules: `cargo test --features mutants --test mutants`.

use std::process::Command;

use kgroup_rules::{FILE, PROGRAM, Program, lower};
use kgroup_sat::same_move::{groupings_agree, trees_agree};
use serde_json::Value as Json;

#[test]
fn the_hunt_finds_a_merge_distance_that_takes_the_wrong_way() {
    // The first keeps to the own group, where it should also pass through the target.
    for mutant in ["MergeDist/drop/1", "MergeDist/set/4"] {
        let out = tempfile::tempdir().unwrap();
        let mut hunt = Command::new(env!("CARGO_BIN_EXE_mutants"));
        hunt.env("KGROUP_MUTANT", mutant).args(["hunt", "--json", "--out"]).arg(out.path());
        let output = hunt.output().unwrap();
        let report: Json = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(output.status.code(), Some(1), "{mutant}: {report}");
        assert_eq!(report["failures"][0]["claim"], "mergeD-meaning", "{mutant}");
    }
}

#[test]
fn the_sample_has_every_kind_of_mistake() {
    let mut list = Command::new(env!("CARGO_BIN_EXE_mutants"));
    let output = list.args(["--list", "--out", "unused"]).output().unwrap();
    let listed = String::from_utf8(output.stdout).unwrap();
    assert!(listed.starts_with("420 of "), "{}", String::from_utf8_lossy(&output.stderr));
    for kind in ["drop", "constant", "comparison", "extreme", "variable", "set", "priority"] {
        assert!(listed.contains(&format!("/{kind}/")), "{kind}");
    }
}

#[test]
fn the_solver_tells_an_edit_that_changes_no_move_from_one_that_does() {
    for (old, new, agreement) in [
        ("Dist(v, u) ≠ ⊥ ∧ Dist(v, u) ≤", "Dist(v, u) ≤", [true, true]),
        ("Dist(v, u) ≤ k + 1", "Dist(v, u) ≤ k", [true, false]),
        ("sD(v, u) == k + 1", "sD(v, u) == k", [true, false]),
        (" ∧ ¬v.merging[u]", "", [true, false]),
        ("BestLeader(v) < v.leader", "¬(v.leader ≤ BestLeader(v))", [true, true]),
        ("BestLeader(v) < v.leader", "BestLeader(v) ≤ v.leader", [false, true]),
    ] {
        assert!(FILE.text().contains(old), "{old}");
        let text = FILE.text().replace(old, new);
        let file = kgroup_language::Program::parse("edited", text.as_bytes()).unwrap();
        let both = [&*PROGRAM, &Program::of(&lower(&file).unwrap())];
        assert_eq!([trees_agree(both), groupings_agree(both)], agreement.map(Ok), "{new}");
    }
}
