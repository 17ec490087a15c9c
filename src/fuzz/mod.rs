//! Random scenarios from proptest strategies, each run once and judged.

mod report;
mod trial;

use std::{
    collections::BTreeMap,
    path::PathBuf,
    sync::atomic::Ordering,
    time::{Duration, Instant},
};

use kgroup_model::{derive_seed, grouping::Switches};
use kgroup_properties::{catalog, strategies};
use rayon::prelude::*;

use crate::{
    case::Case,
    errata,
    error::{Result, bail},
    interrupt, output,
    shrink::Size,
};
use report::Failure;
pub(crate) use report::Report;
use trial::Findings;

/// Cases are run in batches, and the first batch with a violation is the last. Batches grow from
/// the first size to the second, since a broken algorithm is slow to run.
const BATCH: (u64, u64) = (64, 8192);
/// The first batch has graphs up to this size, and each next batch allows one node more, so that a
/// defect tends to show on a small graph first.
const FIRST_N: usize = 3;
/// The cases that one thread takes at a time.
const CHUNK: u64 = 16;
/// How many of a claim's smallest counterexamples are shrunk, since shrinking can get stuck.
const SHRUNK: usize = 3;

/// All that decides the result.
pub(crate) struct Campaign {
    pub(crate) seed: u64,
    pub(crate) cases: u64,
    pub(crate) n: usize,
    pub(crate) k: Option<u32>,
    /// Empty for all.
    pub(crate) claims: Vec<String>,
    pub(crate) as_printed: Switches,
}

/// How it is run.
pub(crate) struct Settings {
    /// 0 for one on each core.
    pub(crate) threads: usize,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) out: PathBuf,
}

impl Campaign {
    fn wants(&self, claim: &str) -> bool {
        self.claims.is_empty() || self.claims.iter().any(|chosen| catalog::includes(chosen, claim))
    }

    /// Runs the cases, then shrinks and saves a counterexample to each claim that failed.
    pub(crate) fn run(self, settings: &Settings) -> Result<Report> {
        let checkable = trial::claims();
        let checks = |chosen: &str| checkable.iter().any(|claim| catalog::includes(chosen, claim));
        if let Some(claim) = self.claims.iter().find(|chosen| !checks(chosen)) {
            bail!("fuzzing does not check {claim}; it checks {}", checkable.join(", "));
        }
        let wanted = Vec::from_iter(checkable.iter().copied().filter(|claim| self.wants(claim)));
        errata::require_effect(self.as_printed, |_| wanted.clone())?;
        let pool = rayon::ThreadPoolBuilder::new().num_threads(settings.threads).build()?;
        let (findings, failures) = pool.install(|| {
            let findings = self.search(settings.time_limit);
            let failures = shrink_and_save(&findings.counterexamples, settings);
            (findings, failures)
        });
        Ok(Report::new(self, findings, failures?))
    }

    fn search(&self, time_limit: Option<Duration>) -> Findings {
        let (began, interrupt) = (Instant::now(), interrupt::flag());
        let halt = || match time_limit {
            _ if interrupt.load(Ordering::Relaxed) => Some("interrupted"),
            Some(limit) if began.elapsed() >= limit => Some("the time limit was reached"),
            _ => None,
        };
        let bar = output::progress_bar(self.cases);
        let (mut all, mut done, mut size) = (Findings::default(), 0, BATCH.0);
        for batch in 0.. {
            // A short campaign still spends half its cases on the whole range of sizes.
            let n = if done >= self.cases / 2 { self.n } else { self.n.min(FIRST_N + batch) };
            let stage_end = if n < self.n { self.cases / 2 } else { self.cases };
            let end = stage_end.min(done + size);
            let chunk = |from: u64| {
                let (strategy, mut findings) =
                    (strategies::scenario(n, self.k), Findings::default());
                for number in from + 1..=end.min(from + CHUNK) {
                    if let Some(why) = halt() {
                        findings.tally.cut(why);
                        break;
                    }
                    let scenario = strategies::draw(&strategy, derive_seed(self.seed, &[number]));
                    trial::run(self, &scenario, number, &mut findings);
                    bar.inc(1);
                }
                findings
            };
            let chunks: Vec<u64> = (done..end).step_by(CHUNK as usize).collect();
            let found: Vec<Findings> = chunks.into_par_iter().map(chunk).collect();
            found.into_iter().for_each(|findings| all.absorb(findings));
            (done, size) = (end, BATCH.1.min(2 * size));
            if done == self.cases || all.tally.cut.is_some() || !all.counterexamples.is_empty() {
                break;
            }
        }
        bar.finish_and_clear();
        all
    }
}

fn shrink_and_save(counterexamples: &[(u64, Case)], settings: &Settings) -> Result<Vec<Failure>> {
    let mut by_claim = BTreeMap::<&str, Vec<&(u64, Case)>>::new();
    counterexamples
        .iter()
        .for_each(|found| by_claim.entry(found.1.claim()).or_default().push(found));
    let failure = |mut found: Vec<&(u64, Case)>| {
        found.sort_by_key(|(number, case)| {
            (case.network.n(), case.network.edges().count(), *number)
        });
        found.truncate(SHRUNK);
        let shrunk: Vec<_> =
            found.par_iter().map(|(_, case)| case.shrunk()).collect::<Result<_>>()?;
        let smallest = found.iter().zip(shrunk).min_by_key(|(_, (small, _))| Size::of(small));
        let ((number, case), (small, violation)) =
            smallest.expect("a claim is listed for its cases");
        Ok(Failure {
            claim: case.claim().into(),
            case: *number,
            found: case.summary(),
            shrunk: small.summary(),
            nodes: small.network.n(),
            violation,
            file: small.save(&settings.out)?.to_string_lossy().into_owned().into(),
        })
    };
    Vec::from_iter(by_claim.into_values()).into_par_iter().map(failure).collect()
}
