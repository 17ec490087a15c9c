//! Everything reachable, breadth first, and the violations that a finite execution shows.

use kgroup_core::{Fraction, Kind, Numbering, Trace};

use super::table::{Row, Table};
use crate::{
    answer::Answer,
    graph::{Draws, Graph, Route},
    numbers::{Edge, Local, Node},
    outcome::Limit,
    task::{Claim, Part},
};

const UNSEEN: Node = Node::MAX;

pub(super) struct Arena<'g, 'a> {
    pub(super) graph: Graph<'g, 'a>,
    pub(super) claim: &'g Claim,
    pub(super) answer: Answer,
    /// In the order of their discovery, of which the first so many are the starts.
    pub(super) nodes: Vec<Node>,
    pub(super) starts: usize,
    /// By node, the one before it on a shortest way from a start. That of a start is itself.
    parents: Vec<Node>,
    /// By node, a word for the work at hand: the number of its potential, or a mark of Tarjan's.
    pub(super) marks: Vec<u32>,
    potentials: Numbering<Option<Fraction>>,
    /// Every row if it is needed for expectations, or else the last that was asked for.
    pub(super) table: Table,
    edges: Vec<Edge>,
    pub(super) draws: Draws,
}

impl<'g, 'a> Arena<'g, 'a> {
    pub(super) fn new(graph: Graph<'g, 'a>, claim: &'g Claim) -> Self {
        let (answer, nodes, starts, parents, marks, potentials, table, edges) = Default::default();
        let draws = Draws::new(claim.is_randomized);
        Self {
            graph,
            claim,
            answer,
            nodes,
            starts,
            parents,
            marks,
            potentials,
            table,
            edges,
            draws,
        }
    }

    pub(super) fn meets(&mut self, node: Node, part: Part) -> bool {
        self.graph.meets(node, self.claim, part)
    }

    /// The steps out of `node`.
    pub(super) fn row(&mut self, node: Node) -> Result<Row, Limit> {
        self.graph.window.tick()?;
        if self.table.is_open(node) {
            return Ok(self.table.rows[node as usize]);
        }
        let Claim { is_randomized, kind, .. } = *self.claim;
        let is_kept = is_randomized
            && (kind == Kind::Recurs || kind == Kind::Reaches && self.claim.is_timed());
        if !is_kept {
            self.table.clear();
        }
        let enabled = self.draws.list(&mut self.graph, node)?;
        let mut row = self.table.open(enabled, self.draws.all.len(), self.graph.window.options)?;
        for step in self.draws.steps() {
            let draws = step.iter().map(|draw| (draw.edge.target, draw.chance));
            self.table.push(&mut row, step[0].edge.movers, draws);
        }
        if is_kept {
            self.table.rows.resize(self.graph.index.len(), Row::default());
            self.table.rows[node as usize] = row;
        }
        Ok(row)
    }

    fn discover(&mut self, node: Node, parent: Node) -> Result<(), Limit> {
        let len = self.graph.index.len();
        if self.parents.len() < len {
            self.graph.window.options.afford(28 * (len - self.parents.len()))?;
            self.parents.resize(len, UNSEEN);
            self.marks.resize(len, 0);
        }
        if self.parents[node as usize] == UNSEEN {
            self.parents[node as usize] = parent;
            self.nodes.push(node);
            self.answer.tally.states += 1;
            if self.claim.kind == Kind::Decreases {
                let (rules, at) = self.graph.rules_at(node);
                self.marks[node as usize] =
                    self.potentials.insert_full(rules.potential(self.claim, at)).0 as u32;
            }
        }
        Ok(())
    }

    /// Discovers the targets of `node`, and leaves its edges in `edges`.
    fn expand(&mut self, node: Node) -> Result<(), Limit> {
        self.graph.window.tick()?;
        self.graph.edges(node, &mut self.edges)?;
        self.answer.tally.transitions += self.edges.len() as u64;
        (0..self.edges.len()).try_for_each(|at| self.discover(self.edges[at].target, node))
    }

