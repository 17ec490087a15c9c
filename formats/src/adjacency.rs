//! Neighbour lists in two flat arrays, and the searches over them.

/// The distance of a node that no search has reached.
pub(crate) const UNREACHED: u32 = u32::MAX;

/// Searches spent on finding a central node.
const SWEEPS: usize = 6;

/// A set of simultaneous searches, one bit for each.
type Searches = u128;

pub(crate) struct Adjacency {
    starts: Vec<usize>,
    targets: Vec<u32>,
}

impl Adjacency {
    pub(crate) fn new(nodes: usize, edges: &[(usize, usize)]) -> Self {
        let mut starts = vec![0; nodes + 1];
        for &(a, b) in edges {
            starts[a] += 1;
            starts[b] += 1;
        }
        for node in 0..nodes {
            starts[node + 1] += starts[node];
        }
        let mut targets = vec![0; 2 * edges.len()];
        for (from, to) in edges.iter().flat_map(|&(a, b)| [(a, b), (b, a)]) {
            starts[from] -= 1;
            targets[starts[from]] = to as u32;
        }
        Self { starts, targets }
    }

    pub(crate) fn nodes(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn neighbours(&self, node: usize) -> impl ExactSizeIterator<Item = usize> {
        self.targets[self.starts[node]..self.starts[node + 1]].iter().map(|&to| to as usize)
    }

    /// Fills in the distances from `source` and returns the nodes it reached, nearest first.
    pub(crate) fn search(&self, source: usize, distance: &mut [u32]) -> Vec<usize> {
        distance[source] = 0;
        let mut order = vec![source];
        let mut done = 0;
        while let Some(&node) = order.get(done) {
            done += 1;
            for next in self.neighbours(node) {
                if distance[next] == UNREACHED {
                    distance[next] = distance[node] + 1;
                    order.push(next);
                }
            }
        }
        order
    }

    /// The diameter of a connected graph, without a search from every node if that can be avoided.
    ///
    /// Two nodes within r of a centre are within 2r of each other. So it is enough to search from
    /// the nodes farthest from the centre, moving inwards until 2r cannot beat the best distance.
    pub(crate) fn diameter(&self) -> usize {
        let nodes = self.nodes();
        if (0..nodes).all(|node| self.neighbours(node).len() == 2) {
            // A ring has no centre and is the worst case of what follows.
            return nodes / 2;
        }
        let mut eccentricity_floor = vec![0; nodes];
        let mut centre = 0;
        for _ in 0..SWEEPS {
            let (order, _) = self.distances(centre);
            let (_, from_far) = self.distances(order[nodes - 1]);
            for (floor, distance) in eccentricity_floor.iter_mut().zip(from_far) {
                *floor = distance.max(*floor);
            }
            centre = (0..nodes).min_by_key(|&node| eccentricity_floor[node]).unwrap_or(0);
        }
        let mut best = eccentricity_floor.into_iter().max().unwrap_or(0);
        let (order, from_centre) = self.distances(centre);
        for sources in order.rchunks(Searches::BITS as usize) {
            if best >= 2 * from_centre[sources[sources.len() - 1]] {
                break;
            }
            best = best.max(self.greatest_eccentricity(sources));
        }
        best as usize
    }

    fn distances(&self, source: usize) -> (Vec<usize>, Vec<u32>) {
        let mut distance = vec![UNREACHED; self.nodes()];
        (self.search(source, &mut distance), distance)
    }

    /// Searches from all the sources at once.
    fn greatest_eccentricity(&self, sources: &[usize]) -> u32 {
        let mut seen: Vec<Searches> = vec![0; self.nodes()];
        let mut arriving = seen.clone();
        let mut frontier: Vec<(usize, Searches)> =
            sources.iter().enumerate().map(|(bit, &node)| (node, 1 << bit)).collect();
        let mut reached = Vec::new();
        let mut depth = 0;
        loop {
            frontier.iter().for_each(|&(node, searches)| seen[node] |= searches);
            if frontier.len() > self.nodes() / 8 {
                // With a wide frontier, one pass over all nodes in order is faster.
                let near = |node| self.neighbours(node).fold(0, |near, next| near | seen[next]);
                let fresh = (0..self.nodes()).map(|node| (node, near(node) & !seen[node]));
                frontier.clear();
                frontier.extend(fresh.filter(|&(_, searches)| searches != 0));
            } else {
                for (node, searches) in frontier.drain(..) {
                    for next in self.neighbours(node) {
                        let fresh = searches & !seen[next];
                        if fresh != 0 && arriving[next] == 0 {
                            reached.push(next);
                        }
                        arriving[next] |= fresh;
                    }
                }
                let arrived = |node: usize| (node, std::mem::take(&mut arriving[node]));
                frontier.extend(reached.drain(..).map(arrived));
            }
            if frontier.is_empty() {
                return depth;
            }
            depth += 1;
        }
    }
}
