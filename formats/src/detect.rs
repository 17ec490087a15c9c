//! Tells the format from the content. A file's name counts only where the content is a bare table.

use crate::prelude::*;
use crate::readers::{dot::skip_trivia, *};
use crate::{foreign, table};

/// Lines of title that may stand above the start of a format.
const TITLE_LINES: usize = 5;
const SAMPLE_LINES: usize = 20;

/// The format of text that has no opening. `extension` ends its file's name, in lower case.
///
/// # Errors
/// If the text or the name belongs to a format without a reader, or two formats fit.
pub(crate) fn bare_format(
    text: &str,
    extension: &str,
    options: &ReadOptions,
    notices: &mut Notices,
) -> Result<Format> {
    foreign::refuse(text, extension)?;
    let named = Format::ALL.iter().find(|known| known.2.contains(&extension)).map(|known| known.0);
    let has_pairs = || edge_list::is_evident(text, options, true);
    if metis::is_metis(text) || (named == Some(Format::Metis) && metis::could_be_metis(text)) {
        return Ok(Format::Metis);
    }
    if named == Some(Format::Tgf) || tgf::is_tgf(text)? {
        return Ok(Format::Tgf);
    }
    if options.columns.is_some() || options.adjacency_list {
        return Ok(Format::EdgeList);
    }
    if options.header.is_none() && adjacency_matrix::is_matrix(&table::rows(text, options)) {
        return Ok(Format::AdjacencyMatrix);
    }
    if named == Some(Format::AdjacencyList) || adjacency_list::is_adjacency_list(text, options) {
        return Ok(Format::AdjacencyList);
    }
    match (named, foreign::named_by(extension)) {
        (None, None) => return Ok(Format::EdgeList),
        (Some(format), _) if !has_pairs() => return Ok(format),
        (_, Some(format)) if !edge_list::is_evident(text, options, false) => {
            bail!(
                "the name ends in .{extension}, as for {format}, which is not supported; convert the file to GraphML or an edge list"
            )
        }
        _ => notices.push(format!("read as an edge list, although the name ends in .{extension}")),
    }
    Ok(Format::EdgeList)
}

/// Finds the opening of a format, and its offset below comments and titles. Tables have none.
pub(crate) fn detect(text: &str) -> Option<(Format, usize)> {
    let (mut offset, mut titles) = (0, 0);
    for content in text.split_inclusive('\n') {
        let rest = &text[offset..];
        let content_line = content_lines(content).next().map(|(_, content)| content);
        let format = match content_line {
            None => matrix_market::banner_words(content).map(|_| Format::MatrixMarket),
            Some(_) => opening(rest.trim_start()).or_else(|| nauty_format(rest, titles > 0)),
        };
        if let Some(format) = format {
            return Some((format, offset));
        }
        titles += usize::from(content_line.is_some());
        if titles > TITLE_LINES {
            break;
        }
        offset += content.len();
    }
    None
}

fn opening(text: &str) -> Option<Format> {
    let starts =
        |keywords: &[&str]| keywords.iter().any(|keyword| strip_keyword(text, keyword).is_some());
    if starts(&["<?xml", "<!--", "<!doctype", "<graphml", "<gexf", "<html"]) || is_element(text) {
        Some(Format::GraphMl)
    } else if starts(&["*vertices", "*network", "*edges", "*arcs"]) {
        Some(Format::Pajek)
    } else if is_gml(text) {
        Some(Format::Gml)
    } else if is_dot(text) {
        Some(Format::Dot)
    } else if is_dimacs(text) {
        Some(Format::Dimacs)
    } else {
        is_json(text).then_some(Format::Json)
    }
}

fn is_json(text: &str) -> bool {
    let Some(rest) = text.strip_prefix(['{', '[']).map(str::trim_start) else { return false };
    // graph6 of 28 or 60 nodes starts with a bracket too.
    (rest.is_empty() || rest.starts_with(['"', '\'', '/', '{', '[', '}', ']']))
        && nauty::decode(text.lines().next().unwrap_or_default().trim()).is_err()
}

/// Whether the text starts with a tag that has a namespace or is closed at the end, unlike `<a> <b>`.
fn is_element(text: &str) -> bool {
    let Some((tag, rest)) = text.strip_prefix('<').and_then(|rest| rest.split_once('>')) else {
        return false;
    };
    let name = tag.split_whitespace().next().unwrap_or_default();
    tag.contains("xmlns")
        || name.to_lowercase().ends_with(":graphml")
        || rest.split_once(&format!("</{name}>")).is_some_and(|(_, after)| after.trim().is_empty())
}

