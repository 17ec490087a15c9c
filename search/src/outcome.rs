//! What a search reports.

use std::path::PathBuf;

use kgroup_core::{Judgement, RuleError, Trace, TraceError, Violation};

/// The result of [`crate::search`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome<S> {
    /// The configurations of the largest exploration; see [`Finding::states`].
    pub states: u64,
    /// The transitions of that exploration.
    pub transitions: u64,
    /// The limit that stopped the search, or `None` if it is complete.
    pub cut_short: Option<Limit>,
    /// One for each property, in order.
    pub findings: Vec<Finding<S>>,
    /// If the starts are a product: a process, and a state that the rules gave it and that its list
    /// lacks. The starts were then not every configuration.
    pub unlisted: Option<(usize, S)>,
}

/// What was learnt about one property.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding<S> {
    /// The property's name.
    pub name: &'static str,
    /// Whether it holds.
    pub verdict: Verdict<S>,
    /// Whether the counts cover everything reachable. A limit ends an exploration early, and so
    /// does a violation in a large one.
    pub exhausted: bool,
    /// Distinct configurations reached.
    pub states: u64,
    /// The daemon's choices, summed over the configurations outside the goal, and over those
    /// inside it too if it is to be closed.
    pub transitions: u64,
    /// How many starts met the premise. With none, the property holds vacuously.
    pub starts: u64,
    /// How many distinct first goal configurations were checked.
    pub goals: u64,
    /// Those configurations, if exhausted and no more than [`crate::Options::keep_goals`].
    pub goal_configurations: Option<Vec<Vec<S>>>,
    /// The most steps before the goal or the end of an execution. `None` if not measured, or if
    /// any cycle, fair or not, avoids the goal.
    pub worst_steps: Option<u64>,
    /// The most rounds, a last partial one included. `None` if not measured, or if a weakly fair
    /// cycle avoids the goal.
    pub worst_rounds: Option<u64>,
    /// The most moves. `None` if `worst_steps` is, and may be without [`crate::Options::rounds`].
    pub worst_moves: Option<u64>,
    /// For a randomized algorithm, which has none of the figures above: the most steps to expect.
    pub expected_steps: Option<Expectation<S>>,
    /// Likewise, the most moves.
    pub expected_moves: Option<Expectation<S>>,
    /// An execution with `worst_steps`, if [`crate::Options::longest`] is set.
    pub longest_by_steps: Option<Trace<S>>,
    /// An execution with `worst_rounds`, likewise.
    pub longest_by_rounds: Option<Trace<S>>,
}

/// The greatest expected cost over all starts and daemons.
///
/// It lies between `low` and `high`, whatever was rounded. Both are infinite if the daemon can put
/// the goal off for as long as it likes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Expectation<S> {
    /// A lower bound.
    pub low: f64,
    /// An upper bound. Unless costs reach many millions, it is within a millionth of `low`.
    pub high: f64,
    /// A start whose own expected cost lies between the two.
    pub start: Vec<S>,
}

/// No bound is NaN.
impl<S: Eq> Eq for Expectation<S> {}

/// The answer for one property.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict<S> {
    /// Every execution was covered and none breaks it.
    Holds,
    /// This execution breaks it.
    Violated(Trace<S>, Violation),
    /// A limit came first.
    Incomplete,
    /// The engine cannot decide these named parts of the property. All other parts hold.
    Refused(Vec<&'static str>),
}

impl<S> Verdict<S> {
    /// An engine's counterexample up to the violation, if its `replay` on the rules shows one.
    #[doc(hidden)]
    pub fn confirmed(
        property: &'static str,
        mut trace: Trace<S>,
        replay: Result<Judgement, TraceError>,
    ) -> Result<Self, SearchError> {
        let reason = match replay {
            Ok(Judgement { violation: Some(violation), steps }) => {
                trace.steps.truncate(steps);
                return Ok(Self::Violated(trace, violation));
            }
            Ok(_) => "it breaks nothing".into(),
            Err(cause) => cause.to_string(),
        };
        Err(SearchError::Unconfirmed { property, reason })
    }
}

/// Why a search stopped early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// The deadline passed.
    #[error("the time limit was reached")]
    Time,
    /// The memory limit was reached, or would have been.
    #[error("the memory limit was reached")]
    Memory,
    /// The interrupt flag was set.
    #[error("interrupted")]
    Interrupt,
    /// The configurations outgrew their 31-bit numbers.
    #[error("the search reached two billion configurations, the most it can hold")]
    Capacity,
}

/// Why a search could not be run or believed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SearchError {
    /// The network has this many processes.
    #[error("an exhaustive search takes at most 64 processes, not {0}; use a smaller network")]
    TooManyProcesses(usize),
    /// The number of starts overflows.
    #[error("there are more than 2^64 starts; use a smaller network or fewer local states")]
    TooManyStarts,
    /// A start does not fit the network, which has this many processes.
    #[error("every start must have one state for each of the {0} processes")]
    StartSize(usize),
    /// A property combines parts that have no meaning together.
    #[error("{0}")]
    Meaningless(String),
    /// The rules or a property have no meaning in some configuration.
    #[error(transparent)]
    Rules(#[from] RuleError),
    /// The checkpoint to resume cannot be used.
    #[error("cannot resume from {}: {reason}; start afresh without resuming", path.display())]
    Checkpoint {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        reason: String,
    },
    /// A counterexample failed its replay.
    #[error(
        "internal error: the counterexample to {property} does not replay ({reason}); \
         check that the rules and the property are pure functions, else report this as a bug"
    )]
    Unconfirmed {
        /// The property's name.
        property: &'static str,
        /// What the replay showed.
        reason: String,
    },
}
