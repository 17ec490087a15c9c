//! Options that an error may suggest. Each is tried on the whole file first.

use crate::prelude::*;

/// Whether an option is the user's word, or only being tried.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Trust {
    /// An option settles the doubts that it speaks of.
    Given,
    /// Nothing in the file may contradict the option.
    OnTrial,
}

pub(crate) const EITHER_HEADER: &[&str] = &["--header yes", "--header no"];
pub(crate) const AS_LISTS: &[&str] = &["--adjacency-list"];

type Trial<'a> = &'a dyn Fn(&ReadOptions) -> Result<NamedGraph>;

/// Adds to `error` what each of its remedies makes of the file, for those that `trial` accepts.
pub(crate) fn advise(mut error: Error, options: &ReadOptions, trial: Trial) -> Error {
    let advice = readings(&error, options, trial).join(", and ");
    if !advice.is_empty() {
        error.cause += if error.cause.ends_with('?') { " If not, " } else { "; " };
        error.cause += &advice;
    }
    error
}

fn readings(error: &Error, options: &ReadOptions, trial: Trial) -> Vec<String> {
    let mut found = Vec::new();
    for flag in error.remedies {
        let Some(options) = with(flag, options.clone()) else { continue };
        match trial(&options) {
            Ok(graph) => {
                let nodes = counted(graph.names().len(), "node");
                let edges = counted(graph.edges().len(), "edge");
                found.push(format!("{flag} reads it as {nodes} and {edges}"));
            }
            Err(next) if next.remedies != error.remedies => {
                let further = readings(&next, &options, trial);
                found.extend(further.iter().map(|reading| format!("{flag} {reading}")));
            }
            Err(_) => {}
        }
    }
    found
}

/// `options` with `flag` added, or `None` if the user has made that choice already.
fn with(flag: &str, mut options: ReadOptions) -> Option<ReadOptions> {
    let was_set = match flag {
        "--header yes" => options.header.replace(Header::Yes).is_some(),
        "--header no" => options.header.replace(Header::No).is_some(),
        "--format edgelist" => options.format.replace(Format::EdgeList).is_some(),
        "--format matrix" => options.format.replace(Format::AdjacencyMatrix).is_some(),
        "--format tgf" => options.format.replace(Format::Tgf).is_some(),
        "--adjacency-list" => std::mem::replace(&mut options.adjacency_list, true),
        _ => options.columns.replace(flag.strip_prefix("--columns ")?.into()).is_some(),
    };
    (!was_set).then_some(options)
}
