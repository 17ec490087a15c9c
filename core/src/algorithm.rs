//! Algorithms of the atomic-state model.

use std::{fmt::Debug, hash::Hash};

use serde::{Serialize, de::DeserializeOwned};

use crate::{Action, Incremental, Network, Odds, RuleError, View};

/// What engines need of a process's state. Any type with these derives has it.
pub trait LocalState:
    Clone + Eq + Hash + Debug + Serialize + DeserializeOwned + Send + Sync + 'static
{
}

impl<S> LocalState for S where
    S: Clone + Eq + Hash + Debug + Serialize + DeserializeOwned + Send + Sync + 'static
{
}

/// Local states, numbered in order of first appearance. Code that works on the numbers is compiled
/// once for all algorithms.
pub type Numbering<S> = indexmap::IndexSet<S, rustc_hash::FxBuildHasher>;

/// Guarded actions that every process runs. All methods must be pure functions of the view.
///
/// ```
/// use kgroup_core::{Action, Algorithm, Daemon, Execution, Network, View};
///
/// /// Every process adopts the greatest value it can see.
/// #[derive(Clone)]
/// struct Flood;
///
/// impl Algorithm for Flood {
///     type State = u8;
///     fn labels(&self) -> Vec<String> {
///         vec!["adopt".into()]
///     }
///     fn enabled(&self, v: View<u8>) -> Option<Action> {
///         v.neighbours().any(|(_, w)| w > v.state()).then_some(0)
///     }
///     fn execute(&self, v: View<u8>, _: Action, _: usize) -> u8 {
///         v.neighbours().map(|(_, &w)| w).max().unwrap()
///     }
/// }
///
/// let path = Network::new(3, [(0, 1), (1, 2)])?;
/// let mut run = Execution::new(Flood.incremental(), &path, vec![7, 0, 0]);
/// assert!(run.finish(&mut Daemon::Central.scheduler(1), 100));
/// assert_eq!((run.states(), run.counts().rounds), (&[7, 7, 7][..], 2));
/// # Ok::<(), kgroup_core::NetworkError>(())
/// ```
pub trait Algorithm: Clone + Send + Sync + 'static {
    /// The variables of one process.
    type State: LocalState;

    /// The names of the actions, highest priority first.
    fn labels(&self) -> Vec<String>;

    /// The enabled action with the lowest label, if any.
    fn enabled(&self, v: View<Self::State>) -> Option<Action>;

    /// How many results the enabled `action` may have. The daemon picks one. 0 is a [`RuleError`].
    fn outcomes(&self, _v: View<Self::State>, _action: Action) -> usize {
        1
    }

    /// The process's state after the enabled `action`, with `outcome` below [`Self::outcomes`].
    fn execute(&self, v: View<Self::State>, action: Action, outcome: usize) -> Self::State;

    /// The action to name for this outcome, where the daemon also picks among enabled actions.
    #[doc(hidden)]
    fn action_of(&self, _v: View<Self::State>, action: Action, _outcome: usize) -> Action {
        action
    }

    /// Whether chance, and not only the daemon, picks outcomes. Claims are then about probability
    /// 1, and bounds about expectations.
    fn is_randomized(&self) -> bool {
        false
    }

    /// If [`Self::is_randomized`], how likely the outcomes of `action` are. By default the daemon
    /// has no say, and all are equally likely.
    fn odds(&self, v: View<Self::State>, action: Action) -> Odds {
        vec![vec![1; self.outcomes(v, action)]]
    }

    /// Whether a move by this action is the turn that weak fairness owes.
    #[doc(hidden)]
    fn is_turn(&self, _action: Action) -> bool {
        true
    }

    /// The same steps as an actor model, which [`crate::System`] then runs.
    #[doc(hidden)]
    fn actors(&self) -> Option<&dyn crate::Actors<Self::State>> {
        None
    }

    /// The same rules in the form that [`crate::Execution`] runs. Override it only to cache
    /// guards between steps.
    fn incremental(&self) -> impl Incremental<State = Self::State> + use<Self> {
        Recompute(self.clone())
    }
}

/// The enabled action, if any, and its number of outcomes. Every engine asks through this, so that
/// none takes an action with no outcome for silence.
#[inline]
pub fn enabled_move<A: Algorithm>(algorithm: &A, v: View<A::State>) -> Option<(Action, usize)> {
    let action = algorithm.enabled(v)?;
    match algorithm.outcomes(v, action) {
        0 => no_outcome(&algorithm.labels(), action, &v),
        outcomes => Some((action, outcomes)),
    }
}

#[cold]
fn no_outcome(labels: &[String], action: Action, view: &dyn Debug) -> ! {
    let label = labels.get(action).cloned().unwrap_or_else(|| action.to_string());
    RuleError::raise(format!(
        "the action {label:?} is enabled and has 0 outcomes, where {view:?}. Give it an outcome \
         there, or make its guard false"
    ))
}

/// An algorithm whose states can be listed, so that a search can start from all of them.
pub trait Finite: Algorithm {
    /// Every state that `process` may start in, each once.
    fn states(&self, network: &Network, process: usize) -> Vec<Self::State>;

    /// Every configuration.
    fn all_starts(&self, network: &Network) -> Starts<Self::State> {
        Starts::Product((0..network.n()).map(|p| self.states(network, p)).collect())
    }
}

/// A set of initial configurations.
#[derive(Clone, Debug)]
pub enum Starts<S> {
    /// For each process a list of states; every combination is a start.
    Product(Vec<Vec<S>>),
    /// Whole configurations.
    List(Vec<Vec<S>>),
}

impl<S: Clone> Starts<S> {
    /// How many starts there are, or `None` if that overflows.
    pub fn count(&self) -> Option<u64> {
        match self {
            Self::List(starts) => Some(starts.len() as u64),
            Self::Product(choices) => {
                choices.iter().try_fold(1u64, |count, own| count.checked_mul(own.len() as u64))
            }
        }
    }

    /// The start with this rank, below [`Self::count`]. In a product, process 0 varies fastest.
    pub fn get(&self, mut rank: u64) -> Vec<S> {
        match self {
            Self::List(starts) => starts[rank as usize].clone(),
            Self::Product(choices) => {
                let digit = |own: &Vec<S>| {
                    let state = own[(rank % own.len() as u64) as usize].clone();
                    rank /= own.len() as u64;
                    state
                };
                choices.iter().map(digit).collect()
            }
        }
    }

    /// Every start, in order of rank.
    pub fn iter(&self) -> impl Iterator<Item = Vec<S>> {
        (0..self.count().unwrap_or(u64::MAX)).map(|rank| self.get(rank))
    }
}

/// Caches nothing.
struct Recompute<A>(A);

impl<A: Algorithm> Incremental for Recompute<A> {
    type State = A::State;
    type Memo = ();
    type Update = A::State;

    fn guard(&self, v: View<A::State>, _: &mut ()) -> Option<Action> {
        enabled_move(&self.0, v).map(|(action, _)| action)
    }

    fn choices(&self, v: View<A::State>, action: Action) -> usize {
        self.0.outcomes(v, action)
    }

    fn draws(&self, v: View<A::State>, action: Action) -> Option<Odds> {
        self.0.is_randomized().then(|| crate::checked_odds(&self.0, v, action))
    }

    fn prepare(&self, v: View<A::State>, _: &mut (), action: Action, outcome: usize) -> A::State {
        self.0.execute(v, action, outcome)
    }

    fn apply(&self, state: &mut A::State, update: &A::State) {
        state.clone_from(update);
    }

    fn invalidate(&self, _: &mut (), _: &A::State, _: bool) {}
}
