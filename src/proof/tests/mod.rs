use kgroup_model::grouping::Switch;
use kgroup_properties::catalog;

use super::*;

#[test]
fn a_proof_applies_only_to_its_own_rules_and_claims_with_no_switch_and_a_fair_daemon() {
    let record = r#"{"fingerprint": "a", "catalogue": "c",
        "claims": [{"name": "silence", "whole": true, "assumes": []}]}"#;
    let applies = |run: Option<(&str, &str)>, printed, fairness| {
        let run = run
            .map(|(rules, claims)| Identity { fingerprint: rules.into(), claims: claims.into() });
        applying(record, run.as_ref(), printed, fairness).unwrap().is_ok()
    };
    let (same, none) = (Some(("a", "c")), Switches::default());
    assert!(applies(same, none, Fairness::Weak));
    for other in [Some(("b", "c")), Some(("a", "d")), None] {
        assert!(!applies(other, none, Fairness::Weak), "{other:?}");
    }
    assert!(!applies(same, Switch::PotentialTail.into(), Fairness::Weak));
    assert!(!applies(same, none, Fairness::None));
}

#[test]
fn the_record_names_only_claims_of_the_catalogue() {
    for claim in serde_json::from_str::<Record>(RECORD).unwrap().claims {
        assert!(catalog::find(&claim.name).is_some(), "{}", claim.name);
    }
}
