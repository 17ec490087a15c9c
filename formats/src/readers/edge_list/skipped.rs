//! Comments, titles and headers must not be part of the graph, nor counts be read as an edge.

use super::Table;
use crate::advice::{Remedy, Trust};
use crate::error::{Result, bail, counted, quote};
use crate::graph::is_integer;
use crate::options::Header;
use crate::table::{Row, layout, names};
use crate::text::{is_comment, number};

const NODE_WORDS: [&str; 6] = ["nodes", "vertices", "n", "v", "order", "dimension"];
const EDGE_WORDS: [&str; 3] = ["edges", "links", "arcs"];

/// Refuses comments such as `#rust,ann`, and `# nodes` above rows that are followed by `# edges`.
pub(super) fn check_comments(text: &str, table: &mut Table) -> Result<()> {
    let top = table.layout.preamble.last().or(table.sample.first()).map_or(0, |row| row.line);
    let model = table.sample.first().or(table.layout.preamble.last());
    let (mut like_rows, mut has_node_section, mut has_node_rows) = (Vec::new(), false, false);
    for (line, content) in (1..).zip(text.lines().map(str::trim)) {
        if !is_comment(content) {
            has_node_rows |= has_node_section && !content.is_empty();
            continue;
        }
        let marker = if content.starts_with('/') { 2 } else { 1 };
        let heading = layout::letters(content);
        has_node_section |= ["nodes", "vertices"].contains(&heading.as_str());
        if has_node_rows && EDGE_WORDS.contains(&heading.as_str()) {
            bail!(at line, "{} ends a section of nodes, which an edge list does not have; keep only the edges", quote(content));
        }
        let Some(row) = table.rows.split(&content[marker..]) else { continue };
        let is_attached = content[marker..].starts_with(|c: char| !c.is_whitespace());
        let name = format!("{}{}", &content[..marker], row.field(0));
        if names::is_spreadsheet_error(&name) && is_attached && row.fields.len() > 1 {
            bail!(at line, "{} is a spreadsheet error, not a node; correct it or delete the row", quote(&name));
        }
        let has_shape = model.is_some_and(|model| model.width == row.width)
            && table.ends(&row).iter().all(|end| !end.is_empty())
            && layout::end_columns(&row).is_none();
        let other = table.ends(&row)[usize::from(table.layout.columns[0] == 0)];
        let is_below_top = line > top && !table.rows.splits_on_spaces() && !content.contains(", ");
        let is_like_row = has_shape && (table.is_node(other) || is_comment(other) || is_below_top);
        let is_switched_off = !is_comment(other)
            && (table.is_node(row.field(0))
                || model.is_some_and(|model| [&row, model].iter().all(|r| is_integer(r.field(0)))));
        let is_delimited_row = has_shape && is_attached && !table.rows.splits_on_spaces();
        // One such line above a table of words may be its header, but not two.
        let is_second = is_delimited_row
            && !like_rows.is_empty()
            && !content.contains(", ")
            && model.is_some_and(|model| !is_integer(model.field(0)));
        if is_attached && (table.is_node(&name) || ((is_like_row || is_second) && !is_switched_off))
        {
            bail!(
                at line,
                "this could be a comment or an edge of the node {}; put the name in quotes, or a space after the comment sign",
                quote(&name)
            );
        }
        if is_like_row || is_delimited_row {
            like_rows.push(line);
        }
    }
    if let Some(line) = like_rows.first() {
        let comments = counted(like_rows.len(), "comment");
        table.graph.notices.push(format!("skipped {comments} shaped like a row, from line {line}"));
    }
    Ok(())
}

