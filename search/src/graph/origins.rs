//! Where executions begin.

use super::index::CAPACITY;
use crate::numbers::Local;

/// The starts, over numbered local states.
#[derive(Hash)]
pub(crate) enum Origins {
    /// Each process starts in any state below its bound.
    Product(Vec<u32>),
    /// Whole configurations, end to end.
    List(Vec<Local>),
}

impl Origins {
    /// The size of a product that is small enough to rank.
    pub(crate) fn rankable(&self) -> Option<u64> {
        let Self::Product(sizes) = self else { return None };
        Some(product(sizes)).filter(|count| (1..=CAPACITY).contains(count))
    }
}

pub(super) fn product(sizes: &[u32]) -> u64 {
    sizes.iter().fold(1, |count, &size| count.saturating_mul(size.into()))
}
