//! A synchronous algorithm without choices, from every configuration at once.

use kgroup_core::{Kind, RuleError};

use super::{
    expected::Question,
    tensor::{Kernel, Tensor, narrow_order},
};
use crate::{
    answer::Answer,
    graph::{Graph, Origins},
    numbers::{Local, Node},
    outcome::{Expectation, Limit},
    task::{Claim, Part},
};

/// A sum of the tensor costs far less than an entry of a matrix, and keeps no memory.
const SUMS_PER_DRAW: u64 = 32;

/// The answer, or a start from which the claim fails. `None` if the method does not suit.
pub(crate) fn at_once(mut graph: Graph, claim: &Claim) -> Option<Result<Answer, Vec<Local>>> {
    let (options, nodes) = (graph.window.options, graph.index.ranked as usize);
    let (Origins::Product(sizes), 1..) = (graph.window.origins, nodes) else { return None };
    if claim.kind == Kind::Decreases || claim.is_timed() && !claim.must_reach {
        return None;
    }
    // The rules may have no meaning in a goal, which the other method never asks them about.
    let tabulate = || (0..sizes.len()).map(|p| Kernel::new(&mut graph, sizes, p)).collect();
    let kernels: Vec<Kernel> = RuleError::catch::<Option<_>>(tabulate).ok()??;
    let (mut movers, mut draws) = (Vec::with_capacity(nodes), Vec::with_capacity(nodes));
    for node in 0..nodes as Node {
        if let Err(limit) = graph.window.tick() {
            return Some(Ok(Answer::cut_short(limit)));
        }
        let (rules, locals) = graph.rules_at(node);
        (!claim.has_premise || rules.meets(claim, Part::Premise, locals)).then_some(())?;
        let rows = kernels
            .iter()
            .map(|kernel| kernel.row(sizes, locals).len() as u32)
            .filter(|&len| len > 0);
        let (count, product) =
            rows.fold((0, 1u32), |(count, product), len| (count + 1, product.saturating_mul(len)));
        movers.push(count);
        draws.push(if count == 0 { 0 } else { product });
    }
    let (order, sums, widest) = narrow_order(&kernels, sizes);
    let all_draws: u64 = draws.iter().map(|&count| u64::from(count)).sum();
    if (sums as u64).saturating_mul(nodes as u64)
        > SUMS_PER_DRAW.saturating_mul(all_draws + nodes as u64)
    {
        return None;
    }
    options.afford((16 * widest + 48) * nodes).ok()?;
    let tensor = Tensor::new(&kernels, sizes, &order, widest * nodes);
    let roundings = sizes.len() * 4 + kernels.iter().map(Kernel::widest).sum::<usize>();
    let mut product =
        Product { graph, claim, tensor, movers, draws, roundings, answer: Answer::default() };
    Some(match product.culprit() {
        Ok(Some(node)) => Err(product.graph.configuration(node)),
        Ok(None) => Ok(product.answer),
        Err(limit) => Ok(Answer::cut_short(limit)),
    })
}

struct Product<'g, 'a> {
    graph: Graph<'g, 'a>,
    claim: &'g Claim,
    tensor: Tensor,
    /// By node: the enabled processes, and the ways in which their draws can fall.
    movers: Vec<u8>,
    draws: Vec<u32>,
    roundings: usize,
    answer: Answer,
}

