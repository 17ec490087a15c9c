//! The one shape in which every claim about executions is stated.

mod lookahead;
mod questions;
mod tracker;
mod wired;

use std::sync::{Arc, atomic::AtomicBool};

pub(crate) use self::lookahead::for_judging;
pub use self::tracker::GoalTracker;
use crate::{Cost, Network};

/// An exact number.
pub type Fraction = num_rational::Ratio<i128>;

type Measure<S, R> = Arc<dyn Fn(&Network, &[S]) -> R + Send + Sync>;
type Predicate<S> = Measure<S, bool>;
type Bound = Arc<dyn Fn(&Network) -> Fraction + Send + Sync>;
type Each<S> = Arc<dyn Fn(&Network, &[S], usize) -> bool + Send + Sync>;

/// "From every start that meets the premise, every execution reaches the goal, in time, and the
/// first goal configuration passes the check."
///
/// Each part is optional. The goal is a predicate, or else "no process is enabled". An execution
/// is followed only up to its first goal configuration, and on through the goal if that is to be
/// closed. Giving a premise, a bound or a check again adds a condition.
///
/// For a randomized algorithm "every execution" means with probability 1, against any daemon, and
/// a bound is on the expectation.
///
/// ```
/// use kgroup_core::Property;
///
/// let agreement = Property::<u8>::reaches("agreement", |_, s| s.iter().all(|x| *x == s[0]))
///     .within(|network| network.diameter().into())
///     .closed();
/// assert!(agreement.must_reach());
/// ```
#[derive(Clone)]
pub struct Property<S> {
    name: &'static str,
    premises: Vec<Predicate<S>>,
    goal: Goal<S>,
    must_reach: bool,
    closed: bool,
    bounds: Vec<(Cost, Bound)>,
    checks: Vec<Measure<S, Result<(), String>>>,
    tracker: Option<Arc<dyn Fn() -> GoalTracker<S> + Send + Sync>>,
    exemptions: Vec<Predicate<S>>,
    /// Set once the look-ahead of [`Self::for_runs`] has met too many configurations.
    gave_up: Arc<AtomicBool>,
}

/// What an engine must be able to decide.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// One configuration shows whether it is a goal. Invariants and termination are of this kind.
    Reaches,
    /// See [`Property::stabilizes`].
    Stabilizes,
    /// See [`Property::recurs`].
    Recurs,
    /// See [`Property::decreases`].
    Decreases,
}

#[derive(Clone)]
enum Goal<S> {
    Terminal,
    Predicate(Predicate<S>),
    /// The start itself.
    AtOnce,
    /// A configuration that fails a check, which is then the counterexample to an invariant.
    FailsCheck,
    Stable(Predicate<S>),
    Recurs(Each<S>),
    Decreases(Measure<S, Fraction>),
}

impl<S> Property<S> {
    /// Every execution is finite.
    pub fn terminates(name: &'static str) -> Self {
        Self {
            name,
            premises: Vec::new(),
            goal: Goal::Terminal,
            must_reach: true,
            closed: false,
            bounds: Vec::new(),
            checks: Vec::new(),
            tracker: None,
            exemptions: Vec::new(),
            gave_up: Arc::default(),
        }
    }

    /// Every execution reaches a configuration that meets `goal`.
    pub fn reaches(
        name: &'static str,
        goal: impl Fn(&Network, &[S]) -> bool + Send + Sync + 'static,
    ) -> Self {
        Self::terminates(name).with_goal(goal)
    }

    /// Every execution comes to a configuration from which `condition` can never fail again.
    /// Those configurations are the goal.
    pub fn stabilizes(
        name: &'static str,
        condition: impl Fn(&Network, &[S]) -> bool + Send + Sync + 'static,
    ) -> Self {
        Self { goal: Goal::Stable(Arc::new(condition)), ..Self::terminates(name) }
    }

    /// For each process, given by its number, `condition` holds again and again in every execution.
    /// One that ends stays where it is.
    pub fn recurs(
        name: &'static str,
        condition: impl Fn(&Network, &[S], usize) -> bool + Send + Sync + 'static,
    ) -> Self {
        Self { goal: Goal::Recurs(Arc::new(condition)), ..Self::terminates(name) }
    }

    /// Every step lowers `potential`, whatever it draws.
    pub fn decreases<N: Into<i128>>(
        name: &'static str,
        potential: impl Fn(&Network, &[S]) -> N + Send + Sync + 'static,
    ) -> Self {
        Self::decreases_exactly(name, move |network, s| potential(network, s).into().into())
    }

