//! What a campaign found, as text and as JSON.

use std::fmt;

use serde::Serialize;
use serde_json::{Value as Json, json};

use crate::output::{count, distinct, joined};
use crate::plan::{Campaign, Findings, Table};
use crate::{Identity, Request, Wording, check::ClaimStatus, check::ClaimStatus::*, shrink::Kept};

/// A shrunk counterexample on disk.
#[derive(Serialize)]
pub(super) struct Failure {
    #[serde(flatten)]
    pub(super) kept: Kept,
    /// The number of the case that found it.
    pub(super) case: u64,
}

#[derive(Serialize)]
struct Line {
    name: &'static str,
    verdict: ClaimStatus,
    premise_met: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    undecided: Option<String>,
}

pub(crate) struct CampaignReport {
    pub(super) campaign: Campaign,
    pub(super) request: Request,
    pub(super) rules: Identity,
    pub(super) wording: Wording,
    pub(super) findings: Findings,
    pub(super) failures: Vec<Failure>,
}

impl CampaignReport {
    fn cases_run(&self) -> u64 {
        self.findings.graphs.values().sum()
    }

    fn lines(&self) -> Vec<Line> {
        let (tally, is_finished) = (&self.findings.tally, self.cases_run() >= self.campaign.cases);
        let line = |&name: &&'static str| {
            let own = tally.claims.get(name).cloned().unwrap_or_default();
            let failed = self.failures.iter().any(|failure| failure.kept.claim == name);
            let verdict = if failed { Violated } else { ClaimStatus::of(name, tally, is_finished) };
            Line { name, verdict, premise_met: own.premise_met, undecided: own.undecided }
        };
        self.campaign.claims.iter().map(line).collect()
    }

    pub(crate) fn verdict(&self) -> ClaimStatus {
        let mut verdicts = Vec::from_iter(self.lines().iter().map(|line| line.verdict));
        // A stray counterexample counts even if no line names its claim.
        verdicts.extend(self.failures.iter().map(|_| Violated));
        ClaimStatus::overall(&verdicts, self.wording.needs_every_premise(&self.request.claims))
    }

    /// The rows of a table with their counts: those that it lists, and then any others.
    fn counts<'a>(&'a self, table: &'a Table) -> Vec<(&'a str, u64)> {
        let counted = self.findings.counts.get(table.key);
        let rows = distinct(table.rows.iter().chain(counted.iter().flat_map(|rows| rows.keys())));
        let count = |row: &String| counted.and_then(|rows| rows.get(row)).copied().unwrap_or(0);
        rows.into_iter().map(|row| (row.as_str(), count(row))).collect()
    }

    /// The object that `--json` prints.
    pub(crate) fn to_json(&self) -> Json {
        let Self { campaign, request, findings, failures, .. } = self;
        let mut report = json!({
            "format": campaign.kind.format,
            "version": 1,
            "verdict": self.verdict(),
            "algorithm": request.algorithm,
            "rules": self.rules,
            "seed": request.seed,
            "n": campaign.n,
            "ids": self.wording.ids(),
            "cases_planned": campaign.cases,
            "cases": self.cases_run(),
            "cut_short": findings.tally.cut,
            "graphs": findings.graphs,
            "claims": self.lines(),
            "counterexamples": Vec::from_iter(failures.iter().flat_map(|failure| &failure.kept.file)),
            "failures": failures,
        });
        for table in &campaign.tables {
            report[table.key] = self.counts(table).into_iter().collect();
        }
        for (name, value) in &request.params {
            report[name] = report.get(name).unwrap_or(value).clone();
        }
        report
    }
}

impl fmt::Display for CampaignReport {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { campaign, request, wording, .. } = self;
        for Failure { kept, case } in &self.failures {
            writeln!(f, "{}", kept.tell(&format!("case {case}"), &wording.command))?;
        }
        let mut facts = vec![request.algorithm.clone(), format!("n up to {}", campaign.n)];
        facts.extend(request.spec().in_words());
        facts.extend(request.daemon.map(|daemon| format!("{daemon} daemon")));
        facts.push(format!("seed {}", request.seed));
        f.write_str(&wording.heading(&format!("{} ", campaign.kind.verb), &facts))?;
        for table in &campaign.tables {
            write!(f, "\n{}\n{}", table.title, in_columns(&self.counts(table)))?;
        }
        writeln!(f, "\n{:<24}{:<15}{:>15}", "Claim", "verdict", "premise met")?;
        for Line { name, verdict, premise_met, undecided } in self.lines() {
            let verdict = crate::output::field(&json!(verdict));
            let why = undecided.map_or(String::new(), |why| format!("  {why}"));
            writeln!(f, "{name:<24}{verdict:<15}{:>15}{why}", count(premise_met))?;
        }

        wording.one_order_note().map_or(Ok(()), |note| writeln!(f, "\n{note}"))?;
        let done = format!("{} of {} cases", count(self.cases_run()), count(campaign.cases));
        let why = self.findings.tally.cut.as_deref();
        let why = why.unwrap_or("some claim was left undecided or untested");
        match self.verdict() {
            Holds => {
                writeln!(f, "\nHOLDS in {done}. They are a sample: nothing here is exhaustive.")
            }
            Violated => writeln!(f, "\nVIOLATED, after {done}."),
            _ => writeln!(f, "\nINCOMPLETE after {done}: {why}."),
        }
    }
}

/// As many as fit in 100 characters.
fn in_columns(counts: &[(&str, u64)]) -> String {
    let names = counts.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    let digits = counts.iter().map(|&(_, number)| count(number).len()).max().unwrap_or(0);
    let cell = |&(name, number): &(&str, u64)| format!("{name:<names$} {:>digits$}", count(number));
    let rows = counts.chunks((100 / (names + digits + 4)).max(1));
    rows.map(|row| format!("  {}\n", joined(row.iter().map(cell), "   "))).collect()
}
