//! `explore rules`

use kgroup_harness::{Exit, Result, output, protocol::Registry};
use kgroup_model::{grouping::Switches, rules};

#[derive(clap::Args)]
pub(super) struct Args {
    /// Undo these repairs to the paper; `explore errata` lists them
    #[arg(long, value_name = "NAME,...|all")]
    as_printed: Vec<Switches>,
}

pub(super) fn run(args: Args, _: &Registry) -> Result<Exit> {
    output::print(rules::tables(super::switches(&args.as_printed))).map(|()| Exit::Held)
}
