//! The classic algorithms.

use super::{Claim, Name, claim};

pub(super) const CLAIMS: &[Claim] = &[claim(
    Name::Stabilization,
    "not in the paper; for --algorithm",
    "Every execution of a classic algorithm reaches a legitimate configuration and stays legitimate.",
    "all-starts",
)];
