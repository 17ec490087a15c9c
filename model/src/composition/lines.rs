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
#[derive(Clone, Copy, Default)]
#[repr(align(4))]
struct Decision {
    question: Option<Question>,
    /// In an answer, the line to run, or [`COUNT`] for none.
    yes: u8,
    no: u8,
}

impl Line {
    /// Which of BFS, A and P it runs, counted from 0.
    #[inline]
    pub(super) fn inner(&self) -> Option<usize> {
        self.runs.filter(|&run| run != Run::Copy).map(|run| run as usize)
    }
}

/// All that the lines themselves read of a process.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Face {
    id: Id,
    parent: Id,
    /// Colour, mode and flag as one number below 20.
    control: u32,
}

impl Face {
    #[inline]
    pub(super) fn of<V>(id: Id, state: &LoopState<V>) -> Self {
        let control = u32::from(state.colour) * 4 + state.mode as u32 * 2 + u32::from(state.reset);
        Self { id, parent: state.tree.parent.unwrap_or(Id::MAX), control }
    }

    /// The same after `line`.
    #[inline]
    pub(super) fn after(self, line: &Line) -> Self {
        Self { control: line.next[self.control as usize].into(), ..self }
    }

    /// The colour, mode and flag.
    #[inline]
    pub(super) fn control(self) -> (u8, Mode, bool) {
        let control = self.control as u8;
        (control / 4, [Mode::A, Mode::P][usize::from(control / 2 % 2)], control % 2 == 1)
    }

    /// The facts that a `neighbour` makes true for this process.
    #[inline]
    pub(super) fn sees(self, neighbour: Self) -> u16 {
        let role =
            usize::from(neighbour.id == self.parent) + 2 * usize::from(neighbour.parent == self.id);
        let witnessed = &WITNESSED[self.control as usize];
        witnessed[(4 * neighbour.control as usize + role) % witnessed.len()]
    }
}

/// What is left to ask once the colours, modes and flags around a process are known.
#[derive(Clone, Copy, Default)]
pub(super) struct Questions(Decision);

impl Questions {
    #[inline]
    pub(super) fn at<V>(
        v: View<LoopState<V>>,
        own: Face,
        priority: Priority,
        bfs_enabled: bool,
    ) -> Self {
        let mut facts = 0;
        for (id, state) in v.neighbours() {
            facts |= own.sees(Face::of(id, state));
        }
        let roots = &ROOTS[OFFSETS[own.control as usize] as usize + usize::from(facts)];
        Self(roots[priority as usize][usize::from(bfs_enabled)])
    }

    /// The enabled line of the highest priority. `answer` is asked only what matters.
    #[inline]
    pub(super) fn first_enabled(self, mut answer: impl FnMut(Question) -> bool) -> Option<usize> {
        let mut node = self.0;
        while let Some(question) = node.question {
            node = if answer(question) {
                DECISIONS[node.yes as usize]
            } else {
                DECISIONS[node.no as usize]
            };
        }
        Some(node.yes.into()).filter(|&line| line < COUNT)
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
