//! An execution under the eyes of a referee, with its algorithm's type erased.

use std::hash::BuildHasher;

use kgroup_core::{
    Action, Algorithm, Counts, Daemon, Execution, Incremental, LocalState, Move, Network, Property,
    RandomScheduler, Referee, Step, StepError, View,
};
use serde_json::Value as Json;

use super::walk::Advice;

/// What the steps so far show about the claim.
#[derive(Clone, Copy, PartialEq)]
pub enum Status {
    Violated,
    /// The goal must be reached, so a cycle would break the claim.
    Waiting,
    Open,
    Held,
}

/// An execution of any algorithm.
pub trait Machine {
    fn meets_premise(&self) -> bool;
    fn status(&self) -> Status;
    fn is_terminal(&self) -> bool;
    fn between_rounds(&self) -> bool;
    fn counts(&self) -> Counts;
    fn action(&self, p: usize) -> Option<Action>;
    /// The action that a possible move runs, and whether that is the turn that fairness owes.
    fn action_of(&self, mover: Move) -> (Action, bool);
    /// How many outcomes the action of `p` has; 0 if it is disabled.
    fn outcomes(&self, p: usize) -> usize;
    fn state(&self, p: usize) -> Json;
    /// A hash of the configuration.
    fn hash(&self) -> u64;
    /// Takes a step that is known to be possible.
    fn step(&mut self, step: &[Move]);
    fn try_step(&mut self, daemon: Daemon, step: &[Move]) -> Result<(), StepError>;
    fn advance(&mut self, scheduler: &mut RandomScheduler) -> Option<Step>;
    /// The steps and the cycle with which the claim fails if `advice` is followed, if it does.
    fn follow(&mut self, advice: Advice) -> Option<(Vec<Step>, Vec<Step>)>;
}

impl dyn Machine + '_ {
    /// Takes the steps of `schedule` for as long as they are possible, and then random ones from
    /// `seed` while it `goes_on`. Returns how many there were of the first kind, and all.
    pub fn go_on<'a>(
        &mut self,
        (daemon, seed): (Daemon, u64),
        schedule: impl IntoIterator<Item = &'a Step>,
        goes_on: impl Fn(&Self) -> bool,
    ) -> (usize, Vec<Step>) {
        let possible = schedule.into_iter().take_while(|step| self.try_step(daemon, step).is_ok());
        let mut steps = Vec::from_iter(possible.cloned());
        let (followed, mut scheduler) = (steps.len(), daemon.scheduler(seed));
        while goes_on(self) && !self.is_terminal() {
            steps.extend(self.advance(&mut scheduler));
        }
        (followed, steps)
    }
}

/// The machine at `start`, with no step taken.
pub(super) fn begin<'a, A: Algorithm>(
    algorithm: &A,
    network: &'a Network,
    property: &'a Property<A::State>,
    start: Vec<A::State>,
) -> impl Machine + use<'a, A> {
    let referee = Referee::new(property, network, &start);
    let run = Execution::new(algorithm.incremental(), network, start);
    let own = algorithm.clone();
    let action_of = Box::new(move |v: View<_>, action, outcome| {
        let action = own.action_of(v, action, outcome);
        (action, own.is_turn(action))
    });
    let mut running = Running { action_of, admitted: !referee.is_done(), referee, run };
    running.observe();
    running
}

type ActionOf<S> = dyn Fn(View<S>, Action, usize) -> (Action, bool);

struct Running<'a, I: Incremental> {
    action_of: Box<ActionOf<I::State>>,
    admitted: bool,
    referee: Referee<'a, I::State>,
    run: Execution<'a, I>,
}

impl<I: Incremental> Running<'_, I> {
    fn observe(&mut self) {
        self.referee.observe(self.run.states(), self.run.is_terminal(), self.run.counts());
    }
}

impl<I: Incremental<State: LocalState>> Machine for Running<'_, I> {
    fn meets_premise(&self) -> bool {
        self.admitted
    }

    fn status(&self) -> Status {
        match &self.referee {
            referee if referee.finding().is_some() => Status::Violated,
            referee if referee.is_done() || self.run.is_terminal() => Status::Held,
            referee if referee.is_waiting() => Status::Waiting,
            _ => Status::Open,
        }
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

    fn action_of(&self, Move { process, outcome }: Move) -> (Action, bool) {
        let view = View::new(self.run.network(), self.run.states(), process);
        (self.action_of)(view, self.run.action(process).expect("the move is possible"), outcome)
    }

    fn outcomes(&self, p: usize) -> usize {
        self.run.outcomes(p)
    }

    fn state(&self, p: usize) -> Json {
        serde_json::json!(self.run.states()[p])
    }

    fn hash(&self) -> u64 {
        rustc_hash::FxBuildHasher.hash_one(self.run.states())
    }

    fn step(&mut self, step: &[Move]) {
        self.run.step(step);
        self.observe();
    }

    fn try_step(&mut self, daemon: Daemon, step: &[Move]) -> Result<(), StepError> {
        self.run.try_step(daemon, step).map(|()| self.observe())
    }

    fn advance(&mut self, scheduler: &mut RandomScheduler) -> Option<Step> {
        let step = self.run.advance(scheduler)?.to_vec();
        self.observe();
        Some(step)
    }

    fn follow(&mut self, advice: Advice) -> Option<(Vec<Step>, Vec<Step>)> {
        advice.walk(self)
    }
}
