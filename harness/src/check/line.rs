//! What the rows of a report show together about each claim.

use serde::Serialize;

use super::{ClaimStatus, ClaimStatus::*, Row, SearchReport, worst_case::WorstCase};
use crate::plan::wording::{Breadth, Breadth::*, ClaimText};
use crate::{Scope, output::distinct, plan::ClaimTally, plan::Extent};

/// What a report says about one claim.
#[derive(Serialize)]
pub(super) struct Line<'a> {
    #[serde(skip)]
    pub(super) claim: &'a ClaimText,
    pub(super) name: &'a str,
    pub(super) verdict: ClaimStatus,
    pub(super) premise_met: u64,
    /// If it has a premise: the starts that met it, and all that were tried.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) starts: Option<Admitted>,
    /// Exact, over all the sizes that were searched from every listed start.
    #[serde(flatten)]
    pub(super) worst: WorstCase,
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

#[derive(Clone, Copy, Serialize)]
pub(super) struct Admitted {
    pub(super) met_premise: u64,
    pub(super) tried: u64,
}

/// How far one part took a claim. The report's rows spell out the same part in full.
#[derive(Serialize)]
pub(super) struct Evidence<'a> {
    part: &'a str,
    method: &'a str,
    #[serde(flatten)]
    pub(super) reach: Reach<'a>,
    graphs: Extent,
    starts: Extent,
    schedules: Extent,
    bounds: &'a str,
    /// What the part checks of the claim, if not all of it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) covers: Option<&'static str>,
}

/// How far some rows took a claim together.
#[derive(Clone, Copy, PartialEq, Serialize)]
pub(super) struct Reach<'a> {
    #[serde(skip)]
    pub(super) family: &'a str,
    #[serde(skip)]
    pub(super) breadth: Breadth,
    /// The greatest n up to which each of them finished without a violation.
    pub(super) n: Option<usize>,
}

impl Line<'_> {
    /// How broadly and how far it was searched. A search of a piece of it counts as partial.
    pub(super) fn searched(&self) -> Option<(Breadth, usize)> {
        let is_piece = |part: &Evidence| part.covers.is_some() && part.reach.breadth != Sampled;
        let most = if self.evidence.iter().any(is_piece) { SomeStarts } else { AllStarts };
        Some((self.exhausted_from?.min(most), self.exhausted_to?))
    }
}

impl SearchReport {
    /// `rows` are those of one part, in rising order of n.
    fn evidence<'a>(&'a self, claim: &str, rows: Vec<&'a Row>) -> Evidence<'a> {
        let sound = rows.iter().take_while(|row| row.verdict(claim, true) <= Holds);
        // A size at which there was nothing to check does not count.
        let last = sound.filter(|row| row.verdict(claim, true) == Holds).last();
        let scope @ Scope { part, method, bounds, .. } = &last.unwrap_or(&rows[0]).scope;
        let lacks_starts = rows.iter().any(|row| row.tally.unlisted.is_some());
        let starts = if lacks_starts { Extent::Only } else { scope.starts.extent };
        let (family, sampled) = (self.wording.family(part), scope.is_sampled());
        let breadth = match self.wording.part_note(family, sampled) {
            Some(part_note) => part_note.breadth,
            None if sampled => Sampled,
            None if starts == Extent::All => AllStarts,
            None => SomeStarts,
        };
        let reach = Reach { family, breadth, n: last.map(|row| row.scope.n) };
        let (graphs, schedules) = (scope.graphs.extent, scope.schedules.extent);
        let covers = self.wording.gap(claim, family, sampled);
        Evidence { part, method, reach, graphs, starts, schedules, bounds, covers }
    }

