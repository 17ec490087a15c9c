//! From rows to verdicts. This is the only place that may say "holds" about a search.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::report::{Report, Row};
use crate::{
    error::Exit,
    plan::{
        Extent, Scope,
        legend::{Breadth, Claim},
    },
};

/// In rising order of what prevails when rows disagree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    PremiseUnmet,
    Holds,
    Refused,
    Incomplete,
    Violated,
}

impl Verdict {
    /// `Holds`, `Violated` or `Incomplete`, from the verdicts of claims. If `strict`, each must
    /// have met its premise.
    pub fn overall(claims: &[Self], strict: bool) -> Self {
        match claims.iter().max() {
            Some(Self::Holds) if strict && claims.contains(&Self::PremiseUnmet) => Self::Incomplete,
            Some(&verdict @ (Self::Holds | Self::Violated)) => verdict,
            _ => Self::Incomplete,
        }
    }

    /// How text reports say it.
    pub fn word(self) -> &'static str {
        match self {
            Self::PremiseUnmet => "premise unmet",
            Self::Holds => "holds",
            Self::Refused => "refused",
            Self::Incomplete => "incomplete",
            Self::Violated => "VIOLATED",
        }
    }

    /// How a command with this verdict ends.
    pub fn exit(self) -> Exit {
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
    #[serde(skip)]
    pub(super) claim: &'a Claim,
    pub(super) name: &'a str,
    pub(super) verdict: Verdict,
    pub(super) premise_met: u64,
    /// The greatest n at which rows without sampling ran to their end, if it is below any failure.
    pub(super) exhausted_to: Option<usize>,
    /// From which of the claim's starts those rows searched.
    pub(super) exhausted_from: Option<Breadth>,
    /// Whether all of it is proved for every n, under the rules that were run.
    pub(super) proved: bool,
    #[serde(skip)]
    pub(super) reaches: Vec<Reach<'a>>,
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
    family: &'a str,
    #[serde(skip)]
    breadth: Breadth,
}

/// How far the rows of one part took a claim together.
#[derive(PartialEq)]
pub(super) struct Reach<'a> {
    pub(super) family: &'a str,
    pub(super) breadth: Breadth,
    pub(super) n: Option<usize>,
}

impl Reach<'_> {
    pub(super) fn is_sampled(&self) -> bool {
        self.breadth == Breadth::Sampled
    }
}

/// The least reach of the rows, sampled or not, that have this name or are of this part.
fn reach<'a>(evidence: &[Evidence<'a>], name: &str, sampled: bool) -> Option<Reach<'a>> {
    let rows = evidence.iter().filter(|row| (row.breadth == Breadth::Sampled) == sampled);
    let rows = rows.filter(|row| row.part == name || row.family == name);
    rows.map(|row| Reach { family: row.family, breadth: row.breadth, n: row.n })
        .reduce(|a, b| Reach { breadth: a.breadth.min(b.breadth), n: a.n.min(b.n), ..a })
}

impl Line<'_> {
    /// Each part that checks less than the whole claim, with what it does check.
    pub(super) fn gaps(&self) -> BTreeSet<(&str, &'static str)> {
        self.evidence.iter().filter_map(|row| Some((row.family, row.covers?))).collect()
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

/// What two pieces of a claim exhaust together.
fn weaker(a: Option<(usize, Breadth)>, b: Option<(usize, Breadth)>) -> Option<(usize, Breadth)> {
    a.zip(b).map(|(a, b)| (a.0.min(b.0), a.1.min(b.1)))
}

pub(super) fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    names.fold(Vec::new(), |mut seen, name| {
        seen.extend((!seen.contains(&name)).then_some(name));
        seen
    })
}

