//! From rows to verdicts. This is the only place that may say "holds" about a search.

use std::collections::BTreeMap;

use kgroup_properties::{
    catalog::{self, Claim},
    classics,
    grouping::WHOLE,
};
use serde::Serialize;

use super::{
    Scope,
    job::Extent,
    report::{Report, Row},
};
use crate::error::Exit;

/// In rising order of what prevails when rows disagree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Verdict {
    PremiseUnmet,
    Holds,
    Refused,
    Incomplete,
    Violated,
}

impl Verdict {
    /// How a command with this verdict ends.
    pub(crate) fn exit(self) -> Exit {
        match self {
            Self::Holds => Exit::Held,
            Self::Violated => Exit::Violated,
            _ => Exit::Incomplete,
        }
    }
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
    pub(super) evidence: Vec<Evidence<'a>>,
}

/// How far one part took a claim. The report's rows spell out the same part in full.
#[derive(Serialize)]
pub(super) struct Evidence<'a> {
    part: &'a str,
    method: &'a str,
    /// The greatest n up to which every row of the part finished without a violation.
    n: Option<usize>,
    graphs: Extent,
    starts: Extent,
    schedules: Extent,
    bounds: &'a str,
    #[serde(skip)]
    sampled: bool,
}

impl Evidence<'_> {
    /// The part's name without the suffix of its row.
    fn family(&self) -> &str {
        self.part.split('/').next().unwrap_or_default()
    }
}

/// For each part, sampled or not, the least reach of its rows: they only count together.
pub(super) fn reaches<'a>(
    evidence: &'a [Evidence],
    sampled: bool,
) -> Vec<(&'a str, Option<usize>)> {
    let rows = || evidence.iter().filter(move |row| row.sampled == sampled);
    let reach = |part| rows().filter(|row| row.family() == part).map(|row| row.n).min().flatten();
    distinct(rows().map(Evidence::family)).into_iter().map(|part| (part, reach(part))).collect()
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

pub(super) fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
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
        let evidence = |part| {
            let mut own = rows().filter(|row| row.scope.part == part).peekable();
            let (mut last, mut n) = (*own.peek()?, None);
            for row in own.take_while(|row| row.verdict(name, true) <= Verdict::Holds) {
                // Sizes count only from the first at which there was something to check.
                let met = n.is_some() || row.verdict(name, true) == Verdict::Holds;
                (last, n) = (row, met.then_some(row.scope.n));
            }
            let Scope { method, graphs, starts, schedules, bounds, .. } = &last.scope;
            let (graphs, starts, schedules) = (graphs.extent, starts.extent, schedules.extent);
            Some(Evidence {
                part,
                method,
                n,
                graphs,
                starts,
                schedules,
                bounds,
                sampled: last.is_sampled(),
            })
        };
        let parts = distinct(rows().map(|row| row.scope.part.as_str()));
        let evidence: Vec<Evidence> = parts.into_iter().filter_map(evidence).collect();
        let reach = |sampled| reaches(&evidence, sampled).iter().filter_map(|part| part.1).max();
        let met =
            rows().filter_map(|row| row.tally.claims.get(name)).map(|tally| tally.premise_met);
        Some(Line {
            name,
            verdict: rows().map(|row| row.verdict(name, self.whole)).max()?,
            premise_met: met.fold(0, u64::saturating_add),
            exhausted_to: reach(false),
            sampled_to: reach(true),
            made_of: &[],
            evidence,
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
            evidence: pieces.into_iter().flat_map(|line| line.evidence).collect(),
        })
    }

    pub(super) fn lines(&self) -> Vec<Line<'_>> {
        let wanted = catalog::ALL.iter().filter(|claim| self.request.wants(claim.name));
        wanted.filter_map(|claim| self.line(claim)).collect()
    }

    /// The claims about the algorithm that the options or sizes left without any check.
    pub(super) fn not_checked(&self) -> Vec<&'static str> {
        let relevant = |claim: &&Claim| {
            self.request.algorithm == WHOLE
                && claim.name != classics::CLAIM
                && self.request.wants(claim.name)
        };
        let unchecked =
            catalog::ALL.iter().filter(relevant).filter(|claim| self.line(claim).is_none());
        unchecked.map(|claim| claim.name).collect()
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
        let lines = self.lines();
        let asked_in_vain = self.whole
            && !self.request.claims.is_empty()
            && lines.iter().any(|line| line.verdict == Verdict::PremiseUnmet);
        match lines.iter().map(|line| line.verdict).max() {
            Some(Verdict::Holds) if !lacks_shards && !asked_in_vain => Verdict::Holds,
            // A shard may well get none of the work that meets a premise.
            Some(Verdict::PremiseUnmet) if !self.whole => Verdict::Holds,
            _ => Verdict::Incomplete,
        }
    }

    pub(crate) fn exit(&self) -> Exit {
        self.verdict().exit()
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
}
