//! What each classic algorithm promises: it reaches a legitimate configuration and stays
//! legitimate.

use kgroup_model::{
    Algorithm, Id, Network, View,
    classics::{DijkstraKState, DijkstraThreeState},
};

use crate::Property;

const NAME: &str = "stabilization";

fn views<'a, S>(network: &'a Network, states: &'a [S]) -> impl Iterator<Item = View<'a, S>> {
    (0..states.len()).map(move |p| View::new(network, states, p))
}

/// Legitimate: exactly one process is enabled.
pub fn dijkstra_k_state(algorithm: DijkstraKState) -> Property<u32> {
    let one_token = move |network: &Network, states: &[u32]| {
        views(network, states).filter_map(|v| algorithm.enabled(v)).take(2).count() == 1
    };
    Property::reaches(NAME, one_token).closed()
}

/// Legitimate: there is exactly one privilege.
pub fn dijkstra_three_state() -> Property<u8> {
    let one_privilege = |network: &Network, states: &[u8]| {
        views(network, states).map(|v| DijkstraThreeState.privileges(v)).sum::<usize>() == 1
    };
    Property::reaches(NAME, one_privilege).closed()
}

/// Legitimate: nothing is enabled. The pointers must then form a maximal matching.
pub fn hsu_huang() -> Property<Option<Id>> {
    Property::terminates(NAME).closed().ensuring(|network, pointers: &[Option<Id>]| {
        for v in views(network, pointers) {
            match *v.state() {
                Some(target) if v.neighbour(target) != Some(&Some(v.id())) => {
                    return Err(format!(
                        "{} points at {target}, which does not point back",
                        v.id()
                    ));
                }
                None if v.neighbours().any(|w| w.1.is_none()) => {
                    return Err(format!("{} and a neighbour are both unmatched", v.id()));
                }
                _ => {}
            }
        }
        Ok(())
    })
}

/// Legitimate: all clocks are equal.
pub fn unison() -> Property<u32> {
    Property::reaches(NAME, |_, clocks| clocks.iter().all(|clock| *clock == clocks[0])).closed()
}
