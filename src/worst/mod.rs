//! A guided search for long executions. What it finds is a lower bound on the worst case.
//!
//! The best of many random runs sets a baseline. Several independent chains of simulated annealing
//! then edit a start and a schedule, and keep the edits that lengthen the run.

mod edit;
mod play;

use kgroup_model::{Counts, Daemon, Fairness, Network, derive_seed, seeded};
use kgroup_properties::{Property, Subject, Violation, Visitor};
use rand::Rng as _;
use rayon::prelude::*;

use crate::{
    case::Case,
    error::{Error, Result, bail},
    output,
    run::{Cut, Limits, Start},
};
use play::{Arena, Run};

/// The random runs that the search is compared with.
pub(crate) const BASELINE_RUNS: u64 = 1_000;
/// Fixed, so that the result does not depend on the number of threads.
const CHAINS: u64 = 8;
/// The default number of guided runs aims at this many moves in all.
const DEFAULT_MOVES: u64 = 10_000_000;

/// What makes a run long.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Measure {
    Steps,
    Rounds,
}

impl Measure {
    pub(crate) fn of(self, counts: Counts) -> u64 {
        match self {
            Self::Steps => counts.steps,
            Self::Rounds => counts.rounds,
        }
    }
}

/// One search, on whichever algorithm it visits.
#[derive(Clone, Copy)]
pub(crate) struct Search<'a> {
    pub(crate) network: &'a Network,
    pub(crate) daemon: Daemon,
    pub(crate) measure: Measure,
    pub(crate) start: Start,
    pub(crate) seed: u64,
    /// Guided runs; by default, fewer the longer each one is.
    pub(crate) runs: Option<u64>,
    pub(crate) max_steps: u64,
    pub(crate) limits: &'a Limits,
}

/// The longest run found.
pub(crate) struct Found {
    pub(crate) case: Case,
    pub(crate) counts: Counts,
    /// Whether it reached its goal, or at least ended, within the allowed steps.
    pub(crate) ended: bool,
    /// How it breaks the claim that `case` names, if it does.
    pub(crate) violation: Option<Violation>,
    /// The length of the longest random run.
    pub(crate) baseline: u64,
    pub(crate) random_runs: u64,
    pub(crate) guided_runs: u64,
    pub(crate) cut: Option<Cut>,
}

/// The best of some runs, with how many there were and their moves in all.
struct Best<S> {
    run: Run<S>,
    runs: u64,
    moves: u64,
}

impl<S> Best<S> {
    fn of(run: Run<S>) -> Self {
        Self { moves: run.counts.moves, run, runs: 1 }
    }

    /// Among equals the earlier wins.
    fn join(self, later: Self, measure: Measure) -> Self {
        let (runs, moves) = (self.runs + later.runs, self.moves + later.moves);
        let rank = |run: &Run<S>| (!run.ended, measure.of(run.counts));
        Self {
            run: if rank(&later.run) > rank(&self.run) { later.run } else { self.run },
            runs,
            moves,
        }
    }
}

/// Runs `chain` for each number below [`CHAINS`]. Being dynamic, it compiles rayon only once.
fn in_parallel(chain: &(dyn Fn(u64) + Sync)) {
    (0..CHAINS).into_par_iter().for_each(chain);
}

