//! From rows to verdicts. This is the only place that may say "holds" about a search.

use std::collections::{BTreeMap, BTreeSet};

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
use crate::{error::Exit, parts::gaps};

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
    /// `Holds`, `Violated` or `Incomplete`, from the verdicts of claims. If they were `named` by the
    /// user, each must have met its premise.
    pub(crate) fn overall(claims: &[Self], named: bool) -> Self {
        match claims.iter().max() {
            Some(Self::Holds) if named && claims.contains(&Self::PremiseUnmet) => Self::Incomplete,
            Some(&verdict @ (Self::Holds | Self::Violated)) => verdict,
            _ => Self::Incomplete,
        }
    }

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
    /// The greatest n at which rows without sampling ran to their end, if it is below any failure.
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
    /// What the part checks of the claim, if not all of it.
    #[serde(skip_serializing_if = "Option::is_none")]
    covers: Option<&'static str>,
    #[serde(skip)]
    sampled: bool,
}

/// The part's name without the suffix of its row. `tree/both` stands alone, as it repeats at a
/// smaller size what the tree's other rows show together.
fn family(row: &str) -> &str {
    if row == "tree/both" { row } else { row.split('/').next().unwrap_or_default() }
}

/// The least reach of the rows, sampled or not, that have this name or are of this part.
fn reach(evidence: &[Evidence], name: &str, sampled: bool) -> Option<usize> {
    let named = |row: &&Evidence| row.part == name || family(row.part) == name;
    evidence.iter().filter(|row| row.sampled == sampled).filter(named).map(|row| row.n).min()?
}

/// The reach of each part, sampled or not. Its rows only count together.
pub(super) fn reaches<'a>(
    evidence: &'a [Evidence],
    sampled: bool,
) -> Vec<(&'a str, Option<usize>)> {
    let parts = evidence.iter().filter(|row| row.sampled == sampled).map(|row| family(row.part));
    distinct(parts).into_iter().map(|part| (part, reach(evidence, part, sampled))).collect()
}

impl Line<'_> {
    /// Each part that checks less than the whole claim, with what it does check.
    pub(super) fn gaps(&self) -> BTreeSet<(&str, &'static str)> {
        self.evidence.iter().filter_map(|row| Some((family(row.part), row.covers?))).collect()
    }
}

impl Row {
    pub(super) fn is_sampled(&self) -> bool {
        let scope = &self.scope;
        [&scope.graphs, &scope.starts, &scope.schedules].iter().any(|c| c.is_sampled())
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
                // Sizes count only from the first at which there was something to check. After
                // that, finding nothing to check is a result only if the search was exhaustive.
                let met = row.verdict(name, true) == Verdict::Holds;
                if met || (n.is_some() && !row.is_sampled()) {
                    (last, n) = (row, Some(row.scope.n));
                }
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
                covers: gaps::covers(name, family(part), last.is_sampled()),
                sampled: last.is_sampled(),
            })
        };
        let parts = distinct(rows().map(|row| row.scope.part.as_str()));
        let evidence: Vec<Evidence> = parts.into_iter().filter_map(evidence).collect();
        let furthest = |sampled| reaches(&evidence, sampled).iter().filter_map(|part| part.1).max();
        let together = gaps::pieces(name).iter().map(|piece| reach(&evidence, piece, false)).min();
        let violated = rows().filter(|row| row.verdict(name, true) == Verdict::Violated);
        let fails_at = violated.map(|row| row.scope.n).min().unwrap_or(usize::MAX);
        let met =
            rows().filter_map(|row| row.tally.claims.get(name)).map(|tally| tally.premise_met);
        Some(Line {
            name,
            verdict: rows().map(|row| row.verdict(name, self.whole)).max()?,
            premise_met: met.fold(0, u64::saturating_add),
            exhausted_to: together.unwrap_or_else(|| furthest(false)).filter(|&n| n < fails_at),
            sampled_to: furthest(true).filter(|&n| n < fails_at),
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
        let verdicts = Vec::from_iter(self.lines().iter().map(|line| line.verdict));
        match Verdict::overall(&verdicts, self.whole && !self.request.claims.is_empty()) {
            Verdict::Holds if lacks_shards => Verdict::Incomplete,
            // A shard may well get none of the work that meets a premise.
            _ if !self.whole && verdicts.iter().max() == Some(&Verdict::PremiseUnmet) => {
                Verdict::Holds
            }
            verdict => verdict,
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
