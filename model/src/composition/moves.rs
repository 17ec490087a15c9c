//! The moves of the loop: what a process remembers about its guards, and how a move changes it.

use kgroup_rules::algebra::{Question, Run};

use super::{
    Component, ErrorPredicate, Local, Loop, LoopState, Mode, Store,
    lines::{self, LINES},
};
use crate::{
    Action, Incremental, View,
    tree::{self, TreeState},
};

/// What a process remembers about its guards.
#[repr(C)]
pub struct Memo<V: Store> {
    /// No tree action is enabled.
    tree_quiet: bool,
    vars: V::Memo,
}

impl<V: Store> Default for Memo<V> {
    fn default() -> Self {
        Self { tree_quiet: false, vars: V::Memo::default() }
    }
}

/// The effect of one move.
pub struct Update<V: Store> {
    colour: u8,
    mode: Mode,
    reset: bool,
    inner: Inner<V>,
}

enum Inner<V: Store> {
    Unchanged,
    Tree(TreeState),
    Vars(V::Write),
}

impl<V, A, E, P> Incremental for Loop<A, E, P>
where
    V: Store,
    A: Component<Vars = V>,
    E: ErrorPredicate<Vars = V>,
    P: Component<Vars = V>,
{
    type State = LoopState<V>;
    type Memo = Memo<V>;
    type Update = Update<V>;

    #[inline]
    fn guard(&self, v: View<Self::State>, memo: &mut Self::Memo) -> Option<Action> {
        let bfs = if memo.tree_quiet { None } else { tree::next(v).map(|(action, _)| action) };
        memo.tree_quiet = bfs.is_none();
        let (local, memo, mut inner) = (Local::new(v), &mut memo.vars, [bfs, None, None]);
        let line =
            lines::first_enabled(v, self.priority, bfs.is_some(), |question| match question {
                Question::BfsEnabled => bfs.is_some(),
                Question::Error => self.error.holds(local, memo),
                Question::CopyDiffers => V::copy_differs(local, memo),
                Question::AEnabled => {
                    inner[Run::A as usize] = self.base.enabled(local, memo);
                    inner[Run::A as usize].is_some()
                }
                Question::PEnabled => {
                    inner[Run::P as usize] = self.init.enabled(local, memo);
                    inner[Run::P as usize].is_some()
                }
            })?;
        let action = LINES[line].inner().and_then(|at| inner[at]);
        Some(self.numbering.join(line, action.unwrap_or(0)))
    }

    #[inline]
    fn prepare(
        &self,
        v: View<Self::State>,
        memo: &mut Self::Memo,
        action: Action,
        _: usize,
    ) -> Self::Update {
        let ((line, action), local) = (self.numbering.split(action), Local::new(v));
        let ((colour, mode, reset), memo) = (line.next(v.state()), &mut memo.vars);
        let inner = match line.runs {
            None => Inner::Unchanged,
            Some(Run::Bfs) => tree::next(v).map_or(Inner::Unchanged, |(_, tree)| Inner::Tree(tree)),
            Some(Run::A) => Inner::Vars(self.base.execute(local, memo, action)),
            Some(Run::P) => Inner::Vars(self.init.execute(local, memo, action)),
            Some(Run::Copy) => Inner::Vars(V::copy(local, memo)),
        };
        Update { colour, mode, reset, inner }
    }

    #[inline]
    fn apply(&self, state: &mut Self::State, update: &Self::Update) {
        (state.colour, state.mode, state.reset) = (update.colour, update.mode, update.reset);
        match &update.inner {
            Inner::Unchanged => {}
            Inner::Tree(tree) => state.tree = *tree,
            Inner::Vars(write) => state.vars.apply(write),
        }
    }

    #[inline]
    fn invalidate(&self, memo: &mut Self::Memo, update: &Self::Update, own: bool) {
        match &update.inner {
            Inner::Unchanged => {}
            Inner::Tree(_) => {
                memo.tree_quiet = false;
                V::reparent(&mut memo.vars);
            }
            Inner::Vars(write) => V::invalidate(&mut memo.vars, write, own),
        }
    }
}
