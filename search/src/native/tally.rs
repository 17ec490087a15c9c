//! What a walk has counted, and why it ended.

use serde::{Deserialize, Serialize};

use crate::{graph::Halt, outcome::Limit};

/// Why a walk ended early. After a limit or a pause it can go on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stop {
    Limit(Limit),
    /// All threads stand still, so that tables can grow, work be handed over or saved.
    Pause,
    /// Every claim is violated.
    Violated,
    /// One of several threads met a violation, so one thread must start over.
    GoAlone,
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Limit(limit) => Self::Limit(limit),
            Halt::NoRoom => Self::Pause,
        }
    }
}

/// The greatest value among the starts, and the last start that has it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Worst {
    pub(super) value: u64,
    pub(super) rank: u64,
}

impl Worst {
    #[inline]
    pub(super) fn offer(&mut self, value: u64, rank: u64) {
        *self = Self { value, rank }.max(*self);
    }
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(crate) struct Tally {
    pub(crate) states: u64,
    pub(crate) transitions: u64,
    pub(crate) starts: u64,
    pub(crate) goals: u64,
    /// As a mark.
    pub(super) steps: Worst,
    pub(super) rounds: Worst,
}

impl Tally {
    pub(super) fn plus(self, other: Self) -> Self {
        Self {
            states: self.states + other.states,
            transitions: self.transitions + other.transitions,
            starts: self.starts + other.starts,
            goals: self.goals + other.goals,
            steps: self.steps.max(other.steps),
            rounds: self.rounds.max(other.rounds),
        }
    }
}
