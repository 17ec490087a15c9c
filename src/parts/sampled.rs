//! The whole algorithm on every graph and k, from sampled starts under sampled schedules.

use kgroup_model::{
    Daemon, Network, derive_seed,
    grouping::{Dense, GROUP, Grouping, Sparse, Storage},
    seeded,
};
use kgroup_properties::{
    Subject, graphs,
    grouping::{bounds, labels},
    oracle::partition,
};

use crate::{
    check::{Context, Coverage, Graphs, Job, Request, Scope, Tally},
    error::Result,
    simulate::Simulation,
};

const MAX_FALSE_IDS: usize = 3;
/// The space claim looks at every configuration, which costs more than the run itself.
const SPACE_EVERY: u64 = 64;

/// Random starts for each graph and k: many where graphs are few.
fn random_starts(request: &Request, graphs: &Graphs, n: usize) -> u64 {
    let budget: u64 = if request.deep { 400_000 } else { 12_000 };
    let pairs = graphs.numbers() * request.ks(n).count() as u64;
    let size_penalty = (n as u64).pow(2).div_ceil(64);
    (budget / pairs / size_penalty).max(if request.deep { 8 } else { 1 })
}

pub(super) fn jobs(request: &Request) -> Vec<Job> {
    let job = |n: usize| {
        let graphs = request.graphs(n);
        let starts = random_starts(request, &graphs, n);
        // With one start per graph and k, the daemons take turns from one pair to the next.
        let clean = starts.min(request.daemons().len() as u64);
        let scope = Scope {
            part: "sampled".into(),
            n,
            method: "simulation".into(),
            graphs: graphs.coverage(),
            starts: Coverage::sampled("the clean start and random ones, for each graph and k"),
            schedules: Coverage::sampled(match request.daemon {
                Some(daemon) => format!("the {daemon} daemon"),
                None => "the four daemons in turn".into(),
            }),
            bounds: format!(
                "up to {MAX_FALSE_IDS} false identifiers; levels and depths start at n or less"
            ),
            claims: ["silence", "legitimacy", "group-count", "round-bound", "space"]
                .map(Into::into)
                .into(),
        };
        let ks: Vec<u32> = request.ks(n).collect();
        let chunk = (512 / starts).clamp(1, (graphs.numbers() / 32).max(1));
        // Few graphs with many starts each are split by k too.
        let (k_units, ks_each) = if chunk == 1 { (ks.len(), 1) } else { (1, ks.len()) };
        let runs = graphs.numbers() as f64 * ks.len() as f64 * (starts + clean) as f64;
        let units = graphs.units(chunk) * k_units as u64;
        Job::new(scope, units, runs * 4e-6 * (n * n) as f64, move |unit, context| {
            let first_k = unit as usize % k_units;
            let mut tally = Tally::default();
            for (number, network) in graphs.unit(unit / k_units as u64, chunk) {
                for &k in &ks[first_k..first_k + ks_each] {
                    let batch = Batch { context, number, network: &network, clean, starts };
                    if n + MAX_FALSE_IDS <= Dense::MAX_UNIVERSE as usize {
                        batch.run::<Dense>(k, &mut tally)?;
                    } else {
                        batch.run::<Sparse>(k, &mut tally)?;
                    }
                    if tally.is_over() {
                        return Ok(tally);
                    }
                }
                tally.graphs += u64::from(first_k == 0);
            }
            Ok(tally)
        })
    };
    request.sizes(usize::MAX, usize::MAX).into_iter().map(job).collect()
}

/// The runs on one graph for one k.
struct Batch<'a> {
    context: &'a Context<'a>,
    number: u64,
    network: &'a Network,
    clean: u64,
    starts: u64,
}

impl Batch<'_> {
    fn run<T: Storage>(&self, k: u32, tally: &mut Tally) -> Result<()> {
        let (request, n) = (self.context.request, self.network.n());
        let rules = Grouping::<T>::new(k, request.as_printed)?;
        let (algorithm, daemons) = (rules.algorithm(), request.daemons());
        let mut properties = request.wanted(algorithm.properties());
        properties.sort_by_key(|property| !property.goal_is_terminal());
        let cheap = properties.iter().filter(|property| property.goal_is_terminal()).count();
        let max_rounds = bounds::rounds(n, self.network.diameter(), k) + 1;
        let pair = derive_seed(request.seed, &[n as u64, self.number, k.into()]);

        for run in 0..self.clean + self.starts {
            if let Some(why) = self.context.halt() {
                tally.cut(why);
            }
            if tally.is_over() {
                break;
            }
            let seed = derive_seed(pair, &[run]);
            let daemon: Daemon =
                daemons[((self.number + u64::from(k) + run) % daemons.len() as u64) as usize];
            let mut rng = seeded(seed);
            let watch_space = run == 0 && self.starts > 1 || seed.is_multiple_of(SPACE_EVERY);
            let false_ids = if run < self.clean {
                usize::from(watch_space)
            } else {
                (seed >> 32) as usize % (MAX_FALSE_IDS + 1)
            };
            let network = &graphs::with_false_ids(self.network, false_ids, &mut rng);
            let mut start = if run < self.clean {
                algorithm.clean(network)
            } else {
                algorithm.random(network, &mut rng)
            };
            if watch_space {
                kgroup_properties::grouping::spare_last_false_id(network, &mut start);
            }
            let properties = &properties[..if watch_space { properties.len() } else { cheap }];
            let simulation = Simulation { algorithm: &algorithm, network, daemon, max_rounds };
            let sample = simulation.sample(&start, daemon.scheduler(seed), properties);
            tally.sampled(&simulation, properties, &sample, seed);
            tally.max("groups", partition(&labels(&sample.end, GROUP)).len() as u64);
        }
        Ok(())
    }
}
