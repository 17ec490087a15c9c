//! Refuses a request of which something would have no effect, since the ledger's heading would
//! then promise more than was checked.

use std::collections::BTreeSet;

use kgroup_model::{Fairness, grouping::Switch};
use kgroup_properties::catalog;

use super::PARTS;
use crate::{
    errata,
    error::{Result, bail},
    params::Params,
    plan::{Job, Request},
};

/// The row that looks only at declarations, which no size or option changes.
const CONSTANT: &str = "layers/reads";

const ADVICE: &str =
    "at these sizes and with these options; `explore claims` says what checks each claim";

fn is_of(job: &Job, part: &str) -> bool {
    job.scope.part.split('/').next() == Some(part)
}

/// A claim or part that was asked for by name must be planned, and for every given graph.
pub(super) fn require_all_named(request: &Request, jobs: &[Job]) -> Result<()> {
    let given = BTreeSet::from_iter(request.networks.iter().map(|network| network.n()));
    let shortfall = |wanted: &dyn Fn(&Job) -> bool| {
        let own = || jobs.iter().filter(|job| wanted(job));
        let covered = |n: usize| own().any(|job| job.scope.n == n || job.scope.part == CONSTANT);
        if own().next().is_none() {
            return Some(ADVICE.to_owned());
        }
        let n = given.iter().find(|&&n| !covered(n))?;
        Some(format!("on the given graphs with {n} processes; leave those out"))
    };
    let basic = catalog::ALL.iter().filter(|claim| claim.made_of.is_empty());
    for claim in basic.filter(|claim| !request.claims.is_empty() && request.wants(claim.name)) {
        if let Some(why) = shortfall(&|job| job.scope.claims.iter().any(|c| c == claim.name)) {
            bail!("nothing checks the claim {} {why}", claim.name);
        }
    }
    for part in &request.parts {
        if let Some(why) = shortfall(&|job| is_of(job, part)) {
            bail!("the part {part} has nothing to check {why}");
        }
    }
    if jobs.is_empty() {
        bail!("there is nothing to check {ADVICE}");
    }
    Ok(())
}

/// Each option must bear on some of the work.
pub(super) fn refuse_options(request: &Request, jobs: &[Job]) -> Result<()> {
    let variable = || jobs.iter().filter(|job| job.scope.part != CONSTANT);
    let options = [
        ("--k", request.k().is_some()),
        ("--daemon", request.daemon.is_some()),
        ("--fairness", request.fairness != Fairness::Weak),
    ];
    for (option, given) in options {
        let mut heeding = PARTS.iter().filter(|part| !part.ignores.contains(&option));
        if given && !heeding.any(|part| variable().any(|job| is_of(job, part.name))) {
            bail!("{option} does not apply: it makes no difference to what would be checked");
        }
    }
    errata::require_effect(request.as_printed(), |switch| {
        let feels = |job: &&Job| match switch {
            Switch::InitRounds => job.scope.part == "layers/init",
            _ => true,
        };
        variable().filter(feels).flat_map(|job| &job.scope.claims).map(String::as_str).collect()
    })
}
