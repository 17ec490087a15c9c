//! What the cases of a fuzzing campaign showed.

use std::collections::BTreeMap;

use super::Tally;
use crate::case::Case;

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
    /// Without the counterexamples.
    pub tally: Tally,
    /// Each with the number of its case.
    pub counterexamples: Vec<(u64, Case)>,
    /// The cases of each size.
    pub graphs: BTreeMap<usize, u64>,
    /// By table, and then by row.
    pub counts: BTreeMap<&'static str, BTreeMap<String, u64>>,
}

impl Findings {
    /// Adds to one row of a table.
    pub fn count(&mut self, table: &'static str, row: &str, times: u64) {
        *super::tally::slot(self.counts.entry(table).or_default(), row) += times;
    }

    /// Ends case `number`, which had `n` processes and has been entered in the tally.
    pub fn close(&mut self, number: u64, n: usize) {
        *self.graphs.entry(n).or_default() += 1;
        let failed = self.tally.claims.values_mut().filter_map(|claim| claim.counterexample.take());
        self.counterexamples.extend(failed.map(|case| (number, case)));
    }

    pub fn absorb(&mut self, later: Self) {
        self.tally.absorb(later.tally);
        self.counterexamples.extend(later.counterexamples);
        later.graphs.into_iter().for_each(|(n, cases)| *self.graphs.entry(n).or_default() += cases);
        for (table, rows) in later.counts {
            rows.iter().for_each(|(row, &times)| self.count(table, row, times));
        }
    }
}
