//! Numbered random cases, each run once and judged: how they are planned, and what they show.

use std::{collections::BTreeMap, ops::Range};

use crate::{Case, Limits, Request, Result, Tally};

/// The first batch with a violation is the last.
pub struct Campaign {
    pub kind: Kind,
    /// Those that its cases can check.
    pub claims: Vec<&'static str>,
    pub tables: Vec<Table>,
    /// The most processes in a case.
    pub n: usize,
    /// In all its batches.
    pub cases: u64,
    pub batches: Box<dyn Iterator<Item = Batch>>,
}

/// How a report names a campaign, and what it keeps of it.
#[derive(Clone, Copy)]
pub struct Kind {
    /// In JSON.
    pub format: &'static str,
    /// In the heading.
    pub verb: &'static str,
    /// In a sentence.
    pub noun: &'static str,
    /// If only the first case with a violation counts: which of its counterexamples do.
    pub select: Option<fn(&mut Vec<Found>)>,
}

/// A counterexample, after the number of its case.
type Found = (u64, Case);
type Run = dyn Fn(&Request, &Limits, u64, &mut Findings) -> Result<()> + Sync;

/// Cases that run side by side.
pub struct Batch {
    pub title: String,
    pub numbers: Range<u64>,
    /// The cases that one thread takes at a time.
    pub chunk: u64,
    /// Runs the case with a number, and closes it.
    pub run: Box<Run>,
}

/// Counts that show what the cases exercised.
pub struct Table {
    /// Its key in JSON and in [`Findings::count`].
    pub key: &'static str,
    pub title: &'static str,
    /// The rows that are shown even if their count is 0.
    pub rows: Vec<String>,
}

#[derive(Default)]
pub struct Findings {
    /// Without the counterexamples of the cases that are closed.
    pub tally: Tally,
    pub counterexamples: Vec<Found>,
    /// The cases of each size.
    pub graphs: BTreeMap<usize, u64>,
    /// By table, and then by row.
    pub counts: BTreeMap<&'static str, BTreeMap<String, u64>>,
}

impl Findings {
    /// Runs `cases` in turn, until a limit is reached or one that is not closed has failed.
    pub fn gather<C>(
        limits: &Limits,
        mut cases: impl Iterator<Item = C>,
        mut run: impl FnMut(C, &mut Self) -> Result<()>,
    ) -> Result<Self> {
        let mut findings = Self::default();
        while let Some(case) = cases.next().filter(|_| !findings.tally.must_stop(limits)) {
            run(case, &mut findings)?;
        }
        Ok(findings)
    }

    /// Adds to one row of a table.
    #[inline]
    pub fn count(&mut self, table: &'static str, row: &str, times: u64) {
        *super::tally::slot(self.counts.entry(table).or_default(), row) += times;
    }

    /// Ends case `number`, which had `n` processes and has been entered in the tally.
    #[inline]
    pub fn close(&mut self, number: u64, n: usize) {
        *self.graphs.entry(n).or_default() += 1;
        let failed = self.tally.claims.values_mut().filter_map(|claim| claim.counterexample.take());
        self.counterexamples.extend(failed.map(|case| (number, case)));
    }

    pub(crate) fn absorb(&mut self, later: Self) {
        self.tally.absorb(later.tally);
        self.counterexamples.extend(later.counterexamples);
        later.graphs.into_iter().for_each(|(n, cases)| *self.graphs.entry(n).or_default() += cases);
        for (table, rows) in later.counts {
            rows.iter().for_each(|(row, &times)| self.count(table, row, times));
        }
    }
}
