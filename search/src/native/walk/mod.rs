//! One thread's depth-first walk up to the goal: Tarjan's components, without recursion, with the
//! worst steps and rounds of each node worked out as its component closes.
//!
//! Threads share only final values. One that meets a node still open on another's stack walks it
//! again itself, so nobody waits and every cycle is seen whole by someone.

mod cycles;

use std::{ops::Range, sync::Arc};

use rustc_hash::FxHashMap;

use super::{
    Claim, Stop, Tally,
    rounds::Rounds,
    values::{END, GOAL, OPEN, UNBOUNDED, UNSEEN, Values},
    witness::{Route, Witness},
};
use crate::graph::{Edge, Graph, Node, Processes};

/// Once every claim is violated, only a space this small is still walked to its end.
const WORTH_FINISHING: u64 = 1 << 20;

/// A node on the path from the start.
struct Frame {
    /// Its place on the stack of open nodes, and the lowest place it is known to reach.
    position: u32,
    low: u32,
    /// The greatest final mark among its targets.
    mark: u32,
    enabled: Processes,
    /// Who moves or is disabled on the edges found to stay inside its component; `None` if there
    /// is no such edge.
    served: Option<Processes>,
    /// Its edges begin at `first`; those before `next` are dealt with.
    first: usize,
    next: usize,
}

pub(super) struct Walk<'w, 'a> {
    graph: &'w mut Graph<'a>,
    /// They have one premise and one goal.
    claims: &'w [Claim],
    pub(super) values: Arc<Values>,
    /// Whether other threads walk too.
    shared: bool,
    pub(super) tally: Tally,
    /// For each claim, the first violation met.
    pub(super) witnesses: Vec<Option<Witness>>,
    frames: Vec<Frame>,
    edges: Vec<Edge>,
    open: Vec<Node>,
    /// The positions of open nodes whose mark belongs to another thread.
    borrowed: FxHashMap<Node, u32>,
    rounds: Rounds,
}

impl<'w, 'a> Walk<'w, 'a> {
    pub(super) fn new(
        graph: &'w mut Graph<'a>,
        claims: &'w [Claim],
        values: Arc<Values>,
        shared: bool,
    ) -> Self {
        Self {
            graph,
            claims,
            values,
            shared,
            tally: Tally::default(),
            witnesses: vec![None; claims.len()],
            frames: Vec::new(),
            edges: Vec::new(),
            open: Vec::new(),
            borrowed: FxHashMap::default(),
            rounds: Rounds::default(),
        }
    }

    /// Makes final the goals with these ranks. All [`Graph::swept`] ranks come before any cover.
    pub(super) fn sweep(&mut self, ranks: Range<u64>) -> Result<(), Stop> {
        self.graph.options.in_time()?;
        self.tally.starts += ranks.end - ranks.start;
        let nodes = ranks.start as Node..ranks.end as Node;
        for goal in self.graph.goals_among(nodes, &self.claims[0]) {
            self.may_go_on()?;
            self.tally.states += 1;
            self.end(goal, true, true)?;
        }
        Ok(())
    }

    /// Makes final everything reachable from the starts with these ranks.
    pub(super) fn cover(&mut self, ranks: Range<u64>) -> Result<(), Stop> {
        let swept = self.graph.swept(&self.claims[0]).into();
        for rank in ranks {
            let Some(start) = self.graph.start(rank, &self.claims[0])? else { continue };
            self.tally.starts += u64::from(rank >= swept);
            self.make_room()?;
            if !(1..OPEN).contains(&self.values.mark(start)) {
                self.enter(start)?;
                self.descend()?;
            }
            self.tally.steps.offer(self.values.mark(start).max(END).into(), rank);
            self.tally.rounds.offer(self.values.most_rounds(start), rank);
        }
        Ok(())
    }

    #[inline]
    fn make_room(&mut self) -> Result<(), Stop> {
        if self.graph.len() > self.values.len() {
            let alone = Arc::get_mut(&mut self.values).filter(|_| !self.shared);
            alone.ok_or(Stop::GoAlone)?.grow(self.graph.len(), self.graph.options)?;
        }
        Ok(())
    }

    #[inline]
    fn may_go_on(&mut self) -> Result<(), Stop> {
        if self.tally.states >= WORTH_FINISHING && self.witnesses.iter().all(Option::is_some) {
            return Err(Stop::Violated);
        }
        Ok(self.graph.tick()?)
    }

    /// The place on this thread's stack of a node that is not final.
    #[inline]
    fn position(&self, node: Node, mark: u32) -> Option<u32> {
        let position = mark.checked_sub(OPEN)?;
        let own = self.open.get(position as usize) == Some(&node);
        if own { Some(position) } else { self.borrowed.get(&node).copied() }
    }

