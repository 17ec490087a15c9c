//! The fingerprint of all the code that can change a result.

use kgroup_harness::output;

/// What reports, checkpoints and the proof's record of commit 3133bbb call their claims.
pub(super) const RELEASED: &str = "d1e58211acb2f04b";
/// The [`digest`] of code that is known to find what that release found. Pin a new one only if an
/// edit leaves the verdict and the counts of every unit of every search as they were.
pub(super) const SAME_AS_RELEASED: &str = include_str!("same-results.txt");

pub(super) fn digest() -> String {
    let crates = [
        kgroup_core::SOURCE,
        kgroup_language::SOURCE,
        kgroup_search::SOURCE,
        kgroup_symbolic::SOURCE,
        kgroup_harness::SOURCE,
        kgroup_rules::SOURCE,
        kgroup_model::SOURCE,
        kgroup_properties::catalog::FINGERPRINT,
        kgroup_sat::SOURCE,
        env!("SOURCE"),
    ];
    output::digest(crates.concat())
}

pub(crate) fn fingerprint() -> String {
    mapped(digest(), SAME_AS_RELEASED)
}

pub(super) fn is_edited() -> bool {
    fingerprint() != RELEASED
}

pub(super) fn mapped(digest: String, pinned: &str) -> String {
    if digest == pinned.trim() { RELEASED.into() } else { digest }
}
