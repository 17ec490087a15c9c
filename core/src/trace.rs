//! Recorded executions, and the referee that decides whether one breaks a property.

use serde::{Deserialize, Serialize};

use crate::{
    Algorithm, Daemon, Execution, Fairness, Judgement, Kind, Move, Network, Property, Referee,
    Step, StepError, View, Violation, draws::trap_size, property::for_judging,
};

/// A start and a schedule. With a cycle it is a lasso, and stands for an infinite execution.
///
/// With draws, a cycle breaks a claim only if it is a trap: whatever its steps draw, they lead to
/// configurations on the cycle.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Trace<S> {
    /// The initial configuration.
    pub start: Vec<S>,
    /// The steps taken once.
    pub steps: Vec<Step>,
    /// The steps then repeated for ever; empty for a finite trace.
    pub cycle: Vec<Step>,
}

/// Why a trace is no execution at all.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TraceError {
    /// This step, counted from 1 through the steps and on into the cycle, cannot be taken.
    #[error("step {0}: {1}")]
    Step(usize, StepError),
    /// The cycle ends in another configuration than it began in.
    #[error("the cycle does not return to the configuration in which it began")]
    Open,
    /// This process is enabled all through the cycle and never moves.
    #[error("the cycle is not weakly fair: process {0} stays enabled and never moves")]
    Unfair(crate::Id),
    /// This link has news all through the cycle and never brings any.
    #[error("the cycle is not weakly fair: the link {0} never reaches its receiver")]
    Undelivered(String),
    /// The claim is `stabilizes`, and too much is reachable to see whether the goal is reached.
    #[error("too many configurations follow to tell whether the condition can fail again")]
    Unsettled,
}

impl<S: Clone + Eq> Trace<S> {
    /// A finite trace.
    pub fn finite(start: Vec<S>, steps: Vec<Step>) -> Self {
        Self { start, steps, cycle: Vec::new() }
    }

    /// Replays the whole trace on the rules and judges it. Every engine's counterexamples pass
    /// through here, so a bug in an engine cannot invent a violation.
    pub fn judge<A: Algorithm<State = S>>(
        &self,
        algorithm: &A,
        network: &Network,
        daemon: Daemon,
        fairness: Fairness,
        property: &Property<S>,
    ) -> Result<Judgement, TraceError> {
        let property = &for_judging(property, algorithm, daemon);
        let mut run = Execution::new(algorithm.incremental(), network, self.start.clone());
        let mut referee = Referee::new(property, network, &self.start);
        let keeps_all = algorithm.is_randomized() || property.kind() == Kind::Recurs;
        let mut visited = Vec::new();
        let mut starved = vec![true; network.n()];
        referee.observe(run.states(), run.is_terminal(), run.counts());
        for (index, step) in self.steps.iter().chain(&self.cycle).enumerate() {
            if index >= self.steps.len() {
                visited.extend((keeps_all || visited.is_empty()).then(|| run.states().to_vec()));
                (0..network.n()).for_each(|p| starved[p] &= run.action(p).is_some());
                for &Move { process, outcome } in step.iter().filter(|m| m.process < network.n()) {
                    let view = View::new(network, run.states(), process);
                    let action = run.action(process).filter(|_| outcome < run.outcomes(process));
                    let action = action.map(|action| algorithm.action_of(view, action, outcome));
                    starved[process] &= !action.is_some_and(|action| algorithm.is_turn(action));
                }
            }
            run.try_step(daemon, step).map_err(|cause| TraceError::Step(index + 1, cause))?;
            referee.observe(run.states(), run.is_terminal(), run.counts());
        }
        let steps = self.steps.len() + self.cycle.len();
        if property.is_unsettled() {
            return Err(TraceError::Unsettled);
        }
        if let Some(entry) = visited.first() {
            if entry != run.states() {
                return Err(TraceError::Open);
            }

            if let (Fairness::Weak, Some(p)) = (fairness, starved.iter().position(|&s| s)) {
                let link = network.ends(p).map(|_| TraceError::Undelivered(network.name(p)));
                return Err(link.unwrap_or(TraceError::Unfair(network.id(p))));
            }
            // A livelock is late too, and is the more telling of the two.
            if referee.is_waiting()
                && let violation @ Some(_) = self.livelock(algorithm, network, property, &visited)
            {
                return Ok(Judgement { violation, steps });
            }
        }
        Ok(referee.finding().cloned().unwrap_or(Judgement { violation: None, steps }))
    }

    /// What the cycle, which has no goal among the configurations `visited`, shows.
    fn livelock<A: Algorithm<State = S>>(
        &self,
        algorithm: &A,
        network: &Network,
        property: &Property<S>,
        visited: &[Vec<S>],
    ) -> Option<Violation> {
        let is_starved = |&p: &usize| !visited.iter().any(|at| property.serves(network, at, p));
        let starved = match property.kind() {
            Kind::Recurs => Some(network.id((0..network.n()).find(is_starved)?)),
            _ => None,
        };
        if algorithm.is_randomized() {
            Some(Violation::Trap(trap_size(algorithm, network, visited, &self.cycle)?, starved))
        } else {
            Some(starved.map_or(Violation::Cycle, Violation::Starved))
        }
    }
}
