//! The variables of the loop, and how a move changes them.

use serde::{Deserialize, Deserializer, Serialize, de::Error};

use super::Store;
use crate::tree::TreeState;

/// Which of the two algorithms a process is running.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Mode {
    /// The base algorithm.
    A,
    /// The initialization.
    P,
}

/// One process of Loop(A, E, P).
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LoopState<V> {
    /// The variables of the spanning tree.
    pub tree: TreeState,
    /// The colour, from 0 to 4.
    #[serde(deserialize_with = "colour")]
    pub colour: u8,
    /// The mode.
    pub mode: Mode,
    /// The reset flag.
    pub reset: bool,
    /// The variables of A and P.
    pub vars: V,
}

impl<V> LoopState<V> {
    /// Mode P, colour 0 and no reset flag.
    pub fn clean(tree: TreeState, vars: V) -> Self {
        Self { tree, colour: 0, mode: Mode::P, reset: false, vars }
    }
}

impl<V> AsRef<TreeState> for LoopState<V> {
    #[inline]
    fn as_ref(&self) -> &TreeState {
        &self.tree
    }
}

fn colour<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u8, D::Error> {
    match u8::deserialize(deserializer)? {
        colour @ 0..=4 => Ok(colour),
        other => Err(D::Error::custom(format!("colour {other} is not between 0 and 4"))),
    }
}

/// What a process remembers about its guards.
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