    /// The line of a claim that rows check directly.
    fn checked<'a>(&'a self, claim: &'a ClaimText) -> Option<Line<'a>> {
        let name = &*claim.name;
        let rows = self.rows.iter().filter(|row| row.scope.claims.iter().any(|own| own == name));
        let verdict = rows.clone().map(|row| row.verdict(name, self.whole)).max()?;
        let of_part = |part| rows.clone().filter(|row| row.scope.part == part).collect();
        let parts = distinct(rows.clone().map(|row| &*row.scope.part)).into_iter();
        let evidence = Vec::from_iter(parts.map(|part| self.evidence(name, of_part(part))));

        let violated = rows.clone().filter(|row| row.verdict(name, true) == Violated);
        let fails_at = violated.map(|row| row.scope.n).min().unwrap_or(usize::MAX);
        // The least reach of the parts, sampled or not, that have this name or family. Those that
        // did not come across a failure say nothing at its size.
        let reach = |name: &str, sampled: bool| {
            let own = evidence.iter().filter(|it| [it.part, it.reach.family].contains(&name));
            let own = own.map(|it| it.reach).filter(|it| (it.breadth == Sampled) == sampled);
            own.reduce(|a, b| Reach { breadth: a.breadth.min(b.breadth), n: a.n.min(b.n), ..a })
                .map(|least| Reach { n: least.n.filter(|&n| n < fails_at), ..least })
        };
        let families = distinct(evidence.iter().map(|part| part.reach.family));
        let [searched, sampled] = [false, true]
            .map(|sampled| Vec::from_iter(families.iter().filter_map(|name| reach(name, sampled))));
        let extent = |reach: &Reach| Some((reach.n?, reach.breadth));
        let pieces = claim.pieces.iter().map(|piece| extent(&reach(piece, false)?));
        let together = pieces.reduce(|a, b| a.zip(b).map(|(a, b)| (a.0.min(b.0), a.1.min(b.1))));
        let exhausted = together.unwrap_or_else(|| searched.iter().filter_map(extent).max());

        let mut all = ClaimTally::default();
        rows.clone().filter_map(|row| row.tally.claims.get(name)).for_each(|own| all.count(own));
        let exact = rows.filter(|row| !row.scope.is_sampled() && claim.topic.is_empty());
        let is_proved = self.wording.proved().iter().any(|entry| entry.name == name && entry.whole);
        Some(Line {
            claim,
            name,
            verdict,
            premise_met: all.premise_met,
            starts: all.starts.map(|(met_premise, tried)| Admitted { met_premise, tried }),
            worst: WorstCase::of(name, exact),
            exhausted_to: exhausted.map(|(n, _)| n),
            exhausted_from: exhausted.map(|(_, breadth)| breadth),
            proved: is_proved && verdict != Violated,
            sampled_to: sampled.iter().filter_map(|reach| reach.n).max(),
            reaches: [searched, sampled].concat(),
            made_of: &[],
            evidence,
        })
    }

    /// A claim that is the sum of others is as weak as the weakest of them, and is left out if one
    /// of them was not checked.
    fn line<'a>(&'a self, claim: &'a ClaimText) -> Option<Line<'a>> {
        let Some((first, others)) = claim.made_of.split_first() else { return self.checked(claim) };
        let piece = |name| self.line(self.wording.claim(name)?);
        let (name, made_of, worst) = (&*claim.name, claim.made_of, WorstCase::default());
        let mut sum = Line { claim, name, made_of, worst, starts: None, ..piece(first)? };
        for other in others {
            let other = piece(other)?;
            sum.verdict = sum.verdict.max(other.verdict);
            sum.premise_met = sum.premise_met.min(other.premise_met);
            sum.exhausted_to = sum.exhausted_to.min(other.exhausted_to);
            sum.exhausted_from = sum.exhausted_from.min(other.exhausted_from);
            sum.sampled_to = sum.sampled_to.min(other.sampled_to);
            sum.proved &= other.proved;
            sum.evidence.extend(other.evidence);
        }
        let is_unmet = sum.verdict == Holds && sum.premise_met == 0;
        let verdict = if is_unmet { PremiseUnmet } else { sum.verdict };
        Some(Line { verdict, reaches: Vec::new(), ..sum })
    }

    fn wanted(&self) -> impl Iterator<Item = &ClaimText> {
        let chosen = &self.request.claims;
        self.wording.claims.iter().filter(move |claim| {
            chosen.is_empty() || chosen.iter().any(|name| self.wording.involves(name, &claim.name))
        })
    }

    pub(super) fn lines(&self) -> Vec<Line<'_>> {
        self.wanted().filter_map(|claim| self.line(claim)).collect()
    }

    /// The claims about the algorithm that the options or sizes left without any check.
    pub(super) fn not_checked(&self) -> Vec<&str> {
        self.wanted().filter(|claim| self.line(claim).is_none()).map(|claim| &*claim.name).collect()
    }
}