fn is_gml(text: &str) -> bool {
    let is_graph = |text: &str| {
        strip_keyword(text, "graph").and_then(skip_trivia).is_some_and(|rest| rest.starts_with('['))
    };
    let has_preamble = starts_like(text, "creator") || starts_like(text, "version");
    let mut later = text.match_indices(char::is_whitespace).take(1000).map(|(at, _)| &text[at..]);
    is_graph(text) || (has_preamble && later.any(|rest| is_graph(rest.trim_start())))
}

fn is_dot(text: &str) -> bool {
    let Some(text) = skip_trivia(text) else { return true };
    let text = strip_keyword(text, "strict").and_then(skip_trivia).unwrap_or(text);
    let Some(rest) = strip_keyword(text, "digraph").or_else(|| strip_keyword(text, "graph")) else {
        return false;
    };
    if rest.starts_with(char::is_alphanumeric) {
        return false;
    }
    let rest = skip_trivia(rest).unwrap_or_default();
    let after_name = match rest.strip_prefix('"') {
        Some(quoted) => quoted.split_once('{').map_or("", |(name, _)| &quoted[name.len()..]),
        None => rest.trim_start_matches(|c: char| c != '{' && !c.is_whitespace()),
    };
    // "graph theory {}" is an edge as networkx writes it, and an empty graph is of no use.
    skip_trivia(after_name).is_some_and(|body| {
        body.starts_with('{')
            && !body.starts_with("{'")
            && !(body.starts_with("{}") && body.trim_end().len() > 2)
    })
}

fn is_dimacs(text: &str) -> bool {
    let is_comment =
        |line: &str| dimacs::is_comment(line) && !line[1..].starts_with(char::is_alphanumeric);
    let mut lines = content_lines(text).map(|(_, line)| line).filter(|line| !is_comment(line));
    let is_edge = |line: &str| starts_like(line, "e 9 9$") || starts_like(line, "e 9 9 ");
    let first = lines.next().unwrap_or_default();
    // Edge lines without a `p` line are claimed too, lest they be read as a star around "e".
    starts_like(first, "p ? 9 9") || (is_edge(first) && lines.take(SAMPLE_LINES).all(is_edge))
}

/// Letters in a case that people write, which the data of graph6 hardly ever are.
fn is_spelt_as_word(text: &str) -> bool {
    text.split('_').all(|part| {
        let rest = part.get(1..).unwrap_or_default();
        part.starts_with(|c: char| c.is_ascii_alphabetic())
            && (rest.bytes().all(|byte| byte.is_ascii_lowercase())
                || part.bytes().all(|byte| byte.is_ascii_uppercase()))
    })
}

/// Below a title, only a line that decodes is believed.
fn nauty_format(text: &str, below_title: bool) -> Option<Format> {
    let has_header = nauty::strip_header(text.trim_start()).is_some();
    let lines: Vec<&str> =
        nauty::graph_lines(text).take(SAMPLE_LINES).map(|(_, line)| line).collect();
    let format = match lines.first().and_then(|line| line.chars().next()) {
        Some(':') => Format::Sparse6,
        Some('&') => Format::Digraph6,
        _ => Format::Graph6,
    };
    let in_alphabet =
        |line: &&str| line.trim_start_matches([':', ';', '&']).bytes().all(nauty::is_data);
    let is_valid = |line: &&str| nauty::decode(line).is_ok();
    let is_mostly = |fits: &dyn Fn(&&str) -> bool| {
        2 * lines.iter().filter(|line| fits(line)).count() >= lines.len()
    };
    let is_edge =
        |line: &str| line.split('|').count() == 2 && line.split('|').all(is_spelt_as_word);
    let fits = match lines[..] {
        [] => false,
        _ if below_title => lines.len() > 1 && lines.iter().all(is_valid),
        [first, ..] if is_valid(&first) => is_mostly(&in_alphabet),
        // Damaged, unless it is a list of words or an edge like "a|b".
        _ if !lines.iter().all(in_alphabet) => false,
        [only] if !is_edge(only) => true,
        _ => lines.iter().all(|line| line.starts_with([':', '&'])) || is_mostly(&is_valid),
    };
    (has_header || fits).then_some(format)
}
