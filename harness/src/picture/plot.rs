//! Plots as SVG.

use std::collections::HashSet;

use crate::output::distinct;

/// In pixels. `plot.svg` centres its labels on this frame.
const WIDTH: f64 = 720.0;
const HEIGHT: f64 = 420.0;
const LEFT: f64 = 76.0;
const RIGHT: f64 = 570.0;
const TOP: f64 = 40.0;
const BOTTOM: f64 = 368.0;
/// One for each series, from Okabe and Ito's palette for colour-blind readers.
const COLOURS: [&str; 9] = [
    "#d55e00", "#e69f00", "#999999", "#882255", "#0072b2", "#009e73", "#cc79a7", "#56b4e9",
    "#000000",
];

/// The width of a letter of the key, and the pixels from one of its rows to the next.
const LETTER: f64 = 7.0;
const ROW: f64 = 20.0;

pub struct Point {
    pub x: f64,
    pub y: f64,
    pub series: String,
    pub hollow: bool,
    /// The ends of an error bar.
    pub range: Option<(f64, f64)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// On logarithmic axes, with the line y = cx through the highest point: a bound is tight where
    /// points keep up with it. The words say what a hollow point means.
    Bound { hollow: &'static str },
    /// Each series is joined up. An axis is logarithmic if it spans a wide range.
    Lines,
    /// Single points on linear axes.
    Map,
}

pub struct Plot<'a> {
    /// What x and y are.
    pub labels: [&'a str; 2],
    pub style: Style,
    /// The series that get the first colours, whether they have points or not.
    pub series: Vec<String>,
    pub points: Vec<Point>,
}

/// Maps values to pixels.
struct Axis {
    least: f64,
    greatest: f64,
    pixels: [f64; 2],
    is_logarithmic: bool,
    is_whole: bool,
}

impl Axis {
    fn spanning(values: impl Iterator<Item = f64> + Clone, pixels: [f64; 2], style: Style) -> Self {
        let [low, high] = [f64::min, f64::max].map(|end| values.clone().reduce(end).unwrap_or(1.0));
        let is_wide = style == Style::Lines && low > 0.0 && high > 50.0 * low;
        let is_logarithmic = is_wide || matches!(style, Style::Bound { .. });
        let margin = if high > low { (high - low) / 12.0 } else { 1.0 };
        let (least, greatest) =
            if is_logarithmic { (low / 1.5, high * 1.6) } else { (low - margin, high + margin) };
        let is_whole = values.clone().all(|value| value.fract() == 0.0);
        Self { least, greatest, pixels, is_logarithmic, is_whole }
    }

    fn at(&self, value: f64) -> f64 {
        let along = match self.is_logarithmic {
            true => (value / self.least).log(self.greatest / self.least),
            false => (value - self.least) / (self.greatest - self.least),
        };
        self.pixels[0] + along * (self.pixels[1] - self.pixels[0])
    }

