//! `fuzz`, and what it shares with other campaigns.

use std::path::PathBuf;

use clap::value_parser;
use kgroup_core::{Daemon, Fairness};

use super::{Campaign, Chosen};
use crate::{Exit, Registry, Request, Result, fuzz, orders::Ids, output, plan};

const MAX_N: i64 = 16;

#[derive(clap::Args)]
pub(super) struct Args {
    /// How many cases to run
    #[arg(long, value_name = "C", default_value_t = 20_000)]
    #[arg(value_parser = value_parser!(u64).range(1..=1_000_000_000_000))]
    cases: u64,
    /// The most processes in a case
    #[arg(long, default_value_t = 12, value_parser = value_parser!(u8).range(2..=MAX_N))]
    n: u8,
    /// synchronous, central, locally-central or distributed [default: the algorithm's, or all]
    #[arg(long)]
    daemon: Option<Daemon>,
    /// With all, an algorithm for rings or paths gets its identifiers in random orders, as any other does
    /// [default: all if a .rules file reads them, or else built]
    #[arg(long, value_name = "ORDER")]
    ids: Option<Ids>,
    #[command(flatten)]
    sampling: Sampling,
}

/// The options of any campaign of random cases.
#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct Sampling {
    /// Check only these claims; the subcommand `claims` lists them
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    claim: Vec<String>,
    /// The folder for counterexamples
    #[arg(long, value_name = "DIR", default_value = output::REGRESSIONS)]
    out: PathBuf,
    #[command(flatten)]
    campaign: Campaign,
}

impl Sampling {
    /// Runs the campaign that `plan` gives for `request`, and prints its report.
    pub fn run(
        &self,
        registry: &Registry,
        request: Request,
        plan: &dyn Fn(&Request) -> Result<plan::Campaign>,
    ) -> Result<Exit> {
        let Self { claim, out, campaign } = self;
        output::check_folder(out)?;
        let request = Request { seed: campaign.seed, ..request };
        let report = fuzz::run(registry, (request, claim), plan, &campaign.begin()?, out)?;
        if campaign.json { output::print_json(&report.to_json()) } else { output::print(&report) }?;
        Ok(report.verdict().exit())
    }
}

pub(super) fn run(Args { cases, n, daemon, ids, sampling }: Args, chosen: &Chosen) -> Result<Exit> {
    let Chosen { registry, protocol, given, .. } = chosen;
    let every_id_order = ids.map_or(protocol.reads_ids() == Some(true), |ids| ids == Ids::All);
    if protocol.fairness == Some(Fairness::None) {
        output::notice("note: random schedules are fair, so only a search checks `fairness none`");
    }
    protocol.note_on_links().inspect(|note| output::notice(format!("note: {note}")));
    let request = Request { n: n.into(), daemon, every_id_order, ..Request::new(given) };
    let plan = protocol.hooks.fuzzer.unwrap_or(fuzz::general);
    sampling.run(registry, request, &|request| plan(protocol, request, cases))
}
