//! The parts of the proof, each exhausted or sampled in its own way.

mod classics;
mod iterations;
mod layers;
mod sampled;
mod sat;
mod schedules;
mod tree;
mod waves;

use kgroup_model::Fairness;
use kgroup_properties::grouping::WHOLE;

use crate::{
    check::{Engine, Job, Request},
    errata,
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
    /// The options that make no difference to it.
    ignores: &'static [&'static str],
}

const fn part(name: &'static str, jobs: fn(&Request) -> Vec<Job>) -> Part {
    Part { name, jobs, searches: false, takes_graphs: true, ignores: &[] }
}

const PARTS: &[Part] = &[
    Part { ignores: &["--fairness"], ..part("sampled", sampled::jobs) },
    Part { searches: true, ..part("clean-schedules", schedules::clean) },
    Part { searches: true, ..part("corruptions", schedules::corruptions) },
    Part { searches: true, ignores: &["--k"], ..part("tree", tree::jobs) },
    Part { searches: true, ignores: &["--k"], ..part("waves", waves::jobs) },
    part("layers", layers::jobs),
    Part { ignores: &["--fairness"], ..part("iterations", iterations::jobs) },
    Part { takes_graphs: false, ignores: &["--daemon", "--fairness"], ..part("sat", sat::jobs) },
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
    if request.algorithm == WHOLE {
        refuse_idle_options(request, &jobs)?;
    }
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
    if let Some(part) = request.parts.iter().find(|part| !has_jobs(jobs, part)) {
        bail!("the part {part} has nothing to check {advice}");
    }
    if jobs.is_empty() {
        bail!("there is nothing to check {advice}");
    }
    Ok(())
}

fn has_jobs(jobs: &[Job], part: &str) -> bool {
    jobs.iter().any(|job| job.scope.part.split('/').next() == Some(part))
}

/// The ledger's heading repeats the options, so each must bear on some of the work.
fn refuse_idle_options(request: &Request, jobs: &[Job]) -> Result<()> {
    let planned = Vec::from_iter(PARTS.iter().filter(|part| has_jobs(jobs, part.name)));
    let options = [
        ("--k", request.k.is_some()),
        ("--daemon", request.daemon.is_some()),
        ("--fairness", request.fairness != Fairness::Weak),
    ];
    for (option, given) in options {
        if given && planned.iter().all(|part| part.ignores.contains(&option)) {
            let names = Vec::from_iter(planned.iter().map(|part| part.name)).join(", ");
            bail!("{option} does not apply: it makes no difference to the planned parts ({names})");
        }
    }
    let claims = jobs.iter().flat_map(|job| &job.scope.claims).map(String::as_str);
    errata::require_effect(request.as_printed, &Vec::from_iter(claims))
}
