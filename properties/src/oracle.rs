//! The problem's specification, on petgraph. It shares no code with the rules.

use std::collections::{BTreeMap, BTreeSet};

use kgroup_model::{Id, Network};
use petgraph::{
    algo::dijkstra,
    graph::{NodeIndex, UnGraph},
    visit::NodeFiltered,
};

/// Why a labelling is not a minimal partition with diameter bound k.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Illegitimate {
    /// A group is labelled with a false identifier.
    #[error("group {0} is named after no process")]
    FalseName(Id),
    /// A group is in pieces.
    #[error("group {0} is not connected")]
    Disconnected(Id),
    /// A group's diameter exceeds k.
    #[error("group {0} has diameter {1}, which is more than k")]
    TooWide(Id, u32),
    /// The union of two groups has diameter at most k.
    #[error("groups {0} and {1} could be merged")]
    Mergeable(Id, Id),
}

/// Answers questions about sets of processes of one network.
pub struct Oracle<'a> {
    network: &'a Network,
    graph: UnGraph<(), (), usize>,
}

impl<'a> Oracle<'a> {
    /// The oracle for `network`.
    pub fn new(network: &'a Network) -> Self {
        Self { network, graph: UnGraph::from_edges(network.edges()) }
    }

    /// The distance from `source` to each of `members` that it reaches in the subgraph they induce.
    pub fn distances_within(&self, members: &[usize], source: usize) -> BTreeMap<usize, u32> {
        let mut members = members.to_vec();
        members.sort_unstable();
        self.reach(&members, source).map(|(node, distance)| (node.index(), distance)).collect()
    }

    fn reach(
        &self,
        sorted: &[usize],
        source: usize,
    ) -> impl ExactSizeIterator<Item = (NodeIndex<usize>, u32)> + use<> {
        let inside = |node: NodeIndex<usize>| sorted.binary_search(&node.index()).is_ok();
        dijkstra(&NodeFiltered::from_fn(&self.graph, inside), source.into(), None, |_| 1)
            .into_iter()
    }

    /// For each member in turn, its greatest distance to another within the induced subgraph.
    fn eccentricities(&self, members: &[usize]) -> impl Iterator<Item = Option<u32>> {
        let mut sorted = members.to_vec();
        sorted.sort_unstable();
        members.iter().map(move |&p| {
            let reach = self.reach(&sorted, p);
            (reach.len() == sorted.len()).then(|| reach.fold(0, |far, (_, d)| far.max(d)))
        })
    }

    /// The diameter of the subgraph that `members` induce; `None` if it is not connected.
    pub fn diameter(&self, members: &[usize]) -> Option<u32> {
        self.eccentricities(members).try_fold(0, |widest, reach| Some(widest.max(reach?)))
    }

    /// Whether the two groups together induce a subgraph of diameter at most `k`.
    pub fn mergeable(&self, a: &[usize], b: &[usize], k: u32) -> bool {
        // Members of the smaller group are the likelier to show a distant pair early.
        let union = if a.len() <= b.len() { [a, b] } else { [b, a] }.concat();
        self.eccentricities(&union).all(|reach| reach.is_some_and(|reach| reach <= k))
    }

    /// Whether an edge joins the groups and every pair across them is within `k` in the network.
    pub fn near(&self, a: &[usize], b: &[usize], k: u32) -> bool {
        let within_k = |&p: &usize| {
            let distances = dijkstra(&self.graph, p.into(), None, |_| 1u32);
            b.iter().all(|&q| distances[&NodeIndex::new(q)] <= k)
        };
        a.iter().any(|&p| b.iter().any(|&q| self.network.adjacent(p, q))) && a.iter().all(within_k)
    }

    /// Whether `labels`, one per process, give a minimal partition with diameter bound `k`.
    pub fn legitimate(&self, labels: &[Id], k: u32) -> Result<(), Illegitimate> {
        let groups = partition(labels);
        for (&label, members) in &groups {
            self.network.process(label).ok_or(Illegitimate::FalseName(label))?;
            match self.diameter(members).ok_or(Illegitimate::Disconnected(label))? {
                diameter if diameter > k => return Err(Illegitimate::TooWide(label, diameter)),
                _ => {}
            }
        }
        let ends = self.network.edges().map(|(p, q)| (labels[p], labels[q]));
        let touching: BTreeSet<_> =
            ends.filter(|(a, b)| a != b).map(|(a, b)| (a.min(b), a.max(b))).collect();
        match touching.into_iter().find(|(a, b)| self.mergeable(&groups[a], &groups[b], k)) {
            Some((a, b)) => Err(Illegitimate::Mergeable(a, b)),
            None => Ok(()),
        }
    }
}

/// The processes under each label.
pub fn partition(labels: &[Id]) -> BTreeMap<Id, Vec<usize>> {
    let mut groups = BTreeMap::<Id, Vec<usize>>::new();
    labels.iter().enumerate().for_each(|(p, &label)| groups.entry(label).or_default().push(p));
    groups
}
