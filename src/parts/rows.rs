//! What the rows of a search share: their description, and how they are cut into units.

use kgroup_harness::{
    Result,
    plan::{Context, Coverage, Findings, Graphs, Job, Request, Scope, Tally},
};
use kgroup_model::{Network, derive_seed};

use crate::sampling::Trial;

/// A state search of every graph, for the caller to say more of.
pub(super) fn searched(request: &Request, part: &str, n: usize, claims: &[&str]) -> Scope {
    Scope {
        part: part.into(),
        n,
        method: "state search".into(),
        graphs: request.graphs(n).coverage(),
        starts: Coverage::only("the clean start"),
        schedules: request.every_schedule(),
        bounds: String::new(),
        claims: claims.iter().map(|&claim| claim.into()).collect(),
    }
}

/// Likewise for runs under random schedules.
pub(super) fn simulated(request: &Request, part: &str, n: usize, claims: &[&str]) -> Scope {
    let (method, schedules) = ("simulation".into(), request.sampled_schedules());
    Scope { method, schedules, ..searched(request, part, n, claims) }
}

/// The graph with one false identifier, and the others in their order around it.
pub(super) fn with_false_id(graph: Network, false_id: u32) -> Result<Network> {
    let universe = graph.n() as u32 + 1;
    Ok(graph.with_ids((0..universe).filter(|&id| id != false_id).collect(), universe)?)
}

/// One unit for each graph and each of the `variants`, such as the values of k.
pub(super) fn each_graph<V: Send + Sync + 'static>(
    scope: Scope,
    graphs: Graphs,
    variants: Vec<V>,
    seconds_each: f64,
    work: impl Fn(Network, &V, &Context, &mut Tally) -> Result<()> + Send + Sync + 'static,
) -> Job {
    let units = graphs.numbers() * variants.len() as u64;
    Job::new(scope, units, units as f64 * seconds_each, move |unit, context| {
        let (mut tally, nth) = (Tally::default(), unit as usize % variants.len());
        if let Some(network) = graphs.get(unit / variants.len() as u64) {
            work(network, &variants[nth], context, &mut tally)?;
            tally.graphs = u64::from(nth == 0 && !tally.is_over());
        }
        Ok(tally)
    })
}

/// One unit of sampled runs. Each of the `cases` has a turn, and the numbers that give its seed.
pub(super) fn sample<C>(
    context: &Context,
    cases: impl Iterator<Item = (u64, Vec<u64>, C)>,
    run: impl Fn(&mut Trial, C) -> Result<()>,
) -> Result<Tally> {
    let Context { request, limits, .. } = context;
    let findings = Findings::gather(limits, cases, |(turn, numbers, case), findings| {
        let seed = derive_seed(request.seed, &numbers);
        let trial = &mut Trial::new(request, limits, findings, (turn, seed));
        trial.use_daemon(turn);
        run(trial, case)
    });
    Ok(findings?.tally)
}

/// Some sampled runs on each graph of one size.
pub(super) struct Samples {
    pub(super) scope: Scope,
    /// Each gets runs of its own. A row that takes no k, or draws it, has only `None`.
    pub(super) ks: Vec<Option<u32>>,
    pub(super) runs: u64,
    /// The graphs in one unit. Where that is one, each k is a unit of its own.
    pub(super) chunk: u64,
    pub(super) seconds_each: f64,
}

impl Samples {
    /// `run` is given the graph's number, the graph and k.
    pub(super) fn job(
        self,
        graphs: Graphs,
        run: impl Fn(&mut Trial, (u64, &Network, Option<u32>)) -> Result<()> + Send + Sync + 'static,
    ) -> Job {
        let Self { scope, ks, runs, chunk, seconds_each } = self;
        let (n, ks_each) = (scope.n as u64, if chunk == 1 { 1 } else { ks.len() });
        let k_units = (ks.len() / ks_each) as u64;
        let seconds = (graphs.numbers() * ks.len() as u64 * runs) as f64 * seconds_each;
        Job::new(scope, graphs.units(chunk) * k_units, seconds, move |unit, context| {
            let own = Vec::from_iter(graphs.unit(unit / k_units, chunk));
            let first = (unit % k_units) as usize;
            let pairs =
                ks[first..][..ks_each].iter().flat_map(|&k| own.iter().map(move |g| (k, g)));
            let cases = pairs.flat_map(|(k, (number, graph))| {
                let numbers =
                    move |run| [n, *number].into_iter().chain(k.map(u64::from)).chain([run]);
                (0..runs).map(move |run| (run, numbers(run).collect(), (*number, graph, k)))
            });
            let mut tally = sample(context, cases, &run)?;
            if first + ks_each == ks.len() && !tally.is_over() {
                tally.graphs = own.len() as u64;
            }
            Ok(tally)
        })
    }
}
