//! One exploration, for claims with one premise and one goal.
//!
//! It advances in slices. Between two, no thread runs: tables grow, idle threads get work, and
//! everything can be saved.

use std::{
    sync::atomic::{AtomicBool, AtomicU64},
    time::Instant,
};

use kgroup_core::Daemon;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{
    peel::Peeler,
    values::{END, LATER_GOAL, UNSEEN, Values},
    walk::{Slice, Walk},
};
use crate::{
    answer::Tally,
    budget::Stop,
    graph::{Graph, Index, Window},
    numbers::Node,
    options::Options,
    outcome::Limit,
    task::{Claim, Part},
};

/// Fewer configurations are not worth a second thread.
const WORTH_SHARING: usize = 1 << 13;

#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Stage {
    /// Marking the goals of a product.
    #[default]
    Sweep,
    /// Finishing what it can of a product in layers; this many are done.
    Peel(u32),
    /// Walking from each start.
    Cover,
    /// Following the steps out of goals that are to be closed.
    Close,
    Exhausted,
    /// Every claim is violated, and the rest is not worth walking.
    Abandoned,
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Pass {
    pub(super) stage: Stage,
    pub(super) values: Values,
    /// At least one. While it is the only one, what it meets first depends on no race.
    pub(super) walks: Vec<Walk>,
    stays_alone: bool,
    #[serde(skip)]
    peeler: Option<Peeler>,
    /// The first rank that no walk has taken in this stage; or the next group, or node, to look at.
    next: AtomicU64,
    /// The goals whose steps are still to be followed.
    later: Vec<Node>,
    /// Whether a step leaves a goal that is to be closed.
    pub(super) escapes: bool,
}

pub(super) fn need_rounds(claims: &[Claim], options: &Options) -> bool {
    options.rounds || claims.iter().any(|claim| claim.round_limit.is_some())
}

impl Pass {
    pub(super) fn new(claims: &[Claim], window: &Window) -> Self {
        let options = window.options;
        let moves = options.daemon != Daemon::Central
            && (options.rounds || claims.iter().any(|claim| claim.move_limit.is_some()));
        let values = Values::new(window.processes(), need_rounds(claims, options), moves);
        Self { values, walks: vec![Walk::new(claims.len())], ..Self::default() }
    }

    pub(super) fn is_over(&self) -> bool {
        matches!(self.stage, Stage::Exhausted | Stage::Abandoned)
    }

    pub(super) fn tally(&self) -> Tally {
        self.walks.iter().map(|walk| walk.tally).fold(Tally::default(), Tally::plus)
    }

    /// The configurations that this stage has got through.
    pub(super) fn headway(&self) -> u64 {
        if self.stage == Stage::Sweep { self.tally().starts } else { self.tally().states }
    }

    fn has_witness(&self) -> bool {
        self.walks[0].witnesses.iter().any(Option::is_some)
    }

    /// How many windows the next slice can use, given that there are `threads`.
    pub(super) fn enlist(&mut self, index: &Index, threads: usize) -> usize {
        let is_walking = matches!(self.stage, Stage::Sweep | Stage::Cover);
        if is_walking && !self.stays_alone && !self.has_witness() && index.len() >= WORTH_SHARING {
            let claims = self.walks[0].witnesses.len();
            self.walks.resize_with(threads.max(self.walks.len()), || Walk::new(claims));
        }
        threads.min(self.walks.len())
    }

    /// Works until about `until`, or until something must be done between slices.
    pub(super) fn advance(
        &mut self,
        windows: &mut [Window],
        index: &mut Index,
        claims: &[Claim],
        until: Instant,
    ) -> Result<(), Limit> {
        let options = windows[0].options;
        options.in_time()?;
        windows.iter_mut().try_for_each(|window| window.make_room(index))?;
        self.values.grow(index.len(), options)?;
        let graph = &mut Graph { window: &mut windows[0], index };
        match self.stage {
            Stage::Peel(layers) => return self.peel(graph, claims, layers),
            Stage::Close => return self.close(graph, &claims[0], until),
            _ => {}
        }
        let stops = self.walk(windows, index, claims, until);
        let limit = stops
            .iter()
            .find_map(|stop| if let Stop::Limit(limit) = stop { Some(*limit) } else { None });
        if stops.contains(&Stop::GoAlone) {
            *self = Self { stays_alone: true, ..Self::new(claims, &windows[0]) };
        } else if stops.contains(&Stop::Violated) {
            self.stage = Stage::Abandoned;
        } else if stops.is_empty() {
            self.next = AtomicU64::new(0);
            self.stage = match self.stage {
                Stage::Sweep if self.has_witness() => Stage::Cover,
                Stage::Sweep => Stage::Peel(0),
                _ if claims[0].closed => Stage::Close,
                _ => Stage::Exhausted,
            };
        }
        limit.map_or(Ok(()), Err)
    }

