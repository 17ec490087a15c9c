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
