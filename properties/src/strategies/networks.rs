//! Graphs, identifiers and diameter bounds.

use std::ops::RangeInclusive;

use kgroup_model::{Id, Network};
use proptest::{
    bool::weighted,
    collection::vec,
    prelude::*,
    sample::{Index, select, subsequence},
};

/// A connected graph with its processes in random order: a random tree, from path-like to bushy,
/// and from no further edges to nearly all. Every labelled connected graph can occur.
pub fn connected_graph(sizes: RangeInclusive<usize>) -> impl Strategy<Value = Network> {
    (sizes, select(&[0.0, 0.05, 0.1, 0.2, 0.4, 0.7][..])).prop_flat_map(|(n, density)| {
        let (parents, reach) = (vec(any::<Index>(), n), select(vec![1, 2, n]));
        let extra = vec(weighted(density), n * (n - 1) / 2);
        (parents, reach, extra, order(n)).prop_map(move |(parents, reach, extra, order)| {
            let tree = (1..n).map(|p| (p, p - 1 - parents[p].index(reach.min(p))));
            let pairs = (0..n).flat_map(|q| (0..q).map(move |p| (p, q)));
            let extra = pairs.zip(extra).filter_map(|(pair, present)| present.then_some(pair));
            relabelled(tree.chain(extra), &order)
        })
    })
}

/// The graph with up to `most_false` false identifiers below, between and above the real ones.
pub fn with_identifiers(graph: Network, most_false: usize) -> impl Strategy<Value = Network> {
    let n = graph.n();
    prop_oneof![Just(0), 0..=most_false].prop_flat_map(move |count| {
        let (graph, universe) = (graph.clone(), (n + count) as Id);
        subsequence(Vec::from_iter(0..universe), n).prop_map(move |ids| {
            graph.clone().with_ids(ids, universe).expect("a subsequence is sorted and in range")
        })
    })
}

/// A k from 1 to `n`, more often a small one, since those leave several groups.
pub fn diameter_bound(n: usize) -> impl Strategy<Value = u32> {
    prop_oneof![3 => 1..=3.min(n as u32), 1 => 1..=n as u32]
}

/// A graph that holds two groups which are near and cannot merge, and for each process the group
/// that it is meant for: 0, 1, or 2 for neither. It has at least `k + 3` and at most `max_n` processes.
///
/// The groups are two paths of up to k + 1 processes joined end to end, so their union spans up
/// to 2k + 1. Hubs outside them bring the far ends close. One more process, if there is room,
/// adjoins the middle of each path: as the root, it makes Init tend to cut along the paths.
pub(super) fn near_groups(k: usize, max_n: usize) -> impl Strategy<Value = (Network, Vec<usize>)> {
    let longest = (2 * k + 2).min(max_n - 1);
    prop_oneof![Just(longest), k + 2..=longest].prop_flat_map(move |spine| {
        (spine + 1..=max_n.min(spine + 3)).prop_flat_map(move |n| {
            let spokes = vec(weighted(0.85), n * spine);
            (spokes, order(n), weighted(0.75)).prop_map(move |(spokes, mut order, rooted)| {
                let (half, last) = (spine.div_ceil(2), n - 1);
                let mut edges: Vec<_> = (1..n).map(|p| (p - 1, p)).collect();
                for hub in spine..last.max(spine + 1) {
                    edges.extend((0..spine).filter(|p| spokes[hub * spine + p]).map(|p| (hub, p)));
                }
                edges.extend([(last, half / 2), (last, (half + spine) / 2)]);
                if rooted {
                    // The least identifier is the root, and the greatest is nobody's first choice
                    // of parent.
                    for (process, id) in [(spine, last), (last, 0)] {
                        let holder = order.iter().position(|&p| p == id).expect("a permutation");
                        order.swap(holder, process);
                    }
                }
                let mut meant = vec![0; n];
                (0..n).for_each(|p| {
                    meant[order[p]] = usize::from(p >= half) + usize::from(p >= spine)
                });
                (relabelled(edges.into_iter(), &order), meant)
            })
        })
    })
}

fn order(n: usize) -> impl Strategy<Value = Vec<usize>> {
    Just(Vec::from_iter(0..n)).prop_shuffle()
}

fn relabelled(edges: impl Iterator<Item = (usize, usize)>, order: &[usize]) -> Network {
    let network = Network::new(order.len(), edges.map(|(p, q)| (order[p], order[q])));
    network.expect("the edges include a spanning tree")
}
