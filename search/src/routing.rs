//! Which method of the native engine decides a claim.

use std::slice::from_ref;

use kgroup_core::{Daemon, Kind, Violation};

use crate::{
    answer::Answer,
    game,
    graph::{Graph, Origins},
    native,
    outcome::{SearchError, Verdict},
    rules::NumberedRules,
    task::{Claim, Task},
};

/// About what each method keeps for a configuration.
const GAME_BYTES: usize = 40;
const TENSOR_BYTES: usize = 80;

type Decided = Result<Answer, SearchError>;

/// Whether a walk decides it. Only such claims can share a search.
pub(crate) fn is_plain(kind: Kind, is_randomized: bool) -> bool {
    kind == Kind::Reaches && !is_randomized
}

pub(crate) fn search(
    rules: &mut dyn NumberedRules,
    task: Task,
) -> Result<Vec<Answer>, SearchError> {
    let [claim] = task.claims else { return native::search(rules, task) };
    let is_lockstep = claim.is_randomized && task.options.daemon == Daemon::Synchronous;
    let method = if is_lockstep { at_once } else { step_by_step };
    Ok(vec![method(rules, task, claim)?])
}

/// Tries all starts at once. That names a start that fails, but no execution.
fn at_once(rules: &mut dyn NumberedRules, task: Task, claim: &Claim) -> Decided {
    match Graph::lend(rules, task, TENSOR_BYTES, |graph| game::at_once(graph, claim)) {
        Some(Ok(answer)) => Ok(answer),
        Some(Err(culprit)) => {
            let found =
                step_by_step(rules, Task { origins: &Origins::List(culprit), ..task }, claim)?;
            if found.verdict == Some(Verdict::Holds) {
                let reason = "no execution from its start breaks it".into();
                return Err(SearchError::Unconfirmed { property: claim.name, reason });
            }
            Ok(Answer { exhausted: false, ..found })
        }
        None => {
            rules.forget();
            step_by_step(rules, task, claim)
        }
    }
}

fn step_by_step(rules: &mut dyn NumberedRules, task: Task, claim: &Claim) -> Decided {
    let answer = if claim.kind == Kind::Stabilizes {
        stabilizes(rules, task, claim)?
    } else if is_plain(claim.kind, claim.is_randomized) {
        native::search(rules, Task { claims: from_ref(claim), ..task })?.remove(0)
    } else {
        Graph::lend(rules, task, GAME_BYTES, |graph| game::play(graph, claim))
    };
    answer.judged(rules, claim, task.options)
}

/// A closed condition is its own goal, so that is tried first. If it is not closed, the goal is
/// worked out, and then searched for like any other.
fn stabilizes(rules: &mut dyn NumberedRules, task: Task, claim: &Claim) -> Decided {
    let closed = rules.with_goal(claim, None);
    let hoped = step_by_step(rules, task, &closed)?;
    match hoped.verdict {
        Some(Verdict::Violated(_, Violation::Stuck | Violation::Cycle | Violation::Trap(..))) => {
            return Ok(hoped);
        }
        Some(Verdict::Violated(..)) => {}
        _ => return Ok(hoped),
    }
    // The numbering names the next checkpoint, so it must not depend on the threads of the last.
    rules.forget();
    match Graph::lend(rules, task, GAME_BYTES, |graph| game::stable(graph, claim)) {
        Ok(stable) => {
            let exact = rules.with_goal(claim, Some(stable));
            step_by_step(rules, task, &exact)
        }
        Err(limit) => Ok(Answer::cut_short(limit)),
    }
}
