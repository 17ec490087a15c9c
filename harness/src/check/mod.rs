//! A search from request to report: what was planned, what was done, and what it found.

mod conclusion;
mod journal;
mod json;
mod ledger;
mod line;
mod merge;
mod progress;
mod runner;
mod search;
mod summary;
mod sweep;
mod verdict;
mod worst_case;

use std::collections::BTreeMap;

pub use search::{Settings, search};
use serde::{Deserialize, Serialize};
pub use verdict::ClaimStatus;

use crate::{Identity, Request, Scope, Tally, Wording, shrink::Kept};

const FORMAT: &str = "kgroup-report";
const VERSION: u32 = 2;

/// What `--json` stores and `merge` reads back. Verdicts are always worked out afresh from
/// the rows.
#[derive(Serialize, Deserialize)]
pub struct SearchReport {
    #[serde(skip)]
    wording: Wording,
    /// `None` in a report of version 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    rules: Option<Identity>,
    pub request: Request,
    /// Identifies the request together with the rows that this release plans for it.
    plan: String,
    /// Into how many shards the search was split.
    shard_count: u64,
    /// The shards that this report covers.
    shards: Vec<u64>,
    /// Whether the other shards should be here too, as they should after a merge.
    whole: bool,
    failures: Vec<Failure>,
    rows: Vec<Row>,
}

/// One part at one size.
#[derive(Serialize, Deserialize)]
struct Row {
    #[serde(flatten)]
    scope: Scope,
    /// The units of the whole row, over all shards.
    units: u64,
    /// Those that belong to the shards in this report.
    units_planned: u64,
    /// Those that ran to their end.
    units_done: u64,
    /// The unit at which a counterexample ended the row.
    #[serde(skip_serializing_if = "Option::is_none")]
    failed_unit: Option<u64>,
    tally: Tally,
}

/// A shrunk counterexample on disk.
#[derive(Serialize, Deserialize)]
struct Failure {
    #[serde(flatten)]
    kept: Kept,
    part: String,
    /// The size at which it was found.
    n: usize,
}

impl Failure {
    fn place(&self) -> String {
        format!("{}, n = {}", self.part, self.n)
    }
}

impl Row {
    /// Whether every unit of every shard ran to its end.
    fn is_complete(&self) -> bool {
        self.units_done == self.units && self.tally.cut.is_none()
    }

    /// What some rows found together.
    fn sum(rows: &[&Self]) -> Tally {
        let mut all = Tally::default();
        rows.iter().for_each(|row| all.absorb(row.tally.clone()));
        all
    }
}

impl SearchReport {
    /// The first state that the rules reached and the starts do not list.
    fn unlisted(&self) -> Option<&str> {
        self.rows.iter().find_map(|row| row.tally.unlisted.as_deref())
    }

    /// A stored report can name claims that the wording does not, and each must get a verdict.
    fn complete_wording(&mut self) {
        let claims = self.rows.iter().flat_map(|row| &row.scope.claims);
        self.wording.include(claims.map(String::as_str));
        if self.unlisted().is_some() {
            let searched = self.rows.iter_mut().filter(|row| !row.scope.is_sampled());
            searched.for_each(|row| row.scope.starts.of = "the listed starts only".into());
        }
    }

    fn missing_shards(&self) -> Vec<u64> {
        (1..=self.shard_count).filter(|index| self.shards.binary_search(index).is_err()).collect()
    }

    /// For each size, the most graphs that any row covered.
    fn graphs(&self) -> BTreeMap<usize, u64> {
        let mut graphs = BTreeMap::new();
        for row in self.rows.iter().filter(|row| row.tally.graphs > 0) {
            let most = graphs.entry(row.scope.n).or_default();
            *most = row.tally.graphs.max(*most);
        }
        graphs
    }
}
