//! A recorded execution of any built-in algorithm, from any engine: usually a counterexample.
//!
//! A case holds no verdict. Only [`Case::judge`] says whether it breaks its claim.

mod file;
mod layout;
mod record;
mod replay;
mod version_1;

use kgroup_model::{Daemon, Fairness, Network, Step, grouping::Switches, rules};
use kgroup_properties::{Spec, Subject, Trace};
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use crate::error::Result;

/// An execution, and the claim that it is said to break.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "record::Record", try_from = "record::Record")]
pub(crate) struct Case {
    pub(crate) algorithm: Spec,
    /// `None` for a plain recording.
    pub(crate) claim: Option<String>,
    /// The rounds that the claim allowed when the case was stored, by which it is judged for good.
    /// `None` stands for what the claim allows today.
    pub(crate) round_limit: Option<u64>,
    /// Identifies the rules that the case was recorded under, if its file does.
    pub(crate) fingerprint: Option<String>,
    /// Free text for the reader, such as "lower bound".
    pub(crate) note: Option<String>,
    pub(crate) daemon: Daemon,
    pub(crate) fairness: Fairness,
    /// That of the run that found it, if chance had a part.
    pub(crate) seed: Option<u64>,
    pub(crate) network: Network,
    /// What a graph file called each process, in order of identifier.
    pub(crate) names: Option<Vec<String>>,
    /// One state for each process; [`Case::trace`] decodes them.
    pub(crate) start: Vec<Json>,
    pub(crate) steps: Vec<Step>,
    /// The steps then repeated for ever; empty for a finite execution.
    pub(crate) cycle: Vec<Step>,
}

impl Case {
    /// A counterexample. `seed` is that of the run that found it, if chance had a part.
    pub(crate) fn new<A: Subject>(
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
    pub(crate) fn recording<A: Subject>(
        algorithm: &A,
        network: &Network,
        (daemon, fairness): (Daemon, Fairness),
        trace: &Trace<A::State>,
        seed: Option<u64>,
    ) -> Self {
        let spec = algorithm.spec();
        Self {
            claim: None,
            round_limit: None,
            fingerprint: spec.k.map(|_| rules::fingerprint(spec.as_printed)),
            algorithm: spec,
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
    pub(crate) fn claim(&self) -> &str {
        self.claim.as_deref().unwrap_or_default()
    }

    /// Whether the case was recorded under other rules than its switches give today.
    pub(crate) fn has_other_rules(&self) -> bool {
        let today = || rules::fingerprint(self.algorithm.as_printed);
        self.fingerprint.as_ref().is_some_and(|stored| *stored != today())
    }

    /// The number of steps, with one turn of the cycle.
    pub(crate) fn length(&self) -> usize {
        self.steps.len() + self.cycle.len()
    }

    /// The same start under other switches, with no steps yet and today's bound. Entries
    /// outside the domains are dropped if the new rules have none.
    pub(crate) fn restarted_under(&self, switches: Switches) -> Self {
        let mut case = Self { steps: Vec::new(), cycle: Vec::new(), ..self.clone() };
        (case.algorithm.as_printed, case.round_limit, case.fingerprint) = (switches, None, None);
        if !switches.contains(kgroup_model::grouping::Switch::StaleEntry) {
            case.start.iter_mut().for_each(drop_stale_entries);
        }
        case
    }

    /// One line that names the algorithm, the graph, k, the daemon, the length and the seed.
    pub(crate) fn summary(&self) -> String {
        const LISTED_EDGES: usize = 30;
        let Self { algorithm, network, .. } = self;
        let edge = |(p, q)| format!("{}-{}", network.id(p), network.id(q));
        let edges: Vec<String> = network.edges().map(edge).collect();
        let mut parts = vec![algorithm.name.clone(), format!("n = {}", network.n())];
        parts.push(match edges.len() {
            ..=LISTED_EDGES => format!("edges {}", edges.join(" ")),
            many => format!("{many} edges"),
        });
        parts.extend(algorithm.k.map(|k| format!("k = {k}")));
        parts.extend(algorithm.modulus.map(|modulus| format!("modulus {modulus}")));
        parts.push(format!("{} daemon", self.daemon));
        let steps =
            format!("{} step{}", self.steps.len(), ["s", ""][usize::from(self.steps.len() == 1)]);
        parts.push(match self.cycle.len() {
            0 => steps,
            cycle => format!("{steps} and a cycle of {cycle}"),
        });
        parts.extend(self.seed.map(|seed| format!("seed {seed}")));
        parts.join(", ")
    }

    /// A case as small as shrinking can make it, which breaks the same claim, and how it does.
    pub(crate) fn shrunk(&self) -> Result<(Self, String)> {
        crate::shrink::shrink(self)
    }
}

/// A configuration as a case holds it.
pub(crate) fn encode<S: Serialize>(states: &[S]) -> Vec<Json> {
    states.iter().map(|state| serde_json::json!(state)).collect()
}

/// Leaves alone any state that is not one of k-grouping.
fn drop_stale_entries(state: &mut Json) {
    use kgroup_model::grouping::{Sparse, State};
    if let Ok(mut decoded) = State::<Sparse>::deserialize(&*state) {
        decoded.vars.drop_stale_entries();
        *state = serde_json::json!(decoded);
    }
}
