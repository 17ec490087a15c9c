//! Follows a goal along one execution, with work only where something has changed.
//!
//! A fold over `V` is kept as a binary tree of totals over the processes' shares. A move forgets
//! the shares that have read the mover, and the totals above them.

use std::{cell::Cell, sync::Arc};

use kgroup_core::GoalTracker;

use super::{State, claims::or_raise, evaluator::Evaluator, memo::Share, world::World};
use crate::{
    error::Result,
    limits,
    typed::{Expr, Fold},
};

pub(super) struct Totals {
    expr: Expr,
    /// Node 1 is the root, the children of i are 2i and 2i + 1, and the second half are the shares.
    nodes: Vec<Option<Share>>,
    /// For each process, those whose shares have ever read it, in increasing order.
    readers: Vec<Vec<u32>>,
}

impl Totals {
    fn forget(&mut self, mover: usize) {
        for &reader in &self.readers[mover] {
            // A total that was found without this node does not depend on it.
            let mut node = self.nodes.len() / 2 + reader as usize;
            while self.nodes[node].take().is_some() {
                node /= 2;
            }
        }
    }
}

/// Tells when `condition` has this `truth`.
pub(super) fn tracker(world: Arc<World>, condition: Expr, truth: bool) -> GoalTracker<State> {
    let mut kept = Cell::new(Vec::<Totals>::new());
    Box::new(move |_, states, step| {
        for totals in kept.get_mut() {
            step.iter().for_each(|mover| totals.forget(mover.process));
        }
        or_raise(world.attempt(states, None, |evaluator| {
            evaluator.totals = Some(kept.take());
            let found = evaluator.truth(condition);
            kept.set(evaluator.totals.take().unwrap_or_default());
            Ok(found? == truth)
        }))
    })
}

impl Evaluator<'_> {
    /// As [`Self::fold_shares`], from what `all` remembers of this execution.
    pub(super) fn fold_totals(
        &mut self,
        all: &mut Vec<Totals>,
        expr: Expr,
        fold: Fold,
        share: &dyn Fn(&mut Self) -> Result<Share>,
    ) -> Result<Share> {
        let at = all.iter().position(|totals| totals.expr == expr).unwrap_or_else(|| {
            let n = self.world.network.n();
            let nodes = vec![None; 2 * n.next_power_of_two()];
            all.push(Totals { expr, nodes, readers: vec![Vec::new(); n] });
            all.len() - 1
        });
        self.total(&mut all[at], 1, fold, share)
    }

    /// Like a plain fold, it goes from left to right and stops once the result is certain.
    fn total(
        &mut self,
        totals: &mut Totals,
        node: usize,
        fold: Fold,
        share: &dyn Fn(&mut Self) -> Result<Share>,
    ) -> Result<Share> {
        let mut total = None;
        match (totals.nodes[node], node.checked_sub(totals.nodes.len() / 2)) {
            (Some(known), _) => return Ok(known),
            (_, Some(p)) if p >= totals.readers.len() => {}
            (_, Some(p)) => {
                (self.slots[0], self.items_left) = (p as i64, limits::ITEMS);
                self.reads = Some(Vec::new());
                total = share(self)?;
                for (read, _) in self.reads.take().unwrap_or_default() {
                    if let Err(at) = totals.readers[read].binary_search(&(p as u32)) {
                        totals.readers[read].insert(at, p as u32);
                    }
                }
            }
            (_, None) => {
                for child in [2 * node, 2 * node + 1] {
                    if let Some(more) = self.total(totals, child, fold, share)?
                        && !self.merge(totals.expr, fold, &mut total, more)?
                    {
                        break;
                    }
                }
            }
        }
        totals.nodes[node] = Some(total);
        Ok(total)
    }
}
