//! Reports and checkpoints of format version 1, which carry no fingerprint.

mod plan;

use kgroup_model::grouping::{Switch, Switches};
use serde_json::{Value as Json, json};

use crate::{
    check::{Earlier, Request, Scope},
    legend::fingerprint,
    output,
};

/// What [`rules_now`] gives while the tree, Init, E and Merge are those that wrote version 1. If a
/// change to the rules alters it, pin the new value only if those four still do what they did.
const UNEDITED: &str = "61d40b4d0cadbc69";

fn rules_now() -> String {
    let all = Switch::ALL.iter().copied().collect();
    output::digest(fingerprint(Switches::default()) + &fingerprint(all))
}

/// The digest of a plan, as version 1 has it.
pub(crate) fn digest(request: &Request, rows: &[(&Scope, u64)]) -> String {
    const KEYS: &str = "algorithm modulus n from k deep claims parts as_printed daemon fairness \
        engine skip_rounds seed given";
    let request = json!(request);
    let request: Json = KEYS.split(' ').map(|key| (key, request[key].clone())).collect();
    output::digest(json!([request, rows]).to_string())
}

/// What was planned for `request` then, and which of it still stands.
pub(crate) fn earlier(request: &Request) -> Earlier {
    let mut request = request.clone();
    if request.as_printed.iter().count() == Switch::ALL.len() {
        request.as_printed =
            request.as_printed.iter().filter(|&s| s != Switch::StalledWave).collect();
    }
    let rows = plan::rows(&request);
    let plan = digest(&request, &Vec::from_iter(rows.iter().map(|(scope, units)| (scope, *units))));
    let is_edited = rules_now() != UNEDITED;
    let judged = |(scope, units): (Scope, u64)| {
        let void = if is_edited { Some("the rules have been edited since") } else { void(&scope) };
        (scope, units, void)
    };
    Earlier { plan, rows: rows.into_iter().map(judged).collect() }
}

/// Why the results of a row do not stand even under the unedited rules.
fn void(row: &Scope) -> Option<&'static str> {
    let judges = |claim: &str| row.claims.iter().any(|name| name == claim);
    let bound = Some("a bound that they were judged against has changed");
    match (row.part.split('/').next()?, row.schedules.is_sampled()) {
        ("sampled" | "clean-schedules" | "corruptions" | "waves", _) => {
            Some("they ran the loop with the paper's priorities (stalled-wave)")
        }
        ("layers", true) if judges("lemma-12") || judges("lemma-17") => bound,
        ("iterations", _) if judges("lemma-22") => bound,
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_rules_are_those_under_which_old_units_stand() {
        assert_eq!(super::rules_now(), super::UNEDITED);
    }
}
