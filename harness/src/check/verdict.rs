//! From tallies to verdicts. This is the only place that may say "holds".

use serde::Serialize;

use super::{Row, SearchReport};
use crate::{Exit, Tally};

/// In rising order of what prevails when rows disagree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum ClaimStatus {
    PremiseUnmet,
    Holds,
    Refused,
    Incomplete,
    Violated,
}

impl ClaimStatus {
    /// What `tally` shows of a claim, given whether all the work that was planned is in it.
    pub fn of(claim: &str, tally: &Tally, is_finished: bool) -> Self {
        match tally.claims.get(claim) {
            Some(own) if own.counterexample.is_some() => Self::Violated,
            Some(own) if own.refused => Self::Refused,
            Some(own) if own.undecided.is_some() => Self::Incomplete,
            _ if !is_finished => Self::Incomplete,
            Some(own) if own.premise_met > 0 => Self::Holds,
            _ => Self::PremiseUnmet,
        }
    }

    /// `Holds`, `Violated` or `Incomplete`, from the verdicts of claims. If `strict`, each must
    /// have met its premise.
    pub fn overall(claims: &[Self], strict: bool) -> Self {
        match claims.iter().max() {
            Some(Self::Holds) if strict && claims.contains(&Self::PremiseUnmet) => Self::Incomplete,
            Some(&verdict @ (Self::Holds | Self::Violated)) => verdict,
            _ => Self::Incomplete,
        }
    }

    /// How text reports say it.
    pub fn word(self) -> &'static str {
        match self {
            Self::PremiseUnmet => "premise unmet",
            Self::Holds => "holds",
            Self::Refused => "refused",
            Self::Incomplete => "incomplete",
            Self::Violated => "VIOLATED",
        }
    }

    /// How a command with this verdict ends.
    pub fn exit(self) -> Exit {
        match self {
            Self::Holds => Exit::Held,
            Self::Violated => Exit::Violated,
            _ => Exit::Incomplete,
        }
    }
}

impl Row {
    /// Over the `whole` row, or else over the units of the report's shards.
    pub(super) fn verdict(&self, claim: &str, whole: bool) -> ClaimStatus {
        let expected = if whole { self.units } else { self.units_planned };
        ClaimStatus::of(claim, &self.tally, self.tally.cut.is_none() && self.units_done == expected)
    }
}

impl SearchReport {
    /// `Holds`, `Violated` or `Incomplete`.
    pub(super) fn verdict(&self) -> ClaimStatus {
        // A stray counterexample counts even if no line names its claim.
        if !self.failures.is_empty() || self.rows.iter().any(|row| row.tally.failed()) {
            return ClaimStatus::Violated;
        }
        let verdicts = Vec::from_iter(self.lines().iter().map(|line| line.verdict));
        let strict = self.whole && self.wording.needs_every_premise(&self.request.claims);
        let lacks_shards = self.whole && !self.missing_shards().is_empty();
        // A shard may well get none of the work that meets a premise.
        let is_idle = !self.whole && verdicts.iter().max() == Some(&ClaimStatus::PremiseUnmet);
        match ClaimStatus::overall(&verdicts, strict) {
            ClaimStatus::Holds if lacks_shards => ClaimStatus::Incomplete,
            _ if is_idle => ClaimStatus::Holds,
            verdict => verdict,
        }
    }

    pub fn exit(&self) -> Exit {
        self.verdict().exit()
    }
}
