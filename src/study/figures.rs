//! Each measured quantity, set against the expression that is to bound it.

use clap::ValueEnum;
use kgroup_harness::cli::{Digest, Repeat};
use kgroup_harness::picture::{Plot, Point, Style};
use kgroup_harness::{Exit, Result, family::Family, study::Row};
use serde_json::json;

use crate::params::K;

/// The name of each plot, what it measures, and what is to bound that.
pub(crate) const FIGURES: [(&str, &str, &str); 6] = [
    ("rounds", "rounds", "nD/k"),
    ("rounds-repaired", "rounds", "n + (n/k + 1)(D + k)"),
    ("iterations", "iterations", "n/k + 1"),
    ("groups", "groups", "2n/k + 1"),
    ("minimum", "groups", "the true minimum"),
    ("bits", "peak bits per process", "(n + false identifiers) log₂ n"),
];

/// The measurement of a run that reached silence, over its bound.
fn point(figure: &str, row: &Row) -> Option<Point> {
    let (n, d, k) = (row.trial.n as f64, row.get("diameter")?, row.trial.spec.get::<f64>(K).ok()?);
    let (column, x) = match figure {
        "rounds" => ("rounds", n * d / k),
        "rounds-repaired" => ("rounds", n + (n / k + 1.0) * (d + k)),
        "iterations" => ("iterations", n / k + 1.0),
        "groups" => ("groups", 2.0 * n / k + 1.0),
        "minimum" => ("groups", row.get("minimum_groups")?),
        _ => ("peak_bits", (n + row.get("false_identifiers")?) * n.log2()),
    };
    let (y, series) = (row.get(column)?, row.trial.family.to_string());
    (row.exit != Exit::Incomplete).then_some(Point { x, y, series, hollow: k > d, range: None })
}

/// A plot of each figure, and the run that came highest in proportion to its bound.
pub(crate) fn digest(rows: &[Row], repeat: Repeat) -> Result<Digest> {
    let (mut files, mut text, mut greatest) = (Vec::new(), String::new(), json!({}));
    for (name, measured, bound) in FIGURES {
        let (points, rows): (Vec<_>, Vec<_>) =
            rows.iter().filter_map(|row| Some((point(name, row)?, row))).unzip();
        let ratios = points.iter().map(|point| point.y / point.x).zip(rows);
        if let Some((ratio, row)) = ratios.max_by(|a, b| a.0.total_cmp(&b.0)) {
            let command = repeat(&row.trial);
            text += &format!("\n{measured} / ({bound}) was at most {ratio:.2}, in\n  {command}\n");
            greatest[name] = json!({ "ratio": ratio, "command": command });
        }
        let series = Family::value_variants().iter().map(Family::to_string).collect();
        let style = Style::Bound { hollow: "k > D" };
        files.push(Plot { labels: [bound, measured], style, series, points }.svg().into());
    }
    Ok(Digest { files, text, greatest })
}
