//! What the last passing check of the proof established, and whether that is about these rules.

use kgroup_model::{Fairness, grouping::Switches};
use serde::Deserialize;

use crate::plan::{Identity, wording::Proved};

/// Only `scripts/check-proof.sh` writes it.
pub(crate) const RECORD: &str = include_str!("../proof/proved.json");

#[derive(Deserialize)]
struct Record {
    fingerprint: String,
    /// The fingerprint of the claims as Rust checks them.
    #[serde(default)]
    catalogue: String,
    claims: Vec<Proved>,
}

/// The proved claims, or why they are not about the rules that were run; `None` if there are none.
pub(crate) fn applying(
    record: &str,
    run: Option<&Identity>,
    printed: Switches,
    fairness: Fairness,
) -> Option<Result<Vec<Proved>, String>> {
    let Record { fingerprint, catalogue, claims } = match serde_json::from_str(record) {
        Ok(record) => record,
        Err(why) => return Some(Err(format!("proof/proved.json is damaged ({why})"))),
    };
    (!claims.is_empty()).then(|| match run {
        _ if !printed.is_empty() => Err("it is about the repaired rules, with no switch".into()),
        _ if fairness != Fairness::Weak => Err("it assumes weak fairness".into()),
        None => Err("this report is about the rules of an earlier release".into()),
        Some(run) if run.fingerprint != fingerprint => {
            Err(format!("it is about the rules with fingerprint {fingerprint}, and these differ"))
        }
        Some(run) if run.claims != catalogue => {
            Err("the code of the claims has changed since it was checked".into())
        }
        Some(_) => Ok(claims),
    })
}

#[cfg(test)]
mod tests;
