//! One thread's depth-first walk up to the goal: Tarjan's components, without recursion, with the
//! worst steps and rounds of each node worked out as its component closes.
//!
//! Threads share only final values. One that meets a node still open on another's stack walks it
//! again itself, so nobody waits and every cycle is seen whole by someone.

mod cycles;
mod starts;

use std::{
    ops::Range,
    sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
    time::Instant,
};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{
    rounds::Rounds,
    values::{END, GOAL, OPEN, UNBOUNDED, UNSEEN, Values, is_final},
    witness::Witness,
};
use crate::{
    answer::Tally,
    budget::Stop,
    graph::{Index, Route, Window},
    numbers::{Edge, Node, Processes},
    task::{Claim, Part},
};

/// Once every claim is violated, only a space this small is still walked to its end.
const WORTH_FINISHING: u64 = 1 << 20;

/// A node on the path from the start.
#[derive(Clone, Copy, Serialize, Deserialize)]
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

/// Where a walk stands. Any thread can take it on from here, in this run or a later one.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Walk {
    pub(super) tally: Tally,
    /// For each claim, the first violation met.
    pub(super) witnesses: Vec<Option<Witness>>,
    /// The starts that it has taken and not yet finished.
    ranks: Range<u64>,
    /// Its starts below this rank are in the tally.
    counted: u64,
    frames: Vec<Frame>,
    edges: Vec<Edge>,
    open: Vec<Node>,
    /// The positions of open nodes whose mark belongs to another walk.
    borrowed: FxHashMap<Node, u32>,
}

/// What all walks share until the next pause.
pub(super) struct Slice<'s> {
    pub(super) index: &'s Index,
    pub(super) values: &'s Values,
    /// They have one premise and one goal.
    pub(super) claims: &'s [Claim],
    /// Whether goals are being marked, rather than starts walked from.
    pub(super) is_sweep: bool,
    pub(super) is_shared: bool,
    /// The first rank that no walk has taken.
    pub(super) next: &'s AtomicU64,
    /// A start that some walk is busy with. Those that have none left help with it.
    pub(super) root: Option<Node>,
    pub(super) until: Instant,
    pub(super) pause: AtomicBool,
}

/// A walk at work.
struct Walker<'w, 'a> {
    walk: Walk,
    window: &'w mut Window<'a>,
    slice: &'w Slice<'w>,
    index: &'w Index,
    values: &'w Values,
    claims: &'w [Claim],
    rounds: Rounds,
}

impl Walk {
    pub(super) fn new(claims: usize) -> Self {
        Self { witnesses: vec![None; claims], ..Self::default() }
    }

    pub(super) fn unfinished_root(&self, values: &Values) -> Option<Node> {
        self.open.first().copied().filter(|&root| !is_final(values.mark(root)))
    }

    /// Goes on until it has no work left in this stage, or is stopped; then the others pause too.
    pub(super) fn run(&mut self, window: &mut Window, slice: &Slice) -> Result<(), Stop> {
        let Slice { index, values, claims, .. } = *slice;
        let (walk, rounds) = (std::mem::take(self), Rounds::default());
        let mut walker = Walker { walk, window, slice, index, values, claims, rounds };
        let result = walker.work();
        *self = walker.walk;
        // One that has run out of work asks for more, and one that never had any does not.
        if result != Ok(false) {
            slice.pause.store(true, Relaxed);
        }
        result.map(drop)
    }
}

impl Slice<'_> {
    fn go_on(&self) -> Result<(), Stop> {
        if self.pause.load(Relaxed) || Instant::now() >= self.until {
            Err(Stop::Pause)
        } else {
            Ok(())
        }
    }
}

impl Walker<'_, '_> {
    #[inline]
    fn check_worth(&self) -> Result<(), Stop> {
        let Walk { tally, witnesses, .. } = &self.walk;
        let is_decided = tally.states >= WORTH_FINISHING && witnesses.iter().all(Option::is_some);
        if is_decided { Err(Stop::Violated) } else { Ok(()) }
    }

    /// Comes before a node is touched, so that a walk that stops here can go on as if it had not.
    #[inline]
    fn may_go_on(&mut self) -> Result<(), Stop> {
        if self.window.tick()? { self.slice.go_on() } else { Ok(()) }
    }

    /// The place on this thread's stack of a node that is not final.
    #[inline]
    fn position(&self, node: Node, mark: u32) -> Option<u32> {
        let position = mark.checked_sub(OPEN)?;
        let own = self.walk.open.get(position as usize) == Some(&node);
        if own { Some(position) } else { self.walk.borrowed.get(&node).copied() }
    }

