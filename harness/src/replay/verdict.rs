//! What an execution shows about its claim.

use std::fmt;

use kgroup_core::{Counts, Judgement};

use crate::{Error, Exit, Protocol, Result, case::Case, output::plain};

/// What an execution shows about its claim.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Replayed {
    /// It breaks the claim in this way, as is plain after this many steps.
    Violated(String, usize),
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
pub struct Replay {
    pub case: Case,
    pub verdict: Replayed,
    pub counts: Counts,
    /// Whether it ends with no process enabled.
    pub terminal: bool,
    /// In sentences, how it departs from the file.
    pub remarks: Vec<String>,
}

impl Replay {
    /// Runs `case` as it stands. An error means that it is no execution at all.
    pub fn of(protocol: &Protocol, case: Case) -> Result<Self> {
        let now = || protocol.fingerprint(&case.algorithm);
        let by = if protocol.hooks.fingerprint.is_some() { "under rules" } else { "by a build" };
        let edited =
            case.fingerprint.as_ref().map(plain).filter(|then| *then != now()).map(|then| {
                format!(
                    "The file was recorded {by} with another fingerprint ({then}, not {}).",
                    now()
                )
            });
        let Judgement { violation, steps } =
            protocol.judge(&case).map_err(|error| match &edited {
                Some(edited) => Error::new(format!("{error}. {edited}")),
                None => error,
            })?;
        let (admitted, counts, terminal) = protocol.drive(&case, |run| {
            case.steps.iter().chain(&case.cycle).for_each(|step| run.step(step));
            Ok((run.meets_premise(), run.counts(), run.is_terminal()))
        })?;
        let verdict = match violation {
            Some(how) => Replayed::Violated(protocol.explained(&case, &how, steps), steps),
            None if case.claim.is_none() => Replayed::Recording,
            None if admitted => Replayed::Unbroken,
            None => Replayed::Vacuous,
        };
        let limits = case.round_limit.and_then(|then| Some((then, protocol.round_limit(&case)?)));
        let remark = limits.filter(|(then, now)| then != now).map(|(then, now)| {
            format!("It is judged by the file's bound of {then} rounds; today's is {now}.")
        });
        let remarks = remark.into_iter().chain(edited).collect();
        Ok(Self { case, verdict, counts, terminal, remarks })
    }

    /// How a command that replayed only this would end.
    pub fn exit(&self) -> Exit {
        match self.verdict {
            Replayed::Violated(..) => Exit::Violated,
            Replayed::Undecided(_) => Exit::Incomplete,
            Replayed::Unbroken | Replayed::Vacuous | Replayed::Recording => Exit::Held,
        }
    }
}

/// The verdict, as one sentence.
impl fmt::Display for Replay {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let claim = self.case.claim();
        match &self.verdict {
            Replayed::Violated(how, _) => write!(f, "Reproduced: {claim} is violated: {how}."),
            Replayed::Unbroken if self.terminal => {
                write!(f, "Not reproduced: {claim} holds in this execution, which runs to its end.")
            }
            Replayed::Unbroken => write!(f, "Not reproduced: these steps do not violate {claim}."),
            Replayed::Vacuous => {
                write!(f, "Not reproduced: the start does not meet the premise of {claim}.")
            }
            Replayed::Undecided(rounds) => {
                write!(f, "Undecided: the execution was given up after {rounds} rounds.")
            }
            Replayed::Recording => {
                write!(f, "A valid execution; the file makes no claim about it.")
            }
        }
    }
}
