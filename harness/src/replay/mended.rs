//! A counterexample under other rules than it was found with.

use super::{Replay, Replayed};
use crate::case::{Case, Spec};
use crate::engine::{machine::Status, usual_rounds};
use crate::{Protocol, Result, shrink::rerun};

/// Runs the start of `case` under `mended`. Its schedule is followed as far as the new rules allow,
/// and then a random daemon takes over, until the claim is decided or for so many `rounds`.
pub fn mended(mended: &Protocol, case: &Case, seed: u64, rounds: Option<u64>) -> Result<Replay> {
    let mut kept = Spec { name: mended.name.into(), ..case.algorithm.clone() };
    kept.params
        .retain(|name, _| mended.params.iter().any(|it| it.name == name && it.is_settable()));
    let algorithm = mended.variants(&kept, &case.network).swap_remove(0);
    let mut draft = Case { algorithm, fingerprint: None, round_limit: None, ..case.clone() };
    // A new variable starts at its plainest value, and one that has gone is dropped.
    for (mut plain, state) in mended.clean(&draft).into_iter().zip(&mut draft.start) {
        if state.is_object() {
            let variables = plain.as_object_mut().into_iter().flatten();
            variables.for_each(|(name, value)| *value = state.get(name).unwrap_or(value).clone());
            *state = plain;
        }
    }
    // This says why the start does not fit the new rules, if it does not.
    mended.drive(&draft, |_| Ok(()))?;
    if let Some(found) = rerun(mended, draft.clone(), &mut 0, &|| false) {
        return Replay::of(mended, found);
    }
    let most = rounds.unwrap_or(usual_rounds(&case.network));
    let ((followed, steps), status) = mended.drive(&draft, |run| {
        let taken = run.go_on((case.daemon, seed), case.steps.iter().chain(&case.cycle), |run| {
            run.status() == Status::Waiting && run.counts().rounds <= most
        });
        Ok((taken, run.status()))
    })?;
    let seed = (steps.len() > followed).then_some(seed);
    let mut replay = Replay::of(mended, Case { steps, cycle: Vec::new(), seed, ..draft })?;
    if status == Status::Waiting {
        replay.verdict = Replayed::Undecided(replay.counts.rounds);
    }
    let remarks = &mut replay.remarks;
    if followed < case.length() {
        remarks.push(format!("The new rules allow only {followed} of the file's steps."));
    }
    remarks.push("This is one execution. Only a search shows that the rules are mended.".into());
    Ok(replay)
}
