//! The lines of the loop at run time, as tables that the build derives from their one statement.

use std::hint::select_unpredictable;

use kgroup_rules::algebra::{Question, Run};

use super::{LoopState, Mode, Priority};
use crate::{Action, Id, View};

include!(concat!(env!("OUT_DIR"), "/waves.rs"));

pub(super) struct Line {
    pub(super) label: &'static str,
    pub(super) runs: Option<Run>,
    /// The stance that it leaves, for each that it finds.
    next: [u8; 20],
}

enum Decision {
    Idle,
    Run(u8),
    /// Where to go on if the answer is yes, and if it is no.
    Ask(Question, u8, u8),
}

/// Colour, mode and flag as one number below 20.
#[inline]
fn stance<V>(state: &LoopState<V>) -> usize {
    usize::from(state.colour) * 4 + state.mode as usize * 2 + usize::from(state.reset)
}

impl Line {
    /// The colour, mode and flag after this line.
    #[inline]
    pub(super) fn next<V>(&self, state: &LoopState<V>) -> (u8, Mode, bool) {
        let stance = self.next[stance(state)];
        (stance / 4, [Mode::A, Mode::P][usize::from(stance / 2 % 2)], stance % 2 == 1)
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
    let (own, parent) = (stance(v.state()), v.state().tree.parent.unwrap_or(Id::MAX));
    let witnessed = &WITNESSED[own];
    let mut facts = 0;
    for (id, state) in v.neighbours() {
        let is_child = state.tree.parent.unwrap_or(Id::MAX) == v.id();
        let role = usize::from(id == parent) + 2 * usize::from(is_child);
        facts |= witnessed[20 * role + stance(state)];
    }
    let roots = ROOTS[OFFSETS[own] as usize + usize::from(facts)];
    let mut at = roots[priority as usize][usize::from(bfs_enabled)];
    loop {
        match DECISIONS[usize::from(at)] {
            Decision::Idle => return None,
            Decision::Run(line) => return Some(line.into()),
            Decision::Ask(question, yes, no) => {
                at = select_unpredictable(answer(question), yes, no)
            }
        }
    }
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
