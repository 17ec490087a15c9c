//! Formats that have no reader. They are refused by name, lest they pass for edge lists.

use std::collections::HashSet;

use crate::prelude::*;

/// A format, how its files' names end, and [how](starts_like) its first line may start.
const FORMATS: [(&str, &str, &[&str]); 21] = [
    ("LEDA", "gw lgr leda", &["leda.graph"]),
    ("UCINET DL", "dl", &["dl$", "dl n=", "dl n =", "dl, n", "dl n 9", "dl nr=", "dl nr ="]),
    ("GDF", "gdf", &["nodedef>", "edgedef>"]),
    ("Tulip", "tlp", &["(tlp", "(nodes 9"]),
    ("Netdraw VNA", "vna", &["*node data", "*node properties", "*tie data"]),
    ("Network Workbench", "", &["*nodes"]),
    ("SteinLib STP", "", &["33d32945", "section graph$", "section comment$"]),
    ("TSPLIB", "", &["name :", "name: ", "type : ", "type: "]),
    (
        "Mermaid",
        "",
        &["graph td$", "graph tb$", "graph bt$", "graph lr$", "graph rl$", "flowchart "],
    ),
    ("PlantUML", "", &["@startuml"]),
    ("YAML", "yaml yml", &["---$", "!!python"]),
    ("RDF", "", &["@prefix ", "@base "]),
    ("a binary code of plantri", "", &[">>planar_code", ">>edge_code", ">>multi_code"]),
    ("gSpan", "", &["t # 9", "t 9 9$"]),
    ("Ligra's adjacency format", "", &["adjacencygraph$", "weightedadjacencygraph$"]),
    ("BRITE", "", &["topology: ("]),
    ("LGL", "lgl", &[]),
    ("SIF", "sif", &[]),
    ("hMETIS", "hgr", &[]),
    ("Scotch", "grf", &[]),
    ("Harwell-Boeing", "hb rb rua rsa psa", &[]),
];

/// What must also occur in a file of a format whose opening could be a title or an edge.
const CONFIRMATIONS: [(&str, &str); 4] =
    [("TSPLIB", "DIMENSION"), ("Mermaid", "--"), ("YAML", ":\n"), ("gSpan", "\nv ")];

/// The format without a reader that a file name ending in `extension` announces.
pub(crate) fn named_by(extension: &str) -> Option<&'static str> {
    Some(FORMATS.iter().find(|format| format.1.split_whitespace().any(|end| end == extension))?.0)
}

pub(crate) fn refuse(text: &str, extension: &str) -> Result<()> {
    let Some((line, first)) = content_lines(text).next() else { return Ok(()) };
    let opened = FORMATS.iter().find(|(name, _, patterns)| {
        patterns.iter().any(|pattern| starts_like(first, pattern))
            && CONFIRMATIONS.iter().all(|(format, sign)| format != name || text.contains(sign))
    });
    let name = match opened {
        Some(&(name, ..)) => name,
        None if is_lgl(text, extension == "lgl") => "LGL",
        None if first.starts_with('<') && first.ends_with(" .") => "RDF",
        None => return Ok(()),
    };
    bail!(at line, "this looks like {name}, which is not supported; convert it to GraphML or an edge list")
}

/// In LGL a line `# NODE` heads that node's neighbours, each perhaps with a weight.
fn is_lgl(text: &str, is_named_so: bool) -> bool {
    let (mut heads, mut neighbours, mut head) = (HashSet::new(), HashSet::new(), None);
    let (mut has_bare_row, mut has_numbered_node) = (false, false);
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()).take(10_000) {
        let words: Vec<&str> = line.trim_start_matches('#').split_whitespace().take(3).collect();
        match words[..] {
            [name] if line.starts_with('#') && heads.insert(name) => head = Some(name),
            [name, ref weight @ ..]
                if !line.starts_with('#')
                    && !name.contains([',', ';', '|'])
                    && head.is_some_and(|head| head != name)
                    && weight.len() < 2
                    && weight.iter().all(|weight| number(weight).is_some()) =>
            {
                has_bare_row |= weight.is_empty();
                has_numbered_node |= number(name).is_some();
                neighbours.insert(name);
            }
            _ => return false,
        }
    }
    let is_plausible = has_bare_row || !has_numbered_node || !heads.is_disjoint(&neighbours);
    is_named_so || (heads.len() > 1 && is_plausible)
}
