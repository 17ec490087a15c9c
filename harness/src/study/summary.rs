//! The mean, median and greatest length of the samples of each combination.

use serde_json::{Map, Value as Json, json};

use super::{MEASURES, Row};
use crate::picture::{Plot, Point, Style};
use crate::{Exit, output::described};

const STATISTICS: [&str; 5] = ["mean", "low", "high", "median", "greatest"];

/// For each combination: its settings, its number of runs, and the statistics of each measure.
pub(crate) struct Summary(pub(crate) Vec<Map<String, Json>>);

/// The 97.5% quantile of Student's t: from four degrees of freedom on, by Fisher's series.
fn student(freedom: usize) -> f64 {
    let series = [1.589_535, 2.555_850, 2.822_499, 2.372_272, 1.959_964];
    let approximate = series.into_iter().fold(0.0, |sum, term| sum / freedom as f64 + term);
    [12.706, 4.303, 3.182].get(freedom - 1).copied().unwrap_or(approximate)
}

fn statistics(mut values: Vec<f64>) -> Json {
    values.sort_by(f64::total_cmp);
    let (runs, count) = (values.len(), values.len() as f64);
    let mean = values.iter().sum::<f64>() / count;
    let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
    let margin = (runs > 1).then(|| student(runs - 1) * (squares / (count - 1.0) / count).sqrt());
    json!({
        "mean": mean,
        "low": margin.map(|margin| mean - margin),
        "high": margin.map(|margin| mean + margin),
        "median": values[(runs - 1) / 2].midpoint(values[runs / 2]),
        "greatest": values[runs - 1] as u64,
    })
}

impl Summary {
    pub(crate) fn of(rows: &[Row]) -> Self {
        let cell = |rows: &[Row]| {
            let held = rows.iter().filter(|row| row.exit == Exit::Held).count();
            let mut cell = Map::from_iter(rows[0].trial.settings());
            cell.extend([("runs".into(), rows.len().into()), ("held".into(), held.into())]);
            for measure in MEASURES {
                // Leaving out the runs that did not finish would flatter the rest.
                let values = rows.iter().filter_map(|row| row.get(measure)).collect();
                let figures = (held == rows.len()).then(|| statistics(values));
                cell.insert(measure.into(), figures.into());
            }
            cell
        };
        Self(rows.chunk_by(|a, b| a.trial.settings() == b.trial.settings()).map(cell).collect())
    }

    /// The names of the settings, or only of those that vary.
    fn settings(&self, all: bool) -> Vec<&str> {
        let varies = |name: &str| self.0.iter().any(|cell| cell[name] != self.0[0][name]);
        let names = self.0[0].keys().map(String::as_str).take_while(|&name| name != "runs");
        names.filter(|&name| all || name == "n" || varies(name)).collect()
    }

    /// A header, and a line for each combination and measure.
    pub(crate) fn lines(&self, all: bool) -> Vec<Vec<Json>> {
        let lead = [self.settings(all), vec!["runs", "held"]].concat();
        let header = lead.iter().chain(&["measure"]).chain(&STATISTICS).map(|&name| name.into());
        let mut lines = vec![header.collect()];
        for (measure, cell) in MEASURES.iter().flat_map(|&m| self.0.iter().map(move |c| (m, c))) {
            let figures = STATISTICS.map(|name| cell[measure][name].clone());
            let settings = lead.iter().map(|&name| cell[name].clone());
            lines.push(settings.chain([measure.into()]).chain(figures).collect());
        }
        lines
    }

    /// The mean against n, with its interval.
    pub(crate) fn svg(&self, measure: &str) -> String {
        let varying = Vec::from_iter(self.settings(false).into_iter().filter(|&name| name != "n"));
        let point = |cell: &Map<String, Json>| {
            let figure = |name: &str| cell[measure][name].as_f64();
            let series = described(varying.iter().map(|&name| (name, &cell[name])));
            let range = figure("low").zip(figure("high"));
            Some(Point { x: cell["n"].as_f64()?, y: figure("mean")?, series, hollow: false, range })
        };
        let (label, points) =
            (format!("mean {measure}"), self.0.iter().filter_map(point).collect());
        Plot { labels: ["n", &label], style: Style::Lines, series: Vec::new(), points }.svg()
    }
}
