//! Formats that have no reader. They are refused by name, lest they pass for edge lists.

use std::collections::HashSet;

use crate::error::{Result, bail};
use crate::text::{content_lines, number, strip_keyword};

/// A format, and how its first line may start. In these patterns a space stands for any white
/// space, `9` for a number and `$` for the end of the line.
const OPENINGS: [(&str, &[&str]); 16] = [
    ("LEDA", &["leda.graph"]),
    ("UCINET DL", &["dl$", "dl n=", "dl n =", "dl, n", "dl n 9", "dl nr=", "dl nr ="]),
    ("GDF", &["nodedef>", "edgedef>"]),
    ("Tulip", &["(tlp", "(nodes 9"]),
    ("Netdraw VNA", &["*node data", "*node properties", "*tie data"]),
    ("Network Workbench", &["*nodes"]),
    ("SteinLib STP", &["33d32945", "section graph$", "section comment$"]),
    ("TSPLIB", &["name :", "name: ", "type : ", "type: "]),
    ("Mermaid", &["graph td$", "graph tb$", "graph bt$", "graph lr$", "graph rl$", "flowchart "]),
    ("PlantUML", &["@startuml"]),
    ("YAML", &["---$", "!!python"]),
    ("RDF", &["@prefix ", "@base "]),
    ("a binary code of plantri", &[">>planar_code", ">>edge_code", ">>multi_code"]),
    ("gSpan", &["t # 9", "t 9 9$"]),
    ("Ligra's adjacency format", &["adjacencygraph$", "weightedadjacencygraph$"]),
    ("BRITE", &["topology: ("]),
];

/// What must also occur in a file of a format whose opening could be a title or an edge.
const CONFIRMATIONS: [(&str, &str); 4] =
    [("TSPLIB", "DIMENSION"), ("Mermaid", "--"), ("YAML", ":\n"), ("gSpan", "\nv ")];

const EXTENSIONS: [(&str, &[&str]); 11] = [
    ("LEDA", &["gw", "lgr", "leda"]),
    ("LGL", &["lgl"]),
    ("SIF", &["sif"]),
    ("UCINET DL", &["dl"]),
    ("GDF", &["gdf"]),
    ("Tulip", &["tlp"]),
    ("Netdraw VNA", &["vna"]),
    ("hMETIS", &["hgr"]),
    ("Scotch", &["grf"]),
    ("Harwell-Boeing", &["hb", "rb", "rua", "rsa", "psa"]),
    ("YAML", &["yaml", "yml"]),
];

/// The format without a reader that a file name ending in `extension` announces.
pub(crate) fn named_by(extension: &str) -> Option<&'static str> {
    EXTENSIONS.iter().find(|(_, known)| known.contains(&extension)).map(|&(name, _)| name)
}

pub(crate) fn refuse(text: &str, extension: &str) -> Result<()> {
    let Some((line, first)) = content_lines(text).next() else { return Ok(()) };
    let is_confirmed = |name: &str| {
        CONFIRMATIONS.iter().all(|&(format, sign)| format != name || text.contains(sign))
    };
    let opened = OPENINGS.iter().find(|(name, patterns)| {
        patterns.iter().any(|pattern| starts_like(first, pattern)) && is_confirmed(name)
    });
    let name = match opened {
        Some(&(name, _)) => name,
        None if is_lgl(text, extension == "lgl") => "LGL",
        None if first.starts_with('<') && first.ends_with(" .") => "RDF",
        None => return Ok(()),
    };
    bail!(at line, "this looks like {name}, which is not supported; convert it to GraphML or an edge list")
}

fn starts_like(line: &str, pattern: &str) -> bool {
    let after_one = |rest, wanted: char| -> Option<&str> {
        let after = match wanted {
            '$' => return Some(rest).filter(|rest| matches!(*rest, "" | ";")),
            ' ' => str::trim_start(rest),
            '9' => rest.trim_start_matches(|c: char| c.is_ascii_digit()),
            _ => strip_keyword(rest, wanted.encode_utf8(&mut [0; 4]))?,
        };
        (after.len() < rest.len()).then_some(after)
    };
    pattern.chars().try_fold(line, after_one).is_some()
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
