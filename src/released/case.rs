//! What a file of version 1 leaves unsaid: the repairs made since, and the bound on rounds.
//!
//! The formulas are those of the release that wrote such files. They must never change.

use kgroup_model::grouping::Switch;

use crate::{case::Case, params};

/// The same execution and claim, as version 2 states them.
pub(super) fn migrate(mut case: Case) -> Case {
    // If it names no algorithm, building it will say so.
    let Ok(mut spec) = params::typed(&case.algorithm) else { return case };
    case.round_limit = round_limit(&case, &spec);
    let has_loop = ["k-grouping", "waves", "spinning-waves"].contains(&spec.name.as_str());
    let implied = [
        (Switch::StalledWave, has_loop),
        (Switch::BorderChain, spec.k.is_some()),
        (Switch::StarvedDistance, spec.k.is_some()),
    ];
    let implied = implied.into_iter().filter_map(|(switch, applies)| applies.then_some(switch));
    spec.as_printed = spec.as_printed.iter().chain(implied).collect();
    Case { algorithm: spec.into(), ..case }
}

fn round_limit(case: &Case, spec: &kgroup_properties::Spec) -> Option<u64> {
    let (n, k) = (case.network.n() as u64, u64::from(spec.k.unwrap_or(1).max(1)));
    let d = || u64::from(case.network.diameter());
    let printed = |switch| spec.as_printed.contains(switch);
    let toy = |moves: u64| {
        let (d, base) = (d(), moves * (d() + 1));
        let s = if printed(Switch::BusyWave) { 3 * d } else { base + 1 };
        Some(match case.claim() {
            "lemma-1" => 6 * d + 3 + s,
            "lemma-2" => 3 * d,
            "lemma-3" | "lemma-4" => 2,
            "lemma-5" => 2 * d + 2 + s,
            "lemma-6" => d + 1 + s,
            "lemma-7" => 4 * d + s,
            "lemma-9" => 2 * d + 6,
            "lemma-10" => 7 * d + 6 + s,
            "lemma-11" => base + 2 * (4 * d + 3 + s),
            "theorem-1" => 3 * n + 2 * d + 3 + base + 4 * (4 * d + 3 + s),
            _ => return None,
        })
    };
    Some(match (spec.name.as_str(), case.claim()) {
        ("waves", _) => toy(spec.modulus.unwrap_or(2).saturating_sub(1).into())?,
        ("spinning-waves", _) => toy(1)?,
        ("election", "spanning-tree") => 3 * n + d(),
        ("depth", "spanning-tree") => d() + 2,
        (_, "spanning-tree") => 3 * n + 2 * d() + 2,
        ("init", "lemma-12") if printed(Switch::InitRounds) => 6 * (k + 2),
        ("init", "lemma-12") => 6 * (d() + k + 1),
        ("merge", "lemma-17") => 20 * (k + 1),
        (_, "round-bound") if printed(Switch::LargeKRounds) => 40 * (2 * n + (n + k) * d() / k),
        (_, "round-bound") => 40 * (n + (n + k).saturating_mul(d() + k) / k),
        _ => return None,
    })
}
