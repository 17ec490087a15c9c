//! A search from request to ledger. The parts supply jobs; nothing here knows an algorithm.

mod job;
mod journal;
mod json;
mod ledger;
mod merge;
mod progress;
mod record;
mod report;
mod request;
mod runner;
mod shard;
mod tally;
mod verdict;

pub(crate) use job::{Context, Coverage, Job, Scope};
pub(crate) use report::Report;
pub(crate) use request::{Engine, Graphs, Request};
pub(crate) use runner::Settings;
pub(crate) use shard::Shard;
pub(crate) use tally::Tally;
pub(crate) use verdict::Verdict;

use std::path::Path;

use crate::{error::Result, output, parts};
use report::{Failure, Row};

/// Plans and runs a search, saves its counterexamples, and hands the report to `publish`. The
/// checkpoint outlives every failure up to and including that.
pub(crate) fn search(
    request: Request,
    settings: &Settings,
    publish: impl FnOnce(&Report) -> Result<()>,
) -> Result<Report> {
    let jobs = parts::plan(&request)?;
    let plan = fingerprint(&request, jobs.iter().map(|job| (&job.scope, job.units)));
    let (rows, journal) = runner::run(&request, &jobs, &plan, settings)?;
    let failures = save_counterexamples(&rows, &settings.out)?;
    let Shard { index, of } = settings.shard;
    let report = Report {
        request,
        plan,
        shard_count: of,
        shards: vec![index],
        whole: of == 1,
        failures,
        rows,
    };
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

/// Changes whenever the request or the way it is cut into units does.
fn fingerprint<'a>(request: &Request, rows: impl Iterator<Item = (&'a Scope, u64)>) -> String {
    output::digest(serde_json::json!([request, rows.collect::<Vec<_>>()]).to_string())
}
