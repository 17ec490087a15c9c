//! The moves of the loop: what a process remembers about its guards, and how a move changes it.

use kgroup_rules::algebra::{Question, Run};

use super::{
    Component, ErrorPredicate, Local, Loop, LoopState, Store,
    lines::{Face, LINES, Questions},
};
use crate::{
    Action, Incremental, View,
    tree::{self, TreeState},
};

/// What a process remembers about its guards.
#[repr(C)]
pub struct Memo<V: Store> {
    /// Which of the facts below still hold.
    known: u8,
    bfs: Option<u8>,
    questions: Questions,
    /// The process as it was when `questions` were found.
    own: Face,
    vars: V::Memo,
}

/// `bfs` is the tree's enabled action, if it has one.
const BFS: u8 = 1;
/// `questions` are those that the colours, modes and flags leave open.
const QUESTIONS: u8 = 2;
/// The last guard's answer still stands.
const ANSWER: u8 = 4;

impl<V: Store> Default for Memo<V> {
    fn default() -> Self {
        let (questions, own, vars) = Default::default();
        Self { known: 0, bfs: None, questions, own, vars }
    }
}

/// The effect of one move.
pub struct Update<V: Store> {
    before: Face,
    after: Face,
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
        if memo.known & QUESTIONS == 0 {
            if memo.known & BFS == 0 {
                memo.bfs = tree::next(v).map(|(action, _)| action as u8);
            }
            memo.own = Face::of(v.id(), v.state());
            memo.questions = Questions::at(v, memo.own, self.priority, memo.bfs.is_some());
        }
        memo.known = BFS | QUESTIONS | ANSWER;
        let (bfs, questions) = (memo.bfs.map(Action::from), memo.questions);
        let (local, memo, mut inner) = (Local::new(v), &mut memo.vars, [bfs, None, None]);
        let line = questions.first_enabled(|question| match question {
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

    #[inline(always)]
    fn prepare(
        &self,
        v: View<Self::State>,
        memo: &mut Self::Memo,
        action: Action,
        _: usize,
    ) -> Self::Update {
        let ((line, action), local) = (self.numbering.split(action), Local::new(v));
        let (before, memo) = (Face::of(v.id(), v.state()), &mut memo.vars);
        let inner = match line.runs {
            None => Inner::Unchanged,
            Some(Run::Bfs) => tree::next(v).map_or(Inner::Unchanged, |(_, tree)| Inner::Tree(tree)),
            Some(Run::A) => Inner::Vars(self.base.execute(local, memo, action)),
            Some(Run::P) => Inner::Vars(self.init.execute(local, memo, action)),
            Some(Run::Copy) => Inner::Vars(V::copy(local, memo)),
        };
        Update { before, after: before.after(line), inner }
    }

    #[inline(always)]
    fn apply(&self, state: &mut Self::State, update: &Self::Update) {
        (state.colour, state.mode, state.reset) = update.after.control();
        match &update.inner {
            Inner::Unchanged => {}
            Inner::Tree(tree) => state.tree = *tree,
            Inner::Vars(write) => state.vars.apply(write),
        }
    }

    #[inline(always)]
    fn invalidate(&self, memo: &mut Self::Memo, update: &Self::Update, own: bool) {
        let Update { before, after, .. } = *update;
        let is_noticed =
            if own { before != after } else { memo.own.sees(before) != memo.own.sees(after) };
        memo.known &= !((QUESTIONS | ANSWER) * u8::from(is_noticed));
        match &update.inner {
            Inner::Unchanged => {}
            Inner::Tree(_) => {
                memo.known = 0;
                V::reparent(&mut memo.vars);
            }
            Inner::Vars(write) => {
                memo.known &= !ANSWER;
                V::invalidate(&mut memo.vars, write, own);
            }
        }
    }

    #[inline]
    fn is_current(&self, memo: &Self::Memo) -> bool {
        memo.known & ANSWER != 0
    }
}
