//! Algorithms that come with their own claims, and can be named in a file.

use kgroup_model::{Algorithm, Network, Rng, grouping::Switches};
use serde::{Deserialize, Serialize};

use crate::Property;

/// Everything needed to rebuild a built-in algorithm: see [`Spec::visit`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Spec {
    /// The algorithm's name.
    pub name: String,
    /// The diameter bound, for k-grouping and its parts.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub k: Option<u32>,
    /// The modulus, for algorithms that count.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub modulus: Option<u32>,
    /// The process that a claim about one process speaks of.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub watched: Option<usize>,
    /// The repairs that are undone.
    #[serde(default)]
    pub as_printed: Switches,
}

impl Spec {
    /// The algorithm of this name, with no parameters yet.
    pub fn new(name: impl Into<String>) -> Self {
        let as_printed = Switches::default();
        Self { name: name.into(), k: None, modulus: None, watched: None, as_printed }
    }
}

/// A built-in algorithm, with all that an engine needs to check, store and replay it.
pub trait Subject: Algorithm {
    /// How a file names it.
    fn spec(&self) -> Spec;

    /// Its claims.
    fn properties(&self) -> Vec<Property<Self::State>>;

    /// Its plainest configuration, which shrinking moves towards.
    fn clean(&self, network: &Network) -> Vec<Self::State>;

    /// A configuration with every variable drawn from its whole range.
    fn random(&self, network: &Network, rng: &mut Rng) -> Vec<Self::State>;

    /// Whether the rules can run on `network` from `states`: every variable is in its range.
    fn validate(&self, network: &Network, states: &[Self::State]) -> Result<(), String>;

    /// The claim with this name.
    fn property(&self, name: &str) -> Option<Property<Self::State>> {
        self.properties().into_iter().find(|property| property.name() == name)
    }
}
