//! The whole algorithm under every schedule, from the clean start or from a corrupted end.

use std::collections::HashSet;

use kgroup_model::{
    Algorithm, Daemon, Execution, Network, Starts,
    grouping::{Dense, GROUP, Grouping, State, Storage},
};
use kgroup_properties::{
    Subject,
    catalog::{Name, texts},
    grouping::{self, bounds, labels},
};
use kgroup_search::Options;

use crate::{
    error::Result,
    params::Params,
    plan::{Context, Coverage, Job, Request, Scope, Tally},
};

const AT_THE_END: [&str; 4] =
    texts([Name::Silence, Name::Legitimacy, Name::GroupCount, Name::RoundBound]);

pub(super) fn clean(request: &Request) -> Vec<Job> {
    // One chosen network gets the deep size, and up to 16 if the part is asked for by name.
    let sizes = match request.networks.len() {
        0 => request.sizes(3, 4),
        _ if !request.parts.is_empty() => {
            request.sizes(Dense::MAX_UNIVERSE as usize, Dense::MAX_UNIVERSE as usize)
        }
        1 => request.sizes(4, 4),
        _ => request.sizes(3, 4),
    };
    let work = |rules: Grouping, network: &Network, context: &Context, tally: &mut Tally| {
        let start = Starts::List(vec![rules.clean(network)]);
        search(rules, network, &start, &AT_THE_END, context, tally)
    };
    let job = |n| {
        // At n = 4 one graph has over a million configurations for k = 1, and many times that beyond.
        let only_k_one = n >= 4 && request.k().is_none() && request.parts.is_empty();
        let request = &mut request.clone();
        request.params.extend(only_k_one.then(|| (crate::params::K.into(), 1.into())));
        let scope = Scope {
            starts: Coverage::only("the clean start"),
            bounds: if only_k_one { "k = 1 only".into() } else { String::new() },
            ..scope(request, "clean-schedules", n, &AT_THE_END)
        };
        job(request, scope, 50f64.powi(n as i32 - 3) * 0.1, work)
    };
    sizes.into_iter().map(job).collect()
}

pub(super) fn corruptions(request: &Request) -> Vec<Job> {
    let claims: Vec<_> = AT_THE_END.into_iter().chain([Name::Space.text()]).collect();
    let describe = |n| Scope {
        starts: Coverage::all("every one-variable corruption of the end of a clean run"),
        bounds: "one false identifier, in each position; levels and depths start at n or less"
            .into(),
        ..scope(request, "corruptions", n, &claims)
    };
    let job = |n| {
        let claims = claims.clone();
        job(request, describe(n), 0.5, move |rules, network, context, tally| {
            (0..=network.n() as u32).try_for_each(|false_id| {
                let ids = (0..=network.n() as u32).filter(|&id| id != false_id).collect();
                let network = &network.clone().with_ids(ids, network.n() as u32 + 1)?;
                search(rules, network, &corrupted_ends(rules, network), &claims, context, tally)
            })
        })
    };
    request.sizes(2, 2).into_iter().map(job).collect()
}

fn scope(request: &Request, part: &str, n: usize, claims: &[&str]) -> Scope {
    Scope {
        part: part.into(),
        n,
        method: "state search".into(),
        graphs: request.graphs(n).coverage(),
        starts: Coverage::all(""),
        schedules: request.every_schedule(),
        bounds: String::new(),
        claims: claims.iter().map(|&claim| claim.into()).collect(),
    }
}

/// One unit for each graph and k.
fn job(
    request: &Request,
    scope: Scope,
    seconds_each: f64,
    work: impl Fn(Grouping, &Network, &Context, &mut Tally) -> Result<()> + Send + Sync + 'static,
) -> Job {
    let (graphs, ks) = (request.graphs(scope.n), Vec::from_iter(request.ks(scope.n)));
    let units = graphs.numbers() * ks.len() as u64;
    Job::new(scope, units, units as f64 * seconds_each, move |unit, context| {
        let mut tally = Tally::default();
        let (number, nth_k) = (unit / ks.len() as u64, unit as usize % ks.len());
        if let Some(network) = graphs.get(number) {
            work(context.request.rules(ks[nth_k]), &network, context, &mut tally)?;
            tally.graphs = u64::from(nth_k == 0 && tally.cut.is_none());
        }
        Ok(tally)
    })
}

fn corrupted_ends(rules: Grouping, network: &Network) -> Starts<State> {
    let mut run = Execution::new(rules.algorithm().incremental(), network, rules.clean(network));
    let budget = bounds::rounds(network.n(), network.diameter(), rules.k());
    if !run.finish(&mut Daemon::Synchronous.scheduler(0), budget) {
        // There is no end to corrupt, and the search will say why.
        return Starts::List(vec![rules.clean(network)]);
    }
    let end = run.states();
    let corrupt = |p: usize| {
        let states = grouping::corruptions(rules, network, p, &end[p]).into_iter();
        states.map(move |state| [&end[..p], &[state], &end[p + 1..]].concat())
    };
    Starts::List((0..network.n()).flat_map(corrupt).collect())
}

fn search(
    rules: Grouping,
    network: &Network,
    starts: &Starts<State>,
    claims: &[&str],
    context: &Context,
    tally: &mut Tally,
) -> Result<()> {
    let algorithm = rules.algorithm();
    let mut properties = context.request.wanted(algorithm.properties());
    properties.retain(|property| claims.contains(&property.name()));
    let timed = properties.iter().any(|property| property.must_reach());
    let options = Options { keep_goals: 64, rounds: timed, ..context.search_options() };
    let outcome = tally.search(&algorithm, network, starts, &properties, &options, context)?;
    if let Some((finding, _)) =
        outcome.findings.iter().zip(&properties).find(|(_, p)| p.goal_is_terminal())
    {
        if timed {
            tally.worst_case(finding);
        }
        if let Some(ends) = &finding.goal_configurations {
            let partitions: HashSet<_> = ends.iter().map(|end| labels(end, GROUP)).collect();
            tally.max("distinct final partitions", partitions.len() as u64);
        }
    }
    Ok(())
}
