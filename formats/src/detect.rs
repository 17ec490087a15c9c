//! Tells the format from the content. File names play no part.

use crate::graph::is_integer;
use crate::options::Format;
use crate::readers::dot::skip_trivia;
use crate::readers::{content_lines, dimacs, matrix_market, nauty, strip_keyword};

/// Lines of title that may stand above the start of a format.
const TITLE_LINES: usize = 5;
const SAMPLE_LINES: usize = 20;

/// A format, and where it starts.
pub(crate) struct Start {
    pub(crate) format: Format,
    /// The first line that belongs to the format; above it are only comments and titles.
    pub(crate) line: usize,
    pub(crate) offset: usize,
}

/// Finds the opening of a format. An edge list has none.
pub(crate) fn detect(text: &str) -> Option<Start> {
    let (mut offset, mut titles) = (0, 0);
    for (line, content) in (1..).zip(text.split_inclusive('\n')) {
        let rest = &text[offset..];
        let content_line = content_lines(content).next().map(|(_, content)| content);
        let format = match content_line {
            None => matrix_market::banner_words(content).map(|_| Format::MatrixMarket),
            Some(_) => opening(rest.trim_start()).or_else(|| nauty_format(rest, titles > 0)),
        };
        if let Some(format) = format {
            return Some(Start { format, line, offset });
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
    let after_bracket = text.strip_prefix(['{', '[']).map(str::trim_start);
    if starts(&["<?xml", "<!--", "<!doctype", "<graphml", "<gexf", "<html"]) {
        Some(Format::GraphMl)
    } else if starts(&["*vertices", "*network", "*edges", "*arcs"]) {
        Some(Format::Pajek)
    } else if is_gml(text) {
        Some(Format::Gml)
    } else if is_dot(text) {
        Some(Format::Dot)
    } else if is_dimacs(text) {
        Some(Format::Dimacs)
    } else if after_bracket.is_some_and(|rest| {
        rest.is_empty() || rest.starts_with(['"', '\'', '/', '{', '[', '}', ']'])
    }) {
        let first_line = text.lines().next().unwrap_or_default();
        // graph6 of 28 or 60 nodes starts with a bracket too.
        nauty::decode(first_line.trim()).is_err().then_some(Format::Json)
    } else {
        None
    }
}

fn is_gml(text: &str) -> bool {
    let after = |keyword| strip_keyword(text, keyword).and_then(skip_trivia);
    let is_graph = |text| {
        strip_keyword(text, "graph").and_then(skip_trivia).is_some_and(|rest| rest.starts_with('['))
    };
    let is_preamble = after("creator").or_else(|| after("version")).is_some();
    let mut later_lines =
        text.match_indices('\n').take(SAMPLE_LINES).map(|(at, _)| text[at..].trim_start());
    is_graph(text)
        || (is_preamble
            && (later_lines.any(is_graph)
                || text.lines().take(1).any(|line| line.contains("graph ["))))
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
    let mut lines = content_lines(text)
        .map(|(_, line)| line)
        .filter(|line| !is_comment(line))
        .take(SAMPLE_LINES);
    let has_shape = |line: &str, kind: &str, numbers_from| {
        let words: Vec<&str> = line.split_whitespace().take(numbers_from + 2).collect();
        words.len() == numbers_from + 2
            && words[0].eq_ignore_ascii_case(kind)
            && words[1..]
                .iter()
                .enumerate()
                .all(|(index, word)| is_integer(word) == (index + 1 >= numbers_from))
    };
    // Edge lines without a `p` line are claimed too, lest they be read as a star around "e".
    lines.next().is_some_and(|first| {
        has_shape(first, "p", 2)
            || (has_shape(first, "e", 1) && lines.all(|line| has_shape(line, "e", 1)))
    })
}

/// Below a title, only a line that decodes is believed.
fn nauty_format(text: &str, below_title: bool) -> Option<Format> {
    let has_header = nauty::strip_header(text.trim_start()).is_some();
    let lines: Vec<&str> =
        nauty::graph_lines(text).take(SAMPLE_LINES).map(|(_, line)| line).collect();
    let format = if lines.first().is_some_and(|line| line.starts_with(':')) {
        Format::Sparse6
    } else {
        Format::Graph6
    };
    let in_alphabet =
        |line: &&str| line.trim_start_matches([':', ';', '&']).bytes().all(nauty::is_data);
    let is_valid = |line: &&str| nauty::decode(line).is_ok();
    let first = lines.first();
    let fits = if below_title {
        first.is_some() && lines.iter().all(is_valid) && lines.len() > 1
    } else if first.is_some_and(is_valid) {
        2 * lines.iter().filter(|line| in_alphabet(line)).count() >= lines.len()
    } else {
        // Damaged, unless it is a list of words or an edge like "a|b".
        let is_alone = lines.len() == 1 && lines[0].matches('|').count() != 1;
        lines.iter().all(in_alphabet)
            && (is_alone
                || 2 * lines.iter().filter(|line| is_valid(line)).count() >= lines.len().max(1))
    };
    (has_header || fits).then_some(format)
}
