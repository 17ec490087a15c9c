//! Whole Init and whole Merge from sampled starts, against their bounds on rounds.

use kgroup_model::{
    Network, Rng, derive_seed,
    grouping::{Dense, Grouping, State, Storage, Variable},
    seeded,
};
use kgroup_properties::{
    Subject,
    catalog::Name,
    graphs,
    grouping::{
        Outline, bounds,
        layers::{self, INIT, MERGE, settle},
        meaning, random_value,
    },
};
use rand::Rng as _;

use crate::{
    params::Params,
    plan::{Coverage, Job, Request, Scope, Tally},
    simulate::Simulation,
};

const MAX_FALSE_IDS: usize = 3;
const RUNS_PER_UNIT: u64 = 500;
/// Judging what each layer means costs several times the run itself.
const MEANINGS_EVERY: u64 = 4;

/// The most processes that leave room for the false identifiers.
pub(super) const MAX_N: usize = Dense::MAX_UNIVERSE as usize - MAX_FALSE_IDS;

pub(super) fn jobs(request: &Request, n: usize) -> [Job; 2] {
    let init = ("init", INIT, "random values");
    let merge = ("merge", MERGE, "random outputs, after Init and some iterations");
    [init, merge].map(|(name, actions, starts)| {
        let (graphs, always) =
            (request.graphs(n), [layers::lemma(&actions), Name::UniqueResult.text()]);
        let meanings =
            if actions == INIT { meaning::of_init_names() } else { meaning::of_merge_names() };
        let claims = [&always[..], &meanings].concat();
        let scope = Scope {
            part: format!("layers/{name}"),
            n,
            method: "simulation".into(),
            graphs: Coverage::sampled(match (&request.given, request.k()) {
                (None, None) => "graphs and k at random",
                (None, Some(_)) => "graphs at random",
                (Some(_), None) => "the given graphs, and k at random",
                (Some(_), Some(_)) => "the given graphs",
            }),
            starts: Coverage::sampled(starts),
            schedules: Coverage::sampled("a daemon at random"),
            bounds: format!("the tree is built; up to {MAX_FALSE_IDS} false identifiers"),
            claims: claims.iter().map(|&claim| claim.into()).collect(),
        };
        let units = if request.deep { 100 } else { 4 };
        Job::new(scope, units, units as f64 * 0.002 * (n * n) as f64, move |unit, context| {
            let (request, mut tally) = (context.request, Tally::default());
            for run in 0..RUNS_PER_UNIT {
                let seed = derive_seed(request.seed, &[n as u64, actions.start as u64, unit, run]);
                let rng = &mut seeded(seed);
                let draw = |_| graphs.get(rng.random_range(0..graphs.numbers()));
                let network = (0..).find_map(draw).expect("some graph is connected");
                let false_ids = rng.random_range(0..=MAX_FALSE_IDS);
                let network = &graphs::with_false_ids(&network, false_ids, rng);
                let rules = request.rules(rng.random_range(request.ks(n)));
                let algorithm = &rules.only(actions.clone());
                let (start, bound) = match actions {
                    INIT => {
                        (algorithm.random(network, rng), bounds::init_rounds(network, rules.k()))
                    }
                    _ => (mid_run(rules, network, rng), bounds::merge_rounds(rules.k())),
                };
                let daemons = request.daemons();
                let daemon = daemons[rng.random_range(0..daemons.len())];
                let mut properties = request.wanted(algorithm.properties());
                let has_meanings = run % MEANINGS_EVERY == 0 || !request.claims.is_empty();
                let due = if has_meanings { &claims[..] } else { &always };
                properties.retain(|property| due.contains(&property.name()));
                let simulation = Simulation { algorithm, network, daemon, max_rounds: bound + 1 };
                let sample = simulation.sample(&start, daemon.scheduler(seed), &properties);
                tally.sampled(&simulation, &properties, &sample, seed);
                context.halt().inspect(|&why| tally.cut(why));
                if tally.is_over() {
                    break;
                }
            }
            Ok(tally)
        })
    })
}

/// The inputs after Init and a few iterations, with every output of Merge drawn at random.
fn mid_run(rules: Grouping, network: &Network, rng: &mut Rng) -> Vec<State> {
    let mut states = Outline::initialized(rules, network).unwrap_or_else(|| rules.clean(network));
    while rng.random() && settle(rules, MERGE, network, &mut states) {
        states = rules.algorithm().copied(network, &states);
    }
    for State { vars, .. } in &mut states {
        let domain: Vec<_> = vars.domain().collect();
        for x in Variable::all().filter(|x| x.is_output()) {
            let mut draw = || random_value(rules, network, x, rng);
            match x.is_array() {
                true => domain.iter().for_each(|&u| vars.set(x, u, draw())),
                false => vars.set_scalar(x, draw()),
            }
        }
    }
    states
}
