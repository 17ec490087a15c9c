//! One reader for each format, and the little they share.

pub(crate) mod adjacency_list;
pub(crate) mod adjacency_matrix;
pub(crate) mod dimacs;
pub(crate) mod dot;
pub(crate) mod edge_list;
pub(crate) mod gml;
pub(crate) mod graphml;
pub(crate) mod json;
pub(crate) mod matrix_market;
pub(crate) mod metis;
pub(crate) mod nauty;
pub(crate) mod pajek;
pub(crate) mod tgf;

use std::{borrow::Cow, str::SplitWhitespace};

use xmlparser::{Reference, Stream};

use crate::prelude::*;

const SECOND_GRAPH: &str = "a second graph starts here; keep one graph in a file";

fn count(word: Option<&str>, what: &str) -> Result<usize> {
    let word = word.ok_or_else(|| error!("the number of {what} is missing"))?;
    word.parse().map_err(|_| error!("expected the number of {what}, found {}", quote(word)))
}

fn first_word(line: &str) -> (&str, &str) {
    line.split_once(char::is_whitespace).map_or((line, ""), |(word, rest)| (word, rest.trim()))
}

/// The number in a cell of a matrix. Fortran writes `1.5D+00`, and `1.5-100` if room is short.
fn cell_value(word: &str) -> Result<f64> {
    let without_letter = || {
        let (mantissa, exponent) = word.split_at(word.rfind(['+', '-'])?);
        number(&format!("{mantissa}e{exponent}"))
            .filter(|_| exponent.len() == 4 && mantissa.contains('.'))
    };
    number(word)
        .or_else(|| number(&word.replacen(['d', 'D', 'q', 'Q'], "e", 1)))
        .or_else(without_letter)
        .ok_or_else(|| error!("expected a number in the matrix, found {}", quote(word)))
}

/// The two ends of an edge, in a format that numbers its nodes from 1.
fn numbered_ends(graph: &Builder, words: &mut SplitWhitespace) -> Result<(usize, usize)> {
    let (Some(from), Some(to)) = (words.next(), words.next()) else {
        bail!("an edge needs two node numbers; is the file cut short?");
    };
    Ok((graph.numbered_node(from)?, graph.numbered_node(to)?))
}

fn check_nesting(depth: usize) -> Result<()> {
    if depth > MAX_NESTING {
        bail!("nesting is deeper than the limit of {MAX_NESTING} levels");
    }
    Ok(())
}

/// An edge whose ends may be declared later in the file.
struct PendingEdge<'a> {
    ends: [Cow<'a, str>; 2],
    /// The slice of the text at which it starts.
    start: &'a str,
}

fn with_pending(mut graph: Builder, edges: Vec<PendingEdge>, text: &str) -> Result<Builder> {
    for PendingEdge { ends, start } in edges {
        let [from, to] = ends.map(|id| graph.declared(&id).at(text, start));
        graph.edge(from?, to?)?;
    }
    Ok(graph)
}

/// Replaces references such as `&amp;`. Any other `&` stays, since GML writers rarely escape it.
fn unescape(text: &str) -> Cow<'_, str> {
    let (mut result, mut copied) = (String::new(), 0);
    for (at, _) in text.match_indices('&') {
        let mut stream = Stream::from(&text[at..]);
        if let Some(Reference::Char(character)) = stream.try_consume_reference() {
            result.push_str(&text[copied..at]);
            result.push(character);
            copied = at + stream.pos();
        }
    }
    if copied == 0 { Cow::Borrowed(text) } else { Cow::Owned(result + &text[copied..]) }
}