    /// The pixel and text of each round number: 1, 2 and 5, or only powers of ten on a long axis.
    /// A linear axis has the multiples of one such number.
    fn ticks(&self) -> Vec<(f64, String)> {
        let Self { least, greatest, is_logarithmic, is_whole, .. } = *self;
        let digits: &[i64] =
            if is_logarithmic && greatest / least > 3e3 { &[1] } else { &[1, 2, 5] };
        let value =
            |(digits, power): (i64, i32)| format!("{digits}e{power}").parse().unwrap_or(0.0);
        let mut round = Vec::from_iter((-10..20).flat_map(|e| digits.iter().map(move |&d| (d, e))));
        let finest = ((greatest - least) / 10.0).max(f64::from(is_whole));
        if let Some(&(d, e)) = round.iter().find(|&&step| !is_logarithmic && value(step) >= finest)
        {
            let first = (least / value((d, e))).floor() as i64;
            round = (first..first + 13).map(|times| (times * d, e)).collect();
        }
        let shown = round.into_iter().map(value).filter(|value| (least..=greatest).contains(value));
        shown.map(|value| (self.at(value), value.to_string())).collect()
    }
}

fn escaped(words: &str) -> String {
    words.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn text(x: f64, y: f64, anchor: &str, words: &str) -> String {
    format!(r#"<text x="{x:.0}" y="{y:.0}" text-anchor="{anchor}">{}</text>"#, escaped(words))
}

fn line([x1, y1, x2, y2]: [f64; 4], style: &str) -> String {
    format!(r#"<path d="M{x1:.0} {y1:.0}L{x2:.0} {y2:.0}" {style}/>"#)
}

fn dot(x: f64, y: f64, colour: &str, hollow: bool) -> String {
    let fill = if hollow { "none" } else { colour };
    format!(r#"<circle cx="{x:.0}" cy="{y:.0}" r="3" stroke="{colour}" fill="{fill}"/>"#)
}

impl Plot<'_> {
    pub fn svg(self) -> String {
        const GRID: &str = r##"stroke="#e4e4e4""##;
        const GUIDE: &str = r##"stroke="#444" stroke-dasharray="5 4""##;
        let Self { labels: [x_label, y_label], style, series, points } = self;
        let series = distinct(series.iter().chain(points.iter().map(|point| &point.series)));
        let number =
            |point: &Point| series.iter().take_while(|name| ***name != point.series).count();
        // A few series get the colours that differ most, blue first.
        let order = match style {
            Style::Bound { .. } => std::array::from_fn(|series| series),
            _ => [4, 0, 5, 1, 3, 7, 6, 8, 2],
        };
        let colour = |point: &Point| COLOURS[order[number(point) % COLOURS.len()]];
        let heights = points.iter().flat_map(|p| [p.y, p.range.map_or(p.y, |range| range.1)]);
        let x = Axis::spanning(points.iter().map(|point| point.x), [LEFT, RIGHT], style);
        let y = Axis::spanning(heights, [BOTTOM, TOP], style);

        let mut parts = Vec::new();
        for (at, tick) in x.ticks() {
            parts.extend([
                line([at, TOP, at, BOTTOM], GRID),
                text(at, BOTTOM + 18.0, "middle", &tick),
            ]);
        }
        for (at, tick) in y.ticks() {
            parts.extend([
                line([LEFT, at, RIGHT, at], GRID),
                text(LEFT - 6.0, at + 4.0, "end", &tick),
            ]);
        }
        let mut latest = vec![None; series.len()];
        for point in points.iter().filter(|_| style == Style::Lines) {
            let dashes = 3 * (number(point) / COLOURS.len());
            let pen = format!(r#"stroke="{}" stroke-dasharray="{dashes}""#, colour(point));
            let (at, up) = (x.at(point.x), |value: f64| y.at(value.max(y.least)));
            let before = latest[number(point)].replace((at, up(point.y)));
            parts.extend(before.map(|(x1, y1)| line([x1, y1, at, up(point.y)], &pen)));
            parts.extend(point.range.map(|(low, high)| line([at, up(low), at, up(high)], &pen)));
        }
        let mut drawn = HashSet::new();
        let dots = points.iter().map(|p| dot(x.at(p.x), y.at(p.y), colour(p), p.hollow));
        parts.push(r#"<g opacity="0.8">"#.into());
        parts.extend(dots.filter(|dot| drawn.insert(dot.clone())).chain(["</g>".into()]));

        let (key, mut keys) = (RIGHT + 24.0, Vec::new());
        for name in series.iter().filter(|name| !name.is_empty()) {
            let Some(first) = points.iter().find(|point| point.series == **name) else { continue };
            keys.push((
                dot(key, 0.0, colour(first), first.hollow && style == Style::Map),
                name.to_string(),
            ));
        }
        if let Style::Bound { hollow } = style {
            keys.push((dot(key, 0.0, "#444", true), hollow.into()));
            if let Some(c) = points.iter().map(|point| point.y / point.x).reduce(f64::max) {
                let (from, to) = (x.least.max(y.least / c), x.greatest.min(y.greatest / c));
                parts.push(line([x.at(from), y.at(c * from), x.at(to), y.at(c * to)], GUIDE));
                keys.push((line([key - 8.0, 0.0, key + 8.0, 0.0], GUIDE), format!("y = {c:.2}x")));
            }
        }
        if points.is_empty() {
            parts.push(text(
                LEFT.midpoint(RIGHT),
                TOP.midpoint(BOTTOM),
                "middle",
                "no run has this figure",
            ));
        }
        for (row, (sign, name)) in keys.iter().enumerate() {
            let (down, name) =
                (TOP + 10.0 + ROW * row as f64, text(key + 14.0, 4.0, "start", name));
            parts.push(format!(r#"<g transform="translate(0 {down})">{sign}{name}</g>"#));
        }

        let longest = series.iter().map(|name| name.chars().count()).max().unwrap_or(0);
        let title = match style {
            Style::Map => format!("the verdict for each {x_label} and {y_label}"),
            _ => format!("{y_label} against {x_label}"),
        };
        format!(
            include_str!("plot.svg"),
            width = WIDTH.max(RIGHT + 48.0 + LETTER * longest as f64),
            height = HEIGHT.max(TOP + ROW * (series.len() + 3) as f64),
            title = escaped(&title),
            x_label = escaped(x_label),
            y_label = escaped(y_label),
            parts = parts.join("\n"),
        )
    }
}
