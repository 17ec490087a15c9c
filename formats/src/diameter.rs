//! The exact diameter, without a search from every node where that can be avoided.

use crate::adjacency::{Adjacency, UNREACHED};

/// Searches spent on finding a central node.
const SWEEPS: usize = 6;

/// A set of simultaneous searches, one bit for each.
type Searches = u128;

/// The diameter of a connected graph.
///
/// Two nodes within r of a centre are within 2r of each other. So it is enough to search from the
/// nodes farthest from the centre, moving inwards until 2r cannot beat the best distance found.
pub(crate) fn diameter(graph: &Adjacency) -> usize {
    let nodes = graph.nodes();
    if (0..nodes).all(|node| graph.neighbours(node).len() == 2) {
        // A ring has no centre and is the worst case of what follows.
        return nodes / 2;
    }
    let mut eccentricity_floor = vec![0; nodes];
    let mut centre = 0;
    for _ in 0..SWEEPS {
        let (order, _) = distances(graph, centre);
        let (_, from_far) = distances(graph, order[nodes - 1]);
        for (floor, distance) in eccentricity_floor.iter_mut().zip(from_far) {
            *floor = distance.max(*floor);
        }
        centre = (0..nodes).min_by_key(|&node| eccentricity_floor[node]).unwrap_or(0);
    }
    let mut best = eccentricity_floor.into_iter().max().unwrap_or(0);
    let (order, from_centre) = distances(graph, centre);
    for sources in order.rchunks(Searches::BITS as usize) {
        if best >= 2 * from_centre[sources[sources.len() - 1]] {
            break;
        }
        best = best.max(greatest_eccentricity(graph, sources));
    }
    best as usize
}

fn distances(graph: &Adjacency, source: usize) -> (Vec<usize>, Vec<u32>) {
    let mut distance = vec![UNREACHED; graph.nodes()];
    (graph.search(source, &mut distance), distance)
}

/// Searches from all the sources at once.
fn greatest_eccentricity(graph: &Adjacency, sources: &[usize]) -> u32 {
    let mut seen: Vec<Searches> = vec![0; graph.nodes()];
    let mut arriving = seen.clone();
    let mut frontier: Vec<(usize, Searches)> =
        sources.iter().enumerate().map(|(bit, &node)| (node, 1 << bit)).collect();
    let mut reached = Vec::new();
    let mut depth = 0;
    loop {
        frontier.iter().for_each(|&(node, searches)| seen[node] |= searches);
        if frontier.len() > graph.nodes() / 8 {
            // With a wide frontier, one pass over all nodes in order is faster.
            frontier.clear();
            frontier.extend((0..graph.nodes()).filter_map(|node| {
                let fresh =
                    graph.neighbours(node).fold(0, |near, next| near | seen[next]) & !seen[node];
                (fresh != 0).then_some((node, fresh))
            }));
        } else {
            for (node, searches) in frontier.drain(..) {
                for next in graph.neighbours(node) {
                    let fresh = searches & !seen[next];
                    if fresh != 0 && arriving[next] == 0 {
                        reached.push(next);
                    }
                    arriving[next] |= fresh;
                }
            }
            frontier
                .extend(reached.drain(..).map(|node| (node, std::mem::take(&mut arriving[node]))));
        }
        if frontier.is_empty() {
            return depth;
        }
        depth += 1;
    }
}