impl Product<'_, '_> {
    /// A start that breaks the claim. If there is none, it fills in the answer.
    fn culprit(&mut self) -> Result<Option<Node>, Limit> {
        let (claim, kind, nodes) = (self.claim, self.claim.kind, self.movers.len());
        let mut goals = match kind {
            Kind::Recurs => vec![false; nodes],
            _ => self.set(|graph, node| graph.meets(node, claim, Part::Goal))?,
        };
        if kind == Kind::Stabilizes {
            goals = complement(&self.leading_to(complement(&goals))?);
        }
        let mut broken =
            self.set(|graph, node| goals[node as usize] && !graph.meets(node, claim, Part::Check))?;
        if claim.closed {
            let escapes = |node: usize, sum: f64| broken[node] |= goals[node] && sum > 0.0;
            self.tensor.apply(false, |node| f64::from(u8::from(!goals[node])), escapes);
        }
        let processes = if kind == Kind::Recurs { self.graph.window.processes() } else { 1 };
        for process in (0..processes).filter(|_| claim.must_reach) {
            let wanted = self.set(|graph, node| match kind {
                Kind::Recurs => graph.meets(node, claim, Part::Serves(process)),
                _ => goals[node as usize],
            })?;
            let reach = self.leading_to(wanted)?;
            broken.iter_mut().zip(reach).for_each(|(broken, reaches)| *broken |= !reaches);
        }
        // The start with the fewest draws tends to have the least to explore.
        if let Some(node) =
            (0..nodes).filter(|&node| broken[node]).min_by_key(|&node| self.draws[node])
        {
            return Ok(Some(node as Node));
        }
        let followed =
            (0..nodes).filter(|&node| claim.closed || kind == Kind::Stabilizes || !goals[node]);
        let answer = &mut self.answer;
        answer.tally.transitions = followed.map(|node| u64::from(self.draws[node])).sum();
        answer.tally.goals = goals.iter().filter(|&&goal| goal).count() as u64;
        (answer.tally.states, answer.tally.starts) = (nodes as u64, nodes as u64);
        (answer.holds, answer.exhausted) = (true, true);
        if self.claim.is_timed() {
            self.expect(&goals)?;
        }
        Ok(None)
    }

    fn set(&mut self, is_member: impl Fn(&mut Graph, Node) -> bool) -> Result<Vec<bool>, Limit> {
        let member = |node| self.graph.window.tick().map(|_| is_member(&mut self.graph, node));
        (0..self.movers.len() as Node).map(member).collect()
    }

    /// The nodes from which some draws lead into `set`.
    fn leading_to(&mut self, mut set: Vec<bool>) -> Result<Vec<bool>, Limit> {
        loop {
            self.graph.window.options.in_time()?;
            let mut more = set.clone();
            let joins = |node: usize, sum: f64| more[node] |= sum > 0.0;
            self.tensor.apply(false, |node| f64::from(u8::from(set[node])), joins);
            if more == set {
                return Ok(set);
            }
            set = more;
        }
    }

    fn expect(&mut self, goals: &[bool]) -> Result<(), Limit> {
        let Self { tensor, movers, roundings, claim, .. } = self;
        let (nodes, options) = (goals.len(), self.graph.window.options);
        let starts = &Vec::from_iter(0..nodes as Node);
        let question = Question { nodes, starts, roundings: *roundings, steps: None, options };
        let mut answer = |cost: &dyn Fn(usize) -> u8, bound| {
            let costs =
                Vec::from_iter((0..nodes).map(|node| if goals[node] { 0 } else { cost(node) }));
            let mut sweep = |values: &[f64], next: &mut [f64]| {
                let outlook = |node: usize, sum| {
                    next[node] = if costs[node] == 0 { 0.0 } else { f64::from(costs[node]) + sum }
                };
                tensor.apply(true, |node| values[node], outlook);
            };
            let found = question.answer(&mut sweep, bound)?;
            Ok(Expectation { start: self.graph.configuration(found.start[0]), ..found })
        };
        // A round is a step here.
        let steps = answer(&|_| 1, claim.bounds[..2].iter().flatten().min().copied())?;
        let mut counts = (0..nodes).filter(|&node| !goals[node]).map(|node| movers[node]);
        let first = counts.next().unwrap_or(0);
        let moves = match claim.bounds[2] {
            None if counts.all(|count| count == first) => steps.times(first.into()),
            bound => answer(&|node| movers[node], bound)?,
        };
        self.answer.weigh(claim, [Some(steps.clone()), Some(steps), Some(moves)]);
        Ok(())
    }
}

fn complement(set: &[bool]) -> Vec<bool> {
    set.iter().map(|member| !member).collect()
}
