//! `explore claims`

use kgroup_properties::catalog::{self, Claim};

use crate::{
    error::{Exit, Result},
    output,
};

#[derive(clap::Args)]
pub(super) struct Args {
    /// Print one JSON object instead of text
    #[arg(long)]
    json: bool,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    if args.json {
        output::print_json(&serde_json::json!({ "claims": *catalog::ALL }))?;
    } else {
        output::print(catalog::ALL.iter().map(describe).collect::<Vec<_>>().join("\n"))?;
    }
    Ok(Exit::Held)
}

fn describe(claim: &Claim) -> String {
    let how = match claim.made_of {
        [] => format!("Checked by: {}", claim.checked_by),
        pieces => format!("Checked as: {}", pieces.join(" + ")),
    };
    format!("{} ({})\n    {}\n    {how}\n", claim.name, claim.source, claim.statement)
}
