//! The entry points: from a path or bytes to graphs.

use std::io::Read;
use std::path::Path;

use crate::advice::Trust;
use crate::decode::decode;
use crate::detect::{Start, bare_format, detect};
use crate::error::{Error, Result, bail, counted, quote};
use crate::graph::NamedGraph;
use crate::limits::MAX_BYTES;
use crate::options::{Format, ReadOptions};
use crate::readers::{
    adjacency_list, adjacency_matrix, dimacs, dot, edge_list, gml, graphml, json, matrix_market,
    metis, nauty, pajek, tgf,
};
use crate::table;
use crate::text::content_lines;

/// A graph file that was read without error. It holds at least one graph.
#[derive(Clone, Debug)]
pub struct GraphFile {
    format: Format,
    notices: Vec<String>,
    first: NamedGraph,
    graph_count: usize,
    /// Checked lines in nauty's formats, which are far smaller than their graphs.
    nauty_text: String,
}

impl GraphFile {
    /// The format that was detected or asked for.
    pub fn format(&self) -> Format {
        self.format
    }

    /// What was dropped, skipped or assumed, one line each, to be shown to the user.
    pub fn notices(&self) -> &[String] {
        &self.notices
    }

    /// How many graphs the file holds. Only graph6, sparse6 and digraph6 hold more than one.
    pub fn graph_count(&self) -> usize {
        self.graph_count
    }

    /// The first graph.
    pub fn first(&self) -> &NamedGraph {
        &self.first
    }

    /// Every graph in the file's order, each built only when it is reached.
    pub fn graphs(&self) -> impl Iterator<Item = NamedGraph> + Send + '_ {
        let later = nauty::graph_lines(&self.nauty_text).skip(1);
        let decode = |(_, line)| {
            nauty::decode(line).expect("every line was decoded once already").into_graph()
        };
        std::iter::once(self.first.clone()).chain(later.map(decode))
    }
}

/// Reads the file at `path`, or standard input if `path` is `-`.
///
/// # Errors
/// As [`parse`], with the file's name in front, and if the file cannot be read.
pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<GraphFile> {
    let path = path.as_ref();
    let (name, bytes) = if path == Path::new("-") {
        ("standard input".to_owned(), read_bounded(&mut std::io::stdin()))
    } else {
        (path.display().to_string(), read_file(path))
    };
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    bytes
        .and_then(|bytes| parse_named(&bytes, &extension, options))
        .map_err(|error| error.in_file(name))
}

/// Reads the content of a graph file.
///
/// # Errors
/// If it is ambiguous, cut short, malformed or past the [limits](crate::limits), or if an option
/// does not apply to its format.
pub fn parse(bytes: &[u8], options: &ReadOptions) -> Result<GraphFile> {
    parse_named(bytes, "", options)
}

fn parse_named(bytes: &[u8], extension: &str, options: &ReadOptions) -> Result<GraphFile> {
    interpret(bytes, extension, options, Trust::Given).map_err(|error| {
        match &readings(bytes, extension, options, &error)[..] {
            [] => error,
            readings => error.advising(&readings.join(", and ")),
        }
    })
}

/// What each remedy of `error` makes of the file, for those that nothing in the file contradicts.
fn readings(bytes: &[u8], extension: &str, options: &ReadOptions, error: &Error) -> Vec<String> {
    let mut found = Vec::new();
    for (options, flag) in error.remedies.iter().filter_map(|remedy| remedy.added_to(options)) {
        match interpret(bytes, extension, &options, Trust::OnTrial) {
            Ok(GraphFile { first, .. }) => {
                let (nodes, edges) =
                    (counted(first.names().len(), "node"), counted(first.edges().len(), "edge"));
                found.push(format!("{flag} reads it as {nodes} and {edges}"));
            }
            Err(next) if next.remedies != error.remedies => {
                let further = readings(bytes, extension, &options, &next).into_iter();
                found.extend(further.map(|reading| format!("{flag} {reading}")));
            }
            Err(_) => {}
        }
    }
    found
}

