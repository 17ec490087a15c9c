//! The networks that an algorithm is meant for.

use kgroup_model::Network;

use crate::{
    error::{Result, bail},
    family::Family,
};

#[derive(Clone, Copy)]
pub enum Shape {
    Any,
    /// The one ring or path of each size whose identifiers rise along it.
    Only(Family),
    /// Those that pass the test, which the words describe.
    Where(&'static str, fn(&Network) -> bool),
}

impl Shape {
    pub fn admits(self, network: &Network) -> bool {
        match self {
            Self::Any => true,
            Self::Only(family) => {
                family.network(network.n(), 0).is_ok_and(|own| own.edges().eq(network.edges()))
            }
            Self::Where(_, test) => test(network),
        }
    }

    pub(super) fn require(self, name: &str, network: &Network) -> Result<()> {
        match self {
            Self::Only(family) if !self.admits(network) => bail!(
                "{name} needs a {family} whose identifiers rise along it; use --family {family}"
            ),
            Self::Where(words, test) if !test(network) => {
                bail!("{name} is only for {words}, and this network is not among them")
            }
            _ => Ok(()),
        }
    }
}
