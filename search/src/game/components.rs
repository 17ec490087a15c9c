//! Tarjan's strongly connected components, within a set of nodes and without recursion.

use super::arena::Arena;
use crate::{numbers::Node, outcome::Limit};

/// Marks. Any greater one is `OPEN` plus a place on the stack. All are `OUTSIDE` between two calls.
const OUTSIDE: u32 = 0;
const UNSEEN: u32 = 1;
const CLOSED: u32 = 2;
const OPEN: u32 = 3;

/// Each comes after all that it leads to.
#[derive(Default)]
pub(super) struct Components {
    nodes: Vec<Node>,
    ends: Vec<u32>,
}

impl Components {
    pub(super) fn iter(&self) -> impl DoubleEndedIterator<Item = &[Node]> {
        let first = |at: usize| at.checked_sub(1).map_or(0, |before| self.ends[before]);
        (0..self.ends.len()).map(move |at| &self.nodes[first(at) as usize..self.ends[at] as usize])
    }
}

struct Frame {
    mark: u32,
    low: u32,
    /// Its targets that are still to be followed are those from here on.
    first: usize,
    is_on_cycle: bool,
}

impl Arena<'_, '_> {
    /// The components of `region`. For `traps`, a step counts only if none of its draws leaves the
    /// region, and a component only if it has a cycle.
    pub(super) fn components(&mut self, region: &[Node], traps: bool) -> Result<Components, Limit> {
        region.iter().for_each(|&node| self.marks[node as usize] = UNSEEN);
        let (mut found, mut open, mut frames) =
            (Components::default(), Vec::new(), Vec::<Frame>::new());
        let mut pending = Vec::from_iter(region.iter().rev().copied());
        loop {
            if let Some(frame) = frames.pop_if(|frame| frame.first == pending.len()) {
                if let Some(parent) = frames.last_mut().filter(|_| frame.low < frame.mark) {
                    (parent.low, parent.is_on_cycle) = (parent.low.min(frame.low), true);
                    continue;
                }
                let component = open.split_off((frame.mark - OPEN) as usize);
                component.iter().for_each(|&node: &Node| self.marks[node as usize] = CLOSED);
                if frame.is_on_cycle || !traps {
                    found.nodes.extend(component);
                    found.ends.push(found.nodes.len() as u32);
                }
                continue;
            }
            let Some(node) = pending.pop() else { break };
            match (self.marks[node as usize], frames.last_mut()) {
                (UNSEEN, _) => {
                    let (mark, row) = (OPEN + open.len() as u32, self.row(node)?);
                    self.marks[node as usize] = mark;
                    open.push(node);
                    let first = pending.len();
                    frames.push(Frame { mark, low: mark, first, is_on_cycle: false });
                    let is_inside = |&next: &Node| self.marks[next as usize] != OUTSIDE;
                    for (_, draws) in self.table.steps(row) {
                        let targets = &self.table.targets[draws];
                        if !traps || targets.iter().all(is_inside) {
                            pending.extend(targets);
                        }
                    }
                }
                (mark @ OPEN.., Some(frame)) => {
                    (frame.low, frame.is_on_cycle) = (frame.low.min(mark), true)
                }
                _ => {}
            }
        }
        region.iter().for_each(|&node| self.marks[node as usize] = OUTSIDE);
        Ok(found)
    }
}
