//! The transition graph, never stored: a node's edges are worked out again whenever needed.

mod index;
mod moves;
mod steps;

use kgroup_model::{Move, Network, Step};

use self::{
    index::{CAPACITY, Index},
    moves::Moves,
    steps::{Choice, combine},
};
use crate::{
    Limit, Options,
    budget::POLL_EVERY,
    native::Claim,
    rules::{Local, Rules},
};

/// A configuration's number.
pub(crate) type Node = u32;
/// A set of processes, one bit each.
pub(crate) type Processes = u64;

/// One choice of the daemon.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub(crate) target: Node,
    pub(crate) movers: Processes,
}

/// The starts, over numbered local states.
pub(crate) enum Origins {
    /// Each process starts in any state below its bound.
    Product(Vec<u32>),
    /// Whole configurations, end to end.
    List(Vec<Local>),
}

impl Origins {
    /// The size of a product that is small enough to rank.
    pub(crate) fn rankable(&self) -> Option<u64> {
        let Self::Product(sizes) = self else { return None };
        Some(product(sizes)).filter(|count| (1..=CAPACITY).contains(count))
    }
}

fn product(sizes: &[u32]) -> u64 {
    sizes.iter().fold(1, |count, &size| count.saturating_mul(size.into()))
}

/// One thread's window on the graph. Ranked nodes have the same number in every window.
pub(crate) struct Graph<'a> {
    pub(crate) options: &'a Options,
    rules: &'a mut dyn Rules,
    origins: &'a Origins,
    adjacent: Vec<Processes>,
    index: Index,
    moves: Vec<Moves>,
    work: u64,
    /// The node in focus, which the questions below are about, and its local states.
    node: Node,
    locals: Vec<Local>,
    choices: Vec<Choice>,
    rows: Vec<Local>,
}

impl<'a> Graph<'a> {
    /// `ranked` says whether to rank the starts, which must then be [`Origins::rankable`].
    pub(crate) fn new(
        rules: &'a mut dyn Rules,
        network: &Network,
        origins: &'a Origins,
        ranked: bool,
        options: &'a Options,
    ) -> Self {
        let n = network.n();
        let index = match origins {
            Origins::Product(sizes) if ranked => Index::new(sizes),
            _ => Index::new(&vec![0; n]),
        };
        let moves = (0..n).map(|p| Moves::new(p, network.neighbours(p), &index.digits)).collect();
        let adjacent = (0..n).map(|p| network.neighbours(p).iter().map(|q| 1 << q).sum()).collect();
        let (locals, choices, rows) = (vec![0; n], Vec::new(), Vec::new());
        Self {
            options,
            rules,
            origins,
            adjacent,
            index,
            moves,
            work: 0,
            node: 0,
            locals,
            choices,
            rows,
        }
    }