    /// Makes `node` final if executions end there, and else pushes its frame.
    #[inline]
    fn enter(&mut self, node: Node) -> Result<(), Stop> {
        self.check_worth()?;
        self.may_go_on()?;
        let (position, first) = (self.walk.open.len() as u32, self.walk.edges.len());
        let claim = &self.claims[0];
        let undecided = !claim.goal_is_terminal && node >= Window::swept(self.index, claim);
        let is_goal = undecided && self.window.meets(self.index, node, claim, Part::Goal);
        let mut enabled = 0;
        if !is_goal {
            let expanded = self.window.expand(self.index, node, &mut self.walk.edges);
            enabled = expanded.inspect_err(|_| self.walk.edges.truncate(first))?;
        }
        let own = self.values.claim(node, OPEN + position);
        self.walk.tally.states += u64::from(own);
        if enabled == 0 {
            return self.end(node, is_goal || claim.goal_is_terminal, own);
        }
        let edges = &self.walk.edges[first..];
        self.walk.tally.transitions += if own { edges.len() as u64 } else { 0 };
        // Reading all marks at once overlaps the cache misses. Less one, `UNSEEN` is the greatest.
        let less_one = |edge: &Edge| self.values.mark(edge.target).wrapping_sub(1);
        let greatest = edges.iter().map(less_one).fold(END - 1, u32::max);
        if greatest < UNBOUNDED {
            self.settle(node, enabled, first, greatest + 1);
            self.walk.edges.truncate(first);
            return Ok(());
        }
        if !own {
            self.walk.borrowed.insert(node, position);
        }
        self.walk.open.push(node);
        let (low, next) = (position, first);
        self.walk.frames.push(Frame {
            position,
            low,
            mark: END,
            enabled,
            served: None,
            first,
            next,
        });
        Ok(())
    }

    #[inline(never)]
    fn end(&mut self, node: Node, goal: bool, own: bool) -> Result<(), Stop> {
        self.values.set_mark(node, if goal { GOAL } else { END });
        self.walk.tally.goals += u64::from(goal && own);
        for (at, claim) in self.claims.iter().enumerate() {
            let mut fails_check = || !self.window.meets(self.index, node, claim, Part::Check);
            let is_open = self.walk.witnesses[at].is_none();
            if is_open && if goal { fails_check() } else { claim.must_reach } {
                let route = self.route_to(node, self.walk.frames.len())?;
                self.walk.witnesses[at] = Some(Witness::Unsafe(route));
            }
        }
        Ok(())
    }

    /// The path to `node`, which the last of the first `depth` frames is looking at.
    fn route_to(&self, node: Node, depth: usize) -> Result<Route, Stop> {
        if self.slice.is_shared {
            // Which violation is met first must not depend on a race.
            return Err(Stop::GoAlone);
        }
        let path =
            self.walk.frames[..depth].iter().map(|frame| self.walk.edges[frame.next]).collect();
        Ok(Route { start: self.walk.open.first().copied().unwrap_or(node), path })
    }

    fn descend(&mut self) -> Result<(), Stop> {
        while let Some(frame) = self.walk.frames.last_mut() {
            let mut pending = None;
            let (mut next, mut greatest) = (frame.next, frame.mark);
            for &edge in &self.walk.edges[next..] {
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
                    None if mark == UNSEEN => self.enter(edge.target)?,
                    None => self.enter_elsewhere(next)?,
                },
            }
        }
        Ok(())
    }

    /// Edge `next` leads to a node that another walk has open. A later edge to an unseen node goes
    /// first, if there is one, which keeps the walks apart.
    #[inline(never)]
    fn enter_elsewhere(&mut self, next: usize) -> Result<(), Stop> {
        let edges = &mut self.walk.edges[next..];
        let unseen = edges.iter().position(|edge| self.values.mark(edge.target) == UNSEEN);
        edges.swap(0, unseen.unwrap_or(0));
        let target = edges[0].target;
        self.enter(target)
    }

    /// Deals with the top frame's next edge, which leads to an open node and so lies on a cycle.
    fn stay_inside(&mut self, low: u32, served_beyond: Processes) {
        let frame = self.walk.frames.last_mut().expect("an edge has a source");
        let served = self.walk.edges[frame.next].movers | !frame.enabled | served_beyond;
        frame.served = Some(frame.served.unwrap_or(0) | served);
        frame.low = frame.low.min(low);
        frame.next += 1;
    }

    #[inline]
    fn leave(&mut self) -> Result<(), Stop> {
        let frame = *self.walk.frames.last().expect("a frame is left only once");
        let inside = frame.served.filter(|_| frame.low < frame.position);
        match frame.served {
            None => {
                let node = self.walk.open.pop().expect("a frame's node is open");
                self.settle(node, frame.enabled, frame.first, frame.mark);
            }
            Some(_) if inside.is_some() => {}
            // A limit may stop this, so the frame goes only afterwards.
            Some(served) => self.close_cycles(frame.position as usize, served == Processes::MAX)?,
        }
        self.walk.frames.pop();
        inside.into_iter().for_each(|served| self.stay_inside(frame.low, served));
        self.walk.edges.truncate(frame.first);
        Ok(())
    }

    /// Makes final a node on no cycle. Its edges begin at `first`, and lead to final marks of
    /// which the greatest is `mark`.
    #[inline]
    fn settle(&mut self, node: Node, enabled: Processes, first: usize, mark: u32) {
        if self.values.has_rounds() {
            self.rounds.reset();
            for &edge in &self.walk.edges[first..] {
                self.values.gather(&mut self.rounds, enabled, edge);
            }
            self.rounds.finish(enabled);
            self.values.set_rounds(node, &self.rounds);
        }
        self.values.settle_moves(node, enabled, &self.walk.edges[first..]);
        self.values.set_mark(node, (mark + 1).min(UNBOUNDED));
    }
}
