//! The orders of identifiers and of ports that a search tries.

pub(crate) use kgroup_core::orders::walked;
use kgroup_core::{Network, Starts, orders};

use crate::{Result, bail};

/// 40,320 orders.
const MAX_PROCESSES: usize = 8;

/// Which orders of identifiers a search or `fuzz` tries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Ids {
    /// The one that the family or the file gives
    Built,
    /// Every order
    All,
}

/// Every different network that renaming gives, `network` first.
pub(crate) fn every_order(network: &Network, has_sense: bool) -> Result<Vec<Network>> {
    let n = network.n();
    if n > MAX_PROCESSES {
        bail!(
            "{n} identifiers have too many orders to search; the limit is {MAX_PROCESSES}. With \
             --ids built one order is tried, and the subcommand `fuzz` draws orders at random"
        );
    }
    Ok(orders::every_renaming(network, has_sense))
}

/// Every numbering of the ports: for each process, its neighbours in some order.
pub(crate) fn every_numbering(network: &Network) -> Result<Starts<Vec<usize>>> {
    let ports = (0..network.n()).map(|p| network.neighbours(p));
    if ports.clone().any(|ports| ports.len() > MAX_PROCESSES) {
        bail!(
            "a process with over {MAX_PROCESSES} ports has too many numberings to search; use `fuzz`"
        );
    }
    Ok(Starts::Product(ports.map(orders::permutations).collect()))
}
