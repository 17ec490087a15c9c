//! Exact worst-case rounds, without a copy of the graph for each set of processes still owed.
//!
//! Let R(c, O) be the most rounds that can still begin from configuration c while the current
//! round waits for the processes O. Owing less never lowers it, and R(c, ∅) is at most one more
//! than any other value. So R(c, ·) is `most`, or one less, and it is `most` exactly when O avoids
//! one of a few sets of processes.

use serde::{Deserialize, Serialize};

use crate::numbers::Processes;

/// `most` where a weakly fair cycle can be reached.
pub(super) const ENDLESS: u64 = u64::MAX;

/// R(c, ·) for one configuration c. The default is that of a configuration where executions end.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct Rounds {
    /// R(c, ∅).
    pub(super) most: u64,
    /// Sorted, none inside another; empty if R(c, ·) is constant.
    pub(super) sets: Vec<Processes>,
}

impl Rounds {
    /// R(c, `owed`).
    pub(super) fn owing(&self, owed: Processes) -> u64 {
        let avoids = self.sets.is_empty() || self.sets.iter().any(|set| set & owed == 0);
        self.most - u64::from(!avoids)
    }

    /// Starts gathering the steps out of a configuration.
    #[inline]
    pub(super) fn reset(&mut self) {
        self.most = 0;
        self.sets.clear();
    }

    /// Gathers a step that leaves the enabled processes `waiting` unmoved and leads to a
    /// configuration with `most` and `sets`.
    #[inline]
    pub(super) fn gather(
        &mut self,
        waiting: Processes,
        most: u64,
        sets: impl Iterator<Item = u64>,
    ) {
        if most < self.most {
            return;
        }
        if most > self.most {
            self.most = most;
            self.sets.clear();
        }
        let mut constant = true;
        for set in sets {
            constant = false;
            self.insert(set & waiting);
        }
        if constant {
            self.insert(0);
        }
    }

    #[inline]
    fn insert(&mut self, set: Processes) {
        if self.sets.iter().all(|known| known & !set != 0) {
            self.sets.retain(|known| set & !known != 0);
            self.sets.push(set);
        }
    }

    /// Ends the gathering for a configuration in which `enabled` processes can move.
    #[inline]
    pub(super) fn finish(&mut self, enabled: Processes) {
        if self.most == ENDLESS {
            self.sets.clear();
        } else if self.sets == [0] {
            // Even a round that begins here loses nothing, so it is one round more.
            self.most += 1;
            self.sets[0] = enabled;
        } else {
            self.sets.sort_unstable();
        }
    }
}
