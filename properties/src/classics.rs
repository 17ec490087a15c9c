//! What each classic algorithm promises: it reaches a legitimate configuration and stays
//! legitimate.

use kgroup_model::{Finite, classics::*};

use crate::prelude::*;

/// The name of Dijkstra's K-state ring.
pub const K_STATE: &str = "dijkstra-k-state";
/// The name of Dijkstra's three-state ring.
pub const THREE_STATE: &str = "dijkstra-3-state";
/// The name of Hsu and Huang's maximal matching.
pub const HSU_HUANG: &str = "hsu-huang";
/// The name of synchronous unison.
pub const UNISON: &str = "unison";
/// The greatest modulus that a [`Spec`] may give.
pub const MAX_MODULUS: u32 = 65_536;

/// The name of the one claim about each of them.
pub const CLAIM: &str = Name::Stabilization.text();

/// Legitimate: exactly one process is enabled.
pub fn dijkstra_k_state(algorithm: DijkstraKState) -> Property<u32> {
    Property::reaches_count(CLAIM, 1, move |v| algorithm.enabled(v).map_or(0, |_| 1)).closed()
}

/// Legitimate: there is exactly one privilege.
pub fn dijkstra_three_state() -> Property<u8> {
    Property::reaches_count(CLAIM, 1, |v| DijkstraThreeState.privileges(v)).closed()
}

/// Legitimate: nothing is enabled. The pointers must then form a maximal matching.
pub fn hsu_huang() -> Property<Option<Id>> {
    Property::terminates(CLAIM).closed().ensuring(|network, pointers: &[Option<Id>]| {
        for v in (0..network.n()).map(|p| View::new(network, pointers, p)) {
            let id = v.id();
            match *v.state() {
                Some(target) if v.neighbour(target) != Some(&Some(id)) => {
                    return Err(format!("{id} points at {target}, which does not point back"));
                }
                None if v.neighbours().any(|w| w.1.is_none()) => {
                    return Err(format!("{id} and a neighbour are both unmatched"));
                }
                _ => {}
            }
        }
        Ok(())
    })
}

/// Legitimate: all clocks are equal.
pub fn unison() -> Property<u32> {
    let differs = |v: View<u32>| v.neighbours().any(|(_, clock)| clock != v.state()).into();
    Property::reaches_count(CLAIM, 0, differs).closed()
}

/// Whether `network` is a ring in the order of [`Network::along`], which the two token algorithms need.
pub fn require_ring(network: &Network) -> Result<(), String> {
    let (n, order) = (network.n(), network.along());
    let follows = |at: usize| network.adjacent(order[at], order[(at + 1) % n]);
    let closed = (0..n).all(|p| follows(p) && network.neighbours(p).len() <= 2);
    closed
        .then_some(())
        .ok_or("this algorithm needs a ring whose identifiers rise once around it".into())
}

/// A classic's states can be listed, which settles all but its name, claim and topology.
macro_rules! subject {
    ($type:ty, |$it:pat_param| $name:expr, $modulus:expr, $property:expr, $topology:expr) => {
        impl Subject for $type {
            fn spec(&self) -> Spec {
                let $it = *self;
                Spec { modulus: $modulus, ..Spec::new($name) }
            }

            fn properties(&self) -> Vec<Property<Self::State>> {
                let $it = *self;
                vec![$property]
            }

            fn clean(&self, network: &Network) -> Vec<Self::State> {
                (0..network.n()).map(|p| self.states(network, p)[0]).collect()
            }

            fn random(&self, network: &Network, rng: &mut Rng) -> Vec<Self::State> {
                let all = (0..network.n()).map(|p| self.states(network, p));
                all.map(|states| states[rng.random_range(0..states.len())]).collect()
            }

            fn validate(&self, network: &Network, states: &[Self::State]) -> Result<(), String> {
                $topology(network)?;
                match (0..network.n()).find(|&p| !self.states(network, p).contains(&states[p])) {
                    Some(p) => {
                        Err(format!("process {}: {:?} is out of range", network.id(p), states[p]))
                    }
                    None => Ok(()),
                }
            }
        }
    };
}

fn any_graph(_: &Network) -> Result<(), String> {
    Ok(())
}

subject!(DijkstraKState, |_it| K_STATE, Some(_it.modulus), dijkstra_k_state(_it), require_ring);
subject!(DijkstraThreeState, |_| THREE_STATE, None, dijkstra_three_state(), require_ring);
subject!(HsuHuang, |_| HSU_HUANG, None, hsu_huang(), any_graph);
subject!(Unison, |_it| UNISON, Some(_it.modulus), unison(), any_graph);
