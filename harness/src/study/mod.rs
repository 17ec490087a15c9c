//! The runs of a seeded campaign over families, sizes, parameters and daemons.

mod summary;

pub(crate) use summary::Summary;

use kgroup_core::Daemon;
use serde_json::{Value as Json, json};

use crate::family::{Family, Order, value_name};
use crate::{Exit, Result, case::Spec, engine::Start, output};

/// What is measured of every run.
pub(crate) const MEASURES: [&str; 3] = ["rounds", "steps", "moves"];

/// One run of a campaign. `run` repeats it from these values.
#[derive(Clone, Copy)]
pub struct Trial<'a> {
    pub family: Family,
    pub n: usize,
    pub(crate) ids: Order,
    pub spec: &'a Spec,
    /// `None` stands for the states of a file.
    pub(crate) start: Option<Start>,
    pub(crate) daemon: Daemon,
    pub(crate) seed: u64,
}

/// The measurements of one trial.
pub struct Row<'a> {
    pub trial: Trial<'a>,
    pub exit: Exit,
    pub(crate) columns: Vec<(&'static str, Option<u64>)>,
}

impl Trial<'_> {
    /// What the samples of one combination share, named as the options of `run` are.
    fn settings(&self) -> Vec<(String, Json)> {
        let Self { family, n, ids, spec, start, daemon, .. } = self;
        let graph = [
            ("family", json!(family.to_string())),
            ("n", json!(n)),
            ("ids", json!(value_name(ids))),
        ];
        let run = [
            ("start", json!(start.as_ref().map_or("given".into(), value_name))),
            ("daemon", json!(daemon)),
        ];
        let named = |(name, value): (&str, Json)| (name.to_owned(), value);
        graph.map(named).into_iter().chain(spec.settings()).chain(run.map(named)).collect()
    }

    pub(crate) fn options(&self) -> Vec<(String, Json)> {
        [self.settings(), vec![("seed".into(), self.seed.into())]].concat()
    }
}

impl Row<'_> {
    /// The value in this column, if the run has one.
    pub fn get(&self, name: &str) -> Option<f64> {
        Some(self.columns.iter().find(|column| column.0 == name)?.1? as f64)
    }

    fn fields(&self) -> impl Iterator<Item = (String, Json)> {
        let numbers = self.columns.iter().map(|&(name, number)| (name.into(), json!(number)));
        let verdict = ("verdict".into(), self.exit.verdict().into());
        self.trial.options().into_iter().chain([verdict]).chain(numbers)
    }

    /// One line for each row, under a header.
    pub(crate) fn csv(rows: &[Self]) -> Result<Vec<u8>> {
        let header = rows.first().map(|row| row.fields().map(|field| field.0.into()).collect());
        let lines = rows.iter().map(|row| row.fields().map(|field| field.1).collect());
        output::csv(header.into_iter().chain(lines))
    }
}
