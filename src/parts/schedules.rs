//! The whole algorithm under every schedule, from the clean start or from a corrupted end.

use std::collections::HashSet;

use kgroup_model::{
    Algorithm, Daemon, Execution, Network, Starts,
    grouping::{Dense, GROUP, Grouping, State, Storage},
};
use kgroup_properties::grouping::{self, bounds, labels};
use kgroup_search::Options;

use super::rows;
use crate::{
    error::Result,
    params::Params,
    plan::{Context, Coverage, Job, Request, Scope, Tally},
    sampling::{AT_THE_END, OF_THEOREM_2, named},
};

pub(super) fn clean(request: &Request) -> Vec<Job> {
    const MOST: usize = Dense::MAX_UNIVERSE as usize;
    // One chosen network gets the deep size, and up to 16 if the part is asked for by name.
    let (default, deep) = match request.networks.len() {
        1.. if !request.parts.is_empty() => (MOST, MOST),
        1 => (4, 4),
        _ => (3, 4),
    };
    let job = |n: usize| {
        // At n = 4 one graph has over a million configurations for k = 1, and many times that beyond.
        let only_k_one = n >= 4 && request.k().is_none() && request.parts.is_empty();
        let (ks, bounds) = if only_k_one { (1..=1, "k = 1 only") } else { (request.ks(n), "") };
        let scope = rows::searched(request, "clean-schedules", n, AT_THE_END);
        let scope = Scope { bounds: bounds.into(), ..scope };
        let (graphs, seconds) = (request.graphs(n), 50f64.powi(n as i32 - 3) * 0.1);
        rows::each_graph(scope, graphs, ks.collect(), seconds, |network, &k, context, tally| {
            let rules = context.request.rules(k);
            let start = Starts::List(vec![rules.clean(&network)]);
            search(rules, &network, &start, AT_THE_END, context, tally)
        })
    };
    request.sizes(default, deep).into_iter().map(job).collect()
}

pub(super) fn corruptions(request: &Request) -> Vec<Job> {
    let job = |n| {
        let scope = Scope {
            starts: Coverage::all("every one-variable corruption of the end of a clean run"),
            bounds: "one false identifier, in each position; levels and depths start at n or less"
                .into(),
            ..rows::searched(request, "corruptions", n, &OF_THEOREM_2)
        };
        let (graphs, ks) = (request.graphs(n), request.ks(n).collect());
        rows::each_graph(scope, graphs, ks, 0.5, |graph, &k, context, tally| {
            (0..=graph.n() as u32).try_for_each(|false_id| {
                let network = &rows::with_false_id(graph.clone(), false_id)?;
                let rules = context.request.rules(k);
                let starts = corrupted_ends(rules, network);
                search(rules, network, &starts, &OF_THEOREM_2, context, tally)
            })
        })
    };
    request.sizes(2, 2).into_iter().map(job).collect()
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
    let properties = context.request.wanted(named(&algorithm, claims));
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
