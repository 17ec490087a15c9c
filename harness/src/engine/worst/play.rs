//! The part of the search that sees an algorithm's types: its starts, its runs and its claims.

use std::{any::Any, iter::once, mem::replace, sync::Arc};

use kgroup_core::{
    Counts, Daemon, Execution, Fairness, Kind, Move, Property, Rng, Scheduler, Staller, Step,
    Trace, TraceError,
};
use rand::Rng as _;
use serde::Deserialize;
use serde_json::json;

use super::schedule::{Tail, Wish, admit, stallers, steps};
use super::{Found, Search, edit::graft};
use crate::case::{Case, Checkable};
use crate::{Error, Result, engine::Start};

/// After this many steps for each process, a round is hurried to its end. A daemon that may starve
/// a process for as long as it likes can keep the others busy for ever.
const PATIENCE: u64 = 20;
/// A start is drawn from among this many of a run's entries into the premise.
const ENTRIES: u32 = 4;
/// A claim about every configuration costs steps × n², so it is judged only up to this.
const MAX_WATCHED: u64 = 50_000_000;

/// The states of all processes.
type Configuration = Arc<dyn Any + Send + Sync>;

fn states<S: 'static>(configuration: &Configuration) -> &Vec<S> {
    configuration.downcast_ref().expect("one algorithm makes all runs")
}

/// An execution up to its goal. Its wishes are exactly the moves that were made.
#[derive(Clone)]
pub(super) struct Run {
    pub(super) start: Configuration,
    pub(super) wishes: Vec<Wish>,
    pub(super) tail: Tail,
    pub(super) counts: Counts,
    pub(super) ended: bool,
}

pub(super) trait Player: Sync {
    fn actions(&self) -> usize;
    fn stallers(&self) -> &[Tail];
    /// A start of this `kind`, or else a configuration in which a run from it comes to meet the
    /// premise: the first such if `earliest`. `None` if the run never does.
    fn start(&self, kind: Start, earliest: bool, rng: &mut Rng) -> Option<Configuration>;
    /// `start` with all or part of the state of `p` drawn afresh, unless that breaks the premise.
    fn redrawn(&self, start: Configuration, p: usize, rng: &mut Rng) -> Configuration;
    /// Follows `wishes`, and then `tail`. `None` if a limit is reached on the way.
    fn play(&self, start: Configuration, wishes: &[Wish], tail: Tail, rng: &mut Rng)
    -> Option<Run>;
}

/// An algorithm on a network, and the goal at which its runs end.
struct Arena<'a, A: Checkable> {
    search: Search<'a>,
    algorithm: &'a A,
    goal: &'a Property<A::State>,
    stallers: Vec<Tail>,
}

impl Search<'_> {
    pub(in crate::engine) fn run<A: Checkable>(self, algorithm: &A) -> Result<Option<Found>> {
        let Self { network, daemon, seed, .. } = self;
        algorithm.validate(network, &algorithm.clean(network)).map_err(Error::new)?;
        let (claims, is_randomized) = (algorithm.properties(), algorithm.is_randomized());
        let has_goal = |claim: &Property<_>| claim.must_reach() && claim.kind() != Kind::Recurs;
        let goal = &match self.claim {
            Some(name) => algorithm.property(name).filter(has_goal).ok_or_else(|| {
                let algorithm = algorithm.spec().name;
                Error::new(format!("{algorithm} has no claim {name:?} with a goal to reach"))
            })?,
            None => (claims.iter().find(|claim| has_goal(claim) && !claim.has_premise()))
                .map_or_else(|| Property::terminates("silence"), Clone::clone),
        };
        // Stallers plan ahead, which draws do not allow.
        let stallers =
            if is_randomized { vec![Tail::Random] } else { stallers(&algorithm.labels()) };
        let arena = Arena { search: self, algorithm, goal, stallers };
        let Some((run, tried)) = self.longest(&arena) else { return Ok(None) };

        let trace = Trace::finite(states(&run.start).clone(), steps(&run.wishes));
        let mut case =
            Case::recording(algorithm, network, (daemon, Fairness::Weak), &trace, Some(seed));
        // The search's own word is not taken for it: the run is replayed on the rules.
        let can_watch = run.counts.steps * (network.n() as u64).pow(2) <= MAX_WATCHED;
        let mut violation = None;
        for claim in once(goal).chain(claims.iter().filter(|c| can_watch || c.goal_is_terminal())) {
            let watched = claim.for_runs(algorithm, daemon);
            let judged = match trace.judge(algorithm, network, daemon, Fairness::Weak, &watched) {
                Err(TraceError::Unsettled) => continue,
                judged => judged?,
            };
            if violation.is_none() && judged.violation.is_some() {
                (case.claim, violation) = (Some(claim.name().into()), judged.violation);
            }
        }
        let is_about_whole_runs = |claim: &&Property<_>| {
            goal.goal_is_terminal() && claim.goal_is_terminal() && !claim.has_premise()
        };
        let bound = (once(goal).chain(claims.iter().filter(is_about_whole_runs)))
            .find_map(|claim| Some((claim.name(), claim.round_limit(network)?)))
            .filter(|_| !is_randomized);
        Ok(Some(Found { case, counts: run.counts, ended: run.ended, violation, bound, tried }))
    }
}

