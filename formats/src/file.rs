//! The entry points: from a path or bytes to graphs.

use std::fs::File;
use std::io::{Read, stdin};
use std::path::Path;

use crate::detect::{bare_format, detect};
use crate::prelude::*;
use crate::readers::*;
use crate::{advice::advise, decode::decode, table};

/// A graph file that was read without error. It holds at least one graph.
#[derive(Clone, Debug)]
pub struct GraphFile {
    format: Format,
    notices: Notices,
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
        let decode = |(_, line)| nauty::graph(line).expect("every line was decoded once already");
        std::iter::once(self.first.clone()).chain(later.map(decode))
    }
}

/// Reads the file at `path`, or standard input if `path` is `-`.
///
/// # Errors
/// As [`parse`], with the file's name in front, and if the file cannot be read.
pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<GraphFile> {
    let path = path.as_ref();
    let is_piped = path == Path::new("-");
    let name = if is_piped { "standard input".into() } else { path.display().to_string() };
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    load(path, is_piped)
        .and_then(|bytes| parse_named(&bytes, &extension, options))
        .map_err(|error| Error { file: Some(name), ..error })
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
    check_size(bytes.len() as u64)?;
    let trial = |options: &_| Ok(interpret(bytes, extension, options, Trust::OnTrial)?.first);
    interpret(bytes, extension, options, Trust::Given).map_err(|e| advise(e, options, &trial))
}

fn interpret(
    bytes: &[u8],
    extension: &str,
    options: &ReadOptions,
    trust: Trust,
) -> Result<GraphFile> {
    let mut notices = Vec::new();
    let mut text = decode(bytes, options.encoding.as_deref(), &mut notices)?;
    if content_lines(&text).next().is_none() {
        bail!("the input holds no graph: it is empty, or has only comments");
    }
    let opening = detect(&text).filter(|found| options.format.is_none_or(|given| given == found.0));
    let format = match options.format.or(opening.map(|(format, _)| format)) {
        Some(format) => format,
        None => bare_format(&text, extension, options, &mut notices)?,
    };
    check_options_apply(options, format)?;
    if let Some((_, offset)) = opening {
        notices.extend(content_lines(&text[..offset]).map(|(line, title)| skipped(line, title)));
        // Blank lines keep the line numbers right.
        text.replace_range(..offset, &"\n".repeat(line_at(&text, offset) - 1));
    }
    let noted = |mut error: Error| {
        if options.format.is_none() && format != Format::EdgeList {
            error.cause += &format!(" (read as {format})");
        }
        error
    };
    let builder = match format {
        Format::Graph6 | Format::Sparse6 | Format::Digraph6 => {
            let (first, graph_count) = nauty::read(&text, &mut notices).map_err(noted)?;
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
    let (first, more) =
        builder.and_then(|graph| graph.finish(options.node_names)).map_err(noted)?;
    notices.extend(more);
    Ok(GraphFile { format, notices, first, graph_count: 1, nauty_text: String::new() })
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

/// Reads one byte past the limit at most, so that an endless pipe is refused too.
fn load(path: &Path, is_piped: bool) -> Result<Vec<u8>> {
    let unreadable = |error| error!("cannot be read: {error}");
    let source: Box<dyn Read> = if is_piped {
        Box::new(stdin())
    } else {
        check_size(path.metadata().map_err(unreadable)?.len())?;
        Box::new(File::open(path).map_err(unreadable)?)
    };
    let mut bytes = Vec::new();
    source.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}

fn check_size(bytes: u64) -> Result<()> {
    if bytes > MAX_BYTES as u64 {
        bail!("the input is larger than the limit of {} MiB", MAX_BYTES >> 20);
    }
    Ok(())
}
