//! The spanning tree and loop composition (Section 3 of the paper).

use super::Claim;

pub(super) const CLAIMS: &[Claim] = &[];
