//! What is tried, and in which order. It is fixed in work, so the seed alone decides the result.

use kgroup_harness::Result;
use kgroup_properties::{Property, Subject, tree};

use super::{adversaries, follow, runs, slices, trial::Trial};
use crate::fuzzer::{self, any_rules};

/// One way of attacking the rules.
#[derive(Clone, Copy)]
pub(super) enum Means {
    Fuzz,
    Tree,
    Waves,
    Drift,
    Large,
    Adversaries,
    Slices,
}

/// For each means, in five passes: the most processes, and the cases. Most faults show in any
/// small case, so each pass tries every means, and the early passes are by far the cheapest.
const PASSES: [(Means, [(usize, u64); 5]); 7] = [
    (Means::Fuzz, [(6, 500), (9, 2_500), (12, 6_000), (14, 8_000), (16, 10_000)]),
    (Means::Tree, [(6, 1_500), (10, 6_000), (16, 10_000), (24, 8_000), (48, 4_000)]),
    (Means::Waves, [(5, 800), (8, 4_000), (12, 8_000), (14, 10_000), (16, 10_000)]),
    (Means::Drift, [(8, 200), (11, 1_000), (14, 3_000), (16, 4_000), (16, 6_000)]),
    (Means::Large, [(12, 40), (16, 200), (24, 150), (40, 100), (64, 60)]),
    (Means::Adversaries, [(6, 10), (12, 20), (14, 40), (16, 40), (24, 20)]),
    (Means::Slices, [(7, 56), (9, 312), (13, 156), (13, 312), (16, 78)]),
];

/// Some cases of one means.
pub(super) struct Step {
    pub(super) means: Means,
    /// The most processes.
    pub(super) n: usize,
    pub(super) cases: u64,
    /// How many cases of this means come before.
    pub(super) first_turn: u64,
}

pub(super) fn steps() -> Vec<Step> {
    let pass = |pass: usize| {
        PASSES.map(|(means, sizes)| {
            let ((n, cases), before) = (sizes[pass], &sizes[..pass]);
            Step { means, n, cases, first_turn: before.iter().map(|size| size.1).sum() }
        })
    };
    (0..PASSES[0].1.len()).flat_map(pass).collect()
}

impl Means {
    pub(super) const ALL: [Self; 7] = [
        Self::Fuzz,
        Self::Tree,
        Self::Waves,
        Self::Drift,
        Self::Large,
        Self::Adversaries,
        Self::Slices,
    ];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Fuzz => "fuzz",
            Self::Tree => "tree",
            Self::Waves => "waves",
            Self::Drift => "drift",
            Self::Large => "large",
            Self::Adversaries => "adversaries",
            Self::Slices => "slices",
        }
    }

    /// The claims that it can show to be false.
    pub(super) fn claims(self) -> Vec<&'static str> {
        let of_merge = || any_rules().merge().properties().iter().map(Property::name).collect();
        let of_init = || any_rules().init().properties().iter().map(Property::name).collect();
        match self {
            Self::Fuzz => fuzzer::claims(),
            Self::Tree => vec![tree::CLAIM],
            Self::Waves => runs::wave_claims(),
            Self::Drift => of_merge(),
            Self::Large => runs::OF_WHOLE_RUNS.into(),
            Self::Adversaries => adversaries::CLAIMS.into(),
            Self::Slices => [of_init(), of_merge(), follow::CLAIMS.to_vec()].concat(),
        }
    }

    /// The cases that one thread takes at a time.
    pub(super) fn chunk(self) -> u64 {
        match self {
            Self::Tree | Self::Waves => 128,
            Self::Fuzz | Self::Drift => 32,
            Self::Large | Self::Adversaries | Self::Slices => 1,
        }
    }

    /// Runs one case on at most `n` processes, and says how many it had.
    pub(super) fn attack(self, trial: &mut Trial, n: usize) -> Result<usize> {
        match self {
            Self::Fuzz => Ok(runs::fuzz(trial, n)),
            Self::Tree => runs::tree(trial, n),
            Self::Waves => runs::waves(trial, n),
            Self::Drift => runs::drift(trial, n),
            Self::Large => runs::large(trial, n),
            Self::Adversaries => adversaries::attack(trial, n),
            Self::Slices => slices::attack(trial, n),
        }
    }
}
