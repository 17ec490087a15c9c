//! From rows to verdicts. This is the only place that may say "holds" about a search.

use std::collections::BTreeMap;

use kgroup_properties::catalog::{self, Claim};
use serde::Serialize;
use serde_json::{Value as Json, json};

use super::{
    job::Extent,
    report::{FORMAT, Report, Row, VERSION},
};
use crate::error::Exit;

/// In rising order of what prevails when rows disagree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Verdict {
    PremiseUnmet,
    Holds,
    Refused,
    Incomplete,
    Violated,
}

/// What a report says about one claim.
#[derive(Serialize)]
pub(super) struct Line<'a> {
    pub(super) name: &'static str,
    pub(super) verdict: Verdict,
    pub(super) premise_met: u64,
    /// The greatest n at which a row without sampling ran to its end.
    pub(super) exhausted_to: Option<usize>,
    /// The greatest n at which a sampled row ran to its end.
    pub(super) sampled_to: Option<usize>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub(super) made_of: &'static [&'static str],
    pub(super) parts: Vec<&'a str>,
    pub(super) methods: Vec<&'a str>,
}

impl Row {
    pub(super) fn is_sampled(&self) -> bool {
        let scope = &self.scope;
        [&scope.graphs, &scope.starts, &scope.schedules].iter().any(|c| c.extent == Extent::Sampled)
    }

    /// Whether every unit of every shard ran to its end.
    pub(super) fn is_complete(&self) -> bool {
        self.units_done == self.units && self.tally.cut.is_none()
    }

    fn verdict(&self, claim: &str, whole: bool) -> Verdict {
        let tally = self.tally.claims.get(claim).cloned().unwrap_or_default();
        let expected = if whole { self.units } else { self.units_planned };
        if tally.counterexample.is_some() {
            Verdict::Violated
        } else if tally.refused {
            Verdict::Refused
        } else if tally.undecided.is_some()
            || self.tally.cut.is_some()
            || self.units_done != expected
        {
            Verdict::Incomplete
        } else if tally.premise_met == 0 {
            Verdict::PremiseUnmet
        } else {
            Verdict::Holds
        }
    }
}

fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    names.fold(Vec::new(), |mut seen, name| {
        seen.extend((!seen.contains(&name)).then_some(name));
        seen
    })
}

