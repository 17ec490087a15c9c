//! Taking starts in batches, and helping another walk once there are none left.

use std::sync::atomic::Ordering::Relaxed;

use super::Walker;
use crate::{
    budget::Stop,
    graph::Window,
    native::values::{END, is_final},
    numbers::Node,
};

/// The most starts that a walk takes at a time.
const BATCH: u64 = 1 << 12;

impl Walker<'_, '_> {
    /// Does this walk's part of the stage, and says whether it had one.
    pub(super) fn work(&mut self) -> Result<bool, Stop> {
        let swept = Window::swept(self.index, &self.claims[0]).into();
        let count = if self.slice.is_sweep { swept } else { self.window.start_count };
        let mut has_worked = !self.walk.frames.is_empty();
        self.descend()?;
        while !self.walk.ranks.is_empty() || self.take_batch(count) {
            has_worked = true;
            if self.slice.is_sweep { self.sweep() } else { self.cover(swept) }?;
            if self.slice.is_shared || count > BATCH {
                self.window.options.in_time()?;
                self.slice.go_on()?;
            }
        }
        if let Some(root) = self.slice.root.filter(|&root| !is_final(self.values.mark(root))) {
            has_worked = true;
            self.enter(root)?;
            self.descend()?;
        }
        Ok(has_worked)
    }

    fn take_batch(&mut self, count: u64) -> bool {
        let size = (count / 256).clamp(if self.slice.is_shared { 1 } else { BATCH }, BATCH);
        let end = |first: u64| first.saturating_add(size).min(count);
        let (Ok(first) | Err(first)) =
            self.slice.next.fetch_update(Relaxed, Relaxed, |first| Some(end(first)));
        self.walk.ranks = first..end(first);
        self.walk.borrowed.clear();
        first < count
    }

    /// Makes final the goals of the batch. All swept ranks come before any start is walked from.
    fn sweep(&mut self) -> Result<(), Stop> {
        let ranks = std::mem::take(&mut self.walk.ranks);
        self.walk.tally.starts += ranks.end - ranks.start;
        let nodes = ranks.start as Node..ranks.end as Node;
        for goal in self.window.goals_among(self.index, nodes, &self.claims[0]) {
            self.check_worth()?;
            self.walk.tally.states += 1;
            self.end(goal, true, true)?;
        }
        Ok(())
    }

    /// Takes from the front of the batch the swept starts that are final, as all are after peeling.
    fn skip_final_starts(&mut self) {
        let marks = self.walk.ranks.clone().map(|rank| (self.values.mark(rank as Node), rank));
        let (mut steps, mut next) = (self.walk.tally.steps, self.walk.ranks.start);
        for (mark, rank) in marks.take_while(|&(mark, _)| is_final(mark)) {
            if u64::from(mark.max(END)) >= steps.value {
                steps.offer(mark.max(END).into(), rank);
            }
            next = rank + 1;
        }
        (self.walk.tally.steps, self.walk.ranks.start) = (steps, next);
    }

    /// Makes final everything reachable from the starts of the batch. The first `swept` ranks
    /// are counted already.
    fn cover(&mut self, swept: u64) -> Result<(), Stop> {
        let claim = &self.claims[0];
        if swept > 0 && !self.values.has_rounds() {
            self.skip_final_starts();
        }
        for rank in self.walk.ranks.clone() {
            if let Some(start) = self.window.start(self.index, rank, claim)? {
                // A start counts from when it is taken, even if the walk never finishes it.
                self.walk.tally.starts += u64::from(rank >= swept && self.walk.counted <= rank);
                self.walk.counted = rank + 1;
                if !is_final(self.values.mark(start)) {
                    self.enter(start)?;
                    self.descend()?;
                }
                self.walk.tally.steps.offer(self.values.mark(start).max(END).into(), rank);
                self.walk.tally.rounds.offer(self.values.most_rounds(start), rank);
            }
            self.walk.ranks.start = rank + 1;
        }
        Ok(())
    }
}
