//! Sets of nodes that the daemon can keep a run in, whatever is drawn: end components.
//!
//! A goal is reached with probability 1 exactly if no execution ends outside it, and no trap lies
//! outside it. Without draws, a trap is a set of cycles.

use kgroup_core::Trace;
use rustc_hash::FxHashSet;

use super::arena::Arena;
use crate::{
    numbers::{Local, Node, Processes},
    outcome::Limit,
};

pub(super) type Trap = FxHashSet<Node>;

impl Arena<'_, '_> {
    /// A trap inside `region`; if `fair`, one in which each process moves or is disabled somewhere.
    /// Also a node of any trap that was met.
    pub(super) fn trap(
        &mut self,
        region: Vec<Node>,
        fair: bool,
    ) -> Result<(Option<Trap>, Option<Node>), Limit> {
        let (mut regions, mut any) = (vec![region], None);
        while let Some(region) = regions.pop() {
            let components = self.components(&region, true)?;
            // A step that stays in the region may yet leave its component.
            if components.iter().all(|component| component.len() < region.len()) {
                regions.extend(components.iter().rev().map(<[Node]>::to_vec));
                continue;
            }
            let (trap, mut served) = (Trap::from_iter(region.iter().copied()), 0);
            any = any.or(Some(region[0]));
            for &node in &region {
                let row = self.row(node)?;
                for (movers, draws) in self.table.steps(row) {
                    if self.table.targets[draws].iter().all(|target| trap.contains(target)) {
                        served |= movers | !row.enabled;
                    }
                }
                if !fair || served == Processes::MAX {
                    return Ok((Some(trap), any));
                }
            }
        }
        Ok((None, any))
    }

    /// A shortest way into `trap`, and a cycle there that visits whatever its own steps may draw.
    pub(super) fn lasso(&mut self, trap: &Trap, fair: bool) -> Result<Trace<Local>, Limit> {
        let entry = *self.nodes.iter().find(|node| trap.contains(node)).expect("it was reached");
        let cycle = self.graph.cycle(&mut self.draws, entry, trap, fair)?;
        Ok(Trace { cycle, ..self.way_to(entry, None)? })
    }
}
