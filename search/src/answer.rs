//! What an engine finds out about one claim, over numbered local states.

use kgroup_core::Trace;
use serde::{Deserialize, Serialize};

use crate::{
    numbers::Local,
    options::Options,
    outcome::{Expectation, Finding, Limit, SearchError, Verdict},
    rules::NumberedRules,
    task::Claim,
};

/// Checkpoints hold the fields that are not skipped, in this order.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Answer {
    pub(crate) holds: bool,
    pub(crate) exhausted: bool,
    pub(crate) tally: Tally,
    pub(crate) worst_steps: Option<u64>,
    pub(crate) worst_rounds: Option<u64>,
    pub(crate) goals: Option<Vec<Vec<Local>>>,
    pub(crate) counterexample: Option<Trace<Local>>,
    pub(crate) longest_by_steps: Option<Trace<Local>>,
    pub(crate) longest_by_rounds: Option<Trace<Local>>,
    /// Saved apart, since older checkpoints lack it.
    #[serde(skip)]
    pub(crate) worst_moves: Option<u64>,
    /// Steps, then moves.
    #[serde(skip)]
    pub(crate) expected: [Option<Expectation<Local>>; 2],
    /// The limit that cut the work on it short.
    #[serde(skip)]
    pub(crate) limit: Option<Limit>,
    /// An engine sets it only to refuse, or for an expectation, which no execution can confirm.
    #[serde(skip)]
    pub(crate) verdict: Option<Verdict<Local>>,
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(crate) struct Tally {
    pub(crate) states: u64,
    pub(crate) transitions: u64,
    pub(crate) starts: u64,
    pub(crate) goals: u64,
    /// As a mark of the native engine.
    pub(crate) steps: Worst,
    pub(crate) rounds: Worst,
}

/// The greatest value among the starts, and the last start that has it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Worst {
    pub(crate) value: u64,
    pub(crate) rank: u64,
}

impl Worst {
    #[inline]
    pub(crate) fn offer(&mut self, value: u64, rank: u64) {
        *self = Self { value, rank }.max(*self);
    }
}

impl Tally {
    pub(crate) fn plus(self, other: Self) -> Self {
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

impl Answer {
    pub(crate) fn cut_short(limit: Limit) -> Self {
        Self { limit: Some(limit), ..Self::default() }
    }

    /// With a verdict, for which any counterexample is replayed on the rules.
    pub(crate) fn judged(
        mut self,
        rules: &dyn NumberedRules,
        claim: &Claim,
        options: &Options,
    ) -> Result<Self, SearchError> {
        if let Some(trace) = self.counterexample.take() {
            let replay = rules.judge(claim, &trace, options);
            self.verdict = Some(Verdict::confirmed(claim.name, trace, replay)?);
        } else if self.holds {
            self.verdict.get_or_insert(Verdict::Holds);
        }
        Ok(self)
    }

    /// A judged answer, with the `states` that the numbers stand for.
    pub(crate) fn finding<S>(
        self,
        claim: &Claim,
        states: &dyn Fn(&[Local]) -> Vec<S>,
    ) -> Finding<S> {
        let trace = |Trace { start, steps, cycle }| Trace { start: states(&start), steps, cycle };
        let [expected_steps, expected_moves] = self.expected.map(|expected| {
            let Expectation { low, high, start } = expected?;
            Some(Expectation { low, high, start: states(&start) })
        });
        Finding {
            name: claim.name,
            verdict: match self.verdict {
                Some(Verdict::Holds) => Verdict::Holds,
                Some(Verdict::Violated(found, how)) => Verdict::Violated(trace(found), how),
                Some(Verdict::Refused(parts)) => Verdict::Refused(parts),
                Some(Verdict::Incomplete) | None => Verdict::Incomplete,
            },
            exhausted: self.exhausted,
            states: self.tally.states,
            transitions: self.tally.transitions,
            starts: self.tally.starts,
            goals: self.tally.goals,
            goal_configurations: self.goals.map(|goals| goals.iter().map(|g| states(g)).collect()),
            worst_steps: self.worst_steps,
            worst_rounds: self.worst_rounds,
            worst_moves: self.worst_moves,
            expected_steps,
            expected_moves,
            longest_by_steps: self.longest_by_steps.map(trace),
            longest_by_rounds: self.longest_by_rounds.map(trace),
        }
    }
}
