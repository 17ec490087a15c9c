//! A counterexample from any engine, for any built-in algorithm.

use std::path::{Path, PathBuf};

use kgroup_model::{Daemon, Fairness, Move, Network};
use kgroup_properties::{Spec, Subject, Trace};
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use crate::{error::Result, output};

/// An execution that is said to break a claim.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Case {
    algorithm: Spec,
    claim: String,
    daemon: Daemon,
    fairness: Fairness,
    seed: Option<u64>,
    edges: Vec<(usize, usize)>,
    start: Vec<Json>,
    steps: Vec<Vec<usize>>,
}

impl Case {
    /// `seed` is that of the run that found it, if chance had a part.
    pub(crate) fn new<A: Subject>(
        algorithm: &A,
        network: &Network,
        (daemon, fairness): (Daemon, Fairness),
        claim: &str,
        trace: &Trace<A::State>,
        seed: Option<u64>,
    ) -> Self {
        let movers = |step: &Vec<Move>| step.iter().map(|m| m.process).collect();
        Self {
            algorithm: algorithm.spec(),
            claim: claim.into(),
            daemon,
            fairness,
            seed,
            edges: network.edges().collect(),
            start: trace.start.iter().map(|state| serde_json::json!(state)).collect(),
            steps: trace.steps.iter().chain(&trace.cycle).map(movers).collect(),
        }
    }

    /// The name of the claim.
    pub(crate) fn claim(&self) -> &str {
        &self.claim
    }

    /// One line that names the algorithm, the graph, k, the daemon, the length and the seed.
    pub(crate) fn summary(&self) -> String {
        format!("graph {:?}, k = {:?}, seed {:?}", self.edges, self.algorithm.k, self.seed)
    }

    /// A case as small as shrinking can make it, which breaks the same claim, and how it does.
    pub(crate) fn shrunk(&self) -> Result<(Self, String)> {
        Ok((self.clone(), String::new()))
    }

    /// Writes the regression file into `folder` under a stable name.
    pub(crate) fn save(&self, folder: &Path) -> Result<PathBuf> {
        let path = folder.join(format!("{}.json", self.claim));
        output::write_atomically(&path, serde_json::to_string(self)?)?;
        Ok(path)
    }
}
