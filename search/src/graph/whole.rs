//! The graph in the hands of one thread, which makes room in the index whenever it must.

use kgroup_core::{Move, Step};

use super::{index::Index, window::Window};
use crate::{
    budget::Stop,
    numbers::{Edge, Local, Node, Processes},
    outcome::Limit,
    rules::{Discoveries, Evaluator, NumberedRules},
    task::{Claim, Part, Task},
};

pub(crate) struct Graph<'g, 'a> {
    pub(crate) window: &'g mut Window<'a>,
    pub(crate) index: &'g mut Index,
}

impl Graph<'_, '_> {
    /// Hands `work` the graph, for one thread that keeps about `bytes` for each configuration.
    pub(crate) fn lend<T>(
        rules: &mut dyn NumberedRules,
        task: Task,
        bytes: usize,
        work: impl FnOnce(Graph) -> T,
    ) -> T {
        let (index, discoveries) = (&mut task.new_index(bytes), Discoveries::default());
        let evaluator = Evaluator::new(rules, &discoveries, task.network.n(), true);
        work(Graph { window: &mut Window::new(evaluator, task, index), index })
    }

    fn with_room<T>(
        &mut self,
        mut attempt: impl FnMut(&mut Window, &Index) -> Result<T, Stop>,
    ) -> Result<T, Limit> {
        loop {
            match attempt(self.window, self.index) {
                Ok(value) => return Ok(value),
                Err(Stop::Limit(limit)) => return Err(limit),
                Err(_) => self.window.make_room(self.index)?,
            }
        }
    }

    /// The start with this rank, if it meets the premise of `claim`.
    pub(crate) fn start(&mut self, rank: u64, claim: &Claim) -> Result<Option<Node>, Limit> {
        self.with_room(|window, index| window.start(index, rank, claim))
    }

    /// Replaces `edges` by those out of `node`, and returns its enabled processes.
    pub(crate) fn edges(&mut self, node: Node, edges: &mut Vec<Edge>) -> Result<Processes, Limit> {
        self.with_room(|window, index| {
            edges.clear();
            window.expand(index, node, edges)
        })
    }

    pub(crate) fn enabled(&mut self, node: Node) -> Processes {
        self.window.enabled(self.index, node)
    }

    pub(crate) fn meets(&mut self, node: Node, claim: &Claim, part: Part) -> bool {
        self.window.meets(self.index, node, claim, part)
    }

    pub(crate) fn configuration(&mut self, node: Node) -> Vec<Local> {
        self.window.focus(self.index, node);
        self.window.locals.clone()
    }

    /// The rules, and the configuration to ask them about.
    pub(crate) fn rules_at(&mut self, node: Node) -> (&mut dyn NumberedRules, &[Local]) {
        self.window.focus(self.index, node);
        (self.window.evaluator.rules(), &self.window.locals)
    }

    /// A step that leads from `from` along `edge`.
    pub(crate) fn step(&mut self, from: Node, edge: Edge) -> Step {
        let target = self.configuration(edge.target);
        self.enabled(from);
        let choices = self.window.choices.chunk_by(|a, b| a.process == b.process);
        let movers = choices.filter(|own| edge.movers >> own[0].process & 1 == 1);
        let chosen = movers.map(|own| {
            let outcome = own.iter().position(|c| c.next == target[c.process]);
            // With impure rules there may be none; the replay then says so.
            Move { process: own[0].process, outcome: outcome.unwrap_or(own.len()) }
        });
        chosen.collect()
    }
}
