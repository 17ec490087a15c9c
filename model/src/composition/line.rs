//! The sixteen lines of Table 1, and the numbering of their actions.

use crate::{Action, tree};
use Line::*;

#[derive(Clone, Copy, Debug)]
pub(super) enum Line {
    L1,
    L2,
    L3,
    L4,
    L5,
    L6,
    L7,
    L8,
    L9,
    L10,
    L11,
    L12,
    L13,
    L14,
    L15,
    L16,
}

const LINES: [Line; 16] = [L1, L2, L3, L4, L5, L6, L7, L8, L9, L10, L11, L12, L13, L14, L15, L16];

/// The first action of each line. L1, L7 and L8 have one action for each that they run.
#[derive(Clone, Copy, Debug)]
pub(super) struct Numbering([u32; 16]);

impl Numbering {
    /// When A has `base` actions and P has `init`.
    pub(super) fn new(base: usize, init: usize) -> Self {
        let mut next = 0;
        Self(LINES.map(|line| {
            let first = next as u32;
            next += match line {
                L1 => tree::LABELS.len(),
                L7 => base,
                L8 => init,
                _ => 1,
            };
            first
        }))
    }

    #[inline]
    pub(super) fn join(&self, (line, inner): (Line, Action)) -> Action {
        self.0[line as usize] as Action + inner
    }

    #[inline]
    pub(super) fn split(&self, action: Action) -> (Line, Action) {
        let begun: u32 = self.0.iter().map(|&first| u32::from(first <= action as u32)).sum();
        let line = LINES[begun as usize - 1];
        (line, action - self.0[line as usize] as Action)
    }
}
