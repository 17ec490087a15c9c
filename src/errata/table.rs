//! The defects of the paper, one for each switch, and their witnesses.

use std::sync::LazyLock;

use kgroup_model::grouping::Switch;
use serde::{Deserialize, Serialize};

use super::series::Series;

/// The costliest first.
pub(super) static ERRATA: LazyLock<Vec<Erratum>> =
    LazyLock::new(|| serde_json::from_str(include_str!("defects.json")).expect("a fixed table"));

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Erratum {
    pub(super) name: Switch,
    /// Where it lies: a `gap` in the algorithm, a `misprint`, a `loose-end` that is read literally,
    /// or in a statement or its `proof`.
    kind: String,
    pub(super) cost: Cost,
    pub(super) as_printed: String,
    pub(super) repair: String,
    /// For a defect in a bound on rounds.
    #[serde(skip_serializing)]
    pub(super) series: Option<Series>,
}

/// What a defect costs the paper.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Cost {
    FalseTheorem,
    FalseLemma,
    Clarification,
}

/// The name and the text of a regression file.
pub(super) type Witness = (&'static str, &'static str);

/// Those that are named after the defect.
pub(super) fn witnesses(defect: Switch) -> impl Iterator<Item = Witness> {
    let is_own = move |file: &str| file.trim_start_matches("printed-").starts_with(defect.name());
    WITNESSES.iter().copied().filter(move |(file, _)| is_own(file))
}

macro_rules! built_in {
    ($($file:literal,)+) => { &[$(($file, include_str!(concat!("../../regressions/", $file)))),+] };
}

const WITNESSES: &[Witness] = built_in![
    "disconnected-group-legitimacy.json",
    "disconnected-group-lemma-16.json",
    "printed-disconnected-group-legitimacy.json",
    "far-relay-silence.json",
    "printed-far-relay-silence.json",
    "stamp-range-silence.json",
    "stamp-range-lemma-20.json",
    "printed-stamp-range-silence.json",
    "stalled-wave-lemma-7.json",
    "starved-wave-theorem-1.json",
    "starved-distance-lemma-12.json",
    "border-chain-lemma-17.json",
    "busy-wave-lemma-5.json",
    "double-stamp-lemma-20.json",
    "init-rounds-lemma-12.json",
    "own-group-saturation-potential.json",
    "potential-tail-potential.json",
    "stamp-typo-silence.json",
    "bottom-distance-silence.json",
    "bottom-distance-legitimacy.json",
    "stale-entry-silence.json",
    "large-k-rounds-round-bound.json",
];
