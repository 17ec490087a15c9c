//! The lines of the loop at run time, as tables that the build derives from their one statement.

use kgroup_rules::algebra::{Question, Run};

use super::{LoopState, Mode, Priority};
use crate::{Action, Id, View};

include!(concat!(env!("OUT_DIR"), "/waves.rs"));

pub(super) struct Line {
    pub(super) label: &'static str,
    pub(super) runs: Option<Run>,
    /// The control state that it leaves, for each that it finds.
    next: [u8; 20],
}

/// A node of a decision tree: a question, with the nodes for yes and for no, or else an answer.
#[derive(Clone, Copy)]
#[repr(align(4))]
struct Decision {
    question: Option<Question>,
    /// In an answer, the line to run, or [`COUNT`] for none.
    yes: u8,
    no: u8,
}

/// Colour, mode and flag as one number below 20.
#[inline]
fn control<V>(state: &LoopState<V>) -> usize {
    usize::from(state.colour) * 4 + state.mode as usize * 2 + usize::from(state.reset)
}

impl Line {
    /// Which of BFS, A and P it runs, counted from 0.
    #[inline]
    pub(super) fn inner(&self) -> Option<usize> {
        self.runs.filter(|&run| run != Run::Copy).map(|run| run as usize)
    }

    /// The colour, mode and flag after this line.
    #[inline]
    pub(super) fn next<V>(&self, state: &LoopState<V>) -> (u8, Mode, bool) {
        let control = self.next[control(state)];
        (control / 4, [Mode::A, Mode::P][usize::from(control / 2 % 2)], control % 2 == 1)
    }
}

/// The enabled line of the highest priority. `answer` is asked only what matters.
#[inline]
pub(super) fn first_enabled<V>(
    v: View<LoopState<V>>,
    priority: Priority,
    bfs_enabled: bool,
    mut answer: impl FnMut(Question) -> bool,
) -> Option<usize> {
    let (own, parent) = (control(v.state()), v.state().tree.parent.unwrap_or(Id::MAX));
    let (witnessed, mut facts) = (&WITNESSED[own], 0);
    for (id, state) in v.neighbours() {
        let is_child = state.tree.parent.is_some() & (state.tree.parent.unwrap_or(0) == v.id());
        let role = usize::from(id == parent) + 2 * usize::from(is_child);
        facts |= witnessed[(4 * control(state) + role) % witnessed.len()];
    }
    let roots = &ROOTS[OFFSETS[own] as usize + usize::from(facts)];
    let mut node = roots[priority as usize][usize::from(bfs_enabled)];
    while let Some(question) = node.question {
        node = if answer(question) {
            DECISIONS[node.yes as usize]
        } else {
            DECISIONS[node.no as usize]
        };
    }
    Some(node.yes.into()).filter(|&line| line < COUNT)
}

/// The first action of each line. A line that runs BFS, A or P has one action for each of theirs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Numbering([u32; COUNT]);

impl Numbering {
    /// When each line has this many actions.
    pub(super) fn new(actions: impl Fn(&Line) -> usize) -> Self {
        let mut next = 0;
        Self(LINES.each_ref().map(|line| {
            next += actions(line);
            (next - actions(line)) as u32
        }))
    }

    #[inline]
    pub(super) fn join(&self, line: usize, inner: Action) -> Action {
        self.0[line] as Action + inner
    }

    #[inline]
    pub(super) fn split(&self, action: Action) -> (&'static Line, Action) {
        let begun: u32 = self.0.iter().map(|&first| u32::from(first <= action as u32)).sum();
        let line = begun as usize - 1;
        (&LINES[line], action - self.0[line] as Action)
    }
}