/// Checks the rows above the edges, or the first edge if there are none.
pub(super) fn check_top(table: &mut Table) -> Result<()> {
    let is_told = table.options.header.is_some();
    let on_trial = table.trust == Trust::OnTrial;
    let first = &table.sample[0];
    if !is_told && (table.options.columns.is_none() || on_trial) && holds_counts(first, table) {
        bail!(at first.line, try Remedy::EITHER_HEADER, "{} could be an edge or the numbers of nodes and edges", quote(first.text));
    }
    let names_a_node =
        |row: &Row| row.fields.iter().any(|f| number(f).is_none() && table.is_node(f));
    let is_contradicted = match table.options.header {
        Some(Header::Yes) => table.layout.preamble.iter().any(names_a_node),
        Some(Header::No) => first.field(0) == first.field(1),
        None => false,
    };
    if on_trial && is_contradicted {
        bail!("the first row is not what --header says");
    }
    let mut notices = Vec::new();
    for row in &table.layout.preamble {
        let is_header = table.layout.header().is_some_and(|header| header.line == row.line);
        if !is_told && names_nodes(row, is_header, table) {
            bail!(at row.line, try Remedy::EITHER_HEADER, "{} names a node, but stands where a title or header would", quote(row.text));
        }
        if (!is_told || on_trial) && !is_header && is_mostly_nodes(row, table) {
            bail!(at row.line, try &[Remedy::AdjacencyList], "{} names a node, but does not fit the rows below; quote names with spaces, or delete it if it is a title", quote(row.text));
        }
        if (!is_told || on_trial) && !is_header && declares_other_nodes(row, table) {
            bail!(
                at row.line,
                "{} seems to declare other nodes than the {} that the edges name; correct or delete it",
                quote(row.text),
                table.graph.node_count()
            );
        }
        if !is_header {
            notices.push(format!(
                "skipped line {}, {}, as a title or header",
                row.line,
                quote(row.text)
            ));
        }
    }
    table.graph.notices.splice(..0, notices);
    Ok(())
}

fn names_nodes(row: &Row, is_header: bool, table: &Table) -> bool {
    let ends = table.ends(row);
    if is_header {
        return ends.iter().any(|end| table.is_node(end) && number(end).is_none());
    }
    table.layout.header().is_some_and(|header| header.width == row.width)
        && ends.iter().any(|end| table.is_node(end))
}

/// Whether half the words of `row` are nodes, or one is and all start in the same letter case.
fn is_mostly_nodes(row: &Row, table: &Table) -> bool {
    let nodes = row.fields.iter().filter(|field| table.is_node(field)).count();
    let are_names = [char::is_uppercase, char::is_lowercase]
        .into_iter()
        .any(|case| row.fields.iter().all(|field| field.starts_with(case)));
    let lists_nodes = NODE_WORDS.contains(&layout::letters(row.field(0)).as_str());
    let are_counts = row.fields.iter().all(|field| is_integer(field));
    nodes > 0 && !are_counts && (2 * nodes >= row.fields.len() || are_names) && !lists_nodes
}

/// A line such as `n = 9`, `Nodes: 1 2 3` or `9 12` that the edges do not bear out.
fn declares_other_nodes(row: &Row, table: &Table) -> bool {
    let words = row.text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let mut words = words.peekable();
    let is_keyword = |word: &&str| NODE_WORDS.contains(&word.to_lowercase().as_str());
    let has_keyword = words.next_if(is_keyword).is_some();
    let numbers: Vec<&str> = words.clone().take_while(|word| is_integer(word)).collect();
    let is_count = |word: &str| word.parse() == Ok(table.graph.node_count());
    match numbers[..] {
        [] => false,
        [count] if has_keyword || words.clone().nth(1).is_none_or(|word| is_keyword(&word)) => {
            !is_count(count)
        }
        _ if has_keyword => !numbers.iter().all(|name| table.is_node(name)),
        [a, _, ..] => numbers.len() == row.fields.len() && !is_count(a),
        _ => false,
    }
}

/// Whether `first` is `NODES EDGES`, or Matrix Market's `NODES NODES EDGES`, for the rows below.
fn holds_counts(first: &Row, table: &Table) -> bool {
    let counts: Vec<usize> = first.fields.iter().map_while(|field| field.parse().ok()).collect();
    let (graph, below) = (&table.graph, table.graph.edge_count().saturating_sub(1));
    let fits = |nodes: usize, edges: usize| {
        let within = |id: &String| id.parse().is_ok_and(|id: usize| id <= nodes || id == edges);
        // Read as an edge, the row may have added its two numbers as nodes.
        let is_near =
            graph.node_count() <= nodes.saturating_add(2) && 2 * graph.node_count() > nodes;
        edges == below
            && below > 1
            && (is_near || counts.len() == 3)
            && graph.ids().iter().all(within)
    };
    table.layout.header().is_none()
        && match counts[..] {
            [nodes, columns, edges] if nodes == columns && fits(nodes, edges) => true,
            [nodes, edges] | [nodes, edges, 0 | 1] => fits(nodes, edges),
            _ => false,
        }
}
