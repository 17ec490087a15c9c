//! The daemon's steps and their draws, as a sparse matrix.

use std::ops::Range;

use crate::{
    numbers::{Node, Processes},
    options::Options,
    outcome::Limit,
};

/// The steps out of one node: a range of [`Table::steps`].
#[derive(Clone, Copy, Default)]
pub(super) struct Row {
    pub(super) enabled: Processes,
    pub(super) first: u32,
    pub(super) end: u32,
}

#[derive(Default)]
pub(super) struct Table {
    /// By node. It has no steps where executions end.
    pub(super) rows: Vec<Row>,
    /// The movers of each step, and where its draws end in the two lists below.
    steps: Vec<(Processes, u32)>,
    pub(super) targets: Vec<Node>,
    pub(super) chances: Vec<f64>,
    /// The most draws of one step.
    pub(super) widest: usize,
}

impl Table {
    pub(super) fn clear(&mut self) {
        self.steps.clear();
        self.targets.clear();
        self.chances.clear();
    }

    /// A row that ends with the last step pushed so far, and has none yet.
    pub(super) fn open(
        &self,
        enabled: Processes,
        draws: usize,
        options: &Options,
    ) -> Result<Row, Limit> {
        let needed = u32::try_from(self.targets.len() + draws).map_err(|_| Limit::Capacity)?;
        if needed as usize > self.targets.capacity() {
            options.afford(12 * needed as usize + 16 * self.steps.len())?;
        }
        Ok(Row { enabled, first: self.steps.len() as u32, end: self.steps.len() as u32 })
    }

    #[inline]
    pub(super) fn push(
        &mut self,
        row: &mut Row,
        movers: Processes,
        draws: impl Iterator<Item = (Node, f64)>,
    ) {
        let before = self.targets.len();
        for (target, chance) in draws {
            self.targets.push(target);
            self.chances.push(chance);
        }
        self.widest = self.widest.max(self.targets.len() - before);
        self.steps.push((movers, self.targets.len() as u32));
        row.end += 1;
    }

    /// Whether executions go on from `node`.
    pub(super) fn is_open(&self, node: Node) -> bool {
        self.rows.get(node as usize).is_some_and(|row| row.first < row.end)
    }

    #[inline]
    fn draws_before(&self, step: u32) -> usize {
        step.checked_sub(1).map_or(0, |last| self.steps[last as usize].1 as usize)
    }

    /// The movers and the draws of each step.
    #[inline]
    pub(super) fn steps(&self, row: Row) -> impl Iterator<Item = (Processes, Range<usize>)> {
        let mut first = self.draws_before(row.first);
        let steps = self.steps[row.first as usize..row.end as usize].iter();
        steps.map(move |&(movers, end)| {
            (movers, std::mem::replace(&mut first, end as usize)..end as usize)
        })
    }

    #[inline]
    pub(super) fn targets_of(&self, row: Row) -> &[Node] {
        &self.targets[self.draws_before(row.first)..self.draws_before(row.end)]
    }

    /// The most to expect from each node, if a step costs `cost` and its targets have `values`.
    pub(super) fn sweep(&self, cost: impl Fn(Processes) -> f64, values: &[f64], next: &mut [f64]) {
        for (next, &row) in next.iter_mut().zip(&self.rows) {
            let outlook = |(movers, draws): (Processes, Range<usize>)| {
                let draws = self.targets[draws.clone()].iter().zip(&self.chances[draws]);
                draws.fold(cost(movers), |sum, (&target, chance)| {
                    sum + chance * values[target as usize]
                })
            };
            *next = self.steps(row).map(outlook).fold(0.0, f64::max);
        }
    }
}
