//! Making the runs that the options of `study` ask for.

use kgroup_core::{Daemon, derive_seed};
use rayon::prelude::*;

use super::{Sizes, StudyArgs};
use crate::engine::Start;
use crate::engine::course::{Course, Origin, edge_count};
use crate::family::Family::{self, Grid, Path, Random, Ring, ScaleFree, Tree, UnitDisk};
use crate::study::{MEASURES, Row, Trial};
use crate::{Protocol, Result, bail, case::Spec, family::Order, limits::Limits, output};

const FAMILIES: [Family; 7] = [Path, Ring, Grid, Tree, Random, UnitDisk, ScaleFree];
const MAX_TRIALS: usize = 1_000_000;

fn or<T: Clone>(given: &[T], usual: impl IntoIterator<Item = T>) -> Vec<T> {
    if given.is_empty() { Vec::from_iter(usual) } else { given.to_vec() }
}

impl StudyArgs {
    /// The rows of the trials that were begun before any limit, and how many were planned.
    pub(super) fn measure<'a>(
        &self,
        of: &Protocol,
        specs: &'a [Spec],
    ) -> Result<(Vec<Row<'a>>, usize)> {
        let (limits, sizes) = (&self.campaign.begin()?, or(&Sizes::all(&self.n), [12, 24, 48, 96]));
        let (given, runner) = (self.origin.read(&sizes)?.unwrap_or_default(), of.runner());
        let trials = self.trials(of, specs, &sizes)?;
        // The largest are tried first, so that a refusal throws no work away.
        let firsts = trials.iter().step_by(self.sample_count());
        for trial in firsts.filter(|trial| Some(&trial.n) == sizes.iter().max()) {
            self.on(of, trial, limits, |course| runner.admit(course)).transpose()?;
        }
        let weight = |trial: &Trial| (trial.n as u64).pow(2).min(1 << 40);
        let bar = output::progress_bar(trials.iter().map(weight).sum());
        let run = |&trial: &Trial<'a>| {
            self.on(of, &trial, limits, |course| {
                let origin = trial.start.map_or(Origin::Given(&given), Origin::Fresh);
                let stage = runner.converge(course, origin)?;
                let edges = ("edges", Some(edge_count(course.network) as u64));
                let own = runner.columns(course, &stage);
                let rest = MEASURES.into_iter().filter(|name| own.iter().all(|it| it.0 != *name));
                let rest = rest.map(|name| (name, stage.keys[name].as_u64())).collect();
                bar.inc(weight(&trial));
                Ok(Row { trial, exit: stage.exit, columns: [vec![edges], own, rest].concat() })
            })
        };
        let rows: Vec<_> = trials.par_iter().with_max_len(1).map(run).collect();
        bar.finish_and_clear();
        Ok((rows.into_iter().flatten().collect::<Result<_>>()?, trials.len()))
    }

    fn sample_count(&self) -> usize {
        self.samples.unwrap_or(30) as usize
    }

    /// Every combination, with its samples in a row.
    fn trials<'a>(
        &self,
        of: &Protocol,
        specs: &'a [Spec],
        sizes: &[usize],
    ) -> Result<Vec<Trial<'a>>> {
        let (seed, least) = (self.campaign.seed, sizes.iter().copied().min().unwrap_or(0));
        let takes = |family: &Family| match of.shape.line() {
            Some(line) => line == *family,
            None => family.network(least, seed).map_or(true, |graph| of.shape.admits(&graph)),
        };
        let families = or(&self.family, FAMILIES.into_iter().filter(takes));
        if families.is_empty() {
            bail!("{} takes none of the usual families; name one with --family", of.name);
        }
        let usual =
            of.daemon.map_or(vec![Daemon::Synchronous, Daemon::Distributed], |own| vec![own]);
        let (daemons, orders) = (or(&self.daemon, usual), or(&self.ids, [Order::Built]));
        let inner = [self.sample_count(), orders.len(), self.start.len(), daemons.len()];
        let counts = [&inner[..], &[specs.len(), sizes.len(), families.len()]].concat();
        let total = counts.iter().copied().fold(1, usize::saturating_mul);
        if total > MAX_TRIALS {
            bail!("a study has at most {MAX_TRIALS} runs; shorten the lists or lower --samples");
        }
        let trial = |number: usize| {
            let digit = |at: usize| number / counts[..at].iter().product::<usize>() % counts[at];
            let start = self.origin.start_from.is_none().then_some(self.start[digit(2)]);
            let (ids, daemon, spec) = (orders[digit(1)], daemons[digit(3)], &specs[digit(4)]);
            let (n, family) = (sizes[digit(5)], families[digit(6)]);
            family.check_size(n)?;
            // Short enough for a spreadsheet, and the same graph for every parameter, daemon and start.
            let seed = derive_seed(seed, &[n as u64, digit(0) as u64]) >> 32;
            Ok(Trial { family, n, ids, spec, start, daemon, seed })
        };
        (0..total).map(trial).collect()
    }

    /// Hands `work` the course of a trial, unless a limit has been reached.
    fn on<T>(
        &self,
        protocol: &Protocol,
        &Trial { family, n, ids, spec, start, daemon, seed }: &Trial,
        limits: &Limits,
        work: impl FnOnce(&Course) -> Result<T>,
    ) -> Option<Result<T>> {
        let (claim, max_rounds) = (self.claim.as_deref(), self.max_rounds);
        limits.halt().is_none().then(|| {
            let graph = ids.apply(family.network(n, seed)?, seed);
            let network = &protocol.prepared(graph, start == Some(Start::Random), seed);
            let spec = &protocol.first_variant(spec, network);
            let names = &Vec::from_iter((0..n).map(|p| p.to_string()));
            work(&Course { spec, claim, network, names, daemon, seed, max_rounds, limits })
        })
    }
}
