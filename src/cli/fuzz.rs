//! `explore fuzz`.

use std::{path::PathBuf, time::Duration};

use clap::value_parser;
use kgroup_model::grouping::{Dense, Storage, Switches};
use kgroup_properties::strategies::MAX_N;

use super::search::{MAX_THREADS, claim_name, duration};
use crate::{
    error::{Exit, Result},
    fuzz::{Campaign, Settings},
    output,
};

#[derive(clap::Args)]
pub(super) struct Args {
    /// The seed of every case
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// How many cases to run
    #[arg(long, value_name = "C", default_value_t = 20_000)]
    #[arg(value_parser = value_parser!(u64).range(1..=1_000_000_000_000))]
    cases: u64,
    /// The most processes in a case
    #[arg(long, default_value_t = 12, value_parser = value_parser!(u8).range(2..=MAX_N as i64))]
    n: u8,
    /// Use only this diameter bound, instead of 1 to n
    #[arg(long, value_parser = value_parser!(u32).range(1..=i64::from(Dense::MAX_K)))]
    k: Option<u32>,
    /// Check only these claims; `explore claims` lists them
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', value_parser = claim_name)]
    claim: Vec<String>,
    /// Undo these repairs to the paper; `explore errata` lists them
    #[arg(long, value_name = "NAME,...|all")]
    as_printed: Vec<Switches>,
    /// [default: one for each core]
    #[arg(long, value_name = "T", value_parser = value_parser!(u16).range(1..=MAX_THREADS))]
    threads: Option<u16>,
    /// Start no case after this long, and report what was finished: 90, 30s, 5m, 2h
    #[arg(long, value_name = "T", value_parser = duration)]
    time_limit: Option<Duration>,
    /// The folder for counterexamples
    #[arg(long, value_name = "DIR", default_value = "regressions")]
    out: PathBuf,
    /// Print one JSON object instead of text
    #[arg(long)]
    json: bool,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let Args { seed, cases, n, k, claim: claims, time_limit, out, .. } = args;
    let as_printed = super::switches(&args.as_printed);
    let settings = Settings { threads: args.threads.map_or(0, usize::from), time_limit, out };
    let report = Campaign { seed, cases, n: n.into(), k, claims, as_printed }.run(&settings)?;
    if args.json { output::print_json(&report.to_json()) } else { output::print(&report) }?;
    Ok(report.exit())
}
