//! What a campaign found, as text and as JSON.

use std::{fmt, path::PathBuf};

use kgroup_model::grouping::Clause;
use serde::Serialize;
use serde_json::{Map, Value as Json, json};

use super::{
    Campaign,
    trial::{self, Findings, LABELS},
};
use crate::{
    check::Verdict,
    error::Exit,
    output::{count, shell_word},
};

/// A shrunk counterexample on disk.
#[derive(Serialize)]
pub(super) struct Failure {
    pub(super) claim: String,
    /// The number of the case that found it.
    pub(super) case: u64,
    pub(super) found: String,
    pub(super) shrunk: String,
    /// After shrinking.
    pub(super) nodes: usize,
    pub(super) violation: String,
    pub(super) file: PathBuf,
}

#[derive(Serialize)]
struct Line {
    name: &'static str,
    verdict: Verdict,
    premise_met: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    undecided: Option<String>,
}

/// The result of a campaign.
pub(crate) struct Report {
    campaign: Campaign,
    findings: Findings,
    failures: Vec<Failure>,
}

impl Report {
    pub(super) fn new(campaign: Campaign, findings: Findings, failures: Vec<Failure>) -> Self {
        Self { campaign, findings, failures }
    }

    fn cases_run(&self) -> u64 {
        self.findings.graphs.values().sum()
    }

    fn lines(&self) -> Vec<Line> {
        let line = |name: &'static str| {
            let tally = self.findings.tally.claims.get(name).cloned().unwrap_or_default();
            let verdict = if self.failures.iter().any(|failure| failure.claim == name) {
                Verdict::Violated
            } else if tally.undecided.is_some() || self.cases_run() < self.campaign.cases {
                Verdict::Incomplete
            } else if tally.premise_met == 0 {
                Verdict::PremiseUnmet
            } else {
                Verdict::Holds
            };
            Line { name, verdict, premise_met: tally.premise_met, undecided: tally.undecided }
        };
        trial::claims().into_iter().filter(|name| self.campaign.wants(name)).map(line).collect()
    }

    fn verdict(&self) -> Verdict {
        let verdicts = Vec::from_iter(self.lines().iter().map(|line| line.verdict));
        Verdict::overall(&verdicts, !self.campaign.claims.is_empty())
    }

    pub(crate) fn exit(&self) -> Exit {
        self.verdict().exit()
    }

    /// Every kind of start that occurred, every action and every clause, with its count.
    fn coverage(&self) -> [Vec<(&str, u64)>; 3] {
        let Findings { starts, actions, clauses, .. } = &self.findings;
        let action = |index: usize| (LABELS[index].as_str(), *actions.get(&index).unwrap_or(&0));
        let clause = |clause: &Clause| (clause.name(), *clauses.get(clause).unwrap_or(&0));
        [
            starts.iter().map(|(&name, &cases)| (name, cases)).collect(),
            (0..LABELS.len()).map(action).collect(),
            Clause::ALL.iter().map(clause).collect(),
        ]
    }

    /// The object that `--json` prints.
    pub(crate) fn to_json(&self) -> Json {
        let Self { campaign, findings, failures } = self;
        let [starts, actions, clauses] = self.coverage().map(|counts| {
            Map::from_iter(counts.into_iter().map(|(name, count)| (name.into(), count.into())))
        });
        json!({
            "format": "kgroup-fuzz",
            "version": 1,
            "verdict": self.verdict(),
            "seed": campaign.seed,
            "n": campaign.n,
            "k": campaign.k,
            "as_printed": campaign.as_printed,
            "cases_planned": campaign.cases,
            "cases": self.cases_run(),
            "cut_short": findings.tally.cut,
            "graphs": findings.graphs,
            "claims": self.lines(),
            "counterexamples": Vec::from_iter(failures.iter().map(|failure| &failure.file)),
            "failures": failures,
            "starts": starts,
            "actions": actions,
            "clauses": clauses,
        })
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Campaign { seed, cases, n, k, as_printed, .. } = &self.campaign;
        let rules = match as_printed.is_empty() {
            true => "repaired rules".into(),
            false => format!("as printed: {as_printed}"),
        };
        let k = k.map_or(String::new(), |k| format!(", k = {k}"));
        writeln!(f, "Fuzzing k-grouping ({rules}), n up to {n}{k}, seed {seed}")?;
        let titles = [
            "Cases, by kind of start",
            "Moves, by action",
            "Runs in which a clause of E was failing at the first reset",
        ];
        for (title, counts) in titles.iter().zip(self.coverage()) {
            writeln!(f, "\n{title}")?;
            table(f, &counts)?;
        }
        writeln!(f, "\n{:<24}{:<15}{:>15}", "Claim", "verdict", "premise met")?;
        for Line { name, verdict, premise_met, undecided } in self.lines() {
            let verdict = json!(verdict);
            let verdict = verdict.as_str().unwrap_or_default();
            let why = undecided.map_or(String::new(), |why| format!("  {why}"));
            writeln!(f, "{name:<24}{verdict:<15}{:>15}{why}", count(premise_met))?;
        }
        for Failure { claim, case, found, shrunk, violation, file, .. } in &self.failures {
            writeln!(f, "\n{claim} is VIOLATED (case {case})\n  found   {found}")?;
            writeln!(f, "  shrunk  {shrunk}\n  because {violation}")?;
            writeln!(f, "  replay  explore replay {}", shell_word(file))?;
        }
        let done = format!("{} of {} cases", count(self.cases_run()), count(*cases));
        match (self.verdict(), &self.findings.tally.cut) {
            (Verdict::Holds, _) => {
                writeln!(f, "\nHOLDS in {done}. They are a sample: nothing here is exhaustive.")
            }
            (Verdict::Violated, _) => writeln!(f, "\nVIOLATED, after {done}."),
            (_, Some(why)) => writeln!(f, "\nINCOMPLETE after {done}: {why}."),
            _ => {
                writeln!(f, "\nINCOMPLETE after {done}: some claim was left undecided or untested.")
            }
        }
    }
}

/// As many columns as fit in 100 characters.
fn table(f: &mut fmt::Formatter, counts: &[(&str, u64)]) -> fmt::Result {
    let names = counts.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    let digits = counts.iter().map(|&(_, number)| count(number).len()).max().unwrap_or(0);
    for row in counts.chunks(100 / (names + digits + 4)) {
        let cell =
            |&(name, number): &(&str, u64)| format!("{name:<names$} {:>digits$}", count(number));
        writeln!(f, "  {}", Vec::from_iter(row.iter().map(cell)).join("   "))?;
    }
    Ok(())
}
