//! A search from request to ledger. The parts supply jobs; nothing here knows an algorithm.

mod frame;
mod identity;
mod job;
mod journal;
mod json;
mod ledger;
pub(crate) mod legend;
mod merge;
mod progress;
mod record;
mod report;
mod request;
mod resume;
mod runner;
mod shard;
mod summary;
mod tally;
mod verdict;

pub(crate) use identity::Identity;
pub(crate) use job::{Context, Coverage, Job, Scope};
use journal::Journal;
pub(crate) use report::Report;
pub(crate) use request::{Engine, Graphs, Request};
pub(crate) use resume::Earlier;
pub(crate) use runner::Settings;
pub(crate) use shard::Shard;
pub(crate) use tally::Tally;
pub(crate) use verdict::Verdict;

use std::path::Path;

use crate::{error::Result, parts};
use report::{Failure, Row};

/// Plans and runs a search, saves its counterexamples, and hands the report to `publish`. The
/// checkpoint outlives every failure up to and including that.
pub(crate) fn search(
    request: Request,
    settings: &Settings,
    publish: impl FnOnce(&Report) -> Result<()>,
) -> Result<Report> {
    let jobs = parts::plan(&request)?;
    let plan = identity::plan_digest(&request, jobs.iter().map(|job| (&job.scope, job.units)));
    let rules = crate::legend::identity(&request);
    let (mut journal, mut finished) =
        Journal::open(&settings.out, &plan, &rules, settings.shard, settings.resume)?;
    if settings.resume
        && finished.is_empty()
        && let Some((path, kept)) = crate::released::earlier(&request).salvage(&jobs, settings)?
    {
        journal.take_over(path, &kept)?;
        finished = kept;
    }
    let (rows, journal) = runner::run(&request, &jobs, journal, finished, settings)?;
    let legend = crate::legend::legend(&request, Some(&rules));
    let failures = save_counterexamples(&rows, &settings.out)?;
    let Shard { index, of } = settings.shard;
    let report = Report {
        legend: Default::default(),
        rules: Some(rules),
        request,
        plan,
        shard_count: of,
        shards: vec![index],
        whole: of == 1,
        failures,
        rows,
    }
    .explained_by(legend);
    publish(&report)?;
    if report.rows.iter().all(|row| row.tally.cut.is_none()) {
        journal.discard();
    }
    Ok(report)
}

/// Shrinks and saves each claim's counterexample from the smallest size at which it failed.
fn save_counterexamples(rows: &[Row], out: &Path) -> Result<Vec<Failure>> {
    let mut failures = Vec::<Failure>::new();
    for Row { scope, tally, .. } in rows {
        for case in tally.claims.values().filter_map(|claim| claim.counterexample.as_ref()) {
            if failures.iter().any(|failure| failure.claim == case.claim()) {
                continue;
            }
            let (small, violation) = case.shrunk()?;
            failures.push(Failure {
                claim: case.claim().into(),
                part: scope.part.clone(),
                n: scope.n,
                found: case.summary(),
                shrunk: small.summary(),
                violation,
                file: small.save(out)?.to_string_lossy().into_owned().into(),
            });
        }
    }
    Ok(failures)
}
