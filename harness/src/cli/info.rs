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
    let (format, graphs) = (file.format(), file.graph_count());
    let (nodes, edges) = (graph.names().len(), graph.edges().len());
    let components = graph.components().len();
    let (diameter, max_degree) = (graph.diameter(), graph.max_degree());
    if args.json {
        output::print_json(&json!({
            "nodes": nodes,
            "edges": edges,
            "components": components,
            "diameter": diameter,
            "max_degree": max_degree,
            "format": format.to_string(),
            "graphs": graphs,
        }))?;
    } else {
        let first = if graphs > 1 { " (the first is described)" } else { "" };
        let largest = if components > 1 { " (of the largest component)" } else { "" };
        output::print(format!(
            "format      {format}\n\
             graphs      {graphs}{first}\n\
             nodes       {nodes}\n\
             edges       {edges}\n\
             components  {components}\n\
             diameter    {diameter}{largest}\n\
             max degree  {max_degree}\n"
        ))?;
    }
    Ok(Exit::Held)
}
