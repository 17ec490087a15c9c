//! `explore errata`, run outside the checkout.

use kgroup::model::grouping::Switch;

use crate::{Sandbox, explore};

#[test]
fn every_switch_has_a_witness_that_fails_as_printed_and_holds_repaired() {
    let report = explore("errata --json").exits(0).json();
    let errata = report["errata"].as_array().unwrap();
    assert_eq!(errata.len(), Switch::ALL.len());
    for switch in Switch::ALL {
        let erratum = errata.iter().find(|erratum| erratum["name"] == switch.name());
        let witness = &erratum.unwrap_or_else(|| panic!("{switch} has no erratum"))["witnesses"][0];
        assert_eq!(witness["fails_as_printed"], true, "{witness}");
        assert_eq!(witness["holds_repaired"], true, "{witness}");
    }
}

#[test]
fn the_costliest_defects_come_first() {
    let report = explore("errata large-k-rounds busy-wave stamp-range --json").exits(0).json();
    let errata = report["errata"].as_array().unwrap();
    let costs = Vec::from_iter(errata.iter().map(|erratum| &erratum["cost"]));
    assert_eq!(costs, ["false-theorem", "false-lemma", "clarification"]);
    let first = errata[0]["witnesses"][0]["as_printed"].as_str().unwrap();
    assert!(first.contains("repeats for ever"), "{first}");
}

/// The network on which `far-relay` resets for ever. No search has come upon it.
const FAR_RELAY: &str = "KOC?ZG?RIDAK\n";

#[test]
fn every_defect_is_found_by_a_command_that_finds_nothing_once_it_is_repaired() {
    let sandbox = Sandbox::new();
    sandbox.write("far.g6", FAR_RELAY);
    for switch in Switch::ALL {
        let command = match switch.name() {
            // The tests of `fuzz` find these, and check how far they shrink.
            "disconnected-group"
            | "bottom-distance"
            | "stamp-typo"
            | "stale-entry"
            | "double-stamp"
            | "stamp-range"
            | "own-group-saturation" => continue,
            // These need a constructed start, so only their witnesses show them.
            "starved-distance" | "border-chain" => continue,
            "potential-tail" => "fuzz --claim potential --cases 2000",
            "init-rounds" => "fuzz --claim lemma-12 --k 2 --cases 2000",
            "far-relay" => "--graph far.g6 --k 3 --part sampled --claim silence",
            "large-k-rounds" => "--family path --n 2 --k 62 --part sampled --claim round-bound",
            "busy-wave" => "--n 2 --part waves --claim lemma-5",
            "starved-wave" => "--family path --n 4 --part waves --claim theorem-1",
            "stalled-wave" => {
                "worst --family path --n 12 --k 6 --claim lemma-7 --measure rounds --start clean --runs 0"
            }
            other => panic!("no command finds {other}"),
        };
        sandbox.explore(command).exits(0);
        sandbox.explore(&format!("{command} --as-printed {switch}")).exits(1);
    }
}

#[test]
fn the_witnesses_can_be_written_out_and_replayed() {
    let sandbox = Sandbox::new();
    let text = sandbox.explore("errata --out w").exits(0).stdout;
    assert!(text.contains("legitimacy fails: group") && !text.contains("UNEXPECTED"), "{text}");
    sandbox.explore("replay w/stamp-typo-silence.json --brief").exits(1);
}

#[test]
fn one_erratum_can_be_chosen() {
    let report = explore("errata far-relay --json").exits(0).json();
    assert_eq!(report["errata"].as_array().unwrap().len(), 1);
    assert_eq!(report["errata"][0]["name"], "far-relay");
}

#[test]
fn a_replay_says_which_statement_of_the_claim_it_judges() {
    let sandbox = Sandbox::new();
    sandbox.explore("errata init-rounds double-stamp --out w").exits(0);
    let text = sandbox.explore("replay w/init-rounds-lemma-12.json").exits(1).stdout;
    assert!(text.contains("(Lemma 12), as repaired:"), "{text}");
    assert!(text.contains("as printed (init-rounds): the bound is 6(k + 2) rounds"), "{text}");
    let text = sandbox.explore("replay w/double-stamp-lemma-20.json").exits(1).stdout;
    assert!(text.contains("(Lemma 20): After"), "{text}");
}

#[test]
fn the_rules_are_printed_as_repaired_or_as_in_the_paper() {
    let repaired = explore("rules").exits(0).stdout;
    assert!(["L16", "I1", "M13"].iter().all(|label| repaired.contains(label)), "{repaired}");
    assert_ne!(explore("rules --as-printed stamp-typo").exits(0).stdout, repaired);
}

#[test]
fn a_replay_says_what_the_defect_is() {
    let sandbox = Sandbox::new();
    sandbox.explore("errata stamp-typo --out w").exits(0);
    let text = sandbox.explore("replay w/stamp-typo-silence.json").exits(1).stdout;
    assert!(text.contains("The defect stamp-typo: StampOK takes both"), "{text}");
}
