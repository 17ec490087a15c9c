//! What a user of loop composition supplies.

use super::LoopState;
use crate::{Action, Id, LocalState, View};

/// The variables of A and P at one process, copying variables included.
pub trait Variables: LocalState {
    /// These variables after x̄ ← x for every output x of A.
    fn copied(&self) -> Self;
}

/// Variables that are written piecemeal and whose guards are cached. Every type of [`Variables`]
/// is one, with `()` as its memo and its whole new value as a write; implement this instead only
/// when the state is too large to copy on each move.
pub trait Store: LocalState {
    /// What a process remembers about A, E and P. The default knows nothing.
    type Memo: Default;
    /// The effect of one action of A or P, or of the copy.
    type Write;

    /// Whether x̄ ≠ x for some output x of A.
    fn copy_differs(v: Local<Self>, memo: &mut Self::Memo) -> bool;

    /// x̄ ← x for every output x of A.
    fn copy(v: Local<Self>, memo: &mut Self::Memo) -> Self::Write;

    /// Carries out a write.
    fn apply(&mut self, write: &Self::Write);

    /// Forgets what a write by this process (`own`) or by a neighbour may have changed.
    fn invalidate(_memo: &mut Self::Memo, _write: &Self::Write, _own: bool) {}

    /// Forgets what depends on who is parent and who is child.
    fn reparent(_memo: &mut Self::Memo) {}
}

impl<V: Variables> Store for V {
    type Memo = ();
    type Write = V;

    fn copy_differs(v: Local<V>, _: &mut ()) -> bool {
        v.vars().copied() != *v.vars()
    }

    fn copy(v: Local<V>, _: &mut ()) -> V {
        v.vars().copied()
    }

    fn apply(&mut self, write: &V) {
        self.clone_from(write);
    }
}

type Memo<V> = <V as Store>::Memo;

/// The base algorithm A, or the initialization P.
pub trait Component: Clone + Send + Sync + 'static {
    /// The variables it works on.
    type Vars: Store;

    /// The names of the actions, highest priority first.
    fn labels(&self) -> Vec<String>;

    /// How many actions there are.
    fn count(&self) -> usize {
        self.labels().len()
    }

    /// The enabled action with the lowest label, if any.
    fn enabled(&self, v: Local<Self::Vars>, memo: &mut Memo<Self::Vars>) -> Option<Action>;

    /// The effect of the enabled `action`.
    fn execute(
        &self,
        v: Local<Self::Vars>,
        memo: &mut Memo<Self::Vars>,
        action: Action,
    ) -> <Self::Vars as Store>::Write;
}

/// The error predicate E. It must not read the outputs of A.
pub trait ErrorPredicate: Clone + Send + Sync + 'static {
    /// The variables it works on.
    type Vars: Store;

    /// Whether the process sees an error.
    fn holds(&self, v: Local<Self::Vars>, memo: &mut Memo<Self::Vars>) -> bool;
}

/// What A, E and P may read: their own variables around one process, and the BFS tree. Colours,
/// modes and reset flags are hidden from them.
pub struct Local<'a, V>(View<'a, LoopState<V>>);

impl<V> Clone for Local<'_, V> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<V> Copy for Local<'_, V> {}

impl<'a, V> Local<'a, V> {
    /// Narrows a view.
    #[inline]
    pub fn new(view: View<'a, LoopState<V>>) -> Self {
        Self(view)
    }

    #[inline]
    pub(crate) fn view(self) -> View<'a, LoopState<V>> {
        self.0
    }

    /// The process's identifier.
    #[inline]
    pub fn id(self) -> Id {
        self.0.id()
    }

    /// The process's own variables.
    #[inline]
    pub fn vars(self) -> &'a V {
        &self.0.state().vars
    }

    /// The identifier and variables of each neighbour, in order of identifier.
    #[inline]
    pub fn neighbours(self) -> impl Iterator<Item = (Id, &'a V)> + Clone {
        self.0.neighbours().map(|(id, state)| (id, &state.vars))
    }

    /// The variables of the parent; `None` at the root.
    pub fn parent(self) -> Option<&'a V> {
        Some(&self.0.neighbour(self.0.state().tree.parent?)?.vars)
    }

    /// The variables of each child.
    pub fn children(self) -> impl Iterator<Item = &'a V> + Clone {
        let is_child = move |state: &&LoopState<V>| state.tree.parent == Some(self.id());
        self.0.neighbours().map(|(_, state)| state).filter(is_child).map(|state| &state.vars)
    }
}
