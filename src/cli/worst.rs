//! `explore worst`

use std::path::PathBuf;

use kgroup_model::{Daemon, Network, grouping::Switches, seeded};
use kgroup_properties::{
    Spec,
    classics::{HSU_HUANG, K_STATE, THREE_STATE, UNISON},
    graphs::with_false_ids,
    grouping::WHOLE,
    waves::COUNTING,
};
use serde_json::json;

use super::{campaign::Campaign, input::Input};
use crate::{
    defaults,
    errata::require_effect,
    error::{Error, Exit, Result, bail},
    family::value_name,
    output::{self, count, shell_word},
    run::{Start, check_destinations},
    worst::{Effort, Found, MAX_PROCESSES, MAX_STEPS, Measure, Search},
};

const FALSE_IDS: usize = 2;

#[derive(clap::Args)]
pub(super) struct Args {
    /// k-grouping, waves (the toy loop), dijkstra-k-state, dijkstra-3-state, hsu-huang or unison
    #[arg(long, value_name = "NAME", default_value = WHOLE, hide_possible_values = true)]
    #[arg(value_parser = [WHOLE, COUNTING, K_STATE, THREE_STATE, HSU_HUANG, UNISON])]
    algorithm: String,
    /// The diameter bound of k-grouping
    #[arg(long)]
    k: Option<u32>,
    /// K of dijkstra-k-state, the period of unison, or 1 + the moves of the toy [default: n, 2D - 1, 2]
    #[arg(long, value_name = "M")]
    modulus: Option<u32>,
    /// Undo these repairs to the paper; `explore errata` lists them
    #[arg(long, value_name = "NAME,...|all")]
    as_printed: Vec<Switches>,
    /// Measure from the premise of this claim to its goal, as in lemma-7 [default: whole runs]
    #[arg(long, value_name = "NAME")]
    claim: Option<String>,
    /// What to make as large as possible
    #[arg(long, default_value = "steps")]
    measure: Measure,
    /// synchronous, central, locally-central or distributed [default: distributed; for unison,
    /// synchronous]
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

pub(super) fn run(args: Args) -> Result<Exit> {
    let Args { measure, start, runs, max_steps, .. } = args;
    let seed = args.campaign.seed;
    let topology = args.input.topology(seed)?;
    let (n, spec) = (topology.network.n(), args.spec(&topology.network)?);
    check_destinations(&[&args.out.join("run.json")], None)?;
    let false_ids = if spec.name == WHOLE && start == Start::Random { FALSE_IDS } else { 0 };
    let network = &with_false_ids(&topology.network, false_ids, &mut seeded(seed));
    let usual = defaults::daemon(&spec.name);
    let (daemon, limits) = (args.daemon.unwrap_or(usual), &args.campaign.begin(None)?);
    let (claim, effort) = (args.claim.as_deref(), Effort::Guided(runs));
    let search = Search { network, claim, daemon, measure, start, seed, effort, max_steps, limits };
    let mut found = spec.visit(network, search).map_err(Error::new)??;

    let length = format!("{} {}", count(measure.of(found.counts)), value_name(&measure));
    found.case.note = Some(format!("a lower bound on the worst case: {length}"));
    found.case.names = (args.input.file.is_some() || false_ids > 0).then_some(topology.names);
    let path = found.case.save(&args.out)?;
    let (exit, result) = verdict(&found);
    if args.campaign.json {
        output::print_json(&json!({
            "verdict": exit.verdict(),
            "result": result,
            "algorithm": spec,
            "nodes": n,
            "daemon": daemon,
            "seed": seed,
            "measure": value_name(&measure),
            "lower_bound": measure.of(found.counts),
            "steps": found.counts.steps,
            "rounds": found.counts.rounds,
            "moves": found.counts.moves,
            "baseline": found.baseline,
            "random_runs": found.random_runs,
            "adversary": found.stalled.as_ref().map(|(length, line)| json!({ "length": length, "put_off": line })),
            "claim": claim,
            "guided_runs": found.guided_runs,
            "file": path.to_string_lossy(),
        }))?;
    } else {
        let [rounds, moves, baseline, random, guided] = [
            found.counts.rounds,
            found.counts.moves,
            found.baseline,
            found.random_runs,
            found.guided_runs,
        ]
        .map(count);
        let adversary = match &found.stalled {
            Some((length, Some(line))) => format!("{}, by putting off {line}", count(*length)),
            Some((length, None)) => {
                format!("{}, by moving only whom the round waits for", count(*length))
            }
            None => "none was run".into(),
        };
        output::print(format!(
            "run          {}\n\
             lower bound  {length} ({rounds} rounds, {moves} moves), after {guided} guided runs\n\
             baseline     {baseline}, the best of {random} random runs\n\
             adversary    {adversary}\n\
             result       {result}\n\
             to replay    explore replay {}\n",
            found.case.summary(),
            shell_word(&path)
        ))?;
    }
    Ok(exit)
}

fn verdict(found: &Found) -> (Exit, String) {
    if let Some(violation) = &found.violation {
        (Exit::Violated, format!("VIOLATED: {}: {violation}", found.case.claim()))
    } else if !found.ended {
        let advice = "it may never end, which `explore` without a subcommand can look into";
        (Exit::Incomplete, format!("INCOMPLETE: a run had not ended at --max-steps; {advice}"))
    } else if let Some(cut) = found.cut {
        (Exit::Incomplete, format!("INCOMPLETE: the search stopped when {cut}"))
    } else {
        (Exit::Held, "the search is not exhaustive, so the worst case may be longer".into())
    }
}

impl Args {
    fn spec(&self, network: &Network) -> Result<Spec> {
        let (name, n) = (self.algorithm.as_str(), network.n());
        if n > MAX_PROCESSES {
            bail!(
                "worst takes networks of up to {MAX_PROCESSES} processes, not {n}; use `explore run`"
            );
        }
        let usual_modulus = defaults::modulus(name, network);
        let misplaced = [
            (self.k.is_some() && name != WHOLE).then_some("--k"),
            (!self.as_printed.is_empty() && ![WHOLE, COUNTING].contains(&name))
                .then_some("--as-printed"),
            (self.modulus.is_some() && usual_modulus.is_none()).then_some("--modulus"),
        ];
        if let Some(option) = misplaced.into_iter().flatten().next() {
            bail!("{option} does not apply to --algorithm {name}");
        } else if name == WHOLE && self.k.is_none() {
            bail!("k-grouping needs a diameter bound; give one with --k");
        }
        let mut spec = Spec::new(name);
        (spec.k, spec.modulus) = (self.k, self.modulus.or(usual_modulus));
        spec.as_printed = super::switches(&self.as_printed);
        let judged = if name == COUNTING { "theorem-1" } else { "silence" };
        require_effect(spec.as_printed, |_| vec![judged])?;
        Ok(spec)
    }
}
