//! Collects what a reader finds, within the limits, and says what was dropped.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use crate::graph::{Dropped, Edges, first_repeat, magnitude};
use crate::prelude::*;

#[derive(Default)]
pub(crate) struct Builder {
    pub(crate) ids: Vec<String>,
    index: HashMap<String, usize>,
    labels: HashMap<usize, String>,
    /// Every record so far, self-loops and parallel edges included.
    pub(crate) edges: Edges,
    /// Whether labels, when all are there and distinct, name the nodes by default.
    pub(crate) prefers_labels: bool,
    pub(crate) directed: bool,
    pub(crate) notices: Notices,
}

impl Builder {
    /// A graph with the nodes 1 to `count`, which are then addressed by index only.
    pub(crate) fn numbered(count: usize) -> Result<Self> {
        check_node_count(count)?;
        let ids = (1..=count).map(|id| id.to_string()).collect();
        Ok(Self { ids, ..Self::default() })
    }

    pub(crate) fn find(&self, id: &str) -> Option<usize> {
        self.index.get(id).copied()
    }

    /// The node with this id, added if it is new.
    pub(crate) fn node(&mut self, id: &str) -> Result<usize> {
        if let Some(node) = self.find(id) {
            return Ok(node);
        }
        if id.is_empty() {
            bail!("a node has an empty name");
        }
        let node = self.ids.len();
        check_node_count(node + 1)?;
        self.ids.push(id.to_owned());
        self.index.insert(id.to_owned(), node);
        Ok(node)
    }

    /// Adds a node that must be new.
    pub(crate) fn declare(&mut self, id: &str) -> Result<usize> {
        if self.find(id).is_some() {
            bail!("the node {} is declared twice; give each node its own id", quote(id));
        }
        self.node(id)
    }

    /// The end of an edge, in a format that declares its nodes.
    pub(crate) fn declared(&self, id: &str) -> Result<usize> {
        self.find(id).ok_or_else(|| {
            error!("an edge refers to the node {}, which the file does not declare", quote(id))
        })
    }

    /// The node that a format counting from 1 means by `word`.
    pub(crate) fn numbered_node(&self, word: &str) -> Result<usize> {
        let nodes = self.ids.len();
        let node = word.parse::<usize>().ok().filter(|number| (1..=nodes).contains(number));
        let wrong = || error!("expected a node number from 1 to {nodes}, found {}", quote(word));
        Ok(node.ok_or_else(wrong)? - 1)
    }

    /// Changes every id; nodes that get the same one are merged.
    pub(crate) fn rename(&mut self, new_id: &dyn Fn(&str) -> String) -> Result<()> {
        self.index.clear();
        let old_ids = std::mem::take(&mut self.ids);
        let nodes = old_ids.iter().map(|id| self.node(&new_id(id))).collect::<Result<Vec<_>>>()?;
        self.edges.iter_mut().for_each(|edge| *edge = (nodes[edge.0], nodes[edge.1]));
        Ok(())
    }

    pub(crate) fn label(&mut self, node: usize, label: &str) {
        if !label.is_empty() {
            self.labels.insert(node, label.to_owned());
        }
    }

    pub(crate) fn edge(&mut self, from: usize, to: usize) -> Result<()> {
        check_edge_count(self.edges.len() + 1)?;
        self.edges.push((from, to));
        Ok(())
    }

    /// The graph, with every notice about it.
    pub(crate) fn finish(mut self, naming: Option<NodeNames>) -> Result<(NamedGraph, Notices)> {
        if self.ids.is_empty() {
            bail!("the graph has no nodes");
        }
        let names = match naming {
            Some(NodeNames::Label) => self.distinct_labels()?,
            None if self.prefers_labels => self.distinct_labels().unwrap_or(self.ids),
            _ => self.ids,
        };
        let mut dropped = Dropped { direction: self.directed, ..Dropped::default() };
        let graph = NamedGraph::ranked(names, self.edges, &mut dropped);
        let notices = [dropped.notice(), equal_numbers(graph.names()), nearly_equal(graph.names())];
        self.notices.extend(notices.into_iter().flatten());
        Ok((graph, self.notices))
    }

    fn distinct_labels(&mut self) -> Result<Vec<String>> {
        let missing = |id| error!("the node {} has no label; use --node-names id", quote(id));
        let label = |node| self.labels.remove(&node).ok_or_else(|| missing(&self.ids[node]));
        let labels = (0..self.ids.len()).map(label).collect::<Result<Vec<_>>>()?;
        if let Some(label) = first_repeat(&labels) {
            bail!("two nodes have the label {}; use --node-names id", quote(label));
        }
        Ok(labels)
    }
}

pub(crate) fn check_node_count(count: usize) -> Result<()> {
    if count > MAX_NODES {
        bail!("{count} nodes are more than the limit of {MAX_NODES}");
    }
    Ok(())
}

pub(crate) fn check_edge_count(count: usize) -> Result<()> {
    if count > MAX_EDGES {
        bail!("the graph has more than the limit of {MAX_EDGES} edges");
    }
    Ok(())
}

/// Two names that are probably one, typed in two ways.
fn nearly_equal(names: &[String]) -> Option<String> {
    let plain = |name: &str| match name.trim_end_matches('.') {
        name if name.is_ascii() => name.to_ascii_lowercase(),
        name => name.nfkc().collect::<String>().to_lowercase(),
    };
    let mut seen = HashMap::new();
    let mut worded = names.iter().filter(|name| !is_integer(name));
    let (a, b) = worded.find_map(|name| Some((seen.insert(plain(name), name)?, name)))?;
    let how = if a.to_lowercase() == b.to_lowercase() {
        "letter case"
    } else {
        "a final full stop or the form of a letter"
    };
    let (a, b) = (quote(a), quote(b));
    Some(format!("{a} and {b} differ only in {how}, and are read as different nodes"))
}

fn equal_numbers(names: &[String]) -> Option<String> {
    let same =
        |pair: &&[String]| is_integer(&pair[0]) && magnitude(&pair[0]) == magnitude(&pair[1]);
    let pair = names.windows(2).find(same)?;
    Some(format!("{} and {} are read as different nodes", quote(&pair[0]), quote(&pair[1])))
}
