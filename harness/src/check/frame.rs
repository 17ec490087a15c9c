//! The first and last lines of a report, which the summary and the ledger share.

use super::{
    report::{Failure, Report},
    summary::listed,
    verdict::{Line, Verdict, distinct},
};
use crate::{
    output::{count, hanging},
    plan::Engine,
};

impl Failure {
    pub(super) fn place(&self) -> String {
        format!("{}, n = {}", self.part, self.n)
    }

    pub(super) fn tell(&self, command: &str) -> String {
        self.kept.tell(&self.place(), command)
    }
}

impl Report {
    pub(super) fn heading(&self) -> String {
        let request = &self.request;
        let mut facts = vec![request.algorithm.clone()];

        facts.push(match &request.given {
            Some(given) => format!("on {given}"),
            None if request.from == request.n => format!("n = {}", request.n),
            None => format!("n = {} to {}", request.from, request.n),
        });
        facts.extend(request.settings());
        if request.engine == Engine::Stateright {
            facts.push("by stateright (64-bit fingerprints)".into());
        }
        facts.push(format!("fairness {}, seed {}", request.fairness, request.seed));
        let mut text = hanging("", 2, &facts.join(", "));
        if !self.legend.rules.is_empty() {
            text += &hanging("Rules: ", 2, &self.legend.rules);
        }
        let graphs = self.graphs().into_iter().map(|(n, all)| format!("{} at n = {n}", count(all)));
        if let graphs @ [_, ..] = &Vec::from_iter(graphs)[..] {
            let early = if self.failures.is_empty() { "" } else { " (a violation ends its row)" };
            text += &hanging("Graphs: ", 2, &(graphs.join("; ") + early));
        }
        text
    }

    /// What is proved and assumed, or why the proof says nothing here.
    fn proof(&self, lines: &[Line]) -> Option<String> {
        let proved = match self.legend.proof.as_ref()? {
            Ok(proved) => proved,
            Err(why) => return Some(format!("The proof for all n does not apply: {why}.")),
        };
        let entry = |line: &Line| proved.iter().find(|entry| entry.name == line.name);
        let is_partial = |line: &&Line| {
            line.verdict != Verdict::Violated && entry(line).is_some_and(|entry| !entry.whole)
        };
        let lists = [
            ("Proved for all n", listed(lines.iter().filter(|line| line.proved))),
            ("Proved but for the bound on rounds", listed(lines.iter().filter(is_partial))),
            ("The proof assumes", {
                let assumed = lines.iter().filter_map(entry).flat_map(|entry| &entry.assumes);
                distinct(assumed.map(String::as_str)).join("; ")
            }),
        ];
        let said = lists.iter().filter(|(_, list)| !list.is_empty());
        let said = Vec::from_iter(said.map(|(title, list)| format!("{title}: {list}.")));
        (!said.is_empty()).then(|| said.join(" "))
    }

    pub(super) fn conclusion(&self, lines: &[Line], verbose: bool) -> String {
        let mut notes = Vec::from_iter(self.proof(lines));
        let with = |verdict| listed(lines.iter().filter(|line| line.verdict == verdict));
        let unmet = if verbose { with(Verdict::PremiseUnmet) } else { String::new() };
        for (what, names) in [
            (
                "stateright sees no cycles and counts no rounds, so it cannot decide",
                Vec::from_iter(
                    lines.iter().filter(|l| l.verdict == Verdict::Refused).map(|l| l.name),
                )
                .join(", "),
            ),
            ("The premise was never met, so nothing is known about", unmet),
            ("Not checked with these options", self.unchecked_in_words(verbose)),
        ] {
            notes.extend((!names.is_empty()).then(|| format!("{what}: {names}.")));
        }
        let mut claims = self.rows.iter().flat_map(|row| &row.tally.claims);
        let undecided = claims.find_map(|(name, claim)| Some((name, claim.undecided.as_ref()?)));
        notes.extend(undecided.map(|(name, why)| format!("{name} is undecided: {why}.")));
        notes.extend(self.shards_in_words());
        if let Some(why) = self.rows.iter().find_map(|row| row.tally.cut.as_ref()) {
            notes.push(format!(
                "Cut short: {why}. With --resume the same command keeps what it finished."
            ));
        }
        let verdict = self.verdict();
        if !verbose {
            let advice = if verdict == Verdict::Holds { self.legend.advice } else { "" };
            notes.push(format!("--verbose prints the whole ledger. {advice}"));
        }
        let verdict = match verdict {
            Verdict::Holds if !self.whole => "holds in this share, which settles nothing by itself",
            verdict => verdict.word(),
        };
        String::from_iter(notes.iter().map(|note| hanging("", 2, note)))
            + "Verdict: "
            + verdict
            + "\n"
    }

    fn unchecked_in_words(&self, verbose: bool) -> String {
        const NAMED: usize = 4;
        match &self.not_checked()[..] {
            names if verbose || names.len() <= NAMED => names.join(", "),
            names => format!("{} and {} more", names[..NAMED].join(", "), names.len() - NAMED),
        }
    }

    fn shards_in_words(&self) -> Option<String> {
        const NAMED: usize = 20;
        let (missing, of) = (self.missing_shards(), self.shard_count);
        if !self.whole {
            let sum = |units: fn(&super::report::Row) -> u64| {
                count(self.rows.iter().map(units).fold(0, u64::saturating_add))
            };
            let (own, all) = (sum(|row| row.units_planned), sum(|row| row.units));
            return Some(format!(
                "This is only shard {} of {of}, a share of {own} of the {all} units of work. Join \
                 the --json reports with `{} merge`.",
                self.shards[0], self.legend.command
            ));
        }
        let named = Vec::from_iter(missing.iter().take(NAMED).map(u64::to_string)).join(", ");
        let more = if missing.len() > NAMED { ", ..." } else { "" };
        (!missing.is_empty()).then(|| format!("Missing shards, of {of}: {named}{more}."))
    }
}
