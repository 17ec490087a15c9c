//! `worst`

use std::path::PathBuf;

use kgroup_core::{Counts, Daemon, graphs::with_false_ids, seeded};
use serde_json::json;

use super::{choice::Chosen, input::Input, options::Campaign};
use crate::engine::worst::{Effort, Found, MAX_PROCESSES, MAX_STEPS, Measure, Search, Tried};
use crate::output::{self, count, replay_command};
use crate::{Exit, Result, bail, engine::Start, family::value_name, limits::report_nothing};

#[derive(clap::Args)]
pub(super) struct Args {
    /// Measure from the premise of this claim to its goal [default: from any start to the first claim's goal]
    #[arg(long, value_name = "NAME")]
    claim: Option<String>,
    /// What to make as large as possible
    #[arg(long, default_value = "steps")]
    measure: Measure,
    /// synchronous, central, locally-central or distributed [default: the algorithm's, or distributed]
    #[arg(long)]
    daemon: Option<Daemon>,
    /// With clean, search over schedules only
    #[arg(long, default_value = "random")]
    start: Start,
    /// Guided runs to make [default: up to 100,000, fewer the longer they are]
    #[arg(long)]
    runs: Option<u64>,
    /// Stop if one run has not ended after this many steps
    #[arg(long, value_name = "STEPS", default_value_t = MAX_STEPS)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=MAX_STEPS))]
    max_steps: u64,
    /// The folder for the longest run
    #[arg(long, value_name = "DIR", default_value = "worst-runs")]
    out: PathBuf,
    #[command(flatten)]
    campaign: Campaign,
    #[command(flatten)]
    input: Input,
}

pub(super) fn run(args: Args, chosen: &Chosen) -> Result<Exit> {
    let Args { measure, start, runs, max_steps, .. } = args;
    let seed = args.campaign.seed;
    let topology = args.input.topology(seed)?;
    let (n, protocol) = (topology.network.n(), chosen.protocol);
    if n > MAX_PROCESSES {
        bail!("worst takes networks of up to {MAX_PROCESSES} processes, not {n}");
    }
    output::check_folder(&args.out)?;
    let false_ids = if start == Start::Random { protocol.false_ids } else { 0 };
    let network = &with_false_ids(&topology.network, false_ids, &mut seeded(seed));
    let (spec, usual) = (chosen.on(network), protocol.daemon.unwrap_or(Daemon::Distributed));
    let (daemon, limits) = (args.daemon.unwrap_or(usual), &args.campaign.begin()?);
    let (claim, effort) = (args.claim.as_deref(), Effort::Guided(runs));
    let search = Search { network, claim, daemon, measure, start, seed, effort, max_steps, limits };
    let piece = protocol.build(&spec, network)?.piece(claim.unwrap_or_default());
    let Some(mut found) = piece.tools()?.worst(search)? else {
        if let Some(cut) = limits.halt() {
            output::print(report_nothing(cut, args.campaign.json))?;
            return Ok(Exit::Incomplete);
        }
        bail!("no run came to meet the premise of {}", claim.unwrap_or("the claim"));
    };
    found.case.algorithm = spec.clone();

    let length = format!("{} {}", count(measure.of(found.counts)), value_name(&measure));
    found.case.note = Some(format!("a lower bound on the worst case: {length}"));
    found.case.names = (args.input.path().is_some() || false_ids > 0).then_some(topology.names);
    let path = protocol.save(&found.case, &args.out);
    let (exit, result) = verdict(&found);
    let Counts { steps, moves, rounds } = found.counts;
    let Tried { baseline, random_runs, stalled, guided_runs, .. } = found.tried;
    if args.campaign.json {
        output::print_json(&json!({
            "format": "kgroup-worst",
            "version": 1,
            "verdict": exit.verdict(),
            "result": result,
            "algorithm": spec,
            "nodes": n,
            "daemon": daemon,
            "seed": seed,
            "measure": value_name(&measure),
            "lower_bound": measure.of(found.counts),
            "steps": steps,
            "rounds": rounds,
            "moves": moves,
            "round_limit": found.bound.map(|(claim, rounds)| json!({ "claim": claim, "rounds": rounds })),
            "baseline": baseline,
            "random_runs": random_runs,
            "adversary": stalled.map(|(length, line)| json!({ "length": length, "put_off": line })),
            "claim": claim,
            "guided_runs": guided_runs,
            "file": path,
        }))?;
    } else {
        let [rounds, moves, baseline, random, guided] =
            [rounds, moves, baseline, random_runs, guided_runs].map(count);
        let adversary = match stalled.map(|(length, line)| (count(length), line)) {
            Some((length, Some(line))) => format!("{length}, by putting off {line}"),
            Some((length, None)) => {
                format!("{length}, by moving each process at most once a round")
            }
            None => "none was run".into(),
        };
        let bound = found.bound.map_or(String::new(), |(claim, rounds)| {
            format!("allowed      {} rounds, by {claim}\n", count(rounds))
        });
        output::print(format!(
            "run          {}\n\
             lower bound  {length} ({rounds} rounds, {moves} moves), after {guided} guided runs\n\
             {bound}\
             baseline     {baseline}, the best of {random} random runs\n\
             adversary    {adversary}\n\
             result       {result}\n\
             to replay    {}\n",
            found.case.summary(),
            replay_command(&chosen.registry.command, path.as_deref())
        ))?;
    }
    Ok(exit)
}

fn verdict(found: &Found) -> (Exit, String) {
    if let Some(violation) = &found.violation {
        (Exit::Violated, format!("VIOLATED: {}: {violation}", found.case.claim()))
    } else if !found.ended {
        let advice = "it may never end, which a search without a subcommand can look into";
        (Exit::Incomplete, format!("INCOMPLETE: a run had not ended at --max-steps; {advice}"))
    } else if let Some(cut) = found.tried.cut {
        (Exit::Incomplete, format!("INCOMPLETE: the search stopped when {cut}"))
    } else {
        (Exit::Held, "the search is not exhaustive, so the worst case may be longer".into())
    }
}