impl Report {
    /// The line of a claim that rows check directly.
    fn checked<'a>(&'a self, claim: &'a Claim) -> Option<Line<'a>> {
        let name = &*claim.name;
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
            let (family, sampled) = (self.legend.family(part), last.is_sampled());
            let breadth = match self.legend.gloss(family, sampled) {
                Some(gloss) => gloss.breadth,
                None if sampled => Breadth::Sampled,
                None if starts == Extent::All => Breadth::AllStarts,
                None => Breadth::SomeStarts,
            };
            let covers = self.legend.gap(name, family, sampled);
            Some(Evidence {
                part,
                method,
                n,
                graphs,
                starts,
                schedules,
                bounds,
                covers,
                family,
                breadth,
            })
        };
        let parts = distinct(rows().map(|row| row.scope.part.as_str()));
        let evidence: Vec<Evidence> = parts.into_iter().filter_map(evidence).collect();
        let families = distinct(evidence.iter().map(|row| row.family));
        let each = |sampled| families.iter().map(move |&family| (family, sampled));
        let reaches =
            each(false).chain(each(true)).filter_map(|(part, s)| reach(&evidence, part, s));
        let mut reaches = Vec::from_iter(reaches);
        let violated = rows().filter(|row| row.verdict(name, true) == Verdict::Violated);
        let fails_at = violated.map(|row| row.scope.n).min().unwrap_or(usize::MAX);
        // Rows that did not come across a failure say nothing at its size.
        for reach in &mut reaches {
            reach.n = reach.n.filter(|&n| n < fails_at);
        }
        let extent = |reach: &Reach| Some((reach.n.filter(|&n| n < fails_at)?, reach.breadth));
        let furthest =
            |sampled| reaches.iter().filter(|r| r.is_sampled() == sampled).filter_map(extent).max();
        let pieces = claim.pieces.iter().map(|piece| extent(&reach(&evidence, piece, false)?));
        let exhausted = pieces.reduce(weaker).unwrap_or_else(|| furthest(false));
        let met =
            rows().filter_map(|row| row.tally.claims.get(name)).map(|tally| tally.premise_met);
        let verdict = rows().map(|row| row.verdict(name, self.whole)).max()?;
        let is_proved = self.legend.proved().iter().any(|entry| entry.name == name && entry.whole);
        Some(Line {
            claim,
            name,
            verdict,
            premise_met: met.fold(0, u64::saturating_add),
            exhausted_to: exhausted.map(|(n, _)| n),
            exhausted_from: exhausted.map(|(_, breadth)| breadth),
            proved: is_proved && verdict != Verdict::Violated,
            sampled_to: furthest(true).map(|(n, _)| n),
            reaches,
            made_of: &[],
            evidence,
        })
    }

    /// The line of a claim that is the sum of others: it is as weak as the weakest of them, and is
    /// left out if one of them was not checked.
    fn line<'a>(&'a self, claim: &'a Claim) -> Option<Line<'a>> {
        if claim.made_of.is_empty() {
            return self.checked(claim);
        }
        let pieces = claim.made_of.iter().map(|name| self.line(self.legend.claim(name)?));
        let pieces: Vec<Line> = pieces.collect::<Option<_>>()?;
        let premise_met = pieces.iter().map(|line| line.premise_met).min()?;
        Some(Line {
            claim,
            name: &claim.name,
            verdict: match pieces.iter().map(|line| line.verdict).max()? {
                Verdict::Holds if premise_met == 0 => Verdict::PremiseUnmet,
                verdict => verdict,
            },
            premise_met,
            exhausted_to: pieces.iter().map(|line| line.exhausted_to).min()?,
            exhausted_from: pieces.iter().map(|line| line.exhausted_from).min()?,
            proved: pieces.iter().all(|line| line.proved),
            reaches: Vec::new(),
            sampled_to: pieces.iter().map(|line| line.sampled_to).min()?,
            made_of: claim.made_of,
            evidence: pieces.into_iter().flat_map(|line| line.evidence).collect(),
        })
    }

    fn wanted(&self) -> impl Iterator<Item = &Claim> {
        let chosen = &self.request.claims;
        self.legend.claims.iter().filter(move |claim| {
            chosen.is_empty() || chosen.iter().any(|name| self.legend.involves(name, &claim.name))
        })
    }

    pub(super) fn lines(&self) -> Vec<Line<'_>> {
        self.wanted().filter_map(|claim| self.line(claim)).collect()
    }

    /// The claims about the algorithm that the options or sizes left without any check.
    pub(super) fn not_checked(&self) -> Vec<&str> {
        self.wanted().filter(|claim| self.line(claim).is_none()).map(|claim| &*claim.name).collect()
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
        match Verdict::overall(
            &verdicts,
            self.whole && self.legend.needs_every_premise(&self.request.claims),
        ) {
            Verdict::Holds if lacks_shards => Verdict::Incomplete,
            // A shard may well get none of the work that meets a premise.
            _ if !self.whole && verdicts.iter().max() == Some(&Verdict::PremiseUnmet) => {
                Verdict::Holds
            }
            verdict => verdict,
        }
    }

    pub fn exit(&self) -> Exit {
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
