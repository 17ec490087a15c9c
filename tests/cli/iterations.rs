//! The parts `iterations` and `layers`.

use serde_json::Value as Json;

use crate::{Sandbox, explore};

fn line<'a>(report: &'a Json, claim: &str) -> &'a Json {
    report["claims"].as_array().unwrap().iter().find(|line| line["name"] == claim).unwrap()
}

#[test]
fn every_outline_up_to_four_processes_is_counted_and_no_stamp_is_possible() {
    let report = explore("--n 4 --part iterations --json").exits(0).json();
    assert_eq!(line(&report, "lemma-22")["premise_met"], 5978);
    assert_eq!(line(&report, "lemma-14")["verdict"], "premise-unmet");
}

#[test]
fn the_repaired_layers_converge() {
    let report = explore("--n 3 --part layers --json").exits(0).json();
    for claim in ["layering", "lemma-12", "lemma-17", "unique-result"] {
        assert_eq!(line(&report, claim)["verdict"], "holds", "{claim}");
    }
}

#[test]
fn each_printed_rule_breaks_its_claim_with_a_file_that_replays() {
    for (switch, options, claim) in [
        ("bottom-distance", "--n 2 --part layers", "lemma-17"),
        ("stale-entry", "--n 2 --part layers", "lemma-12"),
        ("disconnected-group", "--n 4 --part iterations", "lemma-21"),
        ("potential-tail", "--n 2 --part iterations", "potential"),
        ("stamp-typo", "--n 5 --k 2 --part iterations", "lemma-20"),
        ("own-group-saturation", "--n 6 --from 6 --k 2 --part iterations", "potential"),
    ] {
        let sandbox = Sandbox::new();
        let command = format!("{options} --as-printed {switch} --claim {claim} --json");
        let report = sandbox.explore(&command).exits(1).json();
        assert_eq!(line(&report, claim)["verdict"], "violated", "{switch}");
        let file = report["counterexamples"][0].as_str().unwrap();
        sandbox.explore(&format!("replay {file}")).exits(1);
        sandbox.explore(&format!("replay {file} --repaired")).exits(0);
    }
}
