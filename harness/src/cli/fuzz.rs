//! `fuzz`

use std::path::PathBuf;

use clap::value_parser;
use kgroup_model::Daemon;
use kgroup_properties::strategies::MAX_N;

use super::{choice::Chosen, options::Campaign};
use crate::{
    check,
    error::{Exit, Result},
    fuzz, output,
    plan::Request,
};

#[derive(clap::Args)]
pub(super) struct Args {
    /// How many cases to run
    #[arg(long, value_name = "C", default_value_t = 20_000)]
    #[arg(value_parser = value_parser!(u64).range(1..=1_000_000_000_000))]
    cases: u64,
    /// The most processes in a case
    #[arg(long, default_value_t = 12, value_parser = value_parser!(u8).range(2..=MAX_N as i64))]
    n: u8,
    /// Check only these claims; the subcommand `claims` lists them
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    claim: Vec<String>,
    /// synchronous, central, locally-central or distributed [default: the algorithm's, or all]
    #[arg(long)]
    daemon: Option<Daemon>,
    /// The folder for counterexamples
    #[arg(long, value_name = "DIR", default_value = output::REGRESSIONS)]
    out: PathBuf,
    #[command(flatten)]
    campaign: Campaign,
}

pub(super) fn run(args: Args, chosen: &Chosen) -> Result<Exit> {
    let Chosen { registry, protocol, given } = chosen;
    let (n, seed, daemon) = (args.n.into(), args.campaign.seed, args.daemon);
    let mut request = Request { n, seed, daemon, ..Request::new(given) };
    let legend = check::legend(registry, protocol, &request, Some(&protocol.identity(given)));
    request.narrow(&args.claim, &legend);
    output::check_folder(&args.out)?;
    let limits = args.campaign.begin(None)?;
    fuzz::run(registry, request, legend, args.cases, &limits, &args.out)?.print(args.campaign.json)
}
