//! Explicit-state search with fair cycles for self-stabilizing algorithms.
//!
//! [`search`] follows every choice of the daemon from every start and decides each
//! [`Property`]. It knows no algorithm.

#![warn(missing_docs)]

mod budget;
mod graph;
mod native;
mod options;
mod outcome;
mod peer;
mod rules;

use std::hash::BuildHasher;

use kgroup_model::{Algorithm, Network, Starts};
use kgroup_properties::{Judgement, Property, Trace};

pub use budget::default_memory_limit;
pub use options::{Engine, Limits, Options, Progress};
pub use outcome::{Finding, Limit, Outcome, SearchError, Verdict};

/// Sets of processes are the bits of one word.
const MAX_PROCESSES: usize = 64;

/// Decides each of `properties` over every execution of `algorithm` on `network` from `starts`.
///
/// Time is linear in the transitions, for each property; properties with no premise whose goal is
/// termination share one exploration. Every counterexample has passed [`Trace::judge`].
///
/// ```
/// use kgroup_model::{Finite, Network, classics::DijkstraKState};
/// use kgroup_properties::classics::dijkstra_k_state;
/// use kgroup_search::{Options, Verdict, search};
///
/// let algorithm = DijkstraKState { modulus: 4 };
/// let ring = Network::new(4, [(0, 1), (1, 2), (2, 3), (3, 0)])?;
/// let (starts, property) = (algorithm.all_starts(&ring), dijkstra_k_state(algorithm));
/// let outcome = search(&algorithm, &ring, &starts, &[property], &Options::default())?;
/// assert_eq!(outcome.findings[0].verdict, Verdict::Holds);
/// assert_eq!(outcome.findings[0].worst_steps, Some(13));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the input is too large to number or does not fit the network. A limit is no error: see
/// [`Outcome::cut_short`].
pub fn search<A: Algorithm>(
    algorithm: &A,
    network: &Network,
    starts: &Starts<A::State>,
    properties: &[Property<A::State>],
    options: &Options,
) -> Result<Outcome<A::State>, SearchError> {
    let n = network.n();
    let fits = match starts {
        Starts::Product(choices) => choices.len() == n,
        Starts::List(list) => list.iter().all(|start| start.len() == n),
    };
    if !fits {
        return Err(SearchError::StartSize(n));
    }
    if n > MAX_PROCESSES {
        return Err(SearchError::TooManyProcesses(n));
    }
    starts.count().ok_or(SearchError::TooManyStarts)?;
    let problem = Problem { algorithm, network, starts, properties, options };
    let (mut findings, cut_short) = match options.engine {
        Engine::Native => rules::search(&problem)?,
        Engine::Stateright => peer::search(&problem)?,
    };
    for finding in &mut findings {
        // The order of discovery differs between engines and thread counts.
        let goals = finding.goal_configurations.as_deref_mut().unwrap_or_default();
        goals.sort_by_cached_key(|goal| rustc_hash::FxBuildHasher.hash_one(goal));
    }
    let largest = findings.iter().map(|f| (f.states, f.transitions)).max();
    let (states, transitions) = largest.unwrap_or_default();
    Ok(Outcome { states, transitions, cut_short, findings })
}

/// The arguments of [`search`].
struct Problem<'a, A: Algorithm> {
    algorithm: &'a A,
    network: &'a Network,
    starts: &'a Starts<A::State>,
    properties: &'a [Property<A::State>],
    options: &'a Options,
}

/// What an engine hands back: a finding for each property, and the limit it met, if any.
type Findings<S> = (Vec<Finding<S>>, Option<Limit>);

impl<A: Algorithm> Problem<'_, A> {
    /// Replays an engine's counterexample on the rules, and drops the steps after the violation.
    fn confirm(
        &self,
        property: &Property<A::State>,
        mut trace: Trace<A::State>,
    ) -> Result<Verdict<A::State>, SearchError> {
        let Options { daemon, fairness, .. } = *self.options;
        let unconfirmed = |reason| SearchError::Unconfirmed { property: property.name(), reason };
        match trace.judge(self.algorithm, self.network, daemon, fairness, property) {
            Ok(Judgement { violation: Some(violation), steps }) => {
                trace.steps.truncate(steps);
                Ok(Verdict::Violated(trace, violation))
            }
            Ok(_) => Err(unconfirmed("it breaks nothing".into())),
            Err(cause) => Err(unconfirmed(cause.to_string())),
        }
    }
}
