//! Seeded campaigns that measure the algorithm against the paper's bounds.

mod figures;
mod growth;
mod optimum;
mod plot;
mod row;

pub(crate) use figures::FIGURES;
pub(crate) use growth::{Growth, TOLERATED_RISE};
pub(crate) use row::csv;

use kgroup_model::{Daemon, Network, derive_seed, grouping::Grouping};
use rayon::prelude::*;

use crate::{
    error::{Result, bail},
    family::{Family, Order},
    output,
    run::{Faults, Limits, Setup, Start, require_room},
};
use row::Row;

const MAX_TRIALS: usize = 1_000_000;

/// Every combination of these is run.
#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub(crate) struct Plan {
    /// The shapes of the networks
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    #[arg(default_value = "path,ring,grid,tree,random,unit-disk,scale-free")]
    #[arg(default_value_if("growth", "true", "path"))]
    family: Vec<Family>,
    /// Their sizes; up to 14, the least possible number of groups is worked out too
    #[arg(long, value_name = "N,...", value_delimiter = ',', default_value = "12,24,48,96")]
    #[arg(default_value_if("growth", "true", "16,32,64"))]
    n: Vec<usize>,
    /// The diameter bounds
    #[arg(long, value_name = "K,...", value_delimiter = ',', default_value = "1,2,4,16,64")]
    k: Vec<u32>,
    /// Any of synchronous, central, locally-central and distributed
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    #[arg(default_value = "synchronous,distributed")]
    daemon: Vec<Daemon>,
    /// The initial configurations
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', default_value = "random")]
    start: Vec<Start>,
    /// The orders of identifiers
    #[arg(long, value_name = "ORDER,...", value_delimiter = ',', default_value = "built,shuffled")]
    ids: Vec<Order>,
    /// Seeds for each combination
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    samples: u32,
}

/// One run of a campaign. `explore run` repeats it from these values.
#[derive(Clone, Copy)]
pub(crate) struct Trial {
    family: Family,
    n: usize,
    ids: Order,
    setup: Setup,
}

impl Plan {
    pub(crate) fn trials(&self, seed: u64) -> Result<Vec<Trial>> {
        let Self { family, n, k, daemon, start, ids, samples } = self;
        let sizes = [
            *samples as usize,
            ids.len(),
            start.len(),
            daemon.len(),
            k.len(),
            n.len(),
            family.len(),
        ];
        let total = sizes.into_iter().fold(1, usize::saturating_mul);
        if total > MAX_TRIALS {
            bail!("a study has at most {MAX_TRIALS} runs; shorten the lists or lower --samples");
        }
        let trial = |mut number: usize| {
            let at = sizes.map(|size| {
                let digit = number % size;
                number /= size;
                digit
            });
            let (ids, start, daemon) = (ids[at[1]], start[at[2]], daemon[at[3]]);
            let (k, n, family) = (k[at[4]], n[at[5]], family[at[6]]);
            family.check_size(n)?;
            // Short enough for a spreadsheet, and the same graph for every k, daemon and start.
            let seed = derive_seed(seed, &[n as u64, at[0] as u64]) >> 32;
            let rules = Grouping::new(k, Default::default())?;
            Ok(Trial {
                family,
                n,
                ids,
                setup: Setup { rules, start, daemon, seed, max_rounds: None },
            })
        };
        (0..total).map(trial).collect()
    }
}

impl Trial {
    fn network(&self) -> Result<Network> {
        let seed = self.setup.seed;
        let shape = self.ids.apply(self.family.network(self.n, seed)?, seed);
        Ok(self.setup.identified(&shape, Faults::default()))
    }

    fn run(self, limits: &Limits) -> Result<Row> {
        let (network, setup) = (self.network()?, self.setup);
        let (stage, _) = setup.stabilize(&network, setup.first_states(&network), limits);
        Ok(Row::new(self, &network, stage))
    }
}

/// The rows of the trials that were begun before any limit, in the order of the trials.
pub(crate) fn measure(trials: &[Trial], limits: &Limits) -> Result<Vec<Row>> {
    // The largest are tried for size first, so that a refusal throws no work away.
    let greatest = trials.iter().map(|trial| (trial.n, trial.setup.rules.k())).max();
    for trial in trials.iter().filter(|trial| Some((trial.n, trial.setup.rules.k())) == greatest) {
        if limits.halt().is_none() {
            require_room(limits, &trial.network()?, trial.setup.rules.k())?;
        }
    }
    let weight = |trial: &Trial| (trial.n as u64).pow(2).min(1 << 40);
    let bar = output::progress_bar(trials.iter().map(weight).sum());
    let run = |trial: &Trial| {
        let row = limits.halt().is_none().then(|| trial.run(limits));
        bar.inc(weight(trial));
        row
    };
    let rows: Vec<_> = trials.par_iter().with_max_len(1).map(run).collect();
    bar.finish_and_clear();
    rows.into_iter().flatten().collect()
}
