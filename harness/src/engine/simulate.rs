//! One sampled execution, judged against properties.

use kgroup_core::{
    Algorithm, Counts, Daemon, Execution, Fairness, Kind, Move, Network, Property, Referee,
    Scheduler, Step, Trace, View,
};

use super::machine::{self, Machine};
use super::walk::Advice;

/// What one execution showed about one property.
pub enum Finding<S> {
    /// The start did not meet the premise.
    Skipped,
    Held,
    Violated(Trace<S>),
    /// The round budget ran out, and no fair cycle was found. Never a pass.
    Unfinished,
}

/// One execution and its findings, in the order of the properties.
pub struct Sample<S> {
    pub counts: Counts,
    pub findings: Vec<Finding<S>>,
}

/// The fixed parts of a sampled execution.
pub struct Simulation<'a, A> {
    pub algorithm: &'a A,
    pub network: &'a Network,
    /// The daemon that the scheduler obeys.
    pub daemon: Daemon,
    /// The run is given up after this many rounds. It should exceed every property's round limit.
    pub max_rounds: u64,
}

/// How many turns of the deterministic schedule a cycle is sought in.
const SWEEPS: usize = 20_000;

impl<A: Algorithm> Simulation<'_, A> {
    /// Runs from `start` until every property is decided. Nothing is recorded on the way: on a
    /// failure the run is repeated with a clone of `scheduler`.
    pub fn sample<Sch: Scheduler + Clone>(
        &self,
        start: &[A::State],
        scheduler: Sch,
        properties: &[Property<A::State>],
    ) -> Sample<A::State> {
        self.sample_watching(start, scheduler, properties, |_, _| {})
    }

    /// As [`Self::sample`], showing `watch` the configuration and the actions of its movers before
    /// every step.
    pub fn sample_watching<Sch: Scheduler + Clone>(
        &self,
        start: &[A::State],
        scheduler: Sch,
        properties: &[Property<A::State>],
        mut watch: impl FnMut(&[A::State], &mut dyn Iterator<Item = usize>),
    ) -> Sample<A::State> {
        let mut run = Execution::new(self.algorithm.incremental(), self.network, start.to_vec());
        let mut referees: Vec<_> =
            properties.iter().map(|property| Referee::new(property, self.network, start)).collect();
        let skipped: Vec<bool> = referees.iter().map(Referee::is_done).collect();
        // A goal of "terminal" can only be met at the end, so it needs no look at each step.
        let mut watchful: Vec<usize> =
            (0..properties.len()).filter(|&i| !properties[i].goal_is_terminal()).collect();
        let awaits_end = (properties.iter().zip(&skipped)).any(|(p, s)| p.goal_is_terminal() && !s);
        let (mut chooser, mut step) = (scheduler.clone(), Step::new());
        let is_spent =
            |run: &Execution<_>| run.between_rounds() && run.counts().rounds >= self.max_rounds;
        while !run.is_terminal() && !is_spent(&run) {
            watchful.retain(|&i| {
                referees[i].observe(run.states(), false, run.counts());
                !referees[i].is_done()
            });
            if watchful.is_empty() && !awaits_end {
                break;
            }
            step.clear();
            chooser.choose(&run, &mut step);
            let action_of = |&Move { process, outcome }: &Move| {
                let view = View::new(self.network, run.states(), process);
                Some(self.algorithm.action_of(view, run.action(process)?, outcome))
            };
            watch(run.states(), &mut step.iter().filter_map(action_of));
            run.step(&step);
        }

        let judge = |(referee, skipped): (&mut Referee<A::State>, bool)| {
            referee.observe(run.states(), run.is_terminal(), run.counts());
            let unfinished = !run.is_terminal() && !referee.is_done() && !referee.is_in_goal();
            // With draws, a run that has not come to its goal yet still may.
            if unfinished && referee.is_waiting() && !self.algorithm.is_randomized() {
                let steps =
                    self.record(start, scheduler.clone(), run.counts().steps as usize).steps;
                if let Some(finding) = self.pursue(start, &steps, referee.property()) {
                    return finding;
                }
            }
            match referee.finding() {
                Some(found) => {
                    Finding::Violated(self.record(start, scheduler.clone(), found.steps))
                }
                None if skipped => Finding::Skipped,
                None if unfinished => Finding::Unfinished,
                None => Finding::Held,
            }
        };
        let findings = referees.iter_mut().zip(skipped).map(judge).collect();
        Sample { counts: run.counts(), findings }
    }

    /// The first `length` steps that `scheduler` takes.
    pub fn record(
        &self,
        start: &[A::State],
        mut scheduler: impl Scheduler,
        length: usize,
    ) -> Trace<A::State> {
        let mut run = Execution::new(self.algorithm.incremental(), self.network, start.to_vec());
        let steps = std::iter::from_fn(|| run.advance(&mut scheduler).map(<[Move]>::to_vec));
        Trace::finite(start.to_vec(), steps.take(length).collect())
    }

    /// Looks for a weakly fair cycle that misses the goal. A random schedule may wander in a livelock
    /// without repeating, so after its `steps` a deterministic one takes over.
    fn pursue(
        &self,
        start: &[A::State],
        steps: &[Step],
        claim: &Property<A::State>,
    ) -> Option<Finding<A::State>> {
        let Self { algorithm, network, daemon, .. } = *self;
        let fairness = Fairness::Weak;
        let together = matches!(daemon, Daemon::Synchronous | Daemon::Distributed);
        let extra = SWEEPS * if together { 1 } else { network.n() };
        let advice =
            Advice { network, daemon, fairness, steps, cycle: &[], extra, stop: &|| false };
        let (steps, cycle) =
            machine::begin(algorithm, network, claim, start.to_vec()).follow(advice)?;
        let trace = Trace { start: start.to_vec(), steps, cycle };
        match trace.judge(algorithm, network, daemon, fairness, claim).ok()?.violation {
            Some(_) => Some(Finding::Violated(trace)),
            // This whole infinite execution serves everyone.
            None => (claim.kind() == Kind::Recurs).then_some(Finding::Held),
        }
    }
}
