//! The same graph with its identifiers or its ports in other orders.

use std::collections::{BTreeSet, HashSet};

use crate::{Network, graphs};

/// The connected graph with these edges, each process `p` renamed `order[p]`.
pub fn relabelled(edges: impl Iterator<Item = (usize, usize)>, order: &[usize]) -> Network {
    let network = Network::new(order.len(), edges.map(|(p, q)| (order[p], order[q])));
    network.expect("the edges include a spanning tree")
}

/// A ring or a path with an order along it: its own if that fits, or else the one from its least
/// end, or from its least process towards the lesser neighbour. Other graphs stay as they are.
pub fn walked(network: &Network) -> Network {
    let first = (0..network.n()).find(|&p| network.neighbours(p).len() == 1).unwrap_or(0);
    let onward = |&(from, at): &(usize, usize)| {
        Some((at, *network.neighbours(at).iter().find(|&&q| q != from)?))
    };
    let walk = std::iter::successors(Some((first, first)), onward).take(network.n());
    let orders = [network.along(), walk.map(|(_, at)| at).collect()];
    let oriented = orders.iter().find_map(|order| network.clone().oriented(order).ok());
    oriented.unwrap_or_else(|| network.clone())
}

/// `network` with process `p` renamed `order[p]`. A ring or path keeps the sense of its `walk`.
pub fn renamed(network: &Network, order: &[usize], walk: Option<&[usize]>) -> Network {
    let graph = relabelled(network.edges(), order);
    let walk = walk.map(|walk| Vec::from_iter(walk.iter().map(|&p| order[p])));
    // A graph that is no such line is refused when the algorithm is built on it.
    walk.and_then(|walk| graph.clone().oriented(&walk).ok()).unwrap_or(graph)
}

/// Every different network that renaming gives, `network` first.
pub fn every_renaming(network: &Network, has_sense: bool) -> Vec<Network> {
    let (walk, mut seen) = (has_sense.then(|| walked(network).along()), HashSet::new());
    let orders = permutations(&Vec::from_iter(0..network.n()));
    let all = orders.iter().map(|order| renamed(network, order, walk.as_deref()));
    all.filter(|network| seen.insert(network.clone())).collect()
}

/// Every order of `items`, their own first.
pub fn permutations(items: &[usize]) -> Vec<Vec<usize>> {
    let Some((&last, others)) = items.split_last() else { return vec![Vec::new()] };
    let fewer = permutations(others);
    let inserted =
        |at| fewer.iter().map(move |order| [&order[..at], &[last], &order[at..]].concat());
    (0..items.len()).rev().flat_map(inserted).collect()
}

/// One of each set of connected graphs on `n` processes that differ only in their labels.
pub fn unlabelled(n: usize) -> Vec<Network> {
    let mut numbers = BTreeSet::from([0u64]);
    // A connected graph is a smaller one with one more process, such as a leaf of a spanning tree.
    for size in 2..=n {
        let shift = (size - 1) * (size - 2) / 2;
        let joined = |edges| (1..1 << (size - 1)).map(move |links: u64| edges | links << shift);
        let all = numbers.into_iter().flat_map(joined).filter_map(|at| graphs::numbered(size, at));
        numbers = all.map(|graph| canonical(&graph, &mut Vec::new())).collect();
    }
    numbers.into_iter().filter_map(|number| graphs::numbered(n, number)).collect()
}

/// The greatest number, as [`graphs::numbered`] counts, among the relabellings that begin with
/// `order` and always go on with a process that ranks highest. The rank does not depend on labels.
fn canonical(graph: &Network, order: &mut Vec<usize>) -> u64 {
    let links = |p: usize| {
        order.iter().rev().fold(0u64, |bits, &q| bits << 1 | u64::from(graph.adjacent(p, q)))
    };
    let left = (0..graph.n()).filter(|p| !order.contains(p));
    let ranked = Vec::from_iter(left.map(|p| ((graph.neighbours(p).len(), links(p)), p)));
    let Some(&(best, _)) = ranked.iter().max() else { return 0 };
    let own = best.1 << (order.len() * order.len().saturating_sub(1) / 2);
    let rest = ranked.into_iter().filter(|&(rank, _)| rank == best).map(|(_, p)| {
        order.push(p);
        let rest = canonical(graph, order);
        order.pop();
        rest
    });
    own | rest.max().unwrap_or(0)
}
