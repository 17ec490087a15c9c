//! Regression files, reports and checkpoints of earlier releases. Those of format version 1 carry no
//! fingerprint.

mod case;
mod classics;
mod code;
mod plan;

pub(crate) use classics::fingerprint as classics;
pub(crate) use code::fingerprint as code;

use kgroup_harness::protocol::Past;
use kgroup_model::{grouping::Switch, grouping::Switches, rules::fingerprint};
use kgroup_properties::grouping::WHOLE;
use serde_json::{Value as Json, json};

use crate::plan::{Earlier, Request, Scope};
use crate::{output, params::Params};

/// What [`rules_now`] gives for the rules that [`void`] was written for. After a change to the rules,
/// pin the new value only once `void` names every row that the change bears on.
const UNEDITED: &str = "c89cde5b526caed5";
/// Likewise for the classics.
const UNEDITED_CLASSICS: &str = "7cbeb6bf5c46d0e4";
/// How many of [`Switch::ALL`] there were.
const SWITCHES: usize = 13;

pub(crate) const PAST: Past =
    Past { added_claims: &["mergeD-meaning"], migrate: case::migrate, digest, earlier };

fn rules_now() -> String {
    let all = Switch::ALL.iter().copied().collect();
    output::digest(fingerprint(Switches::default()) + &fingerprint(all))
}

/// The digest of a plan, as version 1 has it.
fn digest(request: &Request, rows: &[(&Scope, u64)]) -> String {
    const KEYS: &str = "algorithm modulus n from k deep claims parts as_printed daemon fairness \
        engine skip_rounds seed given";
    let request = json!(request);
    let request: Json = KEYS.split(' ').map(|key| (key, request[key].clone())).collect();
    output::digest(json!([request, rows]).to_string())
}

/// What was planned for `request` then, and which of it still stands.
fn earlier(request: &Request) -> Earlier {
    let mut request = request.clone();
    if request.as_printed().iter().count() == Switch::ALL.len() {
        let known: Switches = Switch::ALL[..SWITCHES].iter().copied().collect();
        request.params.insert(crate::params::AS_PRINTED.into(), json!(known));
    }
    let rows = plan::rows(&request);
    let plan = digest(&request, &Vec::from_iter(rows.iter().map(|(scope, units)| (scope, *units))));
    let is_edited = code::is_edited()
        || match request.algorithm.as_str() {
            WHOLE => rules_now() != UNEDITED,
            _ => classics() != UNEDITED_CLASSICS,
        };
    let edited = is_edited.then_some("the rules or the code have been edited since");
    let judged = |(scope, units): (Scope, u64)| (scope.clone(), units, edited.or(void(&scope)));
    Earlier { version: 1, plan, rows: rows.into_iter().map(judged).collect() }
}

/// Why the results of a row do not stand even under the unedited rules.
fn void(row: &Scope) -> Option<&'static str> {
    match row.part.as_str() {
        "all-starts" | "sat/init" | "sat/error-free" => None,
        "layers/height" | "layers/init-group" => None,
        part if part.starts_with("tree/") => None,
        part if ["layers", "iterations", "sat"].iter().any(|stem| part.starts_with(stem)) => {
            Some("I1 and M1 have been repaired since (starved-distance, border-chain)")
        }
        _ => Some("they ran the loop with the paper's priorities (stalled-wave)"),
    }
}

#[cfg(test)]
mod tests;
