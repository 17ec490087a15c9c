//! Each measured quantity, set against the expression that is to bound it.

use super::{
    Row,
    plot::{Plot, Point},
};
use crate::error::Exit;

pub(crate) struct Figure {
    pub(crate) name: &'static str,
    pub(crate) measured: &'static str,
    pub(crate) bound: &'static str,
    /// The bound and the measurement.
    values: fn(&Row, Sizes) -> Option<(f64, u64)>,
}

#[derive(Clone, Copy)]
struct Sizes {
    n: f64,
    d: f64,
    k: f64,
}

pub(crate) const FIGURES: &[Figure] = &[
    Figure {
        name: "rounds",
        measured: "rounds",
        bound: "nD/k",
        values: |row, Sizes { n, d, k }| Some((n * d / k, row.stage.counts.rounds)),
    },
    Figure {
        name: "rounds-repaired",
        measured: "rounds",
        bound: "n + (n/k + 1)(D + k)",
        values: |row, Sizes { n, d, k }| {
            Some((n + (n / k + 1.0) * (d + k), row.stage.counts.rounds))
        },
    },
    Figure {
        name: "iterations",
        measured: "iterations",
        bound: "n/k + 1",
        values: |row, Sizes { n, k, .. }| Some((n / k + 1.0, row.stage.iterations)),
    },
    Figure {
        name: "groups",
        measured: "groups",
        bound: "2n/k + 1",
        values: |row, Sizes { n, k, .. }| Some((2.0 * n / k + 1.0, row.stage.groups.len() as u64)),
    },
    Figure {
        name: "minimum",
        measured: "groups",
        bound: "the true minimum",
        values: |row, _| Some((row.minimum? as f64, row.stage.groups.len() as u64)),
    },
    Figure {
        name: "bits",
        measured: "peak bits per process",
        bound: "(n + false identifiers) log₂ n",
        values: |row, Sizes { n, .. }| {
            Some((f64::from(row.identifiers) * n.log2(), row.stage.peak_bits))
        },
    },
];

impl Figure {
    /// The runs that reached silence, each with its bound and its measurement.
    fn points<'a>(&self, rows: &'a [Row]) -> impl Iterator<Item = (&'a Row, f64, f64)> {
        rows.iter().filter(|row| row.exit() != Exit::Incomplete).filter_map(|row| {
            let (n, d, k) = (row.trial.n as f64, row.stage.diameter.into(), row.k().into());
            let (bound, measured) = (self.values)(row, Sizes { n, d, k })?;
            Some((row, bound, measured as f64))
        })
    }

    /// The run that came highest in proportion to the bound.
    pub(crate) fn greatest_ratio<'a>(&self, rows: &'a [Row]) -> Option<(f64, &'a Row)> {
        let ratios = self.points(rows).map(|(row, bound, measured)| (measured / bound, row));
        ratios.max_by(|a, b| a.0.total_cmp(&b.0))
    }

    pub(crate) fn svg(&self, rows: &[Row]) -> String {
        let point = |(row, x, y): (&Row, f64, f64)| Point {
            x,
            y,
            family: row.trial.family,
            hollow: row.k() > row.stage.diameter,
        };
        let points = self.points(rows).map(point).collect();
        Plot { x_label: self.bound, y_label: self.measured, hollow_label: "k &gt; D", points }.svg()
    }
}
