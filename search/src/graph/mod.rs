//! The transition graph, never stored: a node's edges are worked out again whenever needed.

mod index;
mod keys;
mod moves;
mod origins;
mod shifts;
mod steps;

use std::ops::Range;

use kgroup_model::{Move, Network, Step};

pub(crate) use self::origins::Origins;
use self::{
    index::Index,
    moves::Moves,
    origins::product,
    shifts::Shifts,
    steps::{Choice, combine},
};
use crate::{
    Limit, Options,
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

/// One thread's window on the graph. Ranked nodes have the same number in every window.
pub(crate) struct Graph<'a> {
    pub(crate) options: &'a Options,
    rules: &'a mut dyn Rules,
    origins: &'a Origins,
    adjacent: Vec<Processes>,
    index: Index,
    moves: Vec<Moves>,
    shifts: Option<Shifts>,
    work: u64,
    /// The node last decoded, and its local states.
    focus: Option<Node>,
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
        let shifts = Shifts::new(network, &index.digits, index.ranked);
        let (locals, choices, rows) = (vec![0; n], Vec::new(), Vec::new());
        Self {
            options,
            rules,
            origins,
            adjacent,
            index,
            moves,
            shifts,
            work: 0,
            focus: None,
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
        self.options.after(self.work)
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
        self.focus = None;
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
    fn focus(&mut self, node: Node) {
        if self.focus.replace(node) != Some(node) {
            self.index.decode(node, &mut self.locals);
        }
    }

    pub(crate) fn is_goal(&mut self, node: Node, claim: &Claim) -> bool {
        if claim.goal_is_terminal {
            return self.enabled(node) == 0;
        }
        self.focus(node);
        self.rules.is_goal(claim.property, &self.locals)
    }

    /// How many nodes, from the first on, have their goals found by [`Self::goals_among`]. That is
    /// all the ranked ones if each is a start, and the goal is a predicate.
    #[inline]
    pub(crate) fn swept(&self, claim: &Claim) -> Node {
        if claim.has_premise || claim.goal_is_terminal { 0 } else { self.index.ranked }
    }

    /// The goals among some of the [`Self::swept`] nodes.
    pub(crate) fn goals_among(&mut self, nodes: Range<Node>, claim: &Claim) -> Vec<Node> {
        let first = self.configuration(nodes.start);
        let sizes: Vec<_> = self.index.digits.iter().map(|digit| digit.size).collect();
        self.rules.goals_among(claim.property, &sizes, first, nodes)
    }

    pub(crate) fn passes_check(&mut self, node: Node, claim: &Claim) -> bool {
        self.focus(node);
        self.rules.passes_check(claim.property, &self.locals)
    }

    /// The processes enabled at `node`. Their moves are left in `choices`.
    #[inline]
    pub(crate) fn enabled(&mut self, node: Node) -> Processes {
        self.focus(node);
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

    /// Appends the edges out of `node`, and returns its enabled processes.
    #[inline]
    pub(crate) fn expand(&mut self, node: Node, edges: &mut Vec<Edge>) -> Result<Processes, Limit> {
        let shifts = self.shifts.as_mut().filter(|_| node < self.index.ranked);
        let Some((enabled, moves)) = shifts.and_then(|shifts| shifts.moves(node)) else {
            return self.expand_by_locals(node, edges);
        };
        let shift = |rank: Node, choice: Choice| rank.wrapping_add(choice.next);
        combine(self.options, &self.adjacent, moves, node, edges, shift)?;
        Ok(enabled)
    }

    #[inline(never)]
    fn expand_by_locals(&mut self, node: Node, edges: &mut Vec<Edge>) -> Result<Processes, Limit> {
        let enabled = self.enabled(node);
        let Self { options, index, adjacent, choices, locals, rows, .. } = self;
        if node < index.ranked {
            if let Some(shifts) = &mut self.shifts {
                shifts.learn(node, locals, &index.digits, choices);
            }
            if choices.iter().all(|choice| choice.next < index.digits[choice.process].size) {
                combine(options, adjacent, choices, node, edges, |rank, choice| {
                    let Choice { process, next } = choice;
                    rank.wrapping_add(index.digits[process].shift(locals[process], next))
                })?;
                return Ok(enabled);
            }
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
        edges.clear();
        self.expand(node, edges)
    }

    pub(crate) fn configuration(&mut self, node: Node) -> Vec<Local> {
        self.focus(node);
        self.locals.clone()
    }

    /// The steps that lead from `from` along `path`.
    pub(crate) fn steps(&mut self, mut from: Node, path: &[Edge]) -> Vec<Step> {
        let step = |edge: &Edge| {
            let target = self.configuration(edge.target);
            self.enabled(std::mem::replace(&mut from, edge.target));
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
