//! What an algorithm runs with when the user does not say.

use kgroup_model::{Daemon, Network};
use kgroup_properties::{
    classics::{K_STATE, UNISON},
    waves::COUNTING,
};

/// The strongest daemon, except for unison, which needs the synchronous one.
pub(crate) fn daemon(algorithm: &str) -> Daemon {
    if algorithm == UNISON { Daemon::Synchronous } else { Daemon::Distributed }
}

/// One that is known to suffice; `None` if the algorithm has no modulus.
pub(crate) fn modulus(algorithm: &str, network: &Network) -> Option<u32> {
    match algorithm {
        K_STATE => Some(network.n() as u32),
        UNISON => Some((2 * network.diameter() - 1).max(2)),
        COUNTING => Some(2),
        _ => None,
    }
}
