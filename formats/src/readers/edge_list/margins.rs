//! Comments, titles and headers must not be part of the graph, nor counts be read as an edge.

use super::Table;
use crate::prelude::*;
use crate::table::{Row, layout, names};

/// Refuses comments such as `#rust,ann`, and `# nodes` above rows that are followed by `# edges`.
pub(super) fn check_comments(text: &str, table: &mut Table) -> Result<()> {
    let Some(model) = table.sample.first().or(table.above.last()) else { return Ok(()) };
    let top = table.above.last().unwrap_or(model).line;
    let (mut like_rows, mut nodes_from) = (Vec::new(), usize::MAX);
    for (line, comment) in numbered_lines(text).filter(|(_, l)| is_comment(l)) {
        match &*layout::letters(comment) {
            "nodes" | "vertices" => nodes_from = line,
            "edges" | "links" | "arcs" if nodes_from < model.line && model.line < line => {
                bail!(at line, "{} ends a section of nodes, which an edge list does not have; keep only the edges", quote(comment))
            }
            _ => {}
        }
        let (sign, content) = comment.split_at(1 + usize::from(comment.starts_with('/')));
        let Some(row) = table.rows.split(content) else { continue };
        let name = format!("{sign}{}", row.field(0));
        let is_attached = !content.starts_with(char::is_whitespace);
        if is_attached && row.fields.len() > 1 {
            names::check_error(&name, line)?;
        }
        let other = table.ends(&row)[usize::from(table.layout.columns[0] == 0)];
        let is_delimited = is_attached && !table.rows.splits_on_spaces() && !comment.contains(", ");
        let is_row =
            row.width == model.width && !other.is_empty() && layout::end_columns(&row).is_none();
        let names_node = table.is_node(other) || is_comment(other);
        // One such line above the table may be its header, but not two.
        let is_edge =
            is_row && (names_node || (is_delimited && (line > top || !like_rows.is_empty())));
        let is_switched_off =
            !is_comment(other) && (table.is_node(row.field(0)) || is_integer(model.field(0)));
        if is_attached && (table.is_node(&name) || (is_edge && !is_switched_off)) {
            bail!(at line, "this could be a comment or an edge of the node {}; put the name in quotes, or a space after the comment sign", quote(&name));
        }
        like_rows.extend((is_row && (names_node || is_delimited)).then_some(line));
    }
    if let Some(line) = like_rows.first() {
        let comments = counted(like_rows.len(), "comment");
        table.graph.notices.push(format!("skipped {comments} shaped like a row, from line {line}"));
    }
    Ok(())
}

/// The first row must not be `NODES EDGES`, or Matrix Market's `NODES NODES EDGES`, for the rest.
pub(super) fn check_first_edge(table: &mut Table) -> Result<()> {
    let (first, below) = (&table.sample[0], table.graph.edges.len().saturating_sub(1));
    let counts: Vec<usize> = first.fields.iter().map_while(|field| field.parse().ok()).collect();
    let nodes = counts.first().copied().unwrap_or(0);
    let layouts: [&[usize]; 4] =
        [&[nodes, below], &[nodes, below, 0], &[nodes, below, 1], &[nodes, nodes, below]];
    let is_within = |id: &String| id.parse().is_ok_and(|id: usize| id <= nodes || id == below);
    if below > 1 && layouts.contains(&&counts[..]) && table.graph.ids.iter().all(is_within) {
        bail!(at first.line, try EITHER_HEADER, "{} could be an edge or the numbers of nodes and edges", quote(first.text));
    }
    if starts_apart(table) && table.above.is_empty() {
        let row = quote(first.text);
        table.graph.notices.push(format!("read {row} as an edge; if it is not, pass --header yes"));
    }
    Ok(())
}

/// Whether the first edge joins words that occur in none of several other rows.
fn starts_apart(table: &Table) -> bool {
    let mut later = table.graph.edges.iter().skip(1);
    later.len() > 1 && is_word(&table.graph.ids[0]) && later.all(|&(from, to)| from.min(to) > 1)
}

/// Checks the rows above the edges, unless the user has said what they are, and reports them.
pub(super) fn check_top(table: &mut Table, trust: Trust) -> Result<()> {
    let (header, on_trial) = (table.options.header, trust == Trust::OnTrial);
    let is_loop = header == Some(Header::No) && table.graph.edges.starts_with(&[(0, 0)]);
    if on_trial && (is_loop || (header == Some(Header::Yes) && starts_apart(table))) {
        bail!("the first row that is left is no edge");
    }
    for row in table.above.iter().filter(|_| header.is_none() || on_trial) {
        if names_nodes(row, table) {
            bail!(at row.line, try &["--header yes", "--header no", "--adjacency-list"], "{} names a node, but stands where a title or header would; quote names with spaces, or delete it if it is a title", quote(row.text));
        } else if declares_other_nodes(row, table) {
            bail!(at row.line, "{} seems to declare other nodes than the {} that the edges name; correct or delete it", quote(row.text), table.graph.ids.len());
        }
    }
    let titles =
        &table.above[..table.above.len() - usize::from(table.layout.named_width.is_some())];
    let notices = titles.iter().map(|row| skipped(row.line, row.text) + " or header");
    table.graph.notices.splice(..0, notices);
    Ok(())
}

/// A sentence may mention a node, but not a header, nor a row whose words could all be names.
fn names_nodes(row: &Row, table: &Table) -> bool {
    if row.width == table.layout.named_width.unwrap_or(table.sample[0].width)
        && !row.field(1).is_empty()
    {
        return table.ends(row).iter().any(|end| is_word(end) && table.is_node(end));
    }
    let nodes = row.fields.iter().filter(|field| table.is_node(field)).count();
    let all_start = |case: fn(char) -> bool| row.fields.iter().all(|field| field.starts_with(case));
    let are_names = all_start(char::is_uppercase) || all_start(char::is_lowercase);
    let is_declaration = is_node_word(row.field(0)) || !row.fields.iter().any(|f| is_word(f));
    nodes > 0 && !is_declaration && (2 * nodes >= row.fields.len() || are_names)
}

fn is_node_word(word: &str) -> bool {
    ["nodes", "vertices", "n", "v", "order", "dimension"].contains(&&*layout::letters(word))
}

/// A line such as `n = 9`, `Nodes: 1 2 3` or `9 12` that the edges do not bear out.
fn declares_other_nodes(row: &Row, table: &Table) -> bool {
    let words = row.text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let (numbers, others): (Vec<_>, Vec<_>) = words.clone().partition(|word| is_integer(word));
    let mut opening = words.take(2);
    let is_declaration =
        others.is_empty() || (opening.clone().any(is_integer) && opening.any(is_node_word));
    match numbers[..] {
        _ if !is_declaration => false,
        [_, _, ..] if others.len() == 1 => !numbers.iter().all(|name| table.is_node(name)),
        // The header that pandas writes.
        [] | ["0", "1", ..] => false,
        [count, ..] => count.parse() != Ok(table.graph.ids.len()),
    }
}
