//! `info`

use std::path::PathBuf;

use kgroup_formats::ReadOptions;
use serde_json::json;

use crate::{Exit, Result, output};

#[derive(clap::Args)]
pub(super) struct Args {
    /// The graph, or - for standard input
    file: PathBuf,
    /// Describe only the largest component
    #[arg(long)]
    largest_component: bool,
    /// Print one JSON object instead of text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: ReadOptions,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let file = super::input::read(&args.file, &args.reading)?;
    let largest = args.largest_component.then(|| file.first().largest_component());
    let graph = largest.as_ref().unwrap_or(file.first());
    let (graphs, components) = (file.graph_count(), graph.components().len());
    let facts = json!({
        "nodes": graph.names().len(),
        "edges": graph.edges().len(),
        "components": components,
        "diameter": graph.diameter(),
        "max_degree": graph.max_degree(),
        "format": file.format().to_string(),
        "graphs": graphs,
    });
    let line = |key: &str| {
        let remark = match key {
            "graphs" if graphs > 1 => " (the first is described)",
            "diameter" if components > 1 => " (of the largest component)",
            _ => "",
        };
        format!("{:<12}{}{remark}\n", key.replace('_', " "), output::field(&facts[key]))
    };
    let keys = ["format", "graphs", "nodes", "edges", "components", "diameter", "max_degree"];
    if args.json { output::print_json(&facts) } else { output::print(keys.map(line).concat()) }?;
    Ok(Exit::Held)
}
