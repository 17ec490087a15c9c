//! Runs any [`Campaign`] of random cases, and shrinks what it finds.

mod general;
mod report;

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::{path::Path, sync::OnceLock};

pub(crate) use general::general;
pub use general::growing;
use indicatif::ProgressBar;
use report::{CampaignReport, Failure};

use crate::plan::{Batch, Campaign, Findings, in_parallel};
use crate::{Case, Limits, Registry, Request, Result, bail, output, shrink::Kept};

/// How many of a claim's smallest counterexamples are shrunk, since shrinking can get stuck.
const SHRUNK: usize = 3;

/// Checks the `named` claims, or all, in the cases that `plan` gives. Saves a counterexample to each
/// claim that failed in `out`.
pub(crate) fn run(
    registry: &Registry,
    (mut request, named): (Request, &[String]),
    plan: &dyn Fn(&Request) -> Result<Campaign>,
    limits: &Limits,
    out: &Path,
) -> Result<CampaignReport> {
    let protocol = registry.for_spec(&request.spec())?;
    let rules = protocol.identity(&request.spec());
    let wording = registry.wording(protocol, &request, Some(&rules));
    request.narrow(named, &wording);
    let mut campaign = plan(&request)?;
    let Campaign { kind, claims, .. } = &mut campaign;
    let checks = |chosen: &str| claims.iter().any(|claim| wording.involves(chosen, claim));
    if let Some(claim) = request.claims.iter().find(|chosen| !checks(chosen)).map(output::plain) {
        bail!("{} does not check {claim}; it checks {}", kind.noun, claims.join(", "));
    }
    claims.retain(|claim| request.wants(claim));

    let (select, bar) = (kind.select, output::progress_bar(campaign.cases));
    let mut findings = Findings::default();
    for batch in &mut campaign.batches {
        findings.absorb(batch.conduct(&request, limits, select.is_some(), &bar)?);
        if findings.tally.cut.is_some() || !findings.counterexamples.is_empty() {
            break;
        }
    }
    bar.finish_and_clear();
    select.inspect(|select| select(&mut findings.counterexamples));
    let failures = shrink_and_save(registry, &mut findings.counterexamples, limits, out)?;
    Ok(CampaignReport { campaign, request, rules, wording, findings, failures })
}

impl Batch {
    /// If it `stops_early`, the first case with a violation is the last to count.
    fn conduct(
        &self,
        request: &Request,
        limits: &Limits,
        stops_early: bool,
        bar: &ProgressBar,
    ) -> Result<Findings> {
        let Self { title, numbers, chunk, run } = self;
        bar.set_message(title.clone());
        let firsts = numbers.clone().step_by(*chunk as usize);
        let chunks = Vec::from_iter(firsts.map(|first| (first, OnceLock::new())));
        let last = AtomicU64::new(u64::MAX);
        let counts = |number: &u64| *number <= last.load(Relaxed);
        let case = |number, findings: &mut Findings| {
            run(request, limits, number, findings)?;
            bar.inc(1);
            if stops_early && !findings.counterexamples.is_empty() {
                last.fetch_min(number, Relaxed);
            }
            Ok(())
        };
        in_parallel(chunks.len(), &|at| {
            let (first, result) = &chunks[at];
            let end = numbers.end.min(first + chunk);
            let _ = result.set(Findings::gather(limits, (*first..end).take_while(counts), case)?);
            Ok(counts(&end))
        })?;
        let mut all = Findings::default();
        let counted = chunks.into_iter().filter(|(first, _)| counts(first));
        counted.filter_map(|(_, result)| result.into_inner()).for_each(|own| all.absorb(own));
        Ok(all)
    }
}

/// One failure for each claim among these counterexamples.
fn shrink_and_save(
    registry: &Registry,
    found: &mut [(u64, Case)],
    limits: &Limits,
    out: &Path,
) -> Result<Vec<Failure>> {
    found.sort_by_key(|(number, case)| {
        (case.claim.clone(), case.network.n(), case.network.edges().count(), *number)
    });
    let claims = Vec::from_iter(found.chunk_by(|(_, a), (_, b)| a.claim == b.claim));
    let failures = Vec::from_iter(claims.iter().map(|_| OnceLock::new()));
    in_parallel(claims.len(), &|claim| {
        let cases = Vec::from_iter(claims[claim].iter().take(SHRUNK).map(|(_, case)| case));
        let (at, kept) = Kept::smallest(registry, &cases, limits, out)?;
        Ok(failures[claim].set(Failure { kept, case: claims[claim][at].0 }).is_ok())
    })?;
    Ok(failures.into_iter().filter_map(OnceLock::into_inner).collect())
}