    /// As [`Self::decreases`], for a potential that need not be whole.
    #[doc(hidden)]
    pub fn decreases_exactly(
        name: &'static str,
        potential: impl Fn(&Network, &[S]) -> Fraction + Send + Sync + 'static,
    ) -> Self {
        Self { goal: Goal::Decreases(Arc::new(potential)), ..Self::terminates(name) }.if_at_all()
    }

    /// For [`Self::decreases`]: steps from a configuration that meets `exempt` need not lower it.
    #[must_use]
    pub fn until(
        mut self,
        exempt: impl Fn(&Network, &[S]) -> bool + Send + Sync + 'static,
    ) -> Self {
        self.exemptions.push(Arc::new(exempt));
        self
    }

    /// The same parts, as a claim to reach `goal`.
    #[doc(hidden)]
    #[must_use]
    pub fn with_goal(self, goal: impl Fn(&Network, &[S]) -> bool + Send + Sync + 'static) -> Self {
        Self { goal: Goal::Predicate(Arc::new(goal)), tracker: None, ..self }
    }

    /// The start itself passes `check`: a claim about single configurations.
    pub fn holds_at_once(
        name: &'static str,
        check: impl Fn(&Network, &[S]) -> Result<(), String> + Send + Sync + 'static,
    ) -> Self {
        Self { goal: Goal::AtOnce, ..Self::terminates(name) }.ensuring(check)
    }

    /// Every reachable configuration passes `check`, and any that [`Self::ensuring`] adds.
    pub fn always(
        name: &'static str,
        check: impl Fn(&Network, &[S]) -> Result<(), String> + Clone + Send + Sync + 'static,
    ) -> Self {
        Self { goal: Goal::FailsCheck, ..Self::terminates(name) }.if_at_all().ensuring(check)
    }

    /// The same property under another name.
    #[must_use]
    pub fn named(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    /// Executions need not reach the goal; only those that do are checked.
    #[must_use]
    pub fn if_at_all(self) -> Self {
        Self { must_reach: false, ..self }
    }

    /// Only starts that meet `premise` count.
    #[must_use]
    pub fn assuming(
        mut self,
        premise: impl Fn(&Network, &[S]) -> bool + Send + Sync + 'static,
    ) -> Self {
        self.premises.push(Arc::new(premise));
        self
    }

    /// The goal is reached within this many rounds.
    #[must_use]
    pub fn within(self, rounds: impl Fn(&Network) -> u64 + Send + Sync + 'static) -> Self {
        self.bounding(Cost::Rounds, move |network| i128::from(rounds(network)).into())
    }

    /// The goal is reached within this many steps.
    #[must_use]
    pub fn within_steps(self, steps: impl Fn(&Network) -> u64 + Send + Sync + 'static) -> Self {
        self.bounding(Cost::Steps, move |network| i128::from(steps(network)).into())
    }

    /// The goal is reached within this many moves.
    #[must_use]
    pub fn within_moves(self, moves: impl Fn(&Network) -> u64 + Send + Sync + 'static) -> Self {
        self.bounding(Cost::Moves, move |network| i128::from(moves(network)).into())
    }

    /// A bound that need not be whole, as that on an expectation.
    #[must_use]
    pub fn bounding(
        mut self,
        cost: Cost,
        bound: impl Fn(&Network) -> Fraction + Send + Sync + 'static,
    ) -> Self {
        self.bounds.push((cost, Arc::new(bound)));
        self
    }

    /// With this bound in place of its own, as a stored counterexample is judged.
    #[doc(hidden)]
    #[must_use]
    pub fn within_instead(mut self, rounds: u64) -> Self {
        self.bounds.retain(|bound| bound.0 != Cost::Rounds);
        self.within(move |_| rounds)
    }

    /// No step leads from a goal configuration out of the goal.
    #[must_use]
    pub fn closed(self) -> Self {
        Self { closed: true, ..self }
    }

    /// The first goal configuration passes `check`, which otherwise says what is wrong.
    #[must_use]
    pub fn ensuring(
        mut self,
        check: impl Fn(&Network, &[S]) -> Result<(), String> + Send + Sync + 'static,
    ) -> Self {
        self.checks.push(Arc::new(check));
        self
    }
}
