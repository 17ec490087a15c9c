//! Rules in a form that lets a simulation work only where something changed.

use crate::{Odds, View};

/// An action, as its position in [`Algorithm::labels`](crate::Algorithm::labels).
pub type Action = usize;

/// An algorithm's rules with a per-process cache. From a default memo they must answer as
/// [`Algorithm`](crate::Algorithm) does, and keep doing so as long as every update is reported to `invalidate`.
pub trait Incremental {
    /// The variables of one process.
    type State;
    /// What a process remembers about its guards. The default knows nothing.
    type Memo: Default;
    /// The effect of one move, computed from the old configuration.
    type Update;

    /// As [`Algorithm::enabled`](crate::Algorithm::enabled).
    fn guard(&self, v: View<Self::State>, memo: &mut Self::Memo) -> Option<Action>;

    /// As [`Algorithm::outcomes`](crate::Algorithm::outcomes).
    #[inline]
    fn choices(&self, _v: View<Self::State>, _action: Action) -> usize {
        1
    }

    /// As [`Algorithm::odds`](crate::Algorithm::odds), if the algorithm is randomized.
    fn draws(&self, _v: View<Self::State>, _action: Action) -> Option<Odds> {
        None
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

    /// Whether [`Self::guard`] is sure to answer as it last did with this memo.
    fn is_current(&self, _memo: &Self::Memo) -> bool {
        false
    }
}

/// The mover's next state after an action with one outcome, computed without a cache.
pub fn successor<I: Incremental<State: Clone>>(
    rules: &I,
    v: View<I::State>,
    action: Action,
) -> I::State {
    let mut next = v.state().clone();
    rules.apply(&mut next, &rules.prepare(v, &mut I::Memo::default(), action, 0));
    next
}
