//! Where executions begin.

use super::index::{CAPACITY, Index};
use crate::{numbers::Local, outcome::Limit, task::Task};

/// The starts, over numbered local states.
#[derive(Hash)]
pub(crate) enum Origins {
    /// Each process starts in any state below its bound.
    Product(Vec<u32>),
    /// Whole configurations, end to end.
    List(Vec<Local>),
}

impl Task<'_> {
    pub(crate) fn start_count(&self) -> u64 {
        match self.origins {
            Origins::Product(sizes) => sizes.iter().fold(1, |all, &n| all.saturating_mul(n.into())),
            Origins::List(locals) => (locals.len() / self.network.n()) as u64,
        }
    }

    /// How many starts there are, if they are a product that is small enough to rank.
    pub(crate) fn rankable(&self) -> Option<u64> {
        let Origins::Product(_) = self.origins else { return None };
        Some(self.start_count()).filter(|count| (1..=CAPACITY).contains(count))
    }

    /// It ranks the starts if `bytes` for each are affordable. Hashing costs more a node, but a
    /// premise or an early violation may leave it few nodes.
    pub(crate) fn new_index(&self, bytes: usize) -> Index {
        let fits = |count: u64| {
            self.options.afford((count as usize).saturating_mul(bytes)) != Err(Limit::Memory)
        };
        match self.origins {
            Origins::Product(sizes) if self.rankable().is_some_and(fits) => Index::new(sizes),
            _ => Index::new(&vec![0; self.network.n()]),
        }
    }
}
