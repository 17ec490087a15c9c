//! The entry points: from a path or bytes to graphs.

use std::io::Read;
use std::path::Path;

use crate::builder::Builder;
use crate::decode::decode;
use crate::error::{Error, Result, bail};
use crate::graph::NamedGraph;
use crate::limits::MAX_BYTES;
use crate::options::{Format, ReadOptions};

/// A graph file that was read without error. It holds at least one graph.
#[derive(Clone, Debug)]
pub struct GraphFile {
    format: Format,
    notices: Vec<String>,
    first: NamedGraph,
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

    /// How many graphs the file holds. Only graph6 and sparse6 hold more than one.
    pub fn graph_count(&self) -> usize {
        1
    }

    /// The first graph.
    pub fn first(&self) -> &NamedGraph {
        &self.first
    }

    /// Every graph in the file's order, each built only when it is reached.
    pub fn graphs(&self) -> impl Iterator<Item = NamedGraph> + Send + '_ {
        std::iter::once(self.first.clone())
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
    bytes.and_then(|bytes| parse(&bytes, options)).map_err(|error| error.in_file(name))
}

/// Reads the content of a graph file.
///
/// # Errors
/// If it is ambiguous, cut short, malformed or past the [limits](crate::limits), or if an option
/// does not apply to its format.
pub fn parse(bytes: &[u8], options: &ReadOptions) -> Result<GraphFile> {
    check_size(bytes.len() as u64)?;
    let mut notices = Vec::new();
    let text = decode(bytes, options.encoding.as_deref(), &mut notices)?;
    let format = options.format.unwrap_or(Format::EdgeList);
    if format != Format::EdgeList {
        bail!("the format {format} cannot be read yet");
    }
    let mut builder = Builder::default();
    for (line, row) in (1..).zip(text.lines()) {
        match row.split_whitespace().collect::<Vec<_>>()[..] {
            [] => {}
            [first, ..] if first.starts_with(['#', '%']) => {}
            [from, to] => {
                let (from, to) = (builder.node(from)?, builder.node(to)?);
                builder.edge(from, to)?;
            }
            _ => bail!(at line, "expected two node names"),
        }
    }
    let first = builder.finish(options.node_names, &mut notices)?;
    Ok(GraphFile { format, notices, first })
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
