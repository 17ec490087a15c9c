//! The command line. Each subcommand has a module with its `Args` and a `run`.

mod campaign;
mod claims;
mod errata;
mod fuzz;
mod info;
mod input;
mod replay;
mod run;
mod search;
mod serve;
mod study;
mod worst;

use std::{path::PathBuf, process::ExitCode};

use clap::{CommandFactory, Parser, Subcommand};
use kgroup_model::grouping::Switches;

use crate::{
    check::Report,
    error::{Exit, Result},
    output,
};

const EXIT_CODES: &str = "Exit codes: 0 all that was planned held; 1 a claim was violated; \
    2 bad usage or input; 3 the work was cut short or left a claim undecided.";

/// Check the self-stabilizing minimal k-grouping algorithm, and say exactly what was checked.
///
/// Without a subcommand, this searches small graphs for violations of the paper's claims and prints
/// a summary.
#[derive(Parser)]
#[command(name = "explore", version, args_conflicts_with_subcommands = true, after_help = EXIT_CODES)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    search: search::Args,
}

#[derive(Subcommand)]
enum Command {
    /// Run the algorithm on one network of any size, and check the groups it finds
    Run(run::Args),
    /// Run random cases made to get past the error predicate, and shrink any failure
    Fuzz(fuzz::Args),
    /// Show each defect of the paper failing as printed and holding when repaired
    Errata(errata::Args),
    /// Describe a graph file
    Info(info::Args),
    /// Measure rounds, iterations, groups and bits against the paper's bounds, with plots
    Study(study::Args),
    /// Search for a long execution on one network: a lower bound on the worst case
    Worst(worst::Args),
    /// List every claim, with its place in the paper and how it is checked
    Claims(claims::Args),
    /// Tell a regression file step by step, and work out its verdict afresh
    Replay(replay::Args),
    /// Open stateright's Explorer on a small instance, on 127.0.0.1
    Serve(serve::Args),
    /// Join the --json reports of shards into one ledger
    Merge {
        /// The reports, one for each shard
        #[arg(required = true, value_name = "REPORT")]
        reports: Vec<PathBuf>,
        /// Print the whole ledger instead of a summary
        #[arg(long)]
        verbose: bool,
        /// Print one JSON object instead of text
        #[arg(long)]
        json: bool,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

/// Runs `explore` on the process's arguments.
pub fn main() -> ExitCode {
    match run(Cli::parse()) {
        Ok(exit) => ExitCode::from(exit as u8),
        Err(error) => {
            output::notice(format!("error: {error}"));
            ExitCode::from(2)
        }
    }
}

fn run(cli: Cli) -> Result<Exit> {
    let Some(command) = cli.command else { return search::run(cli.search) };
    match command {
        Command::Run(args) => run::run(args),
        Command::Errata(args) => errata::run(args),
        Command::Fuzz(args) => fuzz::run(args),
        Command::Info(args) => info::run(args),
        Command::Study(args) => study::run(args),
        Command::Worst(args) => worst::run(args),
        Command::Claims(args) => claims::run(args),
        Command::Replay(args) => replay::run(args),
        Command::Serve(args) => serve::run(args),
        Command::Merge { reports, json, verbose } => {
            let report = Report::merge(&reports)?;
            search::publish(&report, json, verbose).map(|()| report.exit())
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "explore", &mut script);
            output::print(String::from_utf8_lossy(&script)).map(|()| Exit::Held)
        }
    }
}

/// What every `--as-printed` names, together.
fn switches(given: &[Switches]) -> Switches {
    given.iter().flat_map(|switches| switches.iter()).collect()
}

/// The same, for a command that runs the rules and heeds no restated claim.
fn rule_switches(given: &[Switches]) -> Result<Switches> {
    crate::errata::require_effect(switches(given), |_| vec!["silence"])?;
    Ok(switches(given))
}
