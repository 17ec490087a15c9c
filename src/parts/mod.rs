//! The parts of the proof, each exhausted or sampled in its own way.

mod classics;

mod grouping_waves;
mod idle;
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
    part("sampled", sampled::jobs),
    Part { searches: true, ..part("clean-schedules", schedules::clean) },
    Part { searches: true, ..part("corruptions", schedules::corruptions) },
    Part { searches: true, ignores: &["--k"], ..part("tree", tree::jobs) },
    Part { searches: true, ignores: &["--k"], ..part("waves", waves::jobs) },
    part("layers", layers::jobs),
    Part { ignores: &["--daemon", "--fairness"], ..part("iterations", iterations::jobs) },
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
    // Random schedules are fair, so they would pass what only an unfair one breaks.
    jobs.retain(|job| request.fairness == Fairness::Weak || !job.scope.schedules.is_sampled());
    jobs.sort_by_key(|job| job.scope.n);
    idle::require_all_named(request, &jobs)?;
    if request.algorithm == WHOLE {
        idle::refuse_options(request, &jobs)?;
    }
    Ok(jobs)
}
