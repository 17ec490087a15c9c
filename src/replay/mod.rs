//! Executions told in the paper's terms. Nothing here trusts a file: all is run again.

mod account;
mod explorer;
mod machine;
mod notation;
mod repaired;
mod text;
mod words;

use std::fmt;

use kgroup_model::Counts;
use kgroup_properties::Violation;

pub(crate) use crate::output::plain;
pub(crate) use account::Account;
pub(crate) use explorer::Explorer;

use crate::{
    case::Case,
    error::{Error, Exit, Result},
};

/// What an execution shows about its claim.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// It breaks the claim, as is plain after this many steps.
    Violated(Violation, usize),
    /// It meets the premise and does not break the claim.
    Unbroken,
    /// Its start does not meet the premise.
    Vacuous,
    /// It was given up after this many rounds. Never a pass.
    Undecided(u64),
    /// It has no claim.
    Recording,
}

/// An execution that has been run and judged.
pub(crate) struct Replay {
    pub(crate) case: Case,
    pub(crate) verdict: Verdict,
    pub(crate) counts: Counts,
    /// Whether it ends with no process enabled.
    pub(crate) terminal: bool,
    /// In sentences, how it departs from the file.
    pub(crate) remarks: Vec<String>,
}

impl Replay {
    /// Runs `case` as it stands. An error means that it is no execution at all.
    pub(crate) fn of(case: Case) -> Result<Self> {
        const EDITED: &str = "The file was recorded under rules with another fingerprint.";
        let edited = case.has_other_rules().then_some(EDITED);
        let judgement = case.judge().map_err(|error| match edited {
            Some(edited) => Error::new(format!("{error}. {edited}")),
            None => error,
        })?;
        let (admitted, counts, terminal) = machine::drive(&case, |run| {
            for step in case.steps.iter().chain(&case.cycle) {
                run.try_step(step)?;
            }
            Ok((run.meets_premise(), run.counts(), run.is_terminal()))
        })?;
        let verdict = match judgement.violation {
            Some(violation) => Verdict::Violated(violation, judgement.steps),
            None if case.claim.is_none() => Verdict::Recording,
            None if admitted => Verdict::Unbroken,
            None => Verdict::Vacuous,
        };
        let limits = case.round_limit.and_then(|stored| Some((stored, case.current_limit()?)));
        let remark =
            limits.filter(|(stored, current)| stored != current).map(|(stored, current)| {
                format!(
                    "It is judged by the file's bound of {stored} rounds; today's is {current}."
                )
            });
        let remarks = remark.into_iter().chain(edited.map(Into::into)).collect();
        Ok(Self { case, verdict, counts, terminal, remarks })
    }

    /// How a command that replayed only this would end.
    pub(crate) fn exit(&self) -> Exit {
        match self.verdict {
            Verdict::Violated(..) => Exit::Violated,
            Verdict::Undecided(_) => Exit::Incomplete,
            Verdict::Unbroken | Verdict::Vacuous | Verdict::Recording => Exit::Held,
        }
    }
}

/// The verdict, as one sentence.
impl fmt::Display for Replay {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let claim = self.case.claim();
        match &self.verdict {
            Verdict::Violated(how, _) => write!(f, "Reproduced: {claim} is violated: {how}."),
            Verdict::Unbroken if self.terminal => {
                write!(f, "Not reproduced: {claim} holds in this execution, which runs to its end.")
            }
            Verdict::Unbroken => {
                write!(f, "Not reproduced: these steps do not violate {claim}.")
            }
            Verdict::Vacuous => {
                write!(f, "Not reproduced: the start does not meet the premise of {claim}.")
            }
            Verdict::Undecided(rounds) => {
                write!(f, "Undecided: the execution was given up after {rounds} rounds.")
            }
            Verdict::Recording => write!(f, "A valid execution; the file makes no claim about it."),
        }
    }
}
