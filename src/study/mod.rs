//! What a study of k-grouping sets against the paper's bounds.

mod figures;
mod growth;
mod optimum;
#[cfg(test)]
mod tests;

pub(crate) use figures::{FIGURES, digest};
pub(crate) use growth::{Growth, TOLERATED_RISE};
pub(crate) use optimum::fewest_groups;
