//! A running case with its algorithm's type erased, so that the code around it is compiled once.

use kgroup_model::{
    Action, Counts, Daemon, Execution, Incremental, Move, RandomScheduler, Step, StepError,
};
use kgroup_properties::{Referee, Subject, Visitor};
use serde_json::Value as Json;

use crate::{case::Case, error::Result};

/// An execution under the daemon of its case.
pub(super) trait Machine {
    fn labels(&self) -> &[String];
    fn meets_premise(&self) -> bool;
    /// Whether the steps so far break the claim.
    fn has_failed(&self) -> bool;
    fn is_terminal(&self) -> bool;
    fn between_rounds(&self) -> bool;
    fn counts(&self) -> Counts;
    fn action(&self, p: usize) -> Option<Action>;
    fn state(&self, p: usize) -> Json;
    fn try_step(&mut self, step: &[Move]) -> std::result::Result<(), StepError>;
    fn advance(&mut self, scheduler: &mut RandomScheduler) -> Option<Step>;
}

/// Hands `work` the start of `case`, with no step taken.
pub(super) fn drive<T>(
    case: &Case,
    mut work: impl FnMut(&mut dyn Machine) -> Result<T>,
) -> Result<T> {
    let mut result = None;
    case.visit(Driver { case, work: &mut |run| result = Some(work(run)) })??;
    result.expect("a driver that succeeds has done its work")
}

struct Driver<'a> {
    case: &'a Case,
    work: &'a mut dyn FnMut(&mut dyn Machine),
}

impl Visitor for Driver<'_> {
    type Output = Result<()>;

    fn visit<A: Subject>(self, algorithm: A) -> Result<()> {
        let Case { network, daemon, .. } = self.case;
        let (start, property) =
            (self.case.trace(&algorithm)?.start, self.case.property(&algorithm)?);
        let referee = Referee::new(&property, network, &start);
        let mut running = Running {
            labels: algorithm.labels(),
            daemon: *daemon,
            admitted: !referee.is_done(),
            referee,
            run: Execution::new(algorithm.incremental(), network, start),
        };
        running.observe();
        (self.work)(&mut running);
        Ok(())
    }
}

struct Running<'a, I: Incremental> {
    labels: Vec<String>,
    daemon: Daemon,
    admitted: bool,
    referee: Referee<'a, I::State>,
    run: Execution<'a, I>,
}

impl<I: Incremental> Running<'_, I> {
    fn observe(&mut self) {
        self.referee.observe(self.run.states(), self.run.is_terminal(), self.run.counts());
    }
}

impl<I: Incremental<State: serde::Serialize>> Machine for Running<'_, I> {
    fn labels(&self) -> &[String] {
        &self.labels
    }

    fn meets_premise(&self) -> bool {
        self.admitted
    }

    fn has_failed(&self) -> bool {
        self.referee.finding().is_some()
    }

    fn is_terminal(&self) -> bool {
        self.run.is_terminal()
    }

    fn between_rounds(&self) -> bool {
        self.run.between_rounds()
    }

    fn counts(&self) -> Counts {
        self.run.counts()
    }

    fn action(&self, p: usize) -> Option<Action> {
        self.run.action(p)
    }

    fn state(&self, p: usize) -> Json {
        serde_json::json!(self.run.states()[p])
    }

    fn try_step(&mut self, step: &[Move]) -> std::result::Result<(), StepError> {
        self.run.try_step(self.daemon, step).map(|()| self.observe())
    }

    fn advance(&mut self, scheduler: &mut RandomScheduler) -> Option<Step> {
        let step = self.run.advance(scheduler)?.to_vec();
        self.observe();
        Some(step)
    }
}
