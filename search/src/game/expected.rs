//! The worst expected costs, and the bounds that a claim puts on them.

use kgroup_core::{Cost, Daemon, Fraction, Numbering, Trace, Violation};

use super::{
    arena::Arena,
    iteration::{PRECISION, Sweep, improve},
    table::Table,
};
use crate::{
    answer::Answer,
    numbers::{Local, Node, Processes},
    options::Options,
    outcome::{Expectation, Limit, Verdict},
    task::Claim,
};

/// Covers the few roundings of the arithmetic on bounds.
const SLACK: f64 = 8.0 * f64::EPSILON;

/// A cost to be worked out.
pub(super) struct Question<'q> {
    pub(super) nodes: usize,
    pub(super) starts: &'q [Node],
    /// How often a sweep rounds each result.
    pub(super) roundings: usize,
    /// If a step may cost less than 1, a bound on the steps to expect.
    pub(super) steps: Option<f64>,
    pub(super) options: &'q Options,
}

impl Question<'_> {
    /// With the node of the start in place of its states. If `bound` lies in the interval, that is
    /// made as narrow as it can be.
    pub(super) fn answer(
        &self,
        sweep: &mut Sweep,
        bound: Option<Fraction>,
    ) -> Result<Expectation<Node>, Limit> {
        self.options.afford(8 * self.nodes)?;
        let (mut values, mut wanted) = (vec![0.0; self.nodes], PRECISION);
        loop {
            let residual = improve(&mut values, sweep, (wanted, self.roundings), self.options)?;
            let value = |node: &Node| values[*node as usize];
            let worst = self.starts.iter().max_by(|a, b| value(a).total_cmp(&value(b)));
            let start = worst.expect("it has a start");
            let (low, high) = match (value(start), self.steps) {
                (x, Some(steps)) => (x - residual * steps, x + residual * steps),
                (x, None) => (x / (1.0 + residual), (x / (1.0 - residual).max(0.0)).min(f64::MAX)),
            };
            let found = Expectation { low, high, start: vec![*start] }.times(1.0);
            if wanted == 0.0 || bound.is_none_or(|bound| found.exceeds(bound).is_some()) {
                return Ok(found);
            }
            wanted = 0.0;
        }
    }
}

impl Expectation<Local> {
    /// Rounded outwards.
    pub(super) fn times(&self, factor: f64) -> Self {
        let (low, high) = (self.low * factor * (1.0 - SLACK), self.high * factor * (1.0 + SLACK));
        Self { low, high, start: self.start.clone() }
    }

    /// `None` if it is too near to tell.
    fn exceeds(&self, bound: Fraction) -> Option<bool> {
        let bound = *bound.numer() as f64 / *bound.denom() as f64;
        (self.low > bound || self.high <= bound).then_some(self.low > bound)
    }
}

impl Answer {
    /// Takes the expectations, in the order of [`Cost::ALL`], and holds them against the bounds.
    pub(super) fn weigh(&mut self, claim: &Claim, all: [Option<Expectation<Local>>; 3]) {
        for (cost, expected) in Cost::ALL.into_iter().zip(&all) {
            let Some(bound) = claim.bounds[cost as usize] else { continue };
            match expected.as_ref().map(|expected| (expected, expected.exceeds(bound))) {
                Some((_, Some(false))) => {}
                Some((Expectation { low, start, .. }, Some(true))) => {
                    let value =
                        if low.is_finite() { format!("about {low:.4}") } else { "infinite".into() };
                    let trace = Trace::finite(start.clone(), Vec::new());
                    self.verdict =
                        Some(Verdict::Violated(trace, Violation::Slow(cost, bound, value)));
                    break;
                }
                Some(_) => self.verdict = Some(Verdict::Refused(vec![TOO_NEAR])),
                None => self.verdict = Some(Verdict::Refused(vec![UNBOUNDED_ROUNDS])),
            }
        }
        let [_, steps, moves] = all;
        self.expected = [steps, moves];
    }
}

const TOO_NEAR: &str = "a bound that equals the expectation as far as that can be computed";
const UNBOUNDED_ROUNDS: &str = "expected rounds where the daemon can make the steps infinite";

impl Arena<'_, '_> {
    /// The daemon can stay in a trap at `node` for as long as it likes.
    pub(super) fn put_off(&mut self, node: Node) {
        let start = self.graph.configuration(*self.way_back(node).last().expect("it has `node`"));
        let endless = Some(Expectation { low: f64::INFINITY, high: f64::INFINITY, start });
        let is_lockstep = self.graph.window.options.daemon == Daemon::Synchronous;
        self.answer
            .weigh(self.claim, [endless.clone().filter(|_| is_lockstep), endless.clone(), endless]);
    }

    /// Works out the expectations, given that there is no trap.
    pub(super) fn expect(&mut self) -> Result<(), Limit> {
        let (options, table, bounds) = (self.graph.window.options, &self.table, self.claim.bounds);
        let (starts, nodes) = (&self.nodes[..self.starts], self.graph.index.len());
        let roundings = table.widest + 4 * self.graph.window.processes();
        let question = Question { nodes, starts, roundings, steps: None, options };
        let movers = |movers: Processes| movers.count_ones().into();
        let steps = question.answer(&mut |x, next| table.sweep(|_| 1.0, x, next), bounds[1])?;
        let moves = match (options.daemon, bounds[2]) {
            (Daemon::Central, None) => steps.clone(),
            _ => question.answer(&mut |x, next| table.sweep(movers, x, next), bounds[2])?,
        };
        let mut rounds = None;
        if bounds[0].is_some() {
            let table = with_rounds(table, starts, options)?;
            let (nodes, firsts) = (table.rows.len(), Vec::from_iter(0..starts.len() as Node));
            let question = Question { nodes, starts: &firsts, steps: Some(steps.high), ..question };
            let found = question.answer(&mut |x, next| table.sweep(movers, x, next), bounds[0])?;
            rounds = Some(Expectation { start: vec![starts[found.start[0] as usize]], ..found });
        }
        let mut located = |found: Expectation<Node>| Expectation {
            start: self.graph.configuration(found.start[0]),
            ..found
        };
        let all = [rounds, Some(steps), Some(moves)].map(|found| found.map(&mut located));
        self.answer.weigh(self.claim, all);
        Ok(())
    }
}

/// A node for each configuration with the processes that its round waits for, the starts first.
/// A step has one mover if it begins a round, and else none.
fn with_rounds(table: &Table, starts: &[Node], options: &Options) -> Result<Table, Limit> {
    let mut nodes: Numbering<(Node, Processes)> = starts.iter().map(|&start| (start, 0)).collect();
    let row_of = |node: Node| table.rows.get(node as usize).copied().unwrap_or_default();
    let mut product = Table::default();
    while let Some(&(node, owed)) = nodes.get_index(product.rows.len()) {
        options.after(product.rows.len() as u64 + 1)?;
        let old = row_of(node);
        let mut row = product.open(old.enabled, table.targets_of(old).len(), options)?;
        for (movers, draws) in table.steps(old) {
            let left = !movers & if owed == 0 { old.enabled } else { owed };
            let draw = |at: usize| {
                let target = table.targets[at];
                let number = nodes.insert_full((target, left & row_of(target).enabled)).0;
                (number as Node, table.chances[at])
            };
            product.push(&mut row, (owed == 0).into(), draws.map(draw));
        }
        product.rows.push(row);
    }
    Ok(product)
}
