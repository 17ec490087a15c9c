//! One sampled execution, judged against properties.

use std::collections::HashMap;

use kgroup_model::{
    Algorithm, Counts, Daemon, Execution, Incremental, Move, Network, Scheduler, Step,
};
use kgroup_properties::{Property, Referee, Trace};

/// What one execution showed about one property.
pub(crate) enum Finding<S> {
    /// The start did not meet the premise.
    Skipped,
    Held,
    Violated(Trace<S>),
    /// The round budget ran out, and no fair cycle was found. Never a pass.
    Unfinished,
}

/// One execution and its findings, in the order of the properties.
pub(crate) struct Sample<S> {
    pub(crate) counts: Counts,
    pub(crate) findings: Vec<Finding<S>>,
}

/// The fixed parts of a sampled execution.
pub(crate) struct Simulation<'a, A> {
    pub(crate) algorithm: &'a A,
    pub(crate) network: &'a Network,
    /// The daemon that the scheduler obeys.
    pub(crate) daemon: Daemon,
    /// The run is given up after this many rounds. It should exceed every property's round limit.
    pub(crate) max_rounds: u64,
}

/// How many turns of the deterministic schedule a cycle is sought in.
const SWEEPS: usize = 20_000;

impl<A: Algorithm> Simulation<'_, A> {
    /// Runs from `start` until every property is decided. Nothing is recorded on the way: on a
    /// failure the run is repeated with a clone of `scheduler`.
    pub(crate) fn sample<Sch: Scheduler + Clone>(
        &self,
        start: &[A::State],
        scheduler: Sch,
        properties: &[Property<A::State>],
    ) -> Sample<A::State> {
        self.sample_watching(start, scheduler, properties, |_, _| {})
    }

    /// As [`Self::sample`], showing `watch` the configuration and the actions of its movers before
    /// every step.
    pub(crate) fn sample_watching<Sch: Scheduler + Clone>(
        &self,
        start: &[A::State],
        scheduler: Sch,
        properties: &[Property<A::State>],
        mut watch: impl FnMut(&[A::State], &mut dyn Iterator<Item = usize>),
    ) -> Sample<A::State> {
        let mut run = self.begin(start);
        let mut referees: Vec<_> =
            properties.iter().map(|property| Referee::new(property, self.network, start)).collect();
        let skipped: Vec<bool> = referees.iter().map(Referee::is_done).collect();
        // A goal of "terminal" can only be met at the end, so it needs no look at each step.
        let mut watchful: Vec<usize> =
            (0..properties.len()).filter(|&i| !properties[i].goal_is_terminal()).collect();
        let awaits_end = (properties.iter().zip(&skipped)).any(|(p, s)| p.goal_is_terminal() && !s);
        let (mut chooser, mut step) = (scheduler.clone(), Step::new());
        while !run.is_terminal() && !self.is_spent(&run) {
            watchful.retain(|&i| {
                referees[i].observe(run.states(), false, run.counts());
                !referees[i].is_done()
            });
            if watchful.is_empty() && !awaits_end {
                break;
            }
            step.clear();
            chooser.choose(&run, &mut step);
            watch(run.states(), &mut step.iter().filter_map(|m| run.action(m.process)));
            run.step(&step);
        }

        let mut lasso = None;
        let mut judge = |(referee, skipped): (&mut Referee<A::State>, bool)| {
            referee.observe(run.states(), run.is_terminal(), run.counts());
            let unfinished = !run.is_terminal() && !referee.is_done() && !referee.is_in_goal();
            if unfinished && referee.is_waiting() {
                let found = lasso.get_or_insert_with(|| self.find_lasso(start, scheduler.clone()));
                if let Some(trace) = found.as_ref().filter(|trace| self.avoids_goal(trace, referee))
                {
                    return Finding::Violated(trace.clone());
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
        let findings = referees.iter_mut().zip(skipped).map(&mut judge).collect();
        Sample { counts: run.counts(), findings }
    }

    fn begin(
        &self,
        start: &[A::State],
    ) -> Execution<'_, impl Incremental<State = A::State> + use<A>> {
        Execution::new(self.algorithm.incremental(), self.network, start.to_vec())
    }

    fn is_spent(&self, run: &Execution<impl Incremental>) -> bool {
        run.between_rounds() && run.counts().rounds >= self.max_rounds
    }

    /// The first `length` steps that `scheduler` takes.
    pub(crate) fn record(
        &self,
        start: &[A::State],
        mut scheduler: impl Scheduler,
        length: usize,
    ) -> Trace<A::State> {
        let mut run = self.begin(start);
        let steps = std::iter::from_fn(|| run.advance(&mut scheduler).map(<[Move]>::to_vec));
        Trace::finite(start.to_vec(), steps.take(length).collect())
    }

    fn avoids_goal(&self, lasso: &Trace<A::State>, referee: &Referee<A::State>) -> bool {
        let weak = kgroup_model::Fairness::Weak;
        let judged =
            lasso.judge(self.algorithm, self.network, self.daemon, weak, referee.property());
        judged.is_ok_and(|judgement| judgement.violation.is_some())
    }

    /// Looks for a configuration that recurs with whole rounds in between, which makes the cycle
    /// weakly fair. A random schedule may wander in a livelock without repeating, so once the budget
    /// is spent a deterministic one takes over.
    fn find_lasso(
        &self,
        start: &[A::State],
        mut scheduler: impl Scheduler,
    ) -> Option<Trace<A::State>> {
        let mut run = self.begin(start);
        let (mut steps, mut seen, mut sweeps) = (Vec::<Step>::new(), HashMap::new(), 0);
        while !run.is_terminal() && sweeps < SWEEPS {
            let spent = sweeps > 0 || self.is_spent(&run);
            if (spent || run.between_rounds())
                && let Some(entry) = seen.insert(run.states().to_vec(), steps.len())
            {
                let cycle = steps.split_off(entry);
                return Some(Trace { start: start.to_vec(), steps, cycle });
            }
            if !spent {
                steps.extend(run.advance(&mut scheduler).map(<[Move]>::to_vec));
                continue;
            }
            sweeps += 1;
            if matches!(self.daemon, Daemon::Synchronous | Daemon::Distributed) {
                steps.extend(
                    run.advance(&mut Daemon::Synchronous.scheduler(0)).map(<[Move]>::to_vec),
                );
                continue;
            }
            for p in 0..self.network.n() {
                if run.action(p).is_some() {
                    run.step(&[p.into()]);
                    steps.push(vec![p.into()]);
                }
            }
        }
        None
    }
}
