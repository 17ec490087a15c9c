//! What the last passing check of the proof established, and whether that is about these rules.

use kgroup_model::grouping::Switches;
use serde::Deserialize;

use crate::plan::{Identity, legend::Proved};

/// Only `scripts/check-proof.sh` writes it.
pub(crate) const RECORD: &str = include_str!("../proof/proved.json");

#[derive(Deserialize)]
struct Record {
    fingerprint: String,
    claims: Vec<Proved>,
}

/// The proved claims, or why they are not about the rules that were run; `None` if there are none.
pub(crate) fn applying(
    record: &str,
    run: Option<&Identity>,
    printed: Switches,
) -> Option<Result<Vec<Proved>, String>> {
    let Record { fingerprint, claims } = match serde_json::from_str(record) {
        Ok(record) => record,
        Err(why) => return Some(Err(format!("proof/proved.json is damaged ({why})"))),
    };
    (!claims.is_empty()).then(|| match run {
        _ if !printed.is_empty() => Err("it is about the repaired rules, with no switch".into()),
        None => Err("this report is about the rules of an earlier release".into()),
        Some(run) if run.fingerprint != fingerprint => {
            Err(format!("it is about the rules with fingerprint {fingerprint}, and these differ"))
        }
        Some(_) => Ok(claims),
    })
}

#[cfg(test)]
mod tests {
    use kgroup_model::grouping::Switch;
    use kgroup_properties::catalog;

    use super::*;

    #[test]
    fn a_proof_applies_only_to_its_own_rules_with_no_switch() {
        let record = r#"{"fingerprint": "a", "claims": [{"name": "silence", "whole": true, "assumes": []}]}"#;
        let applies = |run: Option<&str>, printed| {
            let run = run.map(|run| Identity { fingerprint: run.into(), claims: String::new() });
            applying(record, run.as_ref(), printed).unwrap().is_ok()
        };
        let none = Switches::default();
        assert!(applies(Some("a"), none));
        assert!(!applies(Some("b"), none) && !applies(None, none));
        assert!(!applies(Some("a"), Switch::PotentialTail.into()));
    }

    #[test]
    fn the_record_names_only_claims_of_the_catalogue() {
        for claim in serde_json::from_str::<Record>(RECORD).unwrap().claims {
            assert!(catalog::find(&claim.name).is_some(), "{}", claim.name);
        }
    }
}
