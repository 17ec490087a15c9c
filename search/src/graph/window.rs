//! One thread's window on the graph: its copy of the rules, and the moves that it remembers.

use std::ops::Range;

use kgroup_core::Daemon;

use super::{
    index::{Index, Pen},
    moves::Moves,
    origins::Origins,
    shifts::Shifts,
    steps::{Choice, combine},
};
use crate::{
    budget::Stop,
    numbers::{Edge, Local, Node, Processes},
    options::Options,
    outcome::Limit,
    rules::Evaluator,
    task::{Claim, Part, Task},
};

/// Where the index has no room it fails with [`Stop::Pause`], and [`Self::make_room`] must follow.
///
/// It is aligned so that no two threads write to one cache line.
#[repr(align(128))]
pub(crate) struct Window<'a> {
    pub(crate) options: &'a Options,
    pub(crate) evaluator: Evaluator<'a>,
    pub(crate) origins: &'a Origins,
    pub(crate) start_count: u64,
    pub(super) excluded: Vec<Processes>,
    pen: Pen,
    moves: Vec<Moves>,
    shifts: Option<Shifts>,
    work: u64,
    /// The node last decoded, and its local states.
    focus: Option<Node>,
    pub(super) locals: Vec<Local>,
    pub(super) choices: Vec<Choice>,
    rows: Vec<Local>,
}

impl<'a> Window<'a> {
    pub(crate) fn new(evaluator: Evaluator<'a>, task: Task<'a>, index: &Index) -> Self {
        let (Task { network, origins, options, .. }, n) = (task, task.network.n());
        let clashing = |p| (0..n).filter(move |&q| !options.daemon.allows_together(network, p, q));
        Self {
            options,
            evaluator,
            origins,
            start_count: task.start_count(),
            excluded: (0..n).map(|p| clashing(p).map(|q| 1 << q).sum()).collect(),
            pen: Pen::default(),
            moves: (0..n).map(|p| Moves::new(p, network.neighbours(p), &index.digits)).collect(),
            shifts: Shifts::new(network, &index.digits, index.ranked),
            work: 0,
            focus: None,
            locals: vec![0; n],
            choices: Vec::new(),
            rows: Vec::new(),
        }
    }

    /// Lets `index` take the configuration that it last refused this thread, if any.
    pub(crate) fn make_room(&mut self, index: &mut Index) -> Result<(), Limit> {
        self.pen.refused.take().map_or(Ok(()), |locals| index.make_room(&locals, self.options))
    }

    pub(crate) fn processes(&self) -> usize {
        self.locals.len()
    }

    /// Counts one unit of work, and now and then looks at the limits and says so.
    #[inline]
    pub(crate) fn tick(&mut self) -> Result<bool, Limit> {
        self.work += 1;
        self.options.after(self.work)
    }

    /// The start with this rank, if it meets the premise of `claim`.
    #[inline]
    pub(crate) fn start(
        &mut self,
        index: &Index,
        rank: u64,
        claim: &Claim,
    ) -> Result<Option<Node>, Stop> {
        if index.ranked > 0 && !claim.has_premise {
            return Ok(Some(rank as Node));
        }
        let n = self.processes();
        self.focus = None;
        match self.origins {
            _ if index.ranked > 0 => self.focus(index, rank as Node),
            Origins::List(all) => self.locals.copy_from_slice(&all[rank as usize * n..][..n]),
            Origins::Product(sizes) => {
                let mut rest = rank;
                for (local, &size) in self.locals.iter_mut().zip(sizes) {
                    *local = (rest % u64::from(size)) as Local;
                    rest /= u64::from(size);
                }
            }
        }
        if !self.evaluator.rules().meets(claim, Part::Premise, &self.locals) {
            self.tick()?;
            return Ok(None);
        }
        index.encode(&self.locals, &mut self.pen).map(Some).ok_or(Stop::Pause)
    }

    #[inline]
    pub(super) fn focus(&mut self, index: &Index, node: Node) {
        if self.focus.replace(node) != Some(node) {
            index.decode(node, &mut self.locals);
        }
    }

    /// Whether a `part` of `claim` holds at `node`.
    pub(crate) fn meets(&mut self, index: &Index, node: Node, claim: &Claim, part: Part) -> bool {
        if claim.goal_is_terminal && matches!(part, Part::Goal) {
            return self.enabled(index, node) == 0;
        }
        self.focus(index, node);
        self.evaluator.rules().meets(claim, part, &self.locals)
    }

    /// How many nodes, from the first on, have their goals found by [`Self::goals_among`]. That is
    /// all the ranked ones if each is a start, and the goal is a predicate.
    #[inline]
    pub(crate) fn swept(index: &Index, claim: &Claim) -> Node {
        if claim.has_premise || claim.goal_is_terminal { 0 } else { index.ranked }
    }

