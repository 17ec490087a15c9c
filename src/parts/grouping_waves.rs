//! The lemmas about the waves on k-grouping itself, from sampled starts under sampled schedules.

use kgroup_model::{
    Network, Rng,
    composition::Mode,
    derive_seed,
    grouping::{Grouping, State},
    seeded,
};
use kgroup_properties::{
    Subject,
    catalog::{Name, texts},
    graphs,
};
use rand::{Rng as _, seq::IndexedRandom};

use crate::{
    params::Params,
    plan::{Coverage, Engine, Job, Request, Scope, Tally},
    simulate::Simulation,
};

/// Those whose bounds leave out the time of Init and Merge.
const CLAIMS: [&str; 8] = texts([
    Name::Lemma1,
    Name::Lemma2,
    Name::Lemma3,
    Name::Lemma5,
    Name::Lemma6,
    Name::Lemma7,
    Name::Lemma8,
    Name::Lemma9,
]);
/// With this k a false distance keeps Init busy for far longer than a wave may take.
const BUSY_K: u32 = 32;
const FALSE_IDS: usize = 2;
/// Longer than Init and the waves before Lemma 8's goal take.
const MAX_ROUNDS: u64 = 10_000;

pub(super) fn jobs(request: &Request) -> Vec<Job> {
    let sizes = if request.engine == Engine::Native { request.sizes(4, 5) } else { Vec::new() };
    sizes.into_iter().map(|n| job(request, n)).collect()
}

fn job(request: &Request, n: usize) -> Job {
    let graphs = request.graphs(n);
    let runs = ((if request.deep { 40_000 } else { 2_000 }) / graphs.numbers()).max(8);
    let claims: Vec<_> = CLAIMS.into_iter().filter(|claim| request.wants(claim)).collect();
    let scope = Scope {
        part: "waves/k-grouping".into(),
        n,
        method: "simulation".into(),
        graphs: graphs.coverage(),
        starts: Coverage::sampled("random ones on the finished tree"),
        schedules: request.sampled_schedules(),
        bounds: format!("k is 1, 2 or {BUSY_K}; {FALSE_IDS} false identifiers"),
        claims: claims.iter().map(|&claim| claim.into()).collect(),
    };
    let (chunk, seconds) = ((500 / runs).max(1), (graphs.numbers() * runs) as f64 * 1e-4);
    Job::new(scope, graphs.units(chunk), seconds, move |unit, context| {
        let (mut tally, request) = (Tally::default(), context.request);
        let daemons = request.daemons();
        let subjects = [1, 2, BUSY_K].map(|k| {
            let algorithm = request.rules(k).algorithm();
            let properties = Vec::from_iter(claims.iter().filter_map(|c| algorithm.property(c)));
            (request.rules(k), algorithm, properties)
        });
        for (number, graph) in graphs.unit(unit, chunk) {
            for (run, &daemon) in (0..runs).zip(daemons.iter().cycle()) {
                context.halt().inspect(|&why| tally.cut(why));
                if tally.is_over() {
                    return Ok(tally);
                }
                let seed = derive_seed(request.seed, &[n as u64, number, run]);
                let rng = &mut seeded(seed);
                let (rules, algorithm, properties) = subjects.choose(rng).expect("not empty");
                let network = &graphs::with_false_ids(&graph, FALSE_IDS, rng);
                let simulation = Simulation { algorithm, network, daemon, max_rounds: MAX_ROUNDS };
                let start = start(*rules, network, rng);
                let sample = simulation.sample(&start, daemon.scheduler(seed), properties);
                tally.sampled(&simulation, properties, &sample, seed);
            }
            tally.graphs += 1;
        }
        Ok(tally)
    })
}

/// Random colours and modes soon send the root to 0, so half the starts have one of each.
fn start(rules: Grouping, network: &Network, rng: &mut Rng) -> Vec<State> {
    let mut start = rules.algorithm().random(network, rng);
    let paint: Option<(u8, Mode)> = rng.random::<bool>().then(|| (start[0].colour, start[0].mode));
    for (state, clean) in start.iter_mut().zip(rules.clean(network)) {
        state.tree = clean.tree;
        (state.colour, state.mode) = paint.unwrap_or((state.colour, state.mode));
    }
    start
}
