//! How a search of k-grouping is put into words, and what its results are about.

use std::sync::LazyLock;

use kgroup_model::grouping::Switch;
use kgroup_properties::{catalog, catalog::Name, classics};

use crate::plan::wording::{ClaimText, Gap, PartNote, Wording};
use crate::{errata, params::Params, plan::Identity, plan::Request, proof};

const THEOREM: &str = "On any network of diameter D and from any start, the algorithm falls silent in a \
    minimal k-grouping within O(nD/k + n + k) rounds, if no enabled process waits for ever";

/// What each part of the search covers.
#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields, bound(deserialize = "'de: 'static"))]
struct Parts {
    part_notes: Vec<PartNote>,
    gaps: Vec<Gap>,
}

static PARTS: LazyLock<Parts> =
    LazyLock::new(|| serde_json::from_str(include_str!("wording.json")).expect("it is tested"));

pub(crate) fn claim(known: &catalog::Claim, corrected: &[&str]) -> ClaimText {
    let catalog::Claim { name, source, statement, checked_by, made_of, .. } = *known;
    let topic = match (checked_by, source) {
        ("tree", _) => "The spanning tree",
        ("waves", _) => "The loop",
        (_, "Theorem 2") => "The whole algorithm",
        _ if name == classics::CLAIM => "",
        _ => "Init, E and Merge",
    };
    let pieces: &[&str] = match name {
        _ if name == Name::SpanningTree => &["tree/election", "tree/depth"],
        _ if name == Name::Lemma12 => &["layers", "sat"],
        _ => &[],
    };
    let corrected = corrected.iter().any(|piece| catalog::includes(name, piece));
    let name = name.into();
    ClaimText { name, source, statement, checked_by, made_of, topic, corrected, pieces }
}

/// `identity` is that of the report, which has none if it is of format version 1.
pub(crate) fn wording(request: &Request, identity: Option<&Identity>) -> Wording {
    let printed = request.as_printed();
    let repairs = || Switch::ALL.iter().filter(|&&switch| !printed.contains(switch));
    let corrected = Vec::from_iter(repairs().flat_map(|&switch| errata::restates(switch)).copied());
    let own = catalog::ALL.iter().filter(|claim| claim.name != classics::CLAIM);
    let claims = own.map(|known| claim(known, &corrected)).collect();
    let undone = if printed.is_empty() { "" } else { " but for the switches named above" };
    let rules = match identity {
        Some(Identity { fingerprint, .. }) => format!(
            "the paper's, repaired{undone} (fingerprint {fingerprint}). `explore errata` says what \
             was changed and why; a claim marked * was corrected too."
        ),
        None => format!(
            "those of an earlier release, repaired{undone}. Its loop had the paper's priorities \
             (stalled-wave) and its claims had other bounds, so this says nothing of today's rules."
        ),
    };
    let proof = proof::applying(proof::RECORD, identity, printed, request.fairness);
    let advice = "`explore hunt` attacks larger graphs.";
    Wording {
        rules,
        claims,
        part_notes: &PARTS.part_notes,
        gaps: &PARTS.gaps,
        proof,
        theorem: THEOREM,
        advice,
        whole_space: "clean-schedules",
        has_rare_premises: true,
        ..Wording::default()
    }
}

#[cfg(test)]
mod tests;
