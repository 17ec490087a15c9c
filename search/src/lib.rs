//! Explicit-state search with fair cycles for self-stabilizing algorithms.
//!
//! [`search`] follows every choice of the daemon from every start and decides each
//! [`Property`]. It knows no algorithm.

#![warn(missing_docs)]

mod answer;
mod archive;
mod budget;
mod game;
mod graph;
mod memory;
mod native;
mod numbered;
mod numbers;
mod options;
mod outcome;
mod routing;
mod rules;
mod stateright_engine;
mod supervision;
mod task;

use std::hash::BuildHasher;

use kgroup_core::{Algorithm, Network, Property, RuleError, Starts};
use numbered::Numbered;
use task::Task;

#[doc(hidden)]
pub use archive::sync_folders;
pub use memory::default_memory_limit;
pub use options::{Engine, Limits, Options, Progress};
pub use outcome::{Expectation, Finding, Limit, Outcome, SearchError, Verdict};
pub use supervision::{Checkpoint, Event, Status, Supervision};

/// Sets of processes are the bits of one word.
const MAX_PROCESSES: usize = 64;

/// Decides each of `properties` over every execution of `algorithm` on `network` from `starts`.
///
/// Time is linear in the transitions, for each property; properties with no premise whose goal is
/// termination share one exploration. Every counterexample has passed
/// [`Trace::judge`](kgroup_core::Trace::judge).
///
/// ```
/// use kgroup_core::{Action, Algorithm, Network, Property, Starts, View};
/// use kgroup_search::{Options, Verdict, search};
///
/// #[derive(Clone)]
/// struct CountDown;
///
/// impl Algorithm for CountDown {
///     type State = u8;
///     fn labels(&self) -> Vec<String> {
///         vec!["count".into()]
///     }
///     fn enabled(&self, v: View<u8>) -> Option<Action> {
///         (*v.state() > 0).then_some(0)
///     }
///     fn execute(&self, v: View<u8>, _: Action, _: usize) -> u8 {
///         v.state() - 1
///     }
/// }
///
/// let (edge, starts) = (Network::new(2, [(0, 1)])?, Starts::Product(vec![vec![0, 1, 2]; 2]));
/// let claims = [Property::terminates("silence")];
/// let outcome = search(&CountDown, &edge, &starts, &claims, &Options::default())?;
/// assert_eq!(outcome.findings[0].verdict, Verdict::Holds);
/// assert_eq!(outcome.findings[0].worst_steps, Some(4));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the input is too large to number or does not fit the network, or if the rules or a property
/// have no meaning. A limit is no error: see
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
    properties.iter().try_for_each(Property::validate).map_err(SearchError::Meaningless)?;
    let run = |options: &Options, supervision: &Supervision| {
        RuleError::catch(|| decide(algorithm, network, starts, properties, options, supervision))?
    };
    match run(options, supervision) {
        // Which error is met first must not depend on a race.
        Err(SearchError::Rules(any)) if options.threads() > 1 => {
            let alone = Options { parallel: false, ..options.clone() };
            Err(run(&alone, &Supervision::default()).err().unwrap_or(any.into()))
        }
        result => result,
    }
}

/// Numbers the local states, hands them to an engine, and translates its answers back.
fn decide<A: Algorithm>(
    algorithm: &A,
    network: &Network,
    starts: &Starts<A::State>,
    properties: &[Property<A::State>],
    options: &Options,
    supervision: &Supervision,
) -> Result<Outcome<A::State>, SearchError> {
    let (mut findings, mut cut_short, mut unlisted) = (Vec::new(), None, Vec::new());
    let share = properties.iter().all(|p| routing::is_plain(p.kind(), algorithm.is_randomized()));
    for group in properties.chunks(if share { usize::MAX } else { 1 }) {
        let (mut rules, origins) = Numbered::new(algorithm, network, starts, group);
        let claims = &Vec::from_iter((0..group.len()).map(|at| rules.claim(at)));
        let task = Task { network, origins: &origins, claims, options, supervision };
        let answers = match options.engine {
            Engine::Native => routing::search(&mut rules, task),
            Engine::Stateright => stateright_engine::search(&mut rules, starts, task),
        };
        for (claim, answer) in claims.iter().zip(answers?) {
            cut_short = cut_short.or(answer.limit);
            let answer = answer.judged(&rules, claim, options)?;
            findings.push(answer.finding(claim, &|locals| rules.configuration(locals)));
        }
        if let Starts::Product(_) = starts {
            unlisted.extend(rules.unlisted());
        }
    }
    // The order of discovery differs between engines and thread counts.
    for goals in findings.iter_mut().filter_map(|finding| finding.goal_configurations.as_mut()) {
        goals.sort_by_cached_key(|goal| rustc_hash::FxBuildHasher.hash_one(goal));
    }
    let unlisted = unlisted.into_iter().min_by_key(|(p, state)| (*p, format!("{state:?}")));
    let largest = findings.iter().map(|f| (f.states, f.transitions)).max();
    let (states, transitions) = largest.unwrap_or_default();
    Ok(Outcome { states, transitions, cut_short, findings, unlisted })
}

/// A digest of this crate's code.
#[doc(hidden)]
pub const SOURCE: &str = env!("SOURCE");