fn interpret(
    bytes: &[u8],
    extension: &str,
    options: &ReadOptions,
    trust: Trust,
) -> Result<GraphFile> {
    check_size(bytes.len() as u64)?;
    let mut notices = Vec::new();
    let mut text = decode(bytes, options.encoding.as_deref(), &mut notices)?;
    if content_lines(&text).next().is_none() {
        bail!("the input holds no graph: it is empty, or has only comments");
    }
    let start =
        detect(&text).filter(|start| options.format.is_none_or(|format| format == start.format));
    let format = match options.format.or(start.as_ref().map(|start| start.format)) {
        Some(format) => format,
        None => bare_format(&text, extension, options, &mut notices)?,
    };
    check_options_apply(options, format)?;
    if let Some(Start { line, offset, .. }) = start {
        let titles = content_lines(&text[..offset]);
        notices.extend(
            titles
                .map(|(line, title)| format!("skipped line {line}, {}, as a title", quote(title))),
        );
        // Blank lines keep the line numbers right.
        text.replace_range(..offset, &"\n".repeat(line - 1));
    }
    read_as(format, text, options, trust, notices).map_err(|error| match options.format {
        None if format != Format::EdgeList => error.noting(&format!("read as {format}")),
        _ => error,
    })
}

fn check_options_apply(options: &ReadOptions, format: Format) -> Result<()> {
    use Format::*;
    let is_list = matches!(format, EdgeList | AdjacencyList);
    let has_labels = matches!(format, Gml | GraphMl | Json | Pajek | Tgf);
    let misplaced = [
        ("--header", options.header.is_some() && !is_list),
        ("--delimiter", options.delimiter.is_some() && !is_list && format != AdjacencyMatrix),
        ("--columns", options.columns.is_some() && format != EdgeList),
        ("--adjacency-list", options.adjacency_list && !is_list),
        ("--node-names", options.node_names.is_some() && !has_labels),
    ];
    if let Some((option, _)) = misplaced.iter().find(|(_, misplaced)| *misplaced) {
        bail!(
            "{option} does not apply to the format {format}; leave it out, or choose another --format"
        );
    }
    if options.adjacency_list && options.columns.is_some() {
        bail!("--columns does not apply with --adjacency-list, which reads every column");
    }
    Ok(())
}

fn read_as(
    format: Format,
    text: String,
    options: &ReadOptions,
    trust: Trust,
    mut notices: Vec<String>,
) -> Result<GraphFile> {
    let builder = match format {
        Format::Graph6 | Format::Sparse6 | Format::Digraph6 => {
            let (first, graph_count) = nauty::read(&text, &mut notices)?;
            return Ok(GraphFile { format, notices, first, graph_count, nauty_text: text });
        }
        Format::EdgeList if !options.adjacency_list => edge_list::read(&text, options, trust),
        Format::EdgeList | Format::AdjacencyList => adjacency_list::read(&text, options, trust),
        Format::AdjacencyMatrix => adjacency_matrix::read(&table::rows(&text, options)),
        Format::Metis => metis::read(&text),
        Format::Tgf => tgf::read(&text),
        Format::Dot => dot::read(&text),
        Format::GraphMl => graphml::read(&text),
        Format::Gml => gml::read(&text),
        Format::Json => json::read(&text),
        Format::Dimacs => dimacs::read(&text),
        Format::MatrixMarket => matrix_market::read(&text),
        Format::Pajek => pajek::read(&text),
    };
    let first = builder?.finish(options.node_names, &mut notices)?;
    Ok(GraphFile { format, notices, first, graph_count: 1, nauty_text: String::new() })
}

fn read_file(path: &Path) -> Result<Vec<u8>> {
    let mut file = std::fs::File::open(path).map_err(unreadable)?;
    check_size(file.metadata().map_err(unreadable)?.len())?;
    read_bounded(&mut file)
}

/// Reads one byte past the limit at most, so that an endless pipe is refused too.
fn read_bounded(source: &mut dyn Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}

fn unreadable(error: std::io::Error) -> Error {
    Error::new(format!("cannot be read: {error}"))
}

fn check_size(bytes: u64) -> Result<()> {
    if bytes > MAX_BYTES as u64 {
        bail!("the input is larger than the limit of {} MiB", MAX_BYTES >> 20);
    }
    Ok(())
}
