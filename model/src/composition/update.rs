//! What a process of the loop remembers, and how a move changes its variables.

use super::{LoopState, Mode, Store};
use crate::tree::TreeState;

/// What a process remembers about its guards.
#[repr(C)]
pub struct Memo<V: Store> {
    /// No tree action is enabled.
    pub(super) tree_quiet: bool,
    pub(super) vars: V::Memo,
}

impl<V: Store> Default for Memo<V> {
    fn default() -> Self {
        Self { tree_quiet: false, vars: V::Memo::default() }
    }
}

/// The effect of one move.
pub struct Update<V: Store> {
    pub(super) colour: u8,
    pub(super) mode: Mode,
    pub(super) reset: bool,
    pub(super) inner: Inner<V>,
}

pub(super) enum Inner<V: Store> {
    Unchanged,
    Tree(TreeState),
    Vars(V::Write),
}

impl<V: Store> Update<V> {
    #[inline]
    pub(super) fn apply(&self, state: &mut LoopState<V>) {
        (state.colour, state.mode, state.reset) = (self.colour, self.mode, self.reset);
        match &self.inner {
            Inner::Unchanged => {}
            Inner::Tree(tree) => state.tree = *tree,
            Inner::Vars(write) => state.vars.apply(write),
        }
    }

    #[inline]
    pub(super) fn invalidate(&self, memo: &mut Memo<V>, own: bool) {
        match &self.inner {
            Inner::Unchanged => {}
            Inner::Tree(_) => {
                memo.tree_quiet = false;
                V::reparent(&mut memo.vars);
            }
            Inner::Vars(write) => V::invalidate(&mut memo.vars, write, own),
        }
    }
}
