//! A network whose edges the solver chooses.

use kgroup_model::{Id, Network};

use crate::logic::{Bit, Circuit, Model, Number, all, any};

/// Every connected graph on some processes at once, with its distances and its BFS tree.
pub(crate) struct Graph<'c> {
    /// Gives the identifiers; its edges mean nothing here.
    pub(crate) names: &'c Network,
    edges: Vec<Vec<Bit<'c>>>,
    /// Meaningful only if `connected` holds.
    distances: Vec<Vec<Number<'c>>>,
    /// The same, each row worked out from its own process alone.
    searches: Vec<Vec<Number<'c>>>,
    /// Every query must require this.
    pub(crate) connected: Bit<'c>,
}

impl<'c> Graph<'c> {
    /// The processes of `names`, with its edges if `fixed` and otherwise with any.
    pub(crate) fn new(circuit: &'c Circuit, names: &'c Network, fixed: bool) -> Self {
        let edge = |p, q| if fixed { names.adjacent(p, q).into() } else { circuit.input() };
        let n = names.n();
        let mut edges = vec![vec![Bit::FALSE; n]; n];
        for (p, q) in (0..n).flat_map(|q| (0..q).map(move |p| (p, q))) {
            edges[p][q] = edge(p, q);
            edges[q][p] = edges[p][q];
        }
        let (distances, searches) = Default::default();
        let mut graph = Self { names, edges, distances, searches, connected: Bit::TRUE };
        let found: Vec<_> =
            (0..n).map(|p| graph.distances_within(&vec![Bit::TRUE; n], p)).collect();
        graph.connected = all(found[0].iter().map(Number::is_set));
        let longest = n as u32 - 1;
        let distance = |p: usize, q: usize| {
            let found = &found[p.min(q)][p.max(q)];
            Number::from_fn(longest + 1, |i| found.at_most(i) | (i == longest).into())
        };
        graph.distances = (0..n).map(|p| (0..n).map(|q| distance(p, q)).collect()).collect();
        Self { searches: found, ..graph }
    }

    pub(crate) fn processes(&self) -> std::ops::Range<usize> {
        0..self.names.n()
    }

    /// Real and false identifiers.
    pub(crate) fn identifiers(&self) -> std::ops::Range<Id> {
        0..self.names.universe()
    }

    pub(crate) fn edge(&self, p: usize, q: usize) -> Bit<'c> {
        self.edges[p][q]
    }

    pub(crate) fn distance(&self, p: usize, q: usize) -> &Number<'c> {
        &self.distances[p][q]
    }

    /// The distance, as a search from `source` finds it.
    pub(crate) fn distance_from(&self, source: usize, p: usize) -> &Number<'c> {
        &self.searches[source][p]
    }

    /// Whether `parent` is the least neighbour of `child` that is closer to process 0.
    pub(crate) fn is_parent(&self, parent: usize, child: usize) -> Bit<'c> {
        let above = |q: usize| {
            self.edge(child, q) & self.distance(0, child).equals(&self.distance(0, q).plus(1))
        };
        above(parent) & !any((0..parent).map(above))
    }

    /// The distance from `source` to each process in the subgraph that `members` induce.
    pub(crate) fn distances_within(&self, members: &[Bit<'c>], source: usize) -> Vec<Number<'c>> {
        let start = self.processes().map(|p| members[p] & (p == source).into());
        let mut balls = vec![start.collect::<Vec<_>>()];
        let size = members.iter().filter(|&&member| member != Bit::FALSE).count();
        for radius in 1..size {
            let ball = &balls[radius - 1];
            let touches = |p| any(self.processes().map(|q| ball[q] & self.edge(p, q)));
            let grown = self.processes().map(|p| ball[p] | members[p].and_then(|| touches(p)));
            balls.push(grown.collect());
        }
        let distance = |p| Number::from_fn(balls.len() as u32, |i| balls[i as usize][p]);
        self.processes().map(distance).collect()
    }

    /// Whether `members` induce a subgraph of diameter at most `k`.
    pub(crate) fn is_narrow(&self, members: &[Bit<'c>], k: u32) -> Bit<'c> {
        !any(self.processes().map(|p| {
            members[p].and_then(|| {
                let distances = self.distances_within(members, p);
                any((0..p).map(|q| members[q] & !distances[q].at_most(k)))
            })
        }))
    }

    /// The network that `model` chose, which must make it connected.
    pub(crate) fn decode(&self, model: &Model) -> Network {
        let pairs = self.processes().flat_map(|q| (0..q).map(move |p| (p, q)));
        Network::new(self.names.n(), pairs.filter(|&(p, q)| model.holds(self.edge(p, q))))
            .and_then(|graph| graph.with_ids(self.names.ids().to_vec(), self.names.universe()))
            .expect("every query requires a connected graph")
    }
}
