//! One exploration, for claims with one premise and one goal.

use std::{
    ops::Range,
    sync::{Arc, Mutex},
};

use kgroup_properties::Trace;
use rayon::prelude::*;

use super::{
    Answer, Claim, Stop, Tally, longest,
    rounds::ENDLESS,
    values::{END, GOAL, LATER_GOAL, UNSEEN, Values, steps_of},
    walk::Walk,
    witness::{Route, Witness, shortest_unsafe},
};
use crate::{
    Finding, Limit, Verdict,
    graph::{Graph, Node},
    rules::Local,
};

/// How many starts a thread takes at a time.
pub(super) const BATCH: u64 = 1 << 12;

fn batches(count: u64) -> impl Iterator<Item = Range<u64>> {
    (0..count).step_by(BATCH as usize).map(move |first| first..count.min(first + BATCH))
}

pub(super) struct Pass {
    values: Arc<Values>,
    tally: Tally,
    witnesses: Vec<Option<Witness>>,
    /// Whether a step leaves a goal that is to be closed.
    escapes: bool,
    pub(super) stop: Option<Stop>,
}

impl Pass {
    /// Explores with every graph's thread if it can, and else with the first alone.
    pub(super) fn run(graphs: &mut Vec<Graph>, claims: &[Claim]) -> Self {
        if !graphs.iter().all(Graph::is_ranked) {
            // Numbers outside the product are private to one thread.
            graphs.truncate(1);
        }
        let mut pass = Self::walk(graphs, claims);
        if pass.stop == Some(Stop::GoAlone) {
            drop(pass);
            pass = Self::walk(&mut graphs[..1], claims);
        }
        if pass.stop.is_none() && claims[0].closed {
            pass.stop = pass.close(&mut graphs[0], &claims[0]).err().map(Stop::Limit);
        }
        pass
    }

    fn walk(graphs: &mut [Graph], claims: &[Claim]) -> Self {
        let (options, count) = (graphs[0].options, graphs[0].start_count());
        let mut values = Values::new(graphs[0].processes(), Claim::need_rounds(claims, options));
        let ready = options.in_time().and_then(|()| values.grow(graphs[0].len(), options));
        let mut pass = Self {
            values: Arc::new(values),
            tally: Tally::default(),
            witnesses: vec![None; claims.len()],
            escapes: false,
            stop: ready.err().map(Stop::Limit),
        };
        let swept = graphs[0].swept(&claims[0]).into();
        if let [graph] = graphs {
            let mut walk = Walk::new(graph, claims, pass.values, false);
            let sweep = |walk: &mut Walk| batches(swept).find_map(|ranks| walk.sweep(ranks).err());
            let stop =
                pass.stop.or_else(|| sweep(&mut walk)).or_else(|| walk.cover(0..count).err());
            let Walk { values, tally, witnesses, .. } = walk;
            return Self { values, tally, witnesses, escapes: false, stop };
        }
        pass.share(graphs, claims, swept, |walk, ranks| walk.sweep(ranks));
        pass.share(graphs, claims, count, |walk, ranks| walk.cover(ranks));
        pass
    }

    /// Has the threads do `job` on the ranks below `count`, unless the pass has stopped.
    fn share(
        &mut self,
        graphs: &mut [Graph],
        claims: &[Claim],
        count: u64,
        job: fn(&mut Walk, Range<u64>) -> Result<(), Stop>,
    ) {
        let queue = Mutex::new(self.stop.is_none().then(|| batches(count)));
        let queue = || queue.lock().expect("no thread panicked");
        let work = |graph: &mut Graph| {
            let mut walk = Walk::new(graph, claims, self.values.clone(), true);
            let mut taken = std::iter::from_fn(|| queue().as_mut()?.next());
            let stop = taken.find_map(|ranks| job(&mut walk, ranks).err());
            *queue() = None;
            (walk.tally, stop)
        };
        for (tally, stop) in graphs.par_iter_mut().map(work).collect::<Vec<_>>() {
            self.tally.add(&tally);
            self.stop = self.stop.or(stop);
        }
    }

