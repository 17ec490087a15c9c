//! Collects what a reader finds, within the limits, and says what was dropped.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use crate::error::{Result, bail, counted, quote};
use crate::graph::{NamedGraph, first_repeat, is_integer, magnitude};
use crate::limits::{MAX_EDGES, MAX_NODES};
use crate::options::NodeNames;

#[derive(Default)]
pub(crate) struct Builder {
    ids: Vec<String>,
    index: HashMap<String, usize>,
    labels: HashMap<usize, String>,
    edges: Vec<(usize, usize)>,
    /// Whether labels, when all are there and distinct, name the nodes by default.
    pub(crate) prefers_labels: bool,
    pub(crate) directed: bool,
    pub(crate) notices: Vec<String>,
}

impl Builder {
    /// A graph with the nodes 1 to `count`, which are then addressed by index only.
    pub(crate) fn numbered(count: usize) -> Result<Self> {
        check_node_count(count)?;
        let ids = (1..=count).map(|id| id.to_string()).collect();
        Ok(Self { ids, ..Self::default() })
    }

    pub(crate) fn node_count(&self) -> usize {
        self.ids.len()
    }

    /// Edge records so far, self-loops and parallel edges included.
    pub(crate) fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub(crate) fn edges(&self) -> &[(usize, usize)] {
        &self.edges
    }

    pub(crate) fn ids(&self) -> &[String] {
        &self.ids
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
        match self.find(id) {
            Some(node) => Ok(node),
            None => {
                bail!("an edge refers to the node {}, which the file does not declare", quote(id))
            }
        }
    }

    /// The node that a format counting from 1 means by `word`.
    pub(crate) fn numbered_node(&self, word: &str) -> Result<usize> {
        match word.parse::<usize>() {
            Ok(number) if (1..=self.ids.len()).contains(&number) => Ok(number - 1),
            _ => {
                bail!("expected a node number from 1 to {}, found {}", self.ids.len(), quote(word))
            }
        }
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

    pub(crate) fn finish(
        mut self,
        naming: Option<NodeNames>,
        notices: &mut Vec<String>,
    ) -> Result<NamedGraph> {
        if self.ids.is_empty() {
            bail!("the graph has no nodes");
        }
        notices.append(&mut self.notices);
        let names = match naming {
            Some(NodeNames::Label) => self.distinct_labels()?,
            None if self.prefers_labels => self.distinct_labels().unwrap_or(self.ids),
            _ => self.ids,
        };
        let records = self.edges.len();
        let loops = self.edges.iter().filter(|(a, b)| a == b).count();
        let graph = NamedGraph::ranked(names, self.edges);
        notices.extend(dropped(self.directed, loops, records - loops - graph.edges().len()));
        notices.extend(equal_numbers(graph.names()));
        notices.extend(nearly_equal(graph.names()));
        Ok(graph)
    }

    fn distinct_labels(&mut self) -> Result<Vec<String>> {
        let mut labels = Vec::new();
        for (node, id) in self.ids.iter().enumerate() {
            match self.labels.remove(&node) {
                Some(label) => labels.push(label),
                None => bail!("the node {} has no label; use --node-names id", quote(id)),
            }
        }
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

/// The one-line notice of what a simple undirected graph cannot keep.
pub(crate) fn dropped(directed: bool, loops: usize, parallel: usize) -> Option<String> {
    let parts = [
        directed.then(|| "edge direction".to_owned()),
        (loops > 0).then(|| counted(loops, "self-loop")),
        (parallel > 0).then(|| counted(parallel, "parallel edge")),
    ];
    let parts: Vec<_> = parts.into_iter().flatten().collect();
    (!parts.is_empty()).then(|| format!("dropped {}", parts.join(", ")))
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
    Some(format!(
        "{} and {} differ only in {how}, and are read as different nodes",
        quote(a),
        quote(b)
    ))
}

fn equal_numbers(names: &[String]) -> Option<String> {
    let same =
        |pair: &&[String]| is_integer(&pair[0]) && magnitude(&pair[0]) == magnitude(&pair[1]);
    let pair = names.windows(2).find(same)?;
    Some(format!("{} and {} are read as different nodes", quote(&pair[0]), quote(&pair[1])))
}