    /// Finds the nodes, unless it meets a violation. Only [`Kind::Reaches`] stops at goals.
    pub(super) fn explore(&mut self) -> Result<Option<Trace<Local>>, Limit> {
        let (claim, kind) = (self.claim, self.claim.kind);
        for rank in 0..self.graph.window.start_count {
            if let Some(start) = self.graph.start(rank, claim)? {
                self.graph.window.tick()?;
                self.answer.tally.starts += 1;
                self.discover(start, start)?;
            }
        }
        self.starts = self.nodes.len();
        let (mut at, mut goals) = (0, Vec::new());
        while let Some(&node) = self.nodes.get(at) {
            at += 1;
            if kind == Kind::Reaches && self.meets(node, Part::Goal) {
                goals.push(node);
                self.answer.tally.goals += 1;
                if !self.meets(node, Part::Check) {
                    return self.way_to(node, None).map(Some);
                }
                continue;
            }
            self.expand(node)?;
            let rise = if kind == Kind::Decreases { self.rise(node) } else { None };
            if rise.is_some() || self.edges.is_empty() && self.ends_badly(node) {
                return self.way_to(node, rise).map(Some);
            } else if kind == Kind::Reaches && self.claim.is_timed() {
                self.row(node)?;
            }
        }
        goals.retain(|_| claim.closed);
        while let Some(node) = goals.pop() {
            let known = self.nodes.len();
            self.expand(node)?;
            let mut targets = self.edges.iter().map(|edge| edge.target);
            if let out @ Some(_) = targets.find(|&to| !self.graph.meets(to, claim, Part::Goal)) {
                return self.way_to(node, out).map(Some);
            }
            goals.extend(&self.nodes[known..]);
        }
        self.answer.exhausted = true;
        Ok(None)
    }

    fn ends_badly(&mut self, node: Node) -> bool {
        let mut processes = 0..self.graph.window.processes();
        match self.claim.kind {
            Kind::Recurs => processes.any(|p| !self.meets(node, Part::Serves(p))),
            kind => kind == Kind::Reaches && self.claim.must_reach,
        }
    }

    /// A target of the node just expanded that should have a lower potential, and has not.
    fn rise(&mut self, node: Node) -> Option<Node> {
        let binds = !self.meets(node, Part::Exemption);
        let potential = |node: Node| &self.potentials[self.marks[node as usize] as usize];
        let mut targets = self.edges.iter().map(|edge| edge.target);
        targets.find(|&target| binds && potential(target) >= potential(node))
    }

    /// The nodes that are `wanted`, in order.
    pub(super) fn those(
        &mut self,
        wanted: impl Fn(&mut Self, Node) -> bool,
    ) -> Result<Vec<Node>, Limit> {
        let mut found = Vec::new();
        for at in 0..self.nodes.len() {
            self.graph.window.tick()?;
            found.extend(wanted(self, self.nodes[at]).then_some(self.nodes[at]));
        }
        Ok(found)
    }

    /// The nodes from `node` back to a start.
    pub(super) fn way_back(&self, node: Node) -> Vec<Node> {
        let parent =
            |&node: &Node| Some(self.parents[node as usize]).filter(|&parent| parent != node);
        std::iter::successors(Some(node), parent).collect()
    }

    /// An execution to `node`, and one step `further`.
    pub(super) fn way_to(
        &mut self,
        node: Node,
        further: Option<Node>,
    ) -> Result<Trace<Local>, Limit> {
        let way = Vec::from_iter(self.way_back(node).into_iter().rev().chain(further));
        let mut path = Vec::new();
        for pair in way.windows(2) {
            self.graph.edges(pair[0], &mut self.edges)?;
            path.extend(self.edges.iter().find(|edge| edge.target == pair[1]));
        }
        Ok(Route { start: way[0], path }.trace(&mut self.graph))
    }
}
