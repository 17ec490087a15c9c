//! The whole algorithm on every graph and k, from sampled starts under sampled schedules.

use kgroup_model::{
    Daemon, Network, Rng, derive_seed,
    grouping::{Dense, Grouping, Sparse, State, Storage},
    seeded,
};
use kgroup_properties::{
    Subject,
    catalog::{Name, texts},
    graphs,
    grouping::{bounds, spare_last_false_id},
    strategies::Origin,
};
use rand::{Rng as _, seq::IndexedRandom};

use crate::{
    error::Result,
    params::Params,
    plan::{Context, Coverage, Graphs, Job, Request, Scope, Tally},
    simulate::Simulation,
};

const CLAIMS: [&str; 5] =
    texts([Name::Silence, Name::Legitimacy, Name::GroupCount, Name::RoundBound, Name::Space]);
const MAX_FALSE_IDS: usize = 3;
/// The starts that are not clean. Init wipes nearly every random one, so half are made to get past E.
const ORIGINS: [Origin; 6] = {
    use Origin::*;
    [Random, Random, Random, ErrorFree, ErrorFree, Corrupted]
};

/// Draws a start that is not clean.
type Draw<T> = fn(Grouping<T>, &Network, &mut Rng) -> Vec<State<T>>;

fn is_dense(n: usize) -> bool {
    n + MAX_FALSE_IDS <= Dense::MAX_UNIVERSE as usize
}

pub(super) fn jobs(request: &Request) -> Vec<Job> {
    request.sizes(usize::MAX, usize::MAX).into_iter().map(|n| job(request, n)).collect()
}

/// The runs for each graph and k: many where graphs are few.
fn runs_per_pair(request: &Request, graphs: &Graphs, n: usize) -> u64 {
    let pairs = graphs.numbers() * request.ks(n).count() as u64;
    let (budget, fewest) = match (request.deep, n) {
        (true, _) => (200_000, 4),
        (false, ..=6) => (16_000, 2),
        // One run is enough for both kinds of start only if k varies.
        (false, _) => (16_000, if request.k().is_some() { 2 } else { 1 }),
    };
    (budget / pairs / (n as u64).pow(2).div_ceil(64)).max(fewest)
}

fn job(request: &Request, n: usize) -> Job {
    let graphs = request.graphs(n);
    let runs = runs_per_pair(request, &graphs, n);
    let past_error = if is_dense(n) { "; half the random ones are made to get past E" } else { "" };
    let scope = Scope {
        part: "sampled".into(),
        n,
        method: "simulation".into(),
        graphs: graphs.coverage(),
        starts: Coverage::sampled(match runs {
            1 => format!("one for each graph and k, clean and random in turn{past_error}"),
            _ => format!(
                "the clean start and at least one random start, for each graph and k{past_error}"
            ),
        }),
        schedules: request.sampled_schedules(),
        bounds: format!(
            "up to {MAX_FALSE_IDS} false identifiers; levels and depths start at n or less"
        ),
        claims: CLAIMS.map(Into::into).into(),
    };
    let ks: Vec<u32> = request.ks(n).collect();
    let chunk = (512 / runs).clamp(1, (graphs.numbers() / 32).max(1));
    // Where one graph is much work, each k is a unit of its own.
    let ks_each = if chunk == 1 { 1 } else { ks.len() };
    let k_units = (ks.len() / ks_each) as u64;
    let seconds = (graphs.numbers() * ks.len() as u64 * runs) as f64 * 4e-6 * (n * n) as f64;
    Job::new(scope, graphs.units(chunk) * k_units, seconds, move |unit, context| {
        let batch = Batch { context, graphs: graphs.unit(unit / k_units, chunk).collect(), runs };
        let (first, mut tally) = ((unit % k_units) as usize, Tally::default());
        for &k in &ks[first..first + ks_each] {
            if is_dense(n) {
                batch.run::<Dense>(k, &mut tally, |rules, network, rng| {
                    ORIGINS.choose(rng).expect("not empty").start(rules, network, rng)
                })?;
            } else {
                batch.run::<Sparse>(k, &mut tally, |rules, network, rng| {
                    rules.algorithm().random(network, rng)
                })?;
            }
        }
        if first + ks_each == ks.len() && !tally.is_over() {
            tally.graphs = batch.graphs.len() as u64;
        }
        Ok(tally)
    })
}

/// The graphs of one unit, with their numbers.
struct Batch<'a> {
    context: &'a Context<'a>,
    graphs: Vec<(u64, Network)>,
    runs: u64,
}

impl Batch<'_> {
    fn run<T: Storage>(&self, k: u32, tally: &mut Tally, draw: Draw<T>) -> Result<()> {
        let request = self.context.request;
        let rules = Grouping::<T>::new(k, request.as_printed())?;
        let (algorithm, daemons) = (rules.algorithm(), request.daemons());
        let mut properties = request.wanted(algorithm.properties());
        properties.retain(|property| CLAIMS.contains(&property.name()));
        // The space claim looks at every configuration, which costs twenty times the run itself.
        let cheap = properties.iter().filter(|property| property.name() != Name::Space).count();
        properties.sort_by_key(|property| property.name() == Name::Space);

        for (number, graph) in &self.graphs {
            let max_rounds = bounds::rounds(graph.n(), graph.diameter(), k) + 1;
            let turn = derive_seed(request.seed, &[*number]) % 8 + u64::from(k);
            for run in 0..self.runs {
                self.context.halt().inspect(|why| tally.cut(*why));
                if tally.is_over() {
                    return Ok(());
                }
                let seed = derive_seed(request.seed, &[graph.n() as u64, *number, k.into(), run]);
                let (clean, daemon) = self.choose(run, turn, &daemons);
                let rng = &mut seeded(seed);
                let watch_space =
                    cheap == 0 || rng.random_ratio(1, 512) || (run == 1 && self.runs > 32);
                let false_ids = if clean { 0 } else { rng.random_range(0..=MAX_FALSE_IDS) };
                let network =
                    &graphs::with_false_ids(graph, false_ids.max(watch_space.into()), rng);
                let mut start =
                    if clean { algorithm.clean(network) } else { draw(rules, network, rng) };
                if watch_space {
                    spare_last_false_id(network, &mut start);
                }
                let properties = if watch_space { &properties } else { &properties[..cheap] };
                let simulation = Simulation { algorithm: &algorithm, network, daemon, max_rounds };
                let sample = simulation.sample(&start, daemon.scheduler(seed), properties);
                tally.sampled(&simulation, properties, &sample, seed);
            }
        }
        Ok(())
    }

    /// Whether this run starts clean, and its daemon. `turn` rotates them from one k to the next.
    fn choose(&self, run: u64, turn: u64, daemons: &[Daemon]) -> (bool, Daemon) {
        let (clean, daemon) = match self.runs {
            1 => (turn.is_multiple_of(2), turn / 2),
            runs => (run < (runs / 2).min(4), turn + run),
        };
        (clean, daemons[daemon as usize % daemons.len()])
    }
}
