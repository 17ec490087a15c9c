//! The configuration in which a run ended, as CSV, DOT and HTML.

use std::path::{Path, PathBuf};

use kgroup_core::{Id, UnknownName};
use rustc_hash::FxHashMap;
use serde_json::{Value as Json, json};

use super::RunReport;
use crate::output::{self, field, write_atomically};
use crate::{Protocol, Result, picture};

/// The files to write.
#[derive(clap::Args)]
#[command(about = None, long_about = None, next_help_heading = "Output")]
pub(crate) struct Exports {
    /// Write each node with its variables, or with the number of its group
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write the coloured graph for Graphviz
    #[arg(long, value_name = "FILE")]
    dot: Option<PathBuf>,
    /// Write a picture that opens in a browser
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// The variable that colours the nodes [default: the first that is no pointer]
    #[arg(long, alias = "color", value_name = "VARIABLE")]
    colour: Option<String>,
}

/// The final value of each variable at each process.
struct Picture<'a> {
    report: &'a RunReport<'a>,
    variables: Vec<(String, Vec<Json>)>,
    /// The process that each one points at.
    pointers: Vec<(String, Vec<Option<usize>>)>,
    colour: usize,
}

impl Exports {
    pub(crate) fn paths(&self) -> Vec<&Path> {
        [&self.csv, &self.dot, &self.html].into_iter().flatten().map(PathBuf::as_path).collect()
    }

    /// Writes the files, unless the run ended with nothing to show.
    pub(crate) fn write(&self, protocol: &Protocol, title: &str, report: &RunReport) -> Result<()> {
        if self.paths().is_empty() || report.last().1.end.shown(0).is_none() {
            let skip = |path: &Path| format!("note: no silence, so no {}", path.display());
            self.paths().into_iter().map(skip).for_each(output::notice);
            return Ok(());
        }
        let picture = Picture::new(protocol, report, self.colour.as_deref())?;
        self.csv.iter().try_for_each(|path| write_atomically(path, picture.csv()?))?;
        self.dot.iter().try_for_each(|path| write_atomically(path, picture.dot(title)))?;
        self.html.iter().try_for_each(|path| write_atomically(path, picture.html(title)))
    }
}

/// Nested fields are named as in `tree.leader`. A table that is keyed by identifier stays whole.
fn flatten(name: Option<String>, state: Json, into: &mut dyn FnMut(String, Json)) {
    match state {
        Json::Object(fields) if fields.keys().any(|key| key.parse::<Id>().is_err()) => {
            let prefix = name.map(|name| name + ".").unwrap_or_default();
            fields.into_iter().for_each(|(key, x)| flatten(Some(prefix.clone() + &key), x, into));
        }
        value => into(name.unwrap_or("value".into()), value),
    }
}

impl<'a> Picture<'a> {
    fn new(protocol: &Protocol, report: &'a RunReport, colour: Option<&str>) -> Result<Self> {
        let ((network, stage), mut variables) = (report.last(), Vec::<(String, Vec<Json>)>::new());
        for p in 0..network.n() {
            flatten(None, stage.end.shown(p).unwrap_or_default(), &mut |name, value| {
                let at = variables.iter().take_while(|known| known.0 != name).count();
                if at == variables.len() {
                    variables.push((name, vec![Json::Null; network.n()]));
                }
                variables[at].1[p] = value;
            });
        }
        let mut pointers = Vec::<(String, Vec<_>)>::new();
        let drawn = protocol.look.pointer.map(|(name, _)| name);
        let process = |id: &Json| network.process(id.as_u64()?.try_into().ok()?);
        for (name, values) in &mut variables {
            if drawn == Some(name) {
                pointers.push((name.clone(), values.iter().map(process).collect()));
            }
            for id in values.iter_mut().filter(|_| protocol.identifiers.contains(&name.as_str())) {
                *id = match process(id) {
                    Some(p) => json!(report.course.names[p]),
                    None if id.is_u64() => json!(format!("false identifier {id}")),
                    None => id.take(),
                };
            }
        }
        let mut names = variables.iter().map(|(name, _)| name.as_str());
        let colour = match colour {
            Some(wanted) => (names.clone().position(|name| name == wanted))
                .ok_or_else(|| UnknownName::new("variable", wanted, names))?,
            None => names.position(|name| pointers.iter().all(|p| p.0 != name)).unwrap_or(0),
        };
        Ok(Self { report, variables, pointers, colour })
    }

    fn csv(&self) -> Result<Vec<u8>> {
        let header = self.variables.iter().map(|(name, _)| json!(name));
        let row = |(p, name): (usize, &String)| {
            [json!(name)].into_iter().chain(self.variables.iter().map(|x| x.1[p].clone())).collect()
        };
        let rows = self.report.course.names.iter().enumerate().map(row);
        output::csv([[json!("node")].into_iter().chain(header).collect()].into_iter().chain(rows))
    }

    fn dot(&self, title: &str) -> String {
        let (names, (variable, values)) = (self.report.course.names, &self.variables[self.colour]);
        // A NUL would end the text for Graphviz. No other name is written as `\0`.
        let quoted = |text: &str| {
            format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\0', "\\0"))
        };
        // Graphviz reads character entities in a label, which by default is the name.
        let as_label = |text: &str| text.replace('&', "&amp;").replace('\0', "␀");
        let mut text = format!("graph {} {{\n  node [style=filled];\n", quoted(title));
        let mut numbers = FxHashMap::default();
        for (name, value) in names.iter().zip(values) {
            let next = numbers.len() + 1;
            let number = *numbers.entry(value).or_insert(next);
            // Steps of the golden ratio keep the hues of any few groups apart.
            let hue = (number as f64 * 0.618_034).fract();
            text +=
                &format!("  {} [group={number}, fillcolor=\"{hue:.3} 0.45 0.95\"", quoted(name));
            if as_label(name) != *name {
                text += &format!(", label={}", quoted(&as_label(name)));
            }
            if variable != "group" {
                text += &format!(", xlabel={}", quoted(&as_label(&field(value))));
            }
            text += "];\n";
        }
        let points = |p: usize, q| self.pointers.iter().any(|(_, targets)| targets[p] == Some(q));
        for (p, q) in self.report.last().0.edges() {
            let style = match (points(p, q), points(q, p)) {
                (true, true) => "penwidth=2, dir=both",
                (true, _) => "penwidth=2, dir=forward",
                (_, true) => "penwidth=2, dir=back",
                _ if self.pointers.is_empty() && values[p] == values[q] => "penwidth=2",
                _ => "style=dashed, color=gray",
            };
            text += &format!("  {} -- {} [{style}];\n", quoted(&names[p]), quoted(&names[q]));
        }
        text + "}\n"
    }

    fn html(&self, title: &str) -> String {
        let Self { report, variables, pointers, colour } = self;
        let (network, stage) = report.last();
        let mut data = stage.end.drawing().unwrap_or_else(
            || json!({ "variables": variables, "pointers": pointers, "colour": variables[*colour].0 }),
        );
        data["names"] = json!(report.course.names);
        data["facts"] = json!([report.settings(), report.last_facts()].concat());
        picture::network_page(title, network, data)
    }
}
