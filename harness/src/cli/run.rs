//! `run`

use std::path::PathBuf;

use kgroup_core::Daemon;
use serde_json::Value as Json;

use super::{choice::Chosen, input::Input, options::Budget};
use crate::engine::course::{Course, Origin};
use crate::engine::{Start, faults::Faults};
use crate::output::{self, check_destinations};
use crate::run::{self, Exports, RunReport};
use crate::{Error, Exit, Result, bail, family::value_name, stored};

const MAX_START_MEBIBYTES: u64 = 256;

#[derive(clap::Args)]
pub(super) struct Args {
    /// Run to the goal of this claim [default: the first that has one]
    #[arg(long, value_name = "NAME")]
    claim: Option<String>,
    #[command(flatten)]
    origin: StartFile,
    /// The initial configuration [default: random, unless the algorithm prefers clean]
    #[arg(long, conflicts_with = "start_from")]
    start: Option<Start>,
    /// synchronous, central, locally-central or distributed [default: the algorithm's, or distributed]
    #[arg(long)]
    daemon: Option<Daemon>,
    /// The seed of the start, the schedule, the faults and a generated network
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    faults: Faults,
    /// Give up after this many rounds [default: the claim's bound, or else 4n² + 50]
    #[arg(long, value_name = "R", help_heading = "Limits")]
    max_rounds: Option<u64>,
    #[command(flatten)]
    budget: Budget,
    /// Print one JSON object instead of text
    #[arg(long, help_heading = "Output")]
    json: bool,
    #[command(flatten)]
    exports: Exports,
    /// The folder for a counterexample
    #[arg(long, value_name = "DIR", default_value = output::REGRESSIONS, help_heading = "Output")]
    out: PathBuf,
    /// Print the time taken and the peak memory on standard error
    #[arg(long, help_heading = "Output")]
    timings: bool,
}

#[derive(clap::Args)]
pub(super) struct StartFile {
    /// Start from the states in this file: a JSON list, with one for each process
    #[arg(long, value_name = "FILE")]
    pub(super) start_from: Option<PathBuf>,
}

impl StartFile {
    /// The states, which must be for each of these `sizes`.
    pub(super) fn read(&self, sizes: &[usize]) -> Result<Option<Vec<Json>>> {
        let Some(path) = &self.start_from else { return Ok(None) };
        let read = || {
            let text = stored::read(path, "list of states", MAX_START_MEBIBYTES)?;
            let states: Vec<Json> = serde_json::from_str(&text)?;
            match sizes.iter().find(|&&n| n != states.len()) {
                Some(n) => bail!("it has {} states, for {n} processes", states.len()),
                None => Ok(Some(states)),
            }
        };
        read().map_err(|why| Error::new(format!("{}: {why}", path.display())))
    }
}

pub(super) fn run(args: Args, chosen: &Chosen) -> Result<Exit> {
    let (Args { seed, max_rounds, faults, .. }, protocol) = (&args, chosen.protocol);
    check_destinations(&args.exports.paths(), args.input.path())?;
    output::check_folder(&args.out)?;
    let limits = &args.budget.begin().showing_progress();
    let topology = args.input.topology(*seed)?;
    let given = args.origin.read(&[topology.network.n()])?;
    let usual = if protocol.hooks.runner.is_some() { Start::Clean } else { Start::Random };
    let start = args.start.unwrap_or(usual);
    let is_drawn = faults.corrupt > 0 || given.is_none() && start == Start::Random;
    let network = &protocol.prepared(topology.network, is_drawn, *seed);
    let wired = protocol.under.as_ref().map(|_| network.wired());
    if wired.is_some() && (given.is_some() || faults.rewires()) {
        bail!("--start-from, --add-links and --remove-links apply only with --links shared");
    }
    let course = Course {
        spec: &chosen.on(network),
        claim: args.claim.as_deref(),
        network: wired.as_ref().unwrap_or(network),
        names: &topology.names,
        daemon: args.daemon.or(protocol.daemon).unwrap_or(Daemon::Distributed),
        seed: *seed,
        max_rounds: *max_rounds,
        limits,
    };
    let (runner, damage) = (protocol.runner(), faults.plan(network, *seed)?);
    let damaged = damage.as_ref().map(|damage| {
        (damage, Course { network: wired.as_ref().unwrap_or(&damage.network), ..course })
    });
    runner.admit(&course)?;
    if let Some(Err(why)) = damaged.map(|(_, course)| runner.admit(&course)) {
        bail!("after the faults: {why}");
    }

    let origin = given.as_deref().map_or(Origin::Fresh(start), Origin::Given);
    let first = runner.converge(&course, origin)?;
    let recovery = damaged.filter(|_| first.exit == Exit::Held).map(|(damage, course)| {
        runner.converge(&course, Origin::Struck(&first, damage)).map(|stage| (damage, stage))
    });
    let mut report = RunReport {
        command: &chosen.registry.command,
        course,
        start: given.as_ref().map_or(value_name(&start), |_| "given".into()),
        recovery: recovery.transpose()?,
        first,
        counterexample: None,
    };
    let told = |report: &RunReport| match args.json {
        true => format!("{:#}\n", report.to_json()),
        false => report.to_string(),
    };
    let (stage, exit) = (report.last().1, report.last().1.exit);
    if exit == Exit::Violated {
        // The verdict stands even if there is no time for its file, or that cannot be written.
        limits.if_stopped(exit, told(&report));
    }
    if let Some(opening) = &stage.counterexample {
        let kept = run::keep(chosen.registry, (opening, stage), limits, &args.out);
        let kept = kept.map_err(|why| output::notice(format!("note: {why}")));
        report.counterexample = kept.ok().and_then(|kept| kept.file);
    }
    output::print(told(&report))?;
    if args.timings {
        let (time, memory) = limits.used();
        output::notice(format!("{:.2} s, peak memory {memory} bytes", time.as_secs_f64()));
    }
    args.exports.write(protocol, &topology.title, &report).map(|()| exit)
}
