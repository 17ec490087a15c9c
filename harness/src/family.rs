//! Named families of graphs.

use std::fmt;

use clap::ValueEnum;
use kgroup_core::{Network, NetworkError, derive_seed, families, families::joined, seeded};
use kgroup_formats::limits::{MAX_EDGES, MAX_NODES};

use crate::{Limits, Result, bail};

/// While a network is built, each edge is in a list, and twice in the network.
const BYTES_PER_EDGE: u64 = 48;

/// A connected graph for every size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Family {
    Path,
    Ring,
    Star,
    Clique,
    /// As square as possible, numbered row by row; the last row may be short
    Grid,
    /// Drawn evenly from all labelled trees
    Tree,
    /// A random tree and about n more random links
    Random,
    /// Random points in a square, linked within a radius just large enough to connect them
    UnitDisk,
    /// Preferential attachment, two links for each newcomer
    ScaleFree,
}

impl Family {
    /// Fails if there is no member with `n` processes, or it is too large to build.
    pub fn check_size(self, n: usize) -> Result<()> {
        let name = format_args!("the {self} of size {n}");
        if n < 2 {
            Err(NetworkError::TooSmall(n))?;
        } else if n > MAX_NODES || self == Self::Clique && n * (n - 1) / 2 > MAX_EDGES {
            bail!("{name} is past the limits of {MAX_NODES} nodes, {MAX_EDGES} edges");
        }
        let edges = if self == Self::Clique { n * (n - 1) / 2 } else { n - 1 };
        Limits::require_room(name, edges as u64 * BYTES_PER_EDGE)
    }

    /// The member with `n` processes. The same `seed` gives the same graph.
    pub fn network(self, n: usize, seed: u64) -> Result<Network> {
        self.check_size(n)?;
        let rng = &mut seeded(derive_seed(seed, &[n as u64]));
        Ok(match self {
            Self::Path => joined(n, &mut (1..n).map(|p| (p - 1, p))),
            Self::Ring => joined(n, &mut (0..n).map(|p| (p, (p + 1) % n))),
            Self::Star => joined(n, &mut (1..n).map(|p| (0, p))),
            Self::Clique => joined(n, &mut (0..n).flat_map(|p| (0..p).map(move |q| (q, p)))),
            Self::Grid => families::grid(n),
            Self::Tree => families::tree(n, rng),
            Self::Random => families::random(n, rng),
            Self::UnitDisk => families::unit_disk(n, rng),
            Self::ScaleFree => families::scale_free(n, rng),
        })
    }

    /// Whether `network` is this ring or path, in the order of [`Network::along`].
    pub(crate) fn is_along(self, network: &Network) -> bool {
        let order = network.along();
        let has = |(p, q): (usize, usize)| network.adjacent(order[p], order[q]);
        let own = self.network(network.n(), 0);
        own.is_ok_and(|own| own.edges().count() == network.edges().count() && own.edges().all(has))
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&value_name(self))
    }
}

/// How identifiers are dealt to the processes of a family's graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Order {
    /// As the family numbers them: along a path or ring, row by row in a grid
    Built,
    /// At random
    Shuffled,
}

impl Order {
    /// The same shape with its identifiers in this order.
    pub fn apply(self, network: Network, seed: u64) -> Network {
        if self == Self::Built {
            return network;
        }
        families::shuffled(network.n(), &mut network.edges(), &mut seeded(derive_seed(seed, &[1])))
    }
}

/// The word that stands for `value` on the command line.
pub fn value_name(value: &impl ValueEnum) -> String {
    value.to_possible_value().expect("no value is hidden").get_name().into()
}
