//! What a process has to hear of a neighbour: the variables that its rules read there.

use std::sync::Arc;

use super::{State, world::World};
use crate::typed::Place;

impl World {
    /// The variables of `state`, which is that of `from`, that a rule of `to` may read.
    pub(super) fn heard(&self, (from, to): (usize, usize), state: &State) -> State {
        let is_beside = |side: usize| self.line[to][side] == from as i64;
        let reaches = |side: Place| match side {
            Place::Pred => is_beside(0),
            Place::Succ => is_beside(1),
            _ => true,
        };
        let is_read = |x: usize| self.program.heard.iter().any(|it| it.0 == x && reaches(it.1));
        let fields = self.layout.iter().enumerate().filter(|&(x, _)| is_read(x));
        let layout = Arc::new(Vec::from_iter(fields.map(|(_, field)| field.clone())));
        let is_kept = |cell: usize| layout.iter().any(|field| field.cell == cell);
        let cell = |(cell, &value): (usize, &i64)| if is_kept(cell) { value } else { 0 };
        State {
            cells: state.cells.iter().enumerate().map(cell).collect(),
            entries: state.entries.iter().copied().filter(|entry| is_kept(entry.0.0)).collect(),
            layout,
        }
    }
}
