//! The spanning tree: each layer from every configuration, and both together.

use kgroup_model::{derive_seed, seeded, tree::SpanningTree};
use kgroup_properties::{Subject, graphs, tree};

use crate::{
    plan::{Coverage, Engine, Job, Request, Scope, Tally},
    simulate::Simulation,
};

/// The highest level that the election starts with: the greatest that three processes need.
const LEVELS: u32 = 2;
const MAX_FALSE_IDS: u64 = 3;

pub(super) fn jobs(request: &Request) -> Vec<Job> {
    let layers = [
        (SpanningTree::Election, request.sizes(3, 3)),
        (SpanningTree::Depth, request.sizes(3, 4)),
        (SpanningTree::Whole, request.sizes(2, 2)),
    ];
    let searches = (layers.into_iter())
        .flat_map(|(layer, sizes)| sizes.into_iter().map(move |n| search(request, layer, n)));
    searches.chain(samples(request, "tree/sampled", SpanningTree::Whole, tree::CLAIM)).collect()
}

/// One unit for each graph and each place of the false identifier.
fn search(request: &Request, layer: SpanningTree, n: usize) -> Job {
    let with_false_id = "one false identifier, in each position";
    let (part, highest, places, bounds) = match layer {
        SpanningTree::Election => (
            "election",
            LEVELS,
            n + 1,
            format!("{with_false_id}; levels start at {LEVELS} or less"),
        ),
        SpanningTree::Depth => {
            ("depth", n as u32, 1, "any finished election; depths start at n or less".into())
        }
        SpanningTree::Whole => {
            let bounds = format!("{with_false_id}; levels and depths start at {LEVELS} or less");
            ("both", LEVELS, n + 1, bounds)
        }
    };
    let graphs = request.graphs(n);
    let scope = Scope {
        part: format!("tree/{part}"),
        n,
        method: "state search".into(),
        graphs: graphs.coverage(),
        starts: Coverage::all("every configuration"),
        schedules: request.every_schedule(),
        bounds,
        claims: vec![tree::CLAIM.into()],
    };
    let units = graphs.numbers() * places as u64;
    let seconds = if (layer, n) == (SpanningTree::Election, 3) { 0.1 } else { 0.01 };
    Job::new(scope, units, units as f64 * seconds, move |unit, context| {
        let mut tally = Tally::default();
        let Some(network) = graphs.get(unit / places as u64) else { return Ok(tally) };
        let (universe, false_id) = (n as u32 + 1, (unit % places as u64) as u32);
        let ids = (0..universe).filter(|&id| id != false_id).collect();
        let network = network.with_ids(ids, universe)?;
        for starts in tree::starts(layer, &network, highest) {
            let options = context.search_options();
            let outcome =
                tally.search(&layer, &network, &starts, &layer.properties(), &options, context)?;
            tally.worst_case(&outcome.findings[0]);
            if tally.is_over() {
                return Ok(tally);
            }
        }
        tally.graphs = u64::from(false_id == 0);
        Ok(tally)
    })
}

/// Runs from random starts, tree variables included, for a `claim` that bounds the rounds to the end.
pub(super) fn samples<A: Subject>(
    request: &Request,
    part: &str,
    algorithm: A,
    claim: &'static str,
) -> Vec<Job> {
    let job = |n: usize| {
        let (graphs, algorithm) = (request.graphs(n), algorithm.clone());
        let runs = ((if request.deep { 200_000 } else { 4_000 }) / graphs.numbers()).max(4);
        let scope = Scope {
            part: part.into(),
            n,
            method: "simulation".into(),
            graphs: graphs.coverage(),
            starts: Coverage::sampled("random ones, tree variables included"),
            schedules: request.sampled_schedules(),
            bounds: format!(
                "up to {MAX_FALSE_IDS} false identifiers; levels and depths start at n or less"
            ),
            claims: vec![claim.into()],
        };
        let (chunk, seconds) = ((2_000 / runs).max(1), (graphs.numbers() * runs) as f64 * 2e-5);
        Job::new(scope, graphs.units(chunk), seconds, move |unit, context| {
            let (mut tally, daemons) = (Tally::default(), context.request.daemons());
            let properties = Vec::from_iter(algorithm.property(claim));
            for (number, graph) in graphs.unit(unit, chunk) {
                let max_rounds = properties[0].round_limit(&graph).map_or(0, |limit| limit + 1);
                for (run, &daemon) in (0..runs).zip(daemons.iter().cycle()) {
                    context.halt().inspect(|&why| tally.cut(why));
                    if tally.is_over() {
                        return Ok(tally);
                    }
                    let seed = derive_seed(context.request.seed, &[n as u64, number, run]);
                    let (mut rng, false_ids) = (seeded(seed), seed % (MAX_FALSE_IDS + 1));
                    let network = &graphs::with_false_ids(&graph, false_ids as usize, &mut rng);
                    let start = algorithm.random(network, &mut rng);
                    let simulation =
                        Simulation { algorithm: &algorithm, network, daemon, max_rounds };
                    let sample = simulation.sample(&start, daemon.scheduler(seed), &properties);
                    tally.sampled(&simulation, &properties, &sample, seed);
                }
                tally.graphs += 1;
            }
            Ok(tally)
        })
    };
    let sizes = if request.engine == Engine::Native { request.sizes(5, 6) } else { Vec::new() };
    sizes.into_iter().map(job).collect()
}
