//! Keeps the shortcuts of `layers` and `iterations` away from rules that they were not made for.
//!
//! Those parts share one search among cases that are alike for these formulas, and list the
//! partitions that this E accepts without asking it. Their tests compare each shortcut with the
//! plain way. For a rule whose digest is not here, they go the plain way.

use std::{ops::Range, sync::LazyLock};

use kgroup_model::grouping::MERGE;
use kgroup_rules::{PROGRAM, Rule};

/// Replace a digest only once the tests of both parts pass with it.
pub(super) const SUITED: &[u32] = &[
    708071468, 3561793476, 4104911116, 1999386380, 3844075122, 2468892585, 3705172408, 1244008693,
    3977648438, 3074160299, 1871290697, 1191681167, 3388112874, 3254006432, 2432879498, 2380539939,
    1514663142, 1817636972, 2497146658, 1628426222, 974637679, 2999068800, 2782060735, 922824031,
    221081325, 1883058605, 3112199424, 3607897638, 2490750908, 3239568895, 1586211054, 3467297472,
];

static IS_SUITED: LazyLock<Vec<bool>> =
    LazyLock::new(|| PROGRAM.rules().map(|rule| SUITED.contains(&Rule::digest(rule))).collect());

/// Whether the shortcuts suit these actions.
pub(super) fn suit(actions: Range<usize>) -> bool {
    IS_SUITED[actions].iter().all(|&suited| suited)
}

/// Whether they suit E: no conjunct is new or changed, and none is gone.
pub(super) fn suit_error() -> bool {
    const CONJUNCTS: usize = 10;
    PROGRAM.error.len() == CONJUNCTS && suit(MERGE.end..IS_SUITED.len())
}

/// Whether they suit every rule of Init, Merge and E.
pub(super) fn suit_all() -> bool {
    IS_SUITED.len() == SUITED.len() && suit(0..IS_SUITED.len())
}
