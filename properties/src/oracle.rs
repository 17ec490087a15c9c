//! The problem's specification. It shares no code with the rules.

use std::collections::{BTreeMap, BTreeSet};

use kgroup_model::{Id, Network};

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
}

impl<'a> Oracle<'a> {
    /// The oracle for `network`.
    pub fn new(network: &'a Network) -> Self {
        Self { network }
    }

    /// The distance from `source` to each of `members` that it reaches in the subgraph they induce.
    pub fn distances_within(&self, members: &[usize], source: usize) -> BTreeMap<usize, u32> {
        let mut members = members.to_vec();
        members.sort_unstable();
        self.reach(&members, source).into_iter().collect()
    }

    /// The same by breadth-first search, nearest first. Its cost does not grow with the network.
    fn reach(&self, sorted: &[usize], source: usize) -> Vec<(usize, u32)> {
        let mut unseen = vec![true; sorted.len()];
        let mut discover =
            |p: &usize| sorted.binary_search(p).is_ok_and(|at| std::mem::take(&mut unseen[at]));
        let mut reached = Vec::with_capacity(sorted.len());
        reached.push((source, 0));
        // No edge of the subgraph leaves a source that is no member.
        let mut done = usize::from(!discover(&source));
        while let Some(&(p, distance)) = reached.get(done) {
            let fresh = self.network.neighbours(p).iter().filter(|q| discover(q));
            reached.extend(fresh.map(|&q| (q, distance + 1)));
            done += 1;
        }
        reached
    }

    /// For each member in turn, its greatest distance to another within the induced subgraph.
    fn eccentricities(&self, members: &[usize]) -> impl Iterator<Item = Option<u32>> {
        let mut sorted = members.to_vec();
        sorted.sort_unstable();
        // The last member is reached only if the subgraph is connected.
        members.iter().map(move |&p| Some(self.reach(&sorted, p).get(sorted.len() - 1)?.1))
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
            let distances = self.network.distances(p);
            b.iter().all(|&q| distances[q] <= k)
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
