//! A scatter plot on logarithmic axes, as SVG.

use std::collections::HashSet;

use clap::ValueEnum;

use crate::family::Family;

const WIDTH: f64 = 720.0;
const HEIGHT: f64 = 420.0;
const LEFT: f64 = 76.0;
const RIGHT: f64 = 570.0;
const TOP: f64 = 40.0;
const BOTTOM: f64 = 368.0;
/// One for each family, from Okabe and Ito's palette for colour-blind readers.
const COLOURS: [&str; 9] = [
    "#d55e00", "#e69f00", "#999999", "#882255", "#0072b2", "#009e73", "#cc79a7", "#56b4e9",
    "#000000",
];

pub(super) struct Point {
    pub(super) x: f64,
    pub(super) y: f64,
    pub(super) family: Family,
    pub(super) hollow: bool,
}

/// The labels are markup, and never a user's text.
pub(super) struct Plot {
    pub(super) x_label: &'static str,
    pub(super) y_label: &'static str,
    pub(super) hollow_label: &'static str,
    pub(super) points: Vec<Point>,
}

/// Maps positive values to pixels.
struct Axis {
    least: f64,
    greatest: f64,
    pixels: [f64; 2],
}

impl Axis {
    fn spanning(values: impl Iterator<Item = f64> + Clone, pixels: [f64; 2]) -> Self {
        let least = values.clone().reduce(f64::min).unwrap_or(1.0) / 1.5;
        Self { least, greatest: values.reduce(f64::max).unwrap_or(1.0) * 1.6, pixels }
    }

    fn at(&self, value: f64) -> f64 {
        let along = (value / self.least).log(self.greatest / self.least);
        self.pixels[0] + along * (self.pixels[1] - self.pixels[0])
    }

    /// The pixel and text of each round number: 1, 2 and 5, or only powers of ten on a long axis.
    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let digits: &[u8] = if self.greatest / self.least > 3e3 { &[1] } else { &[1, 2, 5] };
        let texts = (-10..20).flat_map(move |e| digits.iter().map(move |d| format!("{d}e{e}")));
        let values = texts.filter_map(|text| text.parse::<f64>().ok());
        let shown = values.filter(|value| (self.least..=self.greatest).contains(value));
        shown.map(|value| (self.at(value), value.to_string()))
    }
}

fn text(x: f64, y: f64, anchor: &str, words: &str) -> String {
    format!(r#"<text x="{x:.0}" y="{y:.0}" text-anchor="{anchor}">{words}</text>"#)
}

fn line([x1, y1, x2, y2]: [f64; 4], style: &str) -> String {
    format!(r#"<path d="M{x1:.0} {y1:.0}L{x2:.0} {y2:.0}" {style}/>"#)
}

fn dot(x: f64, y: f64, colour: &str, hollow: bool) -> String {
    let fill = if hollow { "none" } else { colour };
    format!(r#"<circle cx="{x:.0}" cy="{y:.0}" r="3" stroke="{colour}" fill="{fill}"/>"#)
}

impl Plot {
    pub(super) fn svg(&self) -> String {
        const GRID: &str = r##"stroke="#e4e4e4""##;
        const GUIDE: &str = r##"stroke="#444" stroke-dasharray="5 4""##;
        let Self { x_label, y_label, hollow_label, points } = self;
        let x = Axis::spanning(points.iter().map(|point| point.x), [LEFT, RIGHT]);
        let y = Axis::spanning(points.iter().map(|point| point.y), [BOTTOM, TOP]);
        let (middle, title) = ((LEFT + RIGHT) / 2.0, format!("{y_label} against {x_label}"));
        let mut parts = vec![
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="13">"#
            ),
            format!(r#"<title>{title}</title><rect width="100%" height="100%" fill="white"/>"#),
            format!(r#"<g font-weight="bold">{}</g>"#, text(middle, 24.0, "middle", &title)),
            text(middle, HEIGHT - 12.0, "middle", x_label),
            format!(
                r#"<g transform="rotate(-90)">{}</g>"#,
                text(-(TOP + BOTTOM) / 2.0, 18.0, "middle", y_label)
            ),
        ];
        for (at, label) in x.ticks() {
            parts.extend([
                line([at, TOP, at, BOTTOM], GRID),
                text(at, BOTTOM + 18.0, "middle", &label),
            ]);
        }
        for (at, label) in y.ticks() {
            parts.extend([
                line([LEFT, at, RIGHT, at], GRID),
                text(LEFT - 6.0, at + 4.0, "end", &label),
            ]);
        }
        let mut drawn = HashSet::new();
        let dots =
            points.iter().map(|p| dot(x.at(p.x), y.at(p.y), COLOURS[p.family as usize], p.hollow));
        parts.push(r#"<g opacity="0.8">"#.into());
        parts.extend(dots.filter(|dot| drawn.insert(dot.clone())));
        parts.push("</g>".into());

        let key = RIGHT + 24.0;
        let mut keys = Vec::new();
        for family in
            Family::value_variants().iter().filter(|&&f| points.iter().any(|p| p.family == f))
        {
            keys.push((dot(key, 0.0, COLOURS[*family as usize], false), family.to_string()));
        }
        keys.push((dot(key, 0.0, "#444", true), hollow_label.to_string()));
        // The line y = cx through the highest point: a bound is tight where points keep up with it.
        match points.iter().map(|point| point.y / point.x).reduce(f64::max) {
            Some(c) => {
                let (from, to) = (x.least.max(y.least / c), x.greatest.min(y.greatest / c));
                parts.push(line([x.at(from), y.at(c * from), x.at(to), y.at(c * to)], GUIDE));
                keys.push((line([key - 8.0, 0.0, key + 8.0, 0.0], GUIDE), format!("y = {c:.2}x")));
            }
            None => {
                parts.push(text(middle, (TOP + BOTTOM) / 2.0, "middle", "no run has this figure"))
            }
        }
        for (row, (sign, label)) in keys.iter().enumerate() {
            let (down, label) =
                (TOP + 10.0 + 20.0 * row as f64, text(key + 14.0, 4.0, "start", label));
            parts.push(format!(r#"<g transform="translate(0 {down})">{sign}{label}</g>"#));
        }
        parts.join("\n") + "\n</svg>\n"
    }
}
