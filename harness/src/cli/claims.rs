//! `claims`

use super::Chosen;
use crate::{Exit, Request, Result, Spec, output, plan::wording::ClaimText};

#[derive(clap::Args)]
pub(super) struct Args {
    /// Print one JSON object instead of text
    #[arg(long)]
    json: bool,
}

pub(super) fn run(args: Args, chosen: &Chosen) -> Result<Exit> {
    let registry = chosen.registry;
    let all = registry.protocols.iter().filter(|protocol| protocol.hooks.commands.is_none());
    let listed = match chosen.is_named {
        true => vec![(chosen.protocol, chosen.given.clone())],
        false => all.map(|protocol| (protocol, Spec::new(protocol.name))).collect(),
    };
    let mut claims = Vec::<ClaimText>::new();
    for (protocol, spec) in listed {
        for claim in registry.wording(protocol, &Request::new(&spec), None).claims {
            claims.extend(claims.iter().all(|known| known.name != claim.name).then_some(claim));
        }
    }
    match args.json {
        true => output::print_json(&serde_json::json!({ "claims": claims }))?,
        false => output::print(output::joined(claims.iter().map(describe), "\n"))?,
    }
    Ok(Exit::Held)
}

fn describe(claim: &ClaimText) -> String {
    let line = |lead: &str, text: &str| (!text.is_empty()).then(|| format!("    {lead}{text}\n"));
    let how = line("Checked as: ", &claim.made_of.join(" + "));
    let lines = [line("", claim.statement), how.or(line("Checked by: ", claim.checked_by))];
    format!("{}\n{}", claim.title(), String::from_iter(lines.into_iter().flatten()))
}
