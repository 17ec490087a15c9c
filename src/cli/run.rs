//! `explore run`

use std::{path::PathBuf, time::Duration};

use kgroup_harness::{
    cli::{Input, bytes, duration},
    protocol::Registry,
};
use kgroup_model::{
    Daemon,
    grouping::{Grouping, Switches},
};

use crate::{
    error::{Exit, Result},
    output::{self, check_destinations},
    run::{Exports, Faults, Limits, Setup, Start},
};

#[derive(clap::Args)]
pub(super) struct Args {
    /// The greatest diameter of a group
    #[arg(long)]
    k: u32,
    /// The initial configuration
    #[arg(long, default_value = "clean")]
    start: Start,
    /// synchronous, central, locally-central or distributed
    #[arg(long, default_value = "distributed")]
    daemon: Daemon,
    /// The seed of the start, the schedule, the faults and a generated network
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// Undo these repairs to the paper; `explore errata` lists them
    #[arg(long, value_name = "NAME,...|all")]
    as_printed: Vec<Switches>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    faults: Faults,
    /// Give up after this many rounds [default: the bound of the claim round-bound]
    #[arg(long, value_name = "R", help_heading = "Limits")]
    max_rounds: Option<u64>,
    /// Give up after this long: 90, 30s, 5m, 2h
    #[arg(long, value_name = "T", value_parser = duration, help_heading = "Limits")]
    time_limit: Option<Duration>,
    /// Give up at this much memory: 500M, 4G [default: a safe share of the machine]
    #[arg(long, value_name = "M", value_parser = bytes, help_heading = "Limits")]
    memory_limit: Option<u64>,
    /// Print one JSON object instead of text
    #[arg(long, help_heading = "Output")]
    json: bool,
    #[command(flatten)]
    exports: Exports,
    /// The folder for a counterexample
    #[arg(long, value_name = "DIR", default_value = "regressions", help_heading = "Output")]
    out: PathBuf,
    /// Print the time taken and the peak memory on standard error
    #[arg(long, help_heading = "Output")]
    timings: bool,
}

pub(super) fn run(args: Args, registry: &Registry) -> Result<Exit> {
    let printed = super::rule_switches(&args.as_printed)?;
    let Args { start, daemon, seed, max_rounds, .. } = args;
    let setup = Setup { rules: Grouping::new(args.k, printed)?, start, daemon, seed, max_rounds };
    check_destinations(&args.exports.paths(), args.input.file.as_deref())?;
    output::check_folder(&args.out)?;
    let topology = args.input.topology(seed)?;
    let limits = Limits::new(args.time_limit, args.memory_limit).showing_progress();
    let report = setup.run(registry, &topology, args.faults, &limits, &args.out)?;
    if args.json { output::print_json(&report.to_json()) } else { output::print(&report) }?;
    if args.timings {
        let (time, memory) = limits.used();
        output::notice(format!("{:.2} s, peak memory {memory} bytes", time.as_secs_f64()));
    }
    args.exports.write(&report)?;
    Ok(report.exit())
}
