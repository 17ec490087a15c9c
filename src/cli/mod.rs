//! `explore`: the harness with k-grouping and the classics, and the commands that only they have.

mod errata;
mod hunt;
mod rules;
mod study;

use std::process::ExitCode;

use kgroup_harness::{Program, Result};
use kgroup_model::grouping::Switches;
use kgroup_properties::catalog::Name;

use crate::{classics, protocols, repaired};

const ABOUT: &str = "Check a self-stabilizing algorithm, and say exactly what was checked: your own with \
    --algorithm FILE.rules, or else minimal k-grouping.\nWithout a subcommand, this searches small graphs \
    for violations of its claims. A subcommand comes before all options.";

/// Runs `explore` on the process's arguments.
pub fn main() -> ExitCode {
    let hunt = "Attack the rules on larger graphs by every means, for two minutes";
    let study = "Repeat runs over families and sizes: means, or k-grouping against its bounds";
    let protocols = [protocols::k_grouping()].into_iter().chain(classics::all());
    let protocols = protocols.chain([protocols::waves(), protocols::parts()]);
    protocols
        .fold(Program::new("explore", ABOUT), Program::register)
        .version(env!("CARGO_PKG_VERSION"))
        .rules_files(include!(concat!(env!("OUT_DIR"), "/library.rs")), crate::released::code)
        .repairs(repaired::replay)
        .command("hunt", hunt, hunt::run)
        .choosing_command("rules", "Print the rules as a paper would", rules::run)
        .command("errata", "Show each defect of the paper, as printed and repaired", errata::run)
        .choosing_command("study", study, study::run)
        .main()
}

/// What every `--as-printed` names, together.
fn switches(given: &[Switches]) -> Switches {
    given.iter().flat_map(|switches| switches.iter()).collect()
}

/// The same, for a command that runs the rules and heeds no restated claim.
fn rule_switches(given: &[Switches]) -> Result<Switches> {
    crate::errata::require_effect(switches(given), |_| vec![Name::Silence.text()])?;
    Ok(switches(given))
}
