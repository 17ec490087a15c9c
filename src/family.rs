//! Named families of graphs.

use kgroup_model::Network;

use crate::error::Result;

/// A graph for every size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Family {
    Path,
    Ring,
    Star,
    Clique,
}

impl Family {
    /// The member with `n` processes. The same `seed` gives the same graph.
    pub(crate) fn network(self, n: usize, _seed: u64) -> Result<Network> {
        let edges: Vec<_> = match self {
            Self::Path => (1..n).map(|p| (p - 1, p)).collect(),
            Self::Ring => (0..n).map(|p| (p, (p + 1) % n)).collect(),
            Self::Star => (1..n).map(|p| (0, p)).collect(),
            Self::Clique => (0..n).flat_map(|p| (0..p).map(move |q| (q, p))).collect(),
        };
        Ok(Network::new(n, edges)?)
    }
}
