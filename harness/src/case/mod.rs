//! A recorded execution of any algorithm, from any engine: usually a counterexample.
//!
//! A case holds no verdict. Only a replay says whether it breaks its claim.

mod checkable;
mod file;
mod layout;
mod record;
mod spec;

pub use checkable::Checkable;
pub use record::VERSION;
pub(crate) use record::by_identifiers;
pub use spec::{RULES_TEXT, Spec};

use kgroup_core::{Daemon, Fairness, Network, Step, Trace};
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use crate::output::joined;

/// An execution, and the claim that it is said to break.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "record::Record", try_from = "record::Record")]
pub struct Case {
    /// That of the format that it was read in.
    pub version: u64,
    pub algorithm: Spec,
    /// `None` for a plain recording.
    pub claim: Option<String>,
    /// The rounds that the claim allowed when the case was stored, by which it is judged for good.
    /// `None` stands for what the claim allows today.
    pub round_limit: Option<u64>,
    /// Identifies the rules that the case was recorded under, if its file does.
    pub fingerprint: Option<String>,
    /// Free text for the reader, such as "lower bound".
    pub note: Option<String>,
    pub daemon: Daemon,
    pub fairness: Fairness,
    /// That of the run that found it, if chance had a part.
    pub seed: Option<u64>,
    pub network: Network,
    /// What a graph file called each process, in order of identifier.
    pub names: Option<Vec<String>>,
    /// One state for each process.
    pub start: Vec<Json>,
    pub steps: Vec<Step>,
    /// The steps then repeated for ever; empty for a finite execution.
    pub cycle: Vec<Step>,
}

impl Case {
    /// A counterexample. `seed` is that of the run that found it, if chance had a part.
    pub fn new<A: Checkable>(
        algorithm: &A,
        network: &Network,
        schedule: (Daemon, Fairness),
        claim: &str,
        trace: &Trace<A::State>,
        seed: Option<u64>,
    ) -> Self {
        let recording = Self::recording(algorithm, network, schedule, trace, seed);
        Self { claim: Some(claim.into()), ..recording }
    }

    /// An execution that is not said to break anything.
    pub fn recording<A: Checkable>(
        algorithm: &A,
        network: &Network,
        schedule: (Daemon, Fairness),
        trace: &Trace<A::State>,
        seed: Option<u64>,
    ) -> Self {
        Self::of_spec(algorithm.spec(), network, schedule, trace, seed)
    }

    /// Likewise, of the algorithm that `algorithm` names.
    pub(crate) fn of_spec<S: kgroup_core::LocalState>(
        algorithm: Spec,
        network: &Network,
        (daemon, fairness): (Daemon, Fairness),
        trace: &Trace<S>,
        seed: Option<u64>,
    ) -> Self {
        Self {
            claim: None,
            round_limit: None,
            fingerprint: None,
            version: VERSION,
            algorithm,
            note: None,
            daemon,
            fairness,
            seed,
            network: network.clone(),
            names: None,
            start: encode(&trace.start),
            steps: trace.steps.clone(),
            cycle: trace.cycle.clone(),
        }
    }

    /// The name of the claim; empty for a plain recording.
    pub fn claim(&self) -> &str {
        self.claim.as_deref().unwrap_or_default()
    }

    /// The number of steps, with one turn of the cycle.
    pub fn length(&self) -> usize {
        self.steps.len() + self.cycle.len()
    }

    /// One line that names the algorithm, the graph, the parameters, the daemon, the length and the seed.
    pub fn summary(&self) -> String {
        const LISTED_EDGES: usize = 30;
        let network = self.network.bare();
        let (edges, along) = by_identifiers(network);
        let mut parts = vec![self.algorithm.name.clone(), format!("n = {}", network.n())];
        let listed = edges.iter().map(|(u, v)| format!("{u}-{v}"));
        parts.push(match edges.len() {
            ..=LISTED_EDGES => format!("edges {}", joined(listed, " ")),
            many => format!("{many} edges"),
        });
        parts.extend((!along.is_sorted()).then(|| format!("in the order {}", joined(&along, " "))));
        parts.extend(self.algorithm.in_words());
        parts.push(format!("{} daemon", self.daemon));
        let (steps, plural) = (self.steps.len(), if self.steps.len() == 1 { "" } else { "s" });
        parts.push(match self.cycle.len() {
            0 => format!("{steps} step{plural}"),
            cycle => format!("{steps} step{plural} and a cycle of {cycle}"),
        });
        parts.extend(self.seed.map(|seed| format!("seed {seed}")));
        parts.join(", ")
    }
}

/// A configuration as a case holds it.
pub fn encode<S: Serialize>(states: &[S]) -> Vec<Json> {
    states.iter().map(|state| serde_json::json!(state)).collect()
}
