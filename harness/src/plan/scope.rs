//! What a row of the ledger sets out to cover.

use serde::{Deserialize, Serialize};

/// How much of one dimension (graphs, starts or schedules) a row covers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Coverage {
    pub extent: Extent,
    pub of: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Extent {
    /// Every member of the class named.
    All,
    /// Just the few named, such as the clean start.
    Only,
    /// Some members, chosen at random.
    Sampled,
}

impl Coverage {
    pub fn all(of: impl Into<String>) -> Self {
        Self { extent: Extent::All, of: of.into() }
    }

    pub fn only(of: impl Into<String>) -> Self {
        Self { extent: Extent::Only, of: of.into() }
    }

    pub fn is_sampled(&self) -> bool {
        self.extent == Extent::Sampled
    }

    pub fn sampled(of: impl Into<String>) -> Self {
        Self { extent: Extent::Sampled, of: of.into() }
    }
}

/// What a row sets out to cover, in the words that the ledger prints. Keep the words the same for
/// every n where that is true: the ledger joins such rows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scope {
    /// The row's name: that of its part, or that with a suffix after a slash.
    pub part: String,
    pub n: usize,
    /// A word or two: "simulation", "state search", "SAT".
    pub method: String,
    pub graphs: Coverage,
    pub starts: Coverage,
    pub schedules: Coverage,
    /// What is assumed: ranges, false identifiers, constants.
    pub bounds: String,
    /// The claims it checks. The planner drops those that are not wanted, and then empty rows.
    pub claims: Vec<String>,
}

impl Scope {
    pub(crate) fn title(&self) -> String {
        format!("{}, n = {}", self.part, self.n)
    }

    pub(crate) fn is_sampled(&self) -> bool {
        [&self.graphs, &self.starts, &self.schedules].iter().any(|of| of.is_sampled())
    }

    pub(crate) fn without(&self, claims: &[&str]) -> Self {
        let kept = self.claims.iter().filter(|claim| !claims.contains(&claim.as_str()));
        Self { claims: kept.cloned().collect(), ..self.clone() }
    }

    /// All of it but its wording.
    pub(crate) fn outline(&self) -> serde_json::Value {
        let extents = [&self.graphs, &self.starts, &self.schedules].map(|of| of.extent);
        serde_json::json!([self.part, self.n, self.method, extents, self.claims])
    }
}