    /// The goals among some of the [`Self::swept`] nodes.
    pub(crate) fn goals_among(
        &mut self,
        index: &Index,
        nodes: Range<Node>,
        claim: &Claim,
    ) -> Vec<Node> {
        self.focus(index, nodes.start);
        self.evaluator.rules().goals_among(claim, self.locals.clone(), nodes)
    }

    /// The processes enabled at `node`. Their moves are left in `choices`.
    #[inline]
    pub(crate) fn enabled(&mut self, index: &Index, node: Node) -> Processes {
        self.focus(index, node);
        self.choices.clear();
        let mut enabled = 0;
        for (process, moves) in self.moves.iter_mut().enumerate() {
            moves.for_each(&self.locals, &mut self.evaluator, |next| {
                enabled |= 1 << process;
                self.choices.push(Choice { process, next });
            });
        }
        enabled
    }

    /// The process and its neighbours, in order.
    pub(crate) fn neighbourhood(&self, process: usize) -> impl Iterator<Item = usize> {
        self.moves[process].neighbourhood()
    }

    /// The local state of `process` at `node`, and those that it can move to.
    pub(super) fn outcomes(
        &mut self,
        index: &Index,
        node: Node,
        process: usize,
    ) -> (Local, Vec<Local>) {
        self.focus(index, node);
        let mut outcomes = Vec::new();
        self.moves[process].for_each(&self.locals, &mut self.evaluator, |next| outcomes.push(next));
        (self.locals[process], outcomes)
    }

    /// As [`Self::enabled`], and enters the moves in the table of shifts.
    #[inline(never)]
    fn learn(&mut self, index: &Index, node: Node) -> Processes {
        let enabled = self.enabled(index, node);
        if let Some(shifts) = self.shifts.as_mut().filter(|_| node < index.ranked) {
            shifts.learn(node, &self.locals, &index.digits, &self.choices);
        }
        enabled
    }

    /// Appends the edges out of `node`, and returns its enabled processes. After a failure some
    /// edges may have been appended.
    #[inline]
    pub(crate) fn expand(
        &mut self,
        index: &Index,
        node: Node,
        edges: &mut Vec<Edge>,
    ) -> Result<Processes, Stop> {
        let Some(shifts) = self.shifts.as_ref().filter(|_| node < index.ranked) else {
            return self.expand_by_locals(index, node, edges);
        };
        let row = shifts.row(node);
        let Some(enabled) = row.enabled() else { return self.expand_by_locals(index, node, edges) };
        let mut rest = enabled;
        let movers = (0..enabled.count_ones()).map(|_| {
            let process = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Choice { process, next: row.shift(process) }
        });
        if self.options.daemon == Daemon::Central {
            edges.extend(movers.map(|Choice { process, next }| Edge {
                target: node.wrapping_add(next),
                movers: 1 << process,
            }));
            return Ok(enabled);
        }
        self.choices.clear();
        self.choices.extend(movers);
        let shift = |rank: Node, choice: Choice| rank.wrapping_add(choice.next);
        combine(self.options, &self.excluded, &self.choices, node, edges, shift)?;
        Ok(enabled)
    }

    #[inline(never)]
    fn expand_by_locals(
        &mut self,
        index: &Index,
        node: Node,
        edges: &mut Vec<Edge>,
    ) -> Result<Processes, Stop> {
        let enabled = self.learn(index, node);
        let Self { options, pen, excluded, choices, locals, rows, .. } = self;
        let stays_inside = |choice: &Choice| choice.next < index.digits[choice.process].size;
        if node < index.ranked && choices.iter().all(stays_inside) {
            combine(options, excluded, choices, node, edges, |rank, Choice { process, next }| {
                rank.wrapping_add(index.digits[process].shift(locals[process], next))
            })?;
            return Ok(enabled);
        }
        // Each target is first a row of local states, and only then gets its number.
        let (n, first) = (locals.len(), edges.len());
        rows.clone_from(locals);
        let mut count = 0;
        combine(options, excluded, choices, 0, edges, |row, choice| {
            let copy = rows.len();
            rows.extend_from_within(row as usize * n..(row as usize + 1) * n);
            rows[copy + choice.process] = choice.next;
            count += 1;
            count
        })?;
        let row = |edge: &Edge| &rows[edge.target as usize * n..][..n];
        std::hint::black_box(
            edges[first..].iter().fold(0, |any, edge| any | index.touch(row(edge))),
        );
        for edge in &mut edges[first..] {
            edge.target = index.encode(row(edge), pen).ok_or(Stop::Pause)?;
        }
        Ok(enabled)
    }
}
