//! Rules in a form that lets a simulation work only where something changed.

use crate::{Action, Algorithm, View};

/// An algorithm's rules with a per-process cache. From a default memo they must answer as
/// [`Algorithm`] does, and keep doing so as long as every update is reported to `invalidate`.
pub trait Incremental {
    /// The variables of one process.
    type State;
    /// What a process remembers about its guards. The default knows nothing.
    type Memo: Default;
    /// The effect of one move, computed from the old configuration.
    type Update;

    /// As [`Algorithm::enabled`].
    fn guard(&self, v: View<Self::State>, memo: &mut Self::Memo) -> Option<Action>;

    /// As [`Algorithm::outcomes`].
    fn choices(&self, _v: View<Self::State>, _action: Action) -> usize {
        1
    }

    /// The effect of the enabled `action`.
    fn prepare(
        &self,
        v: View<Self::State>,
        memo: &mut Self::Memo,
        action: Action,
        outcome: usize,
    ) -> Self::Update;

    /// Writes the effect into the mover's state.
    fn apply(&self, state: &mut Self::State, update: &Self::Update);

    /// Forgets what `update` may have changed, for the mover (`own`) or for a neighbour of it.
    fn invalidate(&self, memo: &mut Self::Memo, update: &Self::Update, own: bool);
}

/// The mover's next state after an action with one outcome, computed without a cache.
pub(crate) fn successor<I: Incremental<State: Clone>>(
    rules: &I,
    v: View<I::State>,
    action: Action,
) -> I::State {
    let mut next = v.state().clone();
    rules.apply(&mut next, &rules.prepare(v, &mut I::Memo::default(), action, 0));
    next
}

/// Caches nothing.
pub(crate) struct Recompute<A>(pub(crate) A);

impl<A: Algorithm> Incremental for Recompute<A> {
    type State = A::State;
    type Memo = ();
    type Update = A::State;

    fn guard(&self, v: View<A::State>, _: &mut ()) -> Option<Action> {
        self.0.enabled(v)
    }

    fn choices(&self, v: View<A::State>, action: Action) -> usize {
        self.0.outcomes(v, action)
    }

    fn prepare(&self, v: View<A::State>, _: &mut (), action: Action, outcome: usize) -> A::State {
        self.0.execute(v, action, outcome)
    }

    fn apply(&self, state: &mut A::State, update: &A::State) {
        state.clone_from(update);
    }

    fn invalidate(&self, _: &mut (), _: &A::State, _: bool) {}
}
