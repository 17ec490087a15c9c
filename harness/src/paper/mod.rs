//! The feature `paper`: what released programs reach of the paper's crates through the harness.

mod composed;

use kgroup_core::{Network, Property, Rng};
use kgroup_properties::Subject;
use serde::Deserialize;
use serde_json::json;

use crate::case::{Checkable, Spec};

impl<A: Subject> Checkable for A {
    const MAY_DRAW: bool = false;

    fn spec(&self) -> Spec {
        Subject::spec(self).into()
    }

    fn properties(&self) -> Vec<Property<A::State>> {
        Subject::properties(self)
    }

    fn property(&self, name: &str) -> Option<Property<A::State>> {
        Subject::property(self, name)
    }

    fn clean(&self, network: &Network) -> Vec<A::State> {
        Subject::clean(self, network)
    }

    fn random(&self, network: &Network, rng: &mut Rng) -> Vec<A::State> {
        Subject::random(self, network, rng)
    }

    fn validate(&self, network: &Network, states: &[A::State]) -> Result<(), String> {
        Subject::validate(self, network, states)
    }
}

impl From<kgroup_properties::Spec> for Spec {
    fn from(built_in: kgroup_properties::Spec) -> Self {
        Self::deserialize(json!(built_in)).expect("an object with a name")
    }
}

/// How the saved states of released checkpoints name this algorithm, if they could.
pub(crate) fn released_key(spec: &Spec) -> Option<String> {
    kgroup_properties::Spec::deserialize(json!(spec)).ok().map(|typed| format!("{typed:?}"))
}
