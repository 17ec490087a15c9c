//! `explore study`

use std::path::PathBuf;

use kgroup_harness::{
    cli::{Campaign, bytes},
    protocol::Registry,
};
use kgroup_model::grouping::Switches;
use serde_json::json;

use crate::{
    error::{Exit, Result},
    output::{self, check_destinations, count},
    study::{self, FIGURES, Growth, Plan},
};

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    plan: Plan,
    /// Instead, judge the bounds on rounds by their growth under adversaries as n doubles
    /// [default: paths of 16, 32 and 64]
    #[arg(long, conflicts_with_all = ["k", "daemon", "start", "ids", "samples", "out"])]
    growth: bool,
    /// With --growth, undo these repairs to the paper; `explore errata` lists them
    #[arg(long, value_name = "NAME,...|all", requires = "growth")]
    as_printed: Vec<Switches>,
    /// The folder for runs.csv and the plots
    #[arg(long, value_name = "DIR", default_value = "study")]
    out: PathBuf,
    /// Stop at this much memory: 500M, 4G [default: a safe share of the machine]
    #[arg(long, value_name = "M", value_parser = bytes)]
    memory_limit: Option<u64>,
    #[command(flatten)]
    campaign: Campaign,
}

pub(super) fn run(args: Args, registry: &Registry) -> Result<Exit> {
    if args.growth { growth(args, registry) } else { sample(args) }
}

fn growth(args: Args, registry: &Registry) -> Result<Exit> {
    let (printed, campaign) = (super::rule_switches(&args.as_printed)?, &args.campaign);
    let limits = campaign.begin(args.memory_limit)?;
    let growth = Growth::measure(registry, &args.plan, printed, campaign.seed, &limits)?;
    if campaign.json { output::print_json(&growth.to_json()) } else { output::print(&growth) }?;
    Ok(growth.exit())
}

fn sample(args: Args) -> Result<Exit> {
    let (table, seed) = (args.out.join("runs.csv"), args.campaign.seed);
    let plots: Vec<_> =
        FIGURES.iter().map(|f| args.out.join(f.name).with_extension("svg")).collect();
    let files: Vec<_> = [&table].into_iter().chain(&plots).map(PathBuf::as_path).collect();
    check_destinations(&files, None)?;
    let trials = args.plan.trials(seed)?;
    let rows = study::measure(&trials, &args.campaign.begin(args.memory_limit)?)?;

    // An earlier campaign's files are not given up for nothing.
    let files = if rows.is_empty() { &[][..] } else { &files };
    if !rows.is_empty() {
        output::write_atomically(&table, study::csv(&rows)?)?;
        for (figure, path) in FIGURES.iter().zip(&plots) {
            output::write_atomically(path, figure.svg(&rows))?;
        }
    }
    let failed: Vec<_> = rows.iter().filter(|row| row.exit() != Exit::Held).collect();
    let exit = if failed.iter().any(|row| row.exit() == Exit::Violated) {
        Exit::Violated
    } else if !failed.is_empty() || rows.len() < trials.len() {
        Exit::Incomplete
    } else {
        Exit::Held
    };
    let extremes =
        FIGURES.iter().filter_map(|figure| Some((figure, figure.greatest_ratio(&rows)?)));
    if args.campaign.json {
        let ratios = extremes.map(|(figure, (ratio, row))| {
            (figure.name, json!({ "ratio": ratio, "command": row.command() }))
        });
        output::print_json(&json!({
            "verdict": exit.verdict(),
            "seed": seed,
            "planned": trials.len(),
            "legitimate": rows.len() - failed.len(),
            "failed": Vec::from_iter(failed.iter().map(|row| row.command())),
            "greatest": serde_json::Value::from_iter(ratios),
            "files": Vec::from_iter(files.iter().map(|path| path.to_string_lossy())),
        }))?;
        return Ok(exit);
    }
    let [passed, planned] =
        [rows.len() - failed.len(), trials.len()].map(|runs| count(runs as u64));
    let mut text = format!(
        "{}: {passed} of {planned} sampled runs ended silent and legitimate, seed {seed}\n",
        exit.verdict()
    );
    for row in failed {
        text += &format!("{}: {}\n", row.exit().verdict(), row.command());
    }
    for (figure, (ratio, row)) in extremes {
        let (measured, bound) = (figure.measured, figure.bound);
        text +=
            &format!("\n{measured} / ({bound}) was at most {ratio:.2}, in\n  {}\n", row.command());
    }
    if !files.is_empty() {
        text += &format!("\nwrote runs.csv and {} plots to {}\n", plots.len(), args.out.display());
    }
    output::print(text).map(|()| exit)
}
