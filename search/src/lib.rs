//! Explicit-state search with fair cycles for self-stabilizing algorithms.
//!
//! [`search`] follows every choice of the daemon from every start and decides each
//! [`Property`]. It knows no algorithm.

#![warn(missing_docs)]

mod archive;
mod budget;
mod graph;
mod memory;
mod native;
mod numbered;
mod numbers;
mod options;
mod outcome;
mod peer;
mod problem;
mod rules;
mod supervision;

use std::hash::BuildHasher;

use kgroup_model::{Algorithm, Network, Starts};
use kgroup_properties::Property;
use problem::Problem;

pub use memory::default_memory_limit;
pub use options::{Engine, Limits, Options, Progress};
pub use outcome::{Finding, Limit, Outcome, SearchError, Verdict};
pub use supervision::{Checkpoint, Event, Status, Supervision};

/// Sets of processes are the bits of one word.
const MAX_PROCESSES: usize = 64;

/// Decides each of `properties` over every execution of `algorithm` on `network` from `starts`.
///
/// Time is linear in the transitions, for each property; properties with no premise whose goal is
/// termination share one exploration. Every counterexample has passed
/// [`Trace::judge`](kgroup_properties::Trace::judge).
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
    search_supervised(algorithm, network, starts, properties, options, &Supervision::default())
}

/// As [`search`], with reports of progress and a checkpoint. A search that is stopped and resumed
/// ends with the outcome of an unbroken one, whatever the numbers of threads.
///
/// # Errors
/// As [`search`], and if the checkpoint to resume is damaged or does not fit.
pub fn search_supervised<A: Algorithm>(
    algorithm: &A,
    network: &Network,
    starts: &Starts<A::State>,
    properties: &[Property<A::State>],
    options: &Options,
    supervision: &Supervision,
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
    let problem = Problem { algorithm, network, starts, properties, options, supervision };
    let (mut findings, cut_short) = match options.engine {
        Engine::Native => numbered::search(&problem)?,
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
