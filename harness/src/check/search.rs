//! Plans a search, runs it, and saves its counterexamples.

use std::{path::PathBuf, sync::Arc};

use super::{Failure, Row, SearchReport, journal::Journal, runner};
use crate::plan::{Earlier, Shard, plan_digest};
use crate::{Limits, Registry, Request, Result, shrink::Kept};

/// How a search runs. None of it changes what a finished search finds.
pub struct Settings {
    pub limits: Arc<Limits>,
    pub shard: Shard,
    pub resume: bool,
    pub out: PathBuf,
    pub timings: bool,
}

/// Hands the report to `publish`. The checkpoint outlives every failure up to and including that.
pub fn search(
    registry: &Registry,
    request: Request,
    settings: &Settings,
    publish: impl FnOnce(&SearchReport) -> Result<()>,
) -> Result<SearchReport> {
    let (report, journal) = conduct(registry, request, settings)?;
    publish(&report)?;
    let is_saved = report.failures.iter().all(|failure| failure.kept.file.is_some());
    if is_saved && report.rows.iter().all(|row| row.tally.cut.is_none()) {
        journal.discard();
    }
    Ok(report)
}

fn conduct(
    all: &Registry,
    request: Request,
    settings: &Settings,
) -> Result<(SearchReport, Journal)> {
    let protocol = all.for_spec(&request.spec())?;
    let (jobs, rules) = (protocol.planner().jobs(&request)?, protocol.identity(&request.spec()));
    let plan = plan_digest(&request, jobs.iter().map(|job| (&job.scope, job.units)));
    let (mut journal, mut finished) = Journal::open(&plan, &rules, settings)?;
    if let Some(past) = protocol.hooks.past.filter(|_| settings.resume && finished.is_empty()) {
        let last = Earlier::without(past.added_claims, &request, &jobs);
        for earlier in [last, (past.earlier)(&request)].iter().filter(|it| it.plan != plan) {
            if let Some(kept) = journal.take_over(earlier, &jobs, settings)? {
                finished = kept;
                break;
            }
        }
    }
    let rows = runner::run(&request, &jobs, &mut journal, finished, settings)?;

    // Each claim's counterexample is that of the smallest size at which it failed.
    let mut failures = Vec::<Failure>::new();
    for Row { scope, tally, .. } in &rows {
        for case in tally.claims.values().filter_map(|claim| claim.counterexample.as_ref()) {
            if failures.iter().all(|failure| failure.kept.claim != case.claim()) {
                let (_, kept) = Kept::smallest(all, &[case], &settings.limits, &settings.out)?;
                failures.push(Failure { kept, part: scope.part.clone(), n: scope.n });
            }
        }
    }
    let (wording, rules) = (all.wording(protocol, &request, Some(&rules)), Some(rules));
    let Shard { index, of: shard_count } = settings.shard;
    let (shards, whole) = (vec![index], shard_count == 1);
    let mut report =
        SearchReport { wording, rules, request, plan, shard_count, shards, whole, failures, rows };
    report.complete_wording();
    Ok((report, journal))
}