    /// Makes `node` final if executions end there, and else pushes its frame.
    #[inline]
    fn enter(&mut self, node: Node) -> Result<(), Stop> {
        self.may_go_on()?;
        let (position, first) = (self.open.len() as u32, self.edges.len());
        let own = self.values.claim(node, OPEN + position);
        self.tally.states += u64::from(own);
        let claim = &self.claims[0];
        let undecided = !claim.goal_is_terminal && node >= self.graph.swept(claim);
        if undecided && self.graph.is_goal(node, claim) {
            return self.end(node, true, own);
        }
        let enabled = self.graph.expand(node, &mut self.edges)?;
        if enabled == 0 {
            return self.end(node, claim.goal_is_terminal, own);
        }
        self.make_room()?;
        let edges = &self.edges[first..];
        self.tally.transitions += if own { edges.len() as u64 } else { 0 };
        // Reading all marks at once overlaps the cache misses. Less one, `UNSEEN` is the greatest.
        let less_one = |edge: &Edge| self.values.mark(edge.target).wrapping_sub(1);
        let greatest = edges.iter().map(less_one).fold(END - 1, u32::max);
        if greatest < UNBOUNDED {
            self.settle(node, enabled, first, greatest + 1);
            self.edges.truncate(first);
            return Ok(());
        }
        if !own {
            self.borrowed.insert(node, position);
        }
        self.open.push(node);
        let (low, next) = (position, first);
        self.frames.push(Frame { position, low, mark: END, enabled, served: None, first, next });
        Ok(())
    }

    #[inline(never)]
    fn end(&mut self, node: Node, goal: bool, own: bool) -> Result<(), Stop> {
        self.values.set_mark(node, if goal { GOAL } else { END });
        self.tally.goals += u64::from(goal && own);
        for (at, claim) in self.claims.iter().enumerate() {
            if self.witnesses[at].is_none()
                && if goal { !self.graph.passes_check(node, claim) } else { claim.must_reach }
            {
                self.witnesses[at] = Some(Witness::Unsafe(self.route_to(node)?));
            }
        }
        Ok(())
    }

    /// The path to `node`, which the top frame is looking at.
    fn route_to(&self, node: Node) -> Result<Route, Stop> {
        if self.shared {
            // Which violation is met first must not depend on a race.
            return Err(Stop::GoAlone);
        }
        let path = self.frames.iter().map(|frame| self.edges[frame.next]).collect();
        Ok(Route { start: self.open.first().copied().unwrap_or(node), path })
    }

    fn descend(&mut self) -> Result<(), Stop> {
        while let Some(frame) = self.frames.last_mut() {
            let mut pending = None;
            let (mut next, mut greatest) = (frame.next, frame.mark);
            for &edge in &self.edges[next..] {
                let mark = self.values.mark(edge.target);
                if mark == UNSEEN || mark >= OPEN {
                    pending = Some((edge, mark));
                    break;
                }
                (next, greatest) = (next + 1, greatest.max(mark));
            }
            (frame.next, frame.mark) = (next, greatest);
            match pending {
                None => self.leave()?,
                Some((edge, mark)) => match self.position(edge.target, mark) {
                    Some(position) => self.stay_inside(position, 0),
                    None => self.enter(edge.target)?,
                },
            }
        }
        Ok(())
    }

    /// Deals with the top frame's next edge, which leads to an open node and so lies on a cycle.
    fn stay_inside(&mut self, low: u32, served_beyond: Processes) {
        let frame = self.frames.last_mut().expect("an edge has a source");
        let served = self.edges[frame.next].movers | !frame.enabled | served_beyond;
        frame.served = Some(frame.served.unwrap_or(0) | served);
        frame.low = frame.low.min(low);
        frame.next += 1;
    }

    #[inline]
    fn leave(&mut self) -> Result<(), Stop> {
        let frame = self.frames.pop().expect("a frame is left only once");
        match frame.served {
            None => {
                let node = self.open.pop().expect("a frame's node is open");
                self.settle(node, frame.enabled, frame.first, frame.mark);
            }
            Some(served) if frame.low < frame.position => self.stay_inside(frame.low, served),
            Some(served) => self.close_cycles(frame.position as usize, served == Processes::MAX)?,
        }
        self.edges.truncate(frame.first);
        Ok(())
    }

    /// Makes final a node on no cycle. Its edges begin at `first`, and lead to final marks of
    /// which the greatest is `mark`.
    #[inline]
    fn settle(&mut self, node: Node, enabled: Processes, first: usize, mark: u32) {
        if self.values.has_rounds() {
            self.rounds.reset();
            for &edge in &self.edges[first..] {
                self.values.gather(&mut self.rounds, enabled, edge);
            }
            self.rounds.finish(enabled);
            self.values.set_rounds(node, &self.rounds);
        }
        self.values.set_mark(node, (mark + 1).min(UNBOUNDED));
    }
}