    /// How many nodes have a number so far.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.index.len()
    }

    /// Whether every node so far has a rank.
    pub(crate) fn is_ranked(&self) -> bool {
        self.index.ranked > 0 && self.len() == self.index.ranked as usize
    }

    pub(crate) fn processes(&self) -> usize {
        self.locals.len()
    }

    /// Counts one unit of work, and now and then looks at the limits.
    #[inline]
    pub(crate) fn tick(&mut self) -> Result<(), Limit> {
        self.work += 1;
        if self.work.is_multiple_of(POLL_EVERY) { self.options.poll() } else { Ok(()) }
    }

    pub(crate) fn start_count(&self) -> u64 {
        match self.origins {
            Origins::Product(sizes) => product(sizes),
            Origins::List(locals) => (locals.len() / self.processes()) as u64,
        }
    }

    /// The start with this rank, if it meets the premise of `claim`.
    #[inline]
    pub(crate) fn start(&mut self, rank: u64, claim: &Claim) -> Result<Option<Node>, Limit> {
        if self.index.ranked > 0 && !claim.has_premise {
            return Ok(Some(rank as Node));
        }
        let n = self.processes();
        match self.origins {
            _ if self.index.ranked > 0 => self.focus(rank as Node),
            Origins::List(all) => self.locals.copy_from_slice(&all[rank as usize * n..][..n]),
            Origins::Product(sizes) => {
                let mut rest = rank;
                for (local, &size) in self.locals.iter_mut().zip(sizes) {
                    *local = (rest % u64::from(size)) as Local;
                    rest /= u64::from(size);
                }
            }
        }
        if !self.rules.admits(claim.property, &self.locals) {
            return self.tick().map(|()| None);
        }
        self.index.encode(&self.locals, self.options).map(Some)
    }

    #[inline]
    pub(crate) fn focus(&mut self, node: Node) {
        self.node = node;
        self.index.decode(node, &mut self.locals);
    }

    /// Moves the focus to `node` and tells whether it meets the goal of `claim`.
    #[inline]
    pub(crate) fn is_goal(&mut self, node: Node, claim: &Claim) -> bool {
        self.focus(node);
        if claim.goal_is_terminal {
            self.enabled() == 0
        } else {
            self.rules.is_goal(claim.property, &self.locals)
        }
    }

    /// Whether the focus meets the goal of `claim`, which is a predicate.
    #[inline]
    pub(crate) fn meets_predicate(&mut self, claim: &Claim) -> bool {
        self.rules.is_goal(claim.property, &self.locals)
    }

    pub(crate) fn passes_check(&mut self, claim: &Claim) -> bool {
        self.rules.passes_check(claim.property, &self.locals)
    }

    /// The processes enabled in the focus.
    #[inline]
    pub(crate) fn enabled(&mut self) -> Processes {
        self.choices.clear();
        let mut enabled = 0;
        for (process, moves) in self.moves.iter_mut().enumerate() {
            moves.for_each(&self.locals, self.rules, |next| {
                enabled |= 1 << process;
                self.choices.push(Choice { process, next });
            });
        }
        enabled
    }

    /// Appends the edges out of the focus, and returns its enabled processes.
    #[inline]
    pub(crate) fn expand(&mut self, edges: &mut Vec<Edge>) -> Result<Processes, Limit> {
        let enabled = self.enabled();
        let Self { options, index, adjacent, choices, locals, rows, .. } = self;
        let inside = |choice: &Choice| choice.next < index.digits[choice.process].size;
        if self.node < index.ranked && choices.iter().all(inside) {
            combine(options, adjacent, choices, self.node, edges, |rank, choice| {
                let change = choice.next.wrapping_sub(locals[choice.process]);
                rank.wrapping_add(change.wrapping_mul(index.digits[choice.process].stride))
            })?;
            return Ok(enabled);
        }
        // Each target is first a row of local states, and only then gets its number.
        let (n, first) = (locals.len(), edges.len());
        rows.clone_from(locals);
        combine(options, adjacent, choices, 0, edges, |row, choice| {
            let copy = rows.len();
            rows.extend_from_within(row as usize * n..(row as usize + 1) * n);
            rows[copy + choice.process] = choice.next;
            (copy / n) as Node
        })?;
        for edge in &mut edges[first..] {
            edge.target = index.encode(&rows[edge.target as usize * n..][..n], options)?;
        }
        Ok(enabled)
    }

    /// Replaces `edges` by those out of `node`, and returns its enabled processes.
    pub(crate) fn edges(&mut self, node: Node, edges: &mut Vec<Edge>) -> Result<Processes, Limit> {
        self.focus(node);
        edges.clear();
        self.expand(edges)
    }

    pub(crate) fn configuration(&mut self, node: Node) -> Vec<Local> {
        self.focus(node);
        self.locals.clone()
    }

    /// The steps that lead from `from` along `path`.
    pub(crate) fn steps(&mut self, mut from: Node, path: &[Edge]) -> Vec<Step> {
        let step = |edge: &Edge| {
            let target = self.configuration(edge.target);
            self.focus(std::mem::replace(&mut from, edge.target));
            self.enabled();
            let choices = self.choices.chunk_by(|a, b| a.process == b.process);
            let movers = choices.filter(|own| edge.movers >> own[0].process & 1 == 1);
            let chosen = |own: &[Choice]| {
                let outcome = own.iter().position(|c| c.next == target[c.process]);
                // With impure rules there may be none; the replay then says so.
                Move { process: own[0].process, outcome: outcome.unwrap_or(own.len()) }
            };
            movers.map(chosen).collect()
        };
        path.iter().map(step).collect()
    }
}
