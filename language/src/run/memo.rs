//! Remembers each process's share in a fold over `V`, since a goal is judged in every configuration.
//!
//! A share is a function of the variables that it reads, and which one it reads next follows from
//! the values so far. So the reads form a decision tree, which grows as configurations are met.

use std::sync::{
    OnceLock,
    atomic::{AtomicIsize, AtomicU32, Ordering::Relaxed},
};

use super::{State, evaluator::Evaluator, state::Form, world::World};
use crate::{
    Program,
    error::Result,
    typed::{Expr, Fold},
};

/// The branches that the trees of one instance may have together: about 16 MiB.
const BRANCHES: isize = 1 << 18;
/// A share that reads more variables, or one with more values, seldom meets the same values twice.
const READS: usize = 16;
const VALUES: u64 = 256;
/// Only a run has more processes, and it seldom meets the same values twice.
const PROCESSES: usize = 64;
/// After a count has been compared this often, it pays to grow its trees in full.
const USES: u32 = 1 << 16;

pub(super) type Share = Option<i64>;

enum Decision {
    Known(Share),
    Read {
        process: u32,
        cell: u32,
        /// Each value of the variable, with none last.
        branches: Box<[(i64, OnceLock<Decision>)]>,
    },
    /// It is evaluated each time.
    Unkept,
}

pub(super) struct Memo {
    /// By expression, and then by process.
    trees: Vec<OnceLock<Vec<OnceLock<Decision>>>>,
    /// By expression: how often it was compared, and whether its trees hold every share.
    counts: Vec<(AtomicU32, OnceLock<bool>)>,
    branches_left: AtomicIsize,
}

impl Memo {
    pub(super) fn new(program: &Program) -> Self {
        let trees = program.nodes.iter().map(|_| OnceLock::new()).collect();
        let counts = program.nodes.iter().map(|_| Default::default()).collect();
        Self { trees, counts, branches_left: BRANCHES.into() }
    }
}

#[inline(always)]
fn branch(branches: &[(i64, OnceLock<Decision>)], value: i64) -> Option<&OnceLock<Decision>> {
    // In a range, the place follows from the value.
    let guess = branches.get(value.wrapping_sub(branches[0].0) as usize);
    let fits = |branch: &&(i64, _)| branch.0 == value;
    Some(&guess.filter(fits).or_else(|| branches.iter().find(fits))?.1)
}

/// Where `states` lead, if they have led there before.
#[inline(always)]
fn leaf<'t>(tree: &'t OnceLock<Decision>, states: &[State]) -> Option<&'t Decision> {
    let mut decision = tree.get()?;
    while let Decision::Read { process, cell, branches } = decision {
        decision = branch(branches, states[*process as usize].cells[*cell as usize])?.get()?;
    }
    Some(decision)
}

/// Grows a tree of the count `expr` in full, by varying `states`. It fails if a share is not kept,
/// or has no meaning in some state.
fn fill(world: &World, expr: Expr, tree: &OnceLock<Decision>, states: &mut [State]) -> bool {
    if tree.get().is_none() && Evaluator::new(world, states, 0).value(expr).is_err() {
        return false;
    }
    match tree.get() {
        Some(Decision::Read { process, cell, branches }) => branches.iter().all(|(value, next)| {
            states[*process as usize].cells[*cell as usize] = *value;
            fill(world, expr, next, states)
        }),
        decision => matches!(decision, Some(Decision::Known(_))),
    }
}

impl Evaluator<'_> {
    /// The value of `expr`, which is a count over `V`, or one that is past `most` too. It stops early
    /// only once every share is known, since one that is skipped must hide no error.
    #[inline]
    pub(super) fn count_past(&self, expr: Expr, most: i64) -> Option<i64> {
        let (world, states) = (self.world, self.states);
        let trees = world.memo.trees[expr.0 as usize].get().filter(|_| self.reads.is_none())?;
        let (uses, is_full) = &world.memo.counts[expr.0 as usize];
        let grow = || {
            let mut states = states.to_vec();
            trees.iter().all(|tree| fill(world, expr, tree, &mut states))
        };
        // A run has its own way to follow a count.
        if self.totals.is_some()
            || is_full.get().is_none() && uses.fetch_add(1, Relaxed) < USES
            || !is_full.get_or_init(grow)
        {
            return None;
        }
        let mut count = 0;
        // A search varies the last processes least often, so these branches are predictable.
        for tree in trees.iter().rev() {
            let Decision::Known(share) = leaf(tree, states)? else { return None };
            count += share.unwrap_or(0);
            if count > most {
                break;
            }
        }
        Some(count)
    }

    /// Merges what `share` gives with each process in slot 0.
    #[inline]
    pub(super) fn fold_shares(
        &mut self,
        expr: Expr,
        fold: Fold,
        share: &dyn Fn(&mut Self) -> Result<Share>,
    ) -> Result<Share> {
        if let Some(mut all) = self.totals.take() {
            let total = self.fold_totals(&mut all, expr, fold, share);
            self.totals = Some(all);
            return total;
        }
        let (world, mut total) = (self.world, None);
        let n = world.network.n();
        let empty = || (0..n).map(|_| OnceLock::new()).collect();
        let trees = (n <= PROCESSES).then(|| world.memo.trees[expr.0 as usize].get_or_init(empty));
        for p in 0..n {
            self.slots[0] = p as i64;
            let more = match trees.map(|trees| (&trees[p], leaf(&trees[p], self.states))) {
                Some((_, Some(Decision::Known(known)))) => *known,
                Some((tree, None)) => self.learn(tree, share)?,
                _ => share(self)?,
            };
            if let Some(more) = more
                && !self.merge(expr, fold, &mut total, more)?
            {
                break;
            }
        }
        Ok(total)
    }

    #[cold]
    fn learn(
        &mut self,
        mut tree: &OnceLock<Decision>,
        share: &dyn Fn(&mut Self) -> Result<Share>,
    ) -> Result<Share> {
        self.reads = Some(Vec::new());
        let (found, world) = (share(self)?, self.world);
        let mut seen = Vec::new();
        for (process, variable) in self.reads.take().unwrap_or_default() {
            if seen.contains(&(process, variable)) {
                continue;
            }
            seen.push((process, variable));
            let (field, domain) = (&world.layout[variable], world.domain(process, variable));
            let decision = tree.get_or_init(|| match domain.count() {
                Some(count @ ..=VALUES)
                    if field.form == Form::One
                        && seen.len() <= READS
                        && world.memo.branches_left.fetch_sub(count as isize, Relaxed) > 0 =>
                {
                    let ranks = (0..count).map(|at| (at + u64::from(domain.has_none)) % count);
                    let branches =
                        ranks.map(|rank| (domain.value(rank), OnceLock::new())).collect();
                    Decision::Read { process: process as u32, cell: field.cell as u32, branches }
                }
                _ => Decision::Unkept,
            });
            let Decision::Read { branches, .. } = decision else { return Ok(found) };
            let value = self.states[process].cells[field.cell];
            let Some(next) = branch(branches, value) else { return Ok(found) };
            tree = next;
        }
        tree.get_or_init(|| Decision::Known(found));
        Ok(found)
    }
}
