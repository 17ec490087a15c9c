//! Trivial Graph Format: a line for each node, a line `#`, then a line for each edge.

use std::collections::HashSet;

use super::first_word;
use crate::prelude::*;

/// The number of the line `#` that ends the nodes.
fn separator(text: &str) -> Option<usize> {
    let (first, _) = content_lines(text).next()?;
    numbered_lines(text).skip(first).find(|(_, line)| *line == "#").map(|(line, _)| line)
}

/// Whether the text is TGF, whole or damaged, and not an edge list with an empty comment.
///
/// # Errors
/// If it could be either.
pub(crate) fn is_tgf(text: &str) -> Result<bool> {
    let Some(separator) = separator(text) else { return Ok(false) };
    let lines = content_lines(text).map(|(line, content)| (line, first_word(content)));
    let nodes = lines.clone().take_while(|row| row.0 < separator).map(|row| row.1);
    let mut ids = HashSet::new();
    if !nodes.clone().all(|(id, _)| ids.insert(id)) {
        return Ok(false);
    }
    let mut edges = lines.skip(ids.len()).map(|(_, (from, rest))| [from, first_word(rest).0]);
    let is_whole =
        edges.clone().next().is_some() && edges.all(|ends| ends.iter().all(|id| ids.contains(id)));
    let could_be_end = |(id, label): (&str, &str)| {
        let word = first_word(label).0;
        word != id && (ids.contains(word) || (is_integer(id) && is_integer(word)))
    };
    let could_be_edges = nodes.clone().all(|(id, label)| !label.is_empty() && label != id)
        && nodes.clone().any(could_be_end);
    if is_whole && could_be_edges {
        bail!(at separator, try &["--format tgf", "--format edgelist"], "this `#` could be a comment, or end the nodes of a TGF file");
    }
    Ok(is_whole || (!could_be_edges && ids.len() > 1 && ids.iter().all(|id| is_integer(id))))
}

pub(crate) fn read(text: &str) -> Result<Builder> {
    let Some(separator) = separator(text) else {
        bail!(at text.lines().count(), "no line `#` follows the nodes; is the file cut short?");
    };
    let mut graph = Builder::default();
    graph.prefers_labels = true;
    for (line, content) in content_lines(text) {
        let (id, rest) = first_word(content);
        if line < separator {
            let node = graph.declare(id).on_line(line)?;
            graph.label(node, rest.trim_matches('"'));
        } else if rest.is_empty() {
            bail!(at line, "an edge needs two nodes, not {}; is the file cut short?", quote(content));
        } else {
            let [from, to] = [id, first_word(rest).0].map(|id| graph.declared(id).on_line(line));
            graph.edge(from?, to?).on_line(line)?;
        }
    }
    Ok(graph)
}
