//! The fast lane through a product under the central daemon, when rounds are not measured.
//!
//! Most nodes lead to no cycle and to no end but a known one. Their worst steps need no list of
//! edges and no open mark, so the lane makes them final ahead of the walk, and leaves it the rest.
//! One descent would wait for memory at every node, so several take turns.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Walker;
use crate::{
    graph::Row,
    native::{
        tally::{Stop, Tally},
        values::{END, UNBOUNDED, UNSEEN, Values, is_final},
    },
    numbers::{Node, Processes},
};

const DESCENTS: usize = 8;
/// A stack this deep is taken for a cycle.
const DEEPEST: usize = 1 << 13;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Lane {
    descents: [Descent; DESCENTS],
    /// Where the batch ends that they share.
    end: u64,
    /// The entries given up so far.
    wasted: u64,
}

#[derive(Default, Serialize, Deserialize)]
struct Descent {
    starts: Range<Node>,
    stack: Vec<Entry>,
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
struct Entry {
    node: Node,
    /// The place of the entry that waits for this one.
    parent: u32,
    /// The greatest final mark among its targets so far.
    mark: u32,
    /// How many edges it has; 0 until they are looked at.
    edges: u32,
}

/// What the targets of a node showed.
#[derive(Clone, Copy, Default)]
struct Look {
    /// The processes whose moves are irregular, or lead to a node that is not final.
    pending: Processes,
    mark: u32,
    edges: u32,
}

impl Walker<'_, '_> {
    /// Makes final what it can of the batch, in which every rank is a start.
    pub(super) fn hurry(&mut self) -> Result<(), Stop> {
        let mut lane = std::mem::take(&mut self.walk.lane);
        let Range { start, end } = self.walk.ranks;
        if std::mem::replace(&mut lane.end, end) != end {
            let cut = |part| (start + (end - start) * part / DESCENTS as u64) as Node;
            for (descent, part) in lane.descents.iter_mut().zip(0..) {
                descent.starts = cut(part)..cut(part + 1);
            }
        }
        let result = self.take_turns(&mut lane);
        self.walk.lane = lane;
        result
    }

    fn take_turns(&mut self, lane: &mut Lane) -> Result<(), Stop> {
        while lane.wasted <= self.walk.tally.states / 8 + (DESCENTS * DEEPEST) as u64 {
            let (values, tally) = (self.values, &mut self.walk.tally);
            let nodes = lane.descents.each_mut().map(|descent| descent.next(values, tally));
            if nodes == [None; DESCENTS] {
                return Ok(());
            }
            nodes.iter().flatten().try_for_each(|_| self.may_go_on())?;
            let mut looks = [Look::default(); DESCENTS];
            for (seen, node) in looks.iter_mut().zip(nodes) {
                if let Some(node) = node {
                    *seen = look(self.window.row(node), node, values);
                }
            }
            for ((descent, node), seen) in lane.descents.iter_mut().zip(nodes).zip(looks) {
                let Some(node) = node else { continue };
                if descent.push_pending(self.window.row(node), seen) {
                    continue;
                }
                // Learning costs no turn, so that the order does not depend on what was known.
                self.window.learn(self.index, node);
                let row = self.window.row(node);
                if !descent.push_pending(row, look(row, node, values)) {
                    lane.wasted += std::mem::take(&mut descent.stack).len() as u64;
                }
            }
        }
        lane.descents = Default::default();
        Ok(())
    }
}

/// No branch here depends on a guard or a mark, since none could be predicted.
#[inline(always)]
fn look(row: Row, node: Node, values: &Values) -> Look {
    let (peek, mut pending, mut greatest, mut edges) = (values.peek(), 0, END as i32, 0u32);
    for shift in row.shifts().rev() {
        // As a signed number, a mark is positive exactly if it is final.
        let mark = peek(node.wrapping_add(shift.by));
        pending = pending << 1 | Processes::from((mark.wrapping_sub(1) | mark) & shift.mask) >> 31;
        greatest = greatest.max((mark & shift.mask) as i32);
        edges = edges.wrapping_sub(shift.mask);
    }
    Look { pending, mark: greatest as u32, edges }
}

impl Descent {
    /// Makes final the entries whose targets all are, and returns the next node to look at.
    #[inline(always)]
    fn next(&mut self, values: &Values, tally: &mut Tally) -> Option<Node> {
        while let Some(&Entry { node, parent, mark, edges }) = self.stack.last() {
            let mut value = values.mark(node);
            // This also covers an irregular move, which passes for settled if its node is final.
            if !is_final(value) {
                if edges == 0 {
                    return Some(node);
                }
                value = (mark + 1).min(UNBOUNDED);
                let own = u64::from(values.finish(node, value) == UNSEEN);
                tally.states += own;
                tally.transitions += own * u64::from(edges);
            }
            let parent = &mut self.stack[parent as usize];
            parent.mark = parent.mark.max(value);
            self.stack.pop();
        }
        let node = self.starts.find(|&start| !is_final(values.mark(start)))?;
        self.stack.push(Entry { node, ..Entry::default() });
        Some(node)
    }

    /// Enters what was seen from the top node. `false` if it is an end, too deep, or irregular.
    #[inline(always)]
    fn push_pending(&mut self, row: Row, Look { mut pending, mark, edges }: Look) -> bool {
        let parent = self.stack.len() - 1;
        let node = self.stack[parent].node;
        if edges == 0 || parent >= DEEPEST {
            return false;
        }
        while pending != 0 {
            let shift = row.shift(pending.trailing_zeros() as usize);
            if shift == 0 {
                self.stack.truncate(parent + 1);
                return false;
            }
            let (node, parent) = (node.wrapping_add(shift), parent as u32);
            self.stack.push(Entry { node, parent, ..Entry::default() });
            pending &= pending - 1;
        }
        (self.stack[parent].mark, self.stack[parent].edges) = (mark, edges);
        true
    }
}