impl Visitor for Search<'_> {
    type Output = Result<Found>;

    fn visit<A: Subject>(self, algorithm: A) -> Result<Found> {
        algorithm.validate(self.network, &algorithm.clean(self.network)).map_err(Error::new)?;
        let properties = algorithm.properties();
        let goal = properties.iter().find(|claim| claim.must_reach() && !claim.has_premise());
        let goal = goal.cloned().unwrap_or_else(|| Property::terminates("silence"));
        let arena = Arena { search: self, algorithm: &algorithm, goal };

        let bar = output::progress_bar(BASELINE_RUNS).with_message("random runs");
        let Some(random) = self.best_of_chains(&|chain| arena.sample(chain, &bar)) else {
            bail!("the search was stopped before its first run; raise --time-limit");
        };
        let (baseline, random_runs) = (self.measure.of(random.run.counts), random.runs);
        let affordable = DEFAULT_MOVES * random.runs / random.moves.max(1);
        let runs = self.runs.unwrap_or(affordable.clamp(BASELINE_RUNS, 100_000));
        bar.reset();
        bar.set_length(runs);
        bar.set_message("guided runs");
        let guided = random.run.ended.then(|| {
            let share = |chain| runs / CHAINS + u64::from(chain < runs % CHAINS);
            self.best_of_chains(&|chain| arena.anneal(&random.run, chain, share(chain), &bar))
        });
        bar.finish_and_clear();
        let best = guided.flatten().into_iter().fold(random, |a, b| a.join(b, self.measure));

        let (trace, schedule) = (best.run.trace(), (self.daemon, Fairness::Weak));
        let mut case = Case::recording(&algorithm, self.network, schedule, &trace, Some(self.seed));
        let mut violation = None;
        // The search's own word is not taken for it: the run is replayed on the rules.
        for claim in std::iter::once(&arena.goal).chain(&properties) {
            let judged = trace.judge(&algorithm, self.network, schedule.0, schedule.1, claim)?;
            if violation.is_none() && judged.violation.is_some() {
                (case.claim, violation) = (Some(claim.name().into()), judged.violation);
            }
        }
        Ok(Found {
            case,
            counts: best.run.counts,
            ended: best.run.ended,
            violation,
            baseline,
            random_runs,
            guided_runs: best.runs - random_runs,
            cut: self.limits.halt().filter(|_| best.runs < BASELINE_RUNS.saturating_add(runs)),
        })
    }
}

impl Search<'_> {
    fn best_of_chains<S: Send>(
        &self,
        chain: &(dyn Fn(u64) -> Option<Best<S>> + Sync),
    ) -> Option<Best<S>> {
        let slots = [(); CHAINS as usize].map(|()| std::sync::Mutex::new(None));
        in_parallel(&|at| *slots[at as usize].lock().expect("one user") = chain(at));
        let found = slots.into_iter().filter_map(|slot| slot.into_inner().expect("one user"));
        found.reduce(|a, b| a.join(b, self.measure))
    }
}

impl<A: Subject> Arena<'_, A> {
    /// The best of `runs` runs that `next` makes, stopping at a limit or at a run without an end.
    fn best_of(
        &self,
        runs: u64,
        bar: &indicatif::ProgressBar,
        next: &mut dyn FnMut(u64) -> Run<A::State>,
    ) -> Option<Best<A::State>> {
        let mut best: Option<Best<A::State>> = None;
        for number in (0..runs).take_while(|_| self.search.limits.halt().is_none()) {
            let latest = Best::of(next(number));
            let ended = latest.run.ended;
            best = best.into_iter().chain([latest]).reduce(|a, b| a.join(b, self.search.measure));
            bar.inc(1);
            if !ended {
                break;
            }
        }
        best
    }

    /// One chain's share of the baseline.
    fn sample(&self, chain: u64, bar: &indicatif::ProgressBar) -> Option<Best<A::State>> {
        let Search { network, start, seed, .. } = self.search;
        let rng = &mut seeded(derive_seed(seed, &[0, chain]));
        self.best_of(BASELINE_RUNS / CHAINS, bar, &mut |_| {
            let start = match start {
                Start::Clean => self.algorithm.clean(network),
                Start::Random => self.algorithm.random(network, rng),
            };
            self.play(start, &[], None, rng)
        })
    }

    fn anneal(
        &self,
        from: &Run<A::State>,
        chain: u64,
        runs: u64,
        bar: &indicatif::ProgressBar,
    ) -> Option<Best<A::State>> {
        let rng = &mut seeded(derive_seed(self.search.seed, &[1, chain]));
        let length = |run: &Run<A::State>| self.search.measure.of(run.counts) as f64;
        let mut current = from.clone();
        self.best_of(runs, bar, &mut |number| {
            let edited = self.edited(&current, rng);
            // A loss is put up with now and then, and less as the chain cools.
            let heat = 0.1 * (1.0 - number as f64 / runs as f64);
            let tolerated = heat * length(&current).sqrt() * -rng.random::<f64>().ln();
            if length(&edited) + tolerated >= length(&current) {
                current = edited.clone();
            }
            edited
        })
    }
}
