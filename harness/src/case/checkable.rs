//! What the harness needs of an algorithm besides its rules.

use kgroup_core::{Algorithm, Network, Property, Rng};
use serde::Deserialize;
use serde_json::Value as Json;

use super::Spec;

/// An algorithm with its claims and its starts, which a file can name.
pub trait Checkable: Algorithm {
    /// Whether it may be randomized, so that judging a case may take a search.
    const MAY_DRAW: bool = true;

    fn spec(&self) -> Spec;
    fn properties(&self) -> Vec<Property<Self::State>>;
    /// Its plainest configuration, which shrinking moves towards.
    fn clean(&self, network: &Network) -> Vec<Self::State>;
    /// A configuration with every variable drawn from its whole range.
    fn random(&self, network: &Network, rng: &mut Rng) -> Vec<Self::State>;
    /// Whether `states` may be a start on `network`.
    fn validate(&self, network: &Network, states: &[Self::State]) -> Result<(), String>;

    /// The state of `p` in a file.
    fn decode(&self, _p: usize, state: &Json) -> Result<Self::State, String> {
        Self::State::deserialize(state).map_err(|why| why.to_string())
    }

    /// The states that `p` may start in, if they can be listed.
    fn list_at(&self, _: &Network, _p: usize) -> Option<Vec<Self::State>> {
        None
    }

    fn random_at(&self, network: &Network, p: usize, rng: &mut Rng) -> Self::State {
        self.random(network, rng).swap_remove(p)
    }

    fn validate_at(&self, network: &Network, p: usize, state: &Self::State) -> Result<(), String> {
        let mut states = self.clean(network);
        states[p] = state.clone();
        self.validate(network, &states)
    }

    /// What a link carries of its sender's state, if that is less than all.
    fn heard(&self, _link: (usize, usize), _: &Self::State) -> Option<Self::State> {
        None
    }

    fn property(&self, name: &str) -> Option<Property<Self::State>> {
        self.properties().into_iter().find(|property| property.name() == name)
    }
}