    /// Marks the ends of one group or, once none is left, peels one more layer.
    fn peel(&mut self, graph: &mut Graph, claims: &[Claim], layers: u32) -> Result<(), Limit> {
        if self.peeler.is_none() {
            self.peeler = match Peeler::new(graph, &self.values, &claims[0]) {
                // The walk needs less, but would not count the steps of layers that are done.
                Err(Limit::Memory) if layers == 0 => None,
                made => made?,
            };
        }
        let (values, tally, next) = (&self.values, &mut self.walks[0].tally, self.next.get_mut());
        if let Some(peeler) = &mut self.peeler {
            if claims[0].goal_is_terminal && (*next as usize) < peeler.groups() {
                peeler.mark_ends(*next as usize, graph, claims, values, tally);
                *next += 1;
                return Ok(());
            } else if peeler.peel(layers + 1, values, tally) {
                self.stage = Stage::Peel(layers + 1);
                return Ok(());
            }
            tally.transitions += peeler.transitions(values);
        }
        (self.stage, self.peeler, *next) = (Stage::Cover, None, 0);
        Ok(())
    }

    /// Runs every walk for one slice. If none is stopped, the stage is finished.
    fn walk(
        &mut self,
        windows: &mut [Window],
        index: &Index,
        claims: &[Claim],
        until: Instant,
    ) -> Vec<Stop> {
        let root = self.walks.iter().find_map(|walk| walk.unfinished_root(&self.values));
        let slice = Slice {
            index,
            values: &self.values,
            claims,
            is_sweep: self.stage == Stage::Sweep,
            is_shared: self.walks.len() > 1,
            next: &self.next,
            root,
            until,
            pause: AtomicBool::new(false),
        };
        let run = |(walks, window): (&mut [Walk], &mut Window)| {
            Vec::from_iter(walks.iter_mut().filter_map(|walk| walk.run(window, &slice).err()))
        };
        // A checkpoint may hold more walks than there are threads now.
        let each = self.walks.len().div_ceil(windows.len());
        match windows {
            [window] => run((&mut self.walks, window)),
            _ => self.walks.par_chunks_mut(each).zip(windows).flat_map_iter(run).collect(),
        }
    }

    /// Follows every step out of the goals reached, for as long as it stays among goals.
    fn close(&mut self, graph: &mut Graph, claim: &Claim, until: Instant) -> Result<(), Limit> {
        let (values, tally, next) =
            (&mut self.values, &mut self.walks[0].tally, self.next.get_mut());
        let mut edges = Vec::new();
        loop {
            let Some(&node) = self.later.last() else {
                let Some(goal) = values.next_goal(*next as Node) else { break };
                *next = u64::from(goal) + 1;
                self.later.push(goal);
                continue;
            };
            if graph.window.tick()? && Instant::now() >= until {
                return Ok(());
            }
            graph.edges(node, &mut edges)?;
            values.grow(graph.index.len(), graph.window.options)?;
            self.later.pop();
            tally.transitions += edges.len() as u64;
            for edge in &edges {
                let mark = values.mark(edge.target);
                if mark == UNSEEN && graph.meets(edge.target, claim, Part::Goal) {
                    values.set_mark(edge.target, LATER_GOAL);
                    tally.states += 1;
                    self.later.push(edge.target);
                } else if mark == UNSEEN || mark >= END {
                    self.escapes = true;
                }
            }
        }
        self.stage = Stage::Exhausted;
        Ok(())
    }
}
