//! Making a counterexample small, whichever engine found it.
//!
//! A pass lists edits. An edit turns the best case so far into drafts, whose schedules may no
//! longer fit; [`rerun`] mends the schedule. proptest's runner then replays each smaller candidate
//! from scratch, and keeps it only if it breaks the same claim.

mod graph;
mod mend;
mod rename;
mod rerun;
mod schedule;
mod tree;
mod variables;

use proptest::test_runner::{Config, TestCaseError, TestError, TestRunner};

use crate::{
    case::Case,
    error::{Result, bail},
};

/// From the best case so far to some drafts of a smaller one.
type Edit = Box<dyn Fn(&Case) -> Vec<Case>>;

/// What shrinking lowers, most important first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Size {
    nodes: usize,
    edges: usize,
    identifiers: u32,
    k: Option<u32>,
    /// A failure from the clean start says more than a shorter one from elsewhere.
    is_unclean: bool,
    /// What a reader has to take in: the values that are not clean, and the steps.
    values_and_steps: usize,
    moves: usize,
}

impl Size {
    pub(crate) fn of(case: &Case) -> Self {
        let values = variables::unclean(case).len();
        Self {
            nodes: case.network.n(),
            edges: case.network.edges().count(),
            identifiers: case.network.universe(),
            k: case.algorithm.k,
            is_unclean: values > 0,
            values_and_steps: values + case.length(),
            moves: case.steps.iter().chain(&case.cycle).map(Vec::len).sum(),
        }
    }
}

/// The smallest case found that breaks the same claim, and how it does. The result depends on
/// nothing but `case`.
pub(crate) fn shrink(case: &Case) -> Result<(Case, String)> {
    let config = Config {
        failure_persistence: None,
        // The tree bounds the work itself, and not by the clock. The maximum means "automatic".
        max_shrink_iters: u32::MAX - 1,
        max_shrink_time: 0,
        ..Config::default()
    };
    let replay = |candidate: Case| match candidate.judge().map(|judgement| judgement.violation) {
        Ok(Some(violation)) => Err(TestCaseError::fail(violation.to_string())),
        _ => Ok(()),
    };
    let smallest = match TestRunner::new(config).run_one(tree::Shrinker::new(case), replay) {
        Err(TestError::Fail(_, smallest)) => smallest,
        _ => case.clone(),
    };
    match smallest.judge().map(|judgement| judgement.violation) {
        Ok(Some(violation)) => Ok((smallest, violation.to_string())),
        other => bail!(
            "a counterexample to {} does not replay ({}). That is a bug in kgroup; please report \
             it with the command and this: {}",
            case.claim(),
            other.err().map_or("the claim holds".into(), |error| error.to_string()),
            case.summary()
        ),
    }
}