impl<A: Checkable> Player for Arena<'_, A> {
    fn actions(&self) -> usize {
        self.algorithm.labels().len()
    }

    fn stallers(&self) -> &[Tail] {
        &self.stallers
    }

    fn start(&self, kind: Start, earliest: bool, rng: &mut Rng) -> Option<Configuration> {
        let Search { network, daemon, max_steps, limits, .. } = self.search;
        let start = match kind {
            Start::Clean => self.algorithm.clean(network),
            Start::Random => self.algorithm.random(network, rng),
        };
        if self.goal.admits(network, &start) {
            return Some(Arc::new(start));
        }
        let mut run = Execution::new(self.algorithm.incremental(), network, start);
        let (mut scheduler, mut inside, mut latest) = (daemon.scheduler(rng.random()), false, None);
        let mut wanted = if earliest { 1 } else { rng.random_range(1..=ENTRIES) };
        while wanted > 0
            && run.counts().steps < max_steps
            && limits.halt().is_none()
            && run.advance(&mut scheduler).is_some()
        {
            if !replace(&mut inside, self.goal.admits(network, run.states())) && inside {
                (wanted, latest) = (wanted - 1, Some(run.states().to_vec()));
            }
        }
        Some(Arc::new(latest?))
    }

    fn redrawn(&self, old: Configuration, p: usize, rng: &mut Rng) -> Configuration {
        let (network, mut start) = (self.search.network, states::<A::State>(&old).clone());
        let (drawn, mut mixed) =
            (self.algorithm.random(network, rng).swap_remove(p), json!(start[p]));
        graft(&mut mixed, json!(drawn), rng);
        start[p] = A::State::deserialize(&mixed).unwrap_or_else(|_| drawn.clone());
        if self.algorithm.validate(network, &start).is_err() {
            start[p] = drawn;
        }
        if self.goal.admits(network, &start) { Arc::new(start) } else { old }
    }

    fn play(
        &self,
        start: Configuration,
        wishes: &[Wish],
        tail: Tail,
        rng: &mut Rng,
    ) -> Option<Run> {
        let Search { network, daemon, max_steps, limits, .. } = self.search;
        let rules = || self.algorithm.incremental();
        let mut run = Execution::new(rules(), network, states(&start).clone());
        let (mut scheduler, mut staller) = (daemon.scheduler(rng.random()), None);
        let mut planned = wishes.chunk_by(|_, next| next.joins);
        let (mut made, mut step, mut overdue) = (Vec::with_capacity(wishes.len()), Step::new(), 0);
        let ended = loop {
            if run.is_terminal() || self.goal.is_goal(network, run.states(), false) {
                break true;
            } else if run.counts().steps >= max_steps {
                break false;
            } else if limits.halt().is_some() {
                return None;
            }
            step.clear();
            if run.between_rounds() {
                overdue = run.counts().steps + PATIENCE * network.n() as u64;
            } else if run.counts().steps >= overdue && staller.is_none() {
                step.extend(run.enabled().iter().find(|&&p| run.owes(p)).map(|&p| Move::from(p)));
            }
            while step.is_empty() {
                match (planned.next(), &tail) {
                    (Some(wished), _) => {
                        wished.iter().for_each(|wish| admit(&run, daemon, wish.chosen, &mut step));
                    }
                    (_, Tail::Random) => scheduler.choose(&run, &mut step),
                    (_, Tail::Habit(own)) => own.choose(&run, daemon, made.last(), rng, &mut step),
                    (_, Tail::Stall(_, dreaded)) => {
                        let now = || run.states().to_vec();
                        let new = || Staller::new(rules(), network, now(), daemon, dreaded.clone());
                        staller.get_or_insert_with(new).choose(&run, &mut step);
                    }
                }
                if daemon == Daemon::Synchronous {
                    run.enabled().iter().for_each(|&p| admit(&run, daemon, p.into(), &mut step));
                }
            }
            if self.algorithm.is_randomized() {
                run.draw(&mut step, rng);
            }
            made.extend(step.iter().zip(0..).map(|(&chosen, at)| Wish { chosen, joins: at > 0 }));
            run.step(&step);
        };
        Some(Run { start, wishes: made, tail, counts: run.counts(), ended })
    }
}