    /// Follows every step out of the goals reached, for as long as it stays among goals.
    fn close(&mut self, graph: &mut Graph, claim: &Claim) -> Result<(), Limit> {
        let values = Arc::get_mut(&mut self.values).expect("the walks are over");
        let (mut later, mut edges) = (Vec::new(), Vec::new());
        for first in 0..values.len() as Node {
            if values.mark(first) != GOAL {
                continue;
            }
            later.push(first);
            while let Some(node) = later.pop() {
                graph.tick()?;
                graph.edges(node, &mut edges)?;
                self.tally.transitions += edges.len() as u64;
                if graph.len() > values.len() {
                    values.grow(graph.len(), graph.options)?;
                }
                for edge in &edges {
                    let mark = values.mark(edge.target);
                    if mark == UNSEEN && graph.is_goal(edge.target, claim) {
                        values.set_mark(edge.target, LATER_GOAL);
                        self.tally.states += 1;
                        later.push(edge.target);
                    } else if mark == UNSEEN || mark >= END {
                        self.escapes = true;
                    }
                }
            }
        }
        Ok(())
    }

    /// What the pass shows of the claim at position `at` among its claims.
    pub(super) fn answer(&mut self, graph: &mut Graph, at: usize, claim: &Claim) -> Answer {
        let Tally { states, transitions, starts, goals, .. } = self.tally;
        let exhausted = self.stop.is_none();
        let blank = Finding::new(claim.name);
        let mut finding = Finding { exhausted, states, transitions, starts, goals, ..blank };
        let rounds = self.tally.rounds.value;
        if exhausted && starts > 0 {
            let measured = Claim::need_rounds(std::slice::from_ref(claim), graph.options);
            finding.worst_steps = steps_of(self.tally.steps.value as u32);
            finding.worst_rounds = (measured && rounds != ENDLESS).then_some(rounds);
        }
        let late = rounds != ENDLESS && claim.limit.is_some_and(|limit| rounds > limit);
        if exhausted && !late && !self.escapes && self.witnesses[at].is_none() {
            finding.verdict = Verdict::Holds;
        }
        let counterexample = match self.witnesses[at].take() {
            Some(witness) => witness.trace(graph, claim).map(Some),
            None if self.escapes => {
                shortest_unsafe(graph, claim).map(|route| route.map(|route| route.trace(graph)))
            }
            None if late => self.longest(graph, claim, self.tally.rounds.rank, longest::by_rounds),
            None => Ok(None),
        };
        let extras = if exhausted { self.add_extras(graph, claim, &mut finding) } else { Ok(()) };
        let limit = extras.err().or(counterexample.as_ref().err().copied());
        Answer { finding, counterexample: counterexample.ok().flatten(), limit }
    }

    fn add_extras(
        &self,
        graph: &mut Graph,
        claim: &Claim,
        finding: &mut Finding<Local>,
    ) -> Result<(), Limit> {
        let Tally { goals, steps, rounds, .. } = &self.tally;
        if *goals <= graph.options.keep_goals as u64 {
            let nodes = (0..self.values.len() as Node).filter(|&n| self.values.mark(n) == GOAL);
            let goals = nodes.take(*goals as usize).map(|node| graph.configuration(node));
            finding.goal_configurations = Some(goals.collect());
        }
        if graph.options.longest && finding.worst_steps.is_some() {
            finding.longest_by_steps = self.longest(graph, claim, steps.rank, longest::by_steps)?;
        }
        if graph.options.longest && finding.worst_rounds.is_some() {
            finding.longest_by_rounds =
                self.longest(graph, claim, rounds.rank, longest::by_rounds)?;
        }
        Ok(())
    }

    fn longest(
        &self,
        graph: &mut Graph,
        claim: &Claim,
        rank: u64,
        follow: fn(&mut Graph, &Values, Node) -> Result<Route, Limit>,
    ) -> Result<Option<Trace<Local>>, Limit> {
        let Some(start) = graph.start(rank, claim)? else { return Ok(None) };
        Ok(Some(follow(graph, &self.values, start)?.trace(graph)))
    }
}
