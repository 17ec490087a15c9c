//! The parts of the proof, each exhausted or sampled in its own way.

mod classics;
mod iterations;
mod layers;
mod sampled;
mod sat;
mod schedules;
mod tree;
mod waves;

use kgroup_properties::grouping::WHOLE;

use crate::{
    check::{Engine, Job, Request},
    error::{Result, bail},
};

/// One line of the coverage table.
struct Part {
    name: &'static str,
    /// One job for each size, or several.
    jobs: fn(&Request) -> Vec<Job>,
    /// It is a state search, so `--engine stateright` can run it.
    searches: bool,
    /// It can work on the networks given with `--graph` or `--family`.
    takes_graphs: bool,
}

const PARTS: &[Part] = &[
    Part { name: "sampled", jobs: sampled::jobs, searches: false, takes_graphs: true },
    Part { name: "clean-schedules", jobs: schedules::clean, searches: true, takes_graphs: true },
    Part { name: "corruptions", jobs: schedules::corruptions, searches: true, takes_graphs: true },
    Part { name: "tree", jobs: tree::jobs, searches: true, takes_graphs: true },
    Part { name: "waves", jobs: waves::jobs, searches: true, takes_graphs: true },
    Part { name: "layers", jobs: layers::jobs, searches: false, takes_graphs: true },
    Part { name: "iterations", jobs: iterations::jobs, searches: false, takes_graphs: true },
    Part { name: "sat", jobs: sat::jobs, searches: false, takes_graphs: false },
];

/// The names that `--part` takes.
pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    PARTS.iter().map(|part| part.name)
}

/// Whether rows of this name search all that a network can reach.
pub(crate) fn is_whole_space(part: &str) -> bool {
    matches!(part, "clean-schedules" | "all-starts")
}

/// The jobs for `request`, smallest first.
pub(crate) fn plan(request: &Request) -> Result<Vec<Job>> {
    let mut jobs = if request.algorithm == WHOLE { Vec::new() } else { classics::jobs(request)? };
    for part in PARTS.iter().filter(|_| request.algorithm == WHOLE) {
        let named = request.parts.iter().any(|name| name == part.name);
        let obstacle = if request.engine == Engine::Stateright && !part.searches {
            Some("it is no state search, so --engine stateright cannot run it")
        } else if request.given.is_some() && !part.takes_graphs {
            Some("it covers all graphs at once, so it takes no --graph or --family")
        } else {
            None
        };
        match obstacle {
            Some(why) if named => bail!("--part {} does not apply: {why}", part.name),
            None if named || request.parts.is_empty() => jobs.extend((part.jobs)(request)),
            _ => {}
        }
    }
    jobs.iter_mut().for_each(|job| job.scope.claims.retain(|claim| request.wants(claim)));
    jobs.retain(|job| !job.scope.claims.is_empty() && job.units > 0);
    jobs.sort_by_key(|job| job.scope.n);
    require_all_named(request, &jobs)?;
    Ok(jobs)
}

/// A claim or part that was asked for by name must not be passed over in silence.
fn require_all_named(request: &Request, jobs: &[Job]) -> Result<()> {
    let advice =
        "at these sizes and with these options; `explore claims` says what checks each claim";
    let planned = |claim: &str| jobs.iter().any(|job| job.scope.claims.iter().any(|c| c == claim));
    let basic = kgroup_properties::catalog::ALL.iter().filter(|claim| claim.made_of.is_empty());
    let mut asked = basic.filter(|claim| !request.claims.is_empty() && request.wants(claim.name));
    if let Some(claim) = asked.find(|claim| !planned(claim.name)) {
        bail!("nothing checks the claim {} {advice}", claim.name);
    }
    let has_jobs =
        |part: &str| jobs.iter().any(|job| job.scope.part.split('/').next() == Some(part));
    if let Some(part) = request.parts.iter().find(|part| !has_jobs(part)) {
        bail!("the part {part} has nothing to check {advice}");
    }
    if jobs.is_empty() {
        bail!("there is nothing to check {advice}");
    }
    Ok(())
}
