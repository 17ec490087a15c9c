//! `explore errata`.

use std::path::PathBuf;

use kgroup_harness::{Exit, Result, output, protocol::Registry};
use kgroup_model::grouping::Switch;

use crate::errata::Errata;

#[derive(clap::Args)]
pub(super) struct Args {
    /// Show only these defects
    #[arg(value_name = "NAME")]
    names: Vec<Switch>,
    /// Also write the witnesses into this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Print one JSON object instead of text
    #[arg(long)]
    json: bool,
}

pub(super) fn run(args: Args, registry: &Registry) -> Result<Exit> {
    args.out.as_deref().map_or(Ok(()), output::check_folder)?;
    let errata = Errata::check(registry, &args.names)?;
    if let Some(folder) = &args.out {
        errata.export(folder)?;
        output::notice(format!("wrote the witnesses to {}", folder.display()));
    }
    if args.json { output::print_json(&errata.to_json()) } else { output::print(&errata) }?;
    Ok(errata.exit())
}