impl Report {
    /// The line of a claim that rows check directly.
    fn checked(&self, claim: &'static Claim) -> Option<Line<'_>> {
        let name = claim.name;
        let rows = || self.rows.iter().filter(|row| row.scope.claims.iter().any(|c| c == name));
        let reach = |sampled: bool| {
            let held = |row: &&Row| row.verdict(name, true) == Verdict::Holds;
            rows()
                .filter(|row| row.is_sampled() == sampled)
                .filter(held)
                .map(|row| row.scope.n)
                .max()
        };
        let met =
            rows().filter_map(|row| row.tally.claims.get(name)).map(|tally| tally.premise_met);
        Some(Line {
            name,
            verdict: rows().map(|row| row.verdict(name, self.whole)).max()?,
            premise_met: met.fold(0, u64::saturating_add),
            exhausted_to: reach(false),
            sampled_to: reach(true),
            made_of: &[],
            parts: distinct(rows().map(|row| row.scope.part.split('/').next().unwrap_or_default())),
            methods: distinct(rows().map(|row| row.scope.method.as_str())),
        })
    }

    /// The line of a claim that is the sum of others: it is as weak as the weakest of them, and is
    /// left out if one of them was not checked.
    fn line(&self, claim: &'static Claim) -> Option<Line<'_>> {
        if claim.made_of.is_empty() {
            return self.checked(claim);
        }
        let pieces = claim.made_of.iter().map(|name| self.line(catalog::find(name)?));
        let pieces: Vec<Line> = pieces.collect::<Option<_>>()?;
        let premise_met = pieces.iter().map(|line| line.premise_met).min()?;
        Some(Line {
            name: claim.name,
            verdict: match pieces.iter().map(|line| line.verdict).max()? {
                Verdict::Holds if premise_met == 0 => Verdict::PremiseUnmet,
                verdict => verdict,
            },
            premise_met,
            exhausted_to: pieces.iter().map(|line| line.exhausted_to).min()?,
            sampled_to: pieces.iter().map(|line| line.sampled_to).min()?,
            made_of: claim.made_of,
            parts: distinct(pieces.iter().flat_map(|line| line.parts.iter().copied())),
            methods: distinct(pieces.iter().flat_map(|line| line.methods.iter().copied())),
        })
    }

    pub(super) fn lines(&self) -> Vec<Line<'_>> {
        let wanted = catalog::ALL.iter().filter(|claim| self.request.wants(claim.name));
        wanted.filter_map(|claim| self.line(claim)).collect()
    }

    pub(super) fn missing_shards(&self) -> Vec<u64> {
        (1..=self.shard_count).filter(|index| self.shards.binary_search(index).is_err()).collect()
    }

    /// `Holds`, `Violated` or `Incomplete`.
    pub(super) fn verdict(&self) -> Verdict {
        let lacks_shards = self.whole && !self.missing_shards().is_empty();
        // A stray counterexample counts even if no line names its claim.
        if !self.failures.is_empty() || self.rows.iter().any(|row| row.tally.failed()) {
            return Verdict::Violated;
        }
        match self.lines().iter().map(|line| line.verdict).max() {
            Some(Verdict::Holds) if !lacks_shards => Verdict::Holds,
            // A shard may well get none of the work that meets a premise.
            Some(Verdict::PremiseUnmet) if !self.whole => Verdict::Holds,
            _ => Verdict::Incomplete,
        }
    }

    pub(crate) fn exit(&self) -> Exit {
        match self.verdict() {
            Verdict::Holds => Exit::Held,
            Verdict::Violated => Exit::Violated,
            _ => Exit::Incomplete,
        }
    }

    /// For each size, the most graphs that any row covered.
    pub(super) fn graphs(&self) -> BTreeMap<usize, u64> {
        let mut graphs = BTreeMap::new();
        for row in self.rows.iter().filter(|row| row.tally.graphs > 0) {
            let most = graphs.entry(row.scope.n).or_default();
            *most = row.tally.graphs.max(*most);
        }
        graphs
    }

    /// The row that searched the whole state space of the one network given, if there is one.
    pub(super) fn whole_space(&self) -> Option<&Row> {
        let mut rows = self.rows.iter().filter(|row| crate::parts::is_whole_space(&row.scope.part));
        rows.next().filter(|row| row.tally.graphs <= 1 && rows.next().is_none())
    }

    /// The object that `--json` prints.
    pub(crate) fn to_json(&self) -> Json {
        let files: Vec<_> = self.failures.iter().map(|f| f.file.to_string_lossy()).collect();
        let mut json = json!({
            "format": FORMAT,
            "version": VERSION,
            "verdict": self.verdict(),
            "seed": self.request.seed,
            "graphs": self.graphs(),
            "claims": self.lines(),
            "counterexamples": distinct(files.iter().map(AsRef::as_ref)),
        });
        if let Some(row @ Row { tally, .. }) = self.whole_space() {
            json["states"] = json!(tally.totals.get("states"));
            json["transitions"] = json!(tally.totals.get("transitions"));
            for (key, measure) in [("worst_steps", "steps"), ("worst_rounds", "rounds")] {
                let known = row.is_complete()
                    && !tally.totals.contains_key(&format!("searches with no bound on {measure}"));
                json[key] = json!(tally.worst.get(measure).filter(|_| known));
            }
        }
        if let (Json::Object(json), Json::Object(record)) = (&mut json, json!(self)) {
            json.extend(record);
        }
        json
    }
}
