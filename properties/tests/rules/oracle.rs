use std::collections::BTreeMap;

use kgroup_model::Network;
use kgroup_properties::{
    graphs,
    oracle::{Illegitimate::*, Oracle},
};

fn ring(n: usize) -> Network {
    Network::new(n, (0..n).map(|p| (p, (p + 1) % n))).unwrap()
}

#[test]
fn each_way_of_being_illegitimate_is_named() {
    let network = ring(6);
    let judge = |labels: [u32; 6], k| Oracle::new(&network).legitimate(&labels, k);
    assert_eq!(judge([0, 0, 2, 2, 4, 4], 1), Ok(()));
    assert_eq!(judge([0, 0, 2, 2, 4, 4], 3), Err(Mergeable(0, 2)));
    assert_eq!(judge([0, 0, 0, 3, 4, 4], 1), Err(TooWide(0, 2)));
    assert_eq!(judge([0, 1, 1, 0, 4, 4], 1), Err(Disconnected(0)));
    assert_eq!(judge([0, 0, 2, 2, 9, 9], 1), Err(FalseName(9)));
}

#[test]
fn distances_are_taken_within_the_group() {
    let network = ring(5);
    let oracle = Oracle::new(&network);
    assert_eq!(oracle.diameter(&[0, 1, 2, 3]), Some(3));
    assert!(oracle.near(&[0, 1], &[2, 3], 2) && !oracle.mergeable(&[0, 1], &[2, 3], 2));
}

/// The distance of each pair of `members` that a path within them joins.
fn floyd_warshall(network: &Network, members: &[usize]) -> BTreeMap<(usize, usize), u32> {
    let pairs = || members.iter().flat_map(|&p| members.iter().map(move |&q| (p, q)));
    let direct = pairs().filter(|&(p, q)| p == q || network.adjacent(p, q));
    let mut known = BTreeMap::from_iter(direct.map(|(p, q)| ((p, q), u32::from(p != q))));
    for &via in members {
        for (p, q) in pairs() {
            if let (Some(&a), Some(&b)) = (known.get(&(p, via)), known.get(&(via, q))) {
                known.entry((p, q)).and_modify(|d| *d = (a + b).min(*d)).or_insert(a + b);
            }
        }
    }
    known
}

#[test]
fn every_set_of_every_graph_up_to_5_has_the_distances_of_floyd_and_warshall() {
    for network in (2..=5).flat_map(graphs::connected) {
        let (n, oracle) = (network.n(), Oracle::new(&network));
        for set in 1..1u32 << n {
            let members = Vec::from_iter((0..n).rev().filter(|p| set >> p & 1 != 0));
            let (truth, mut found) = (floyd_warshall(&network, &members), BTreeMap::new());
            for &p in &members {
                let distances = oracle.distances_within(&members, p);
                found.extend(distances.into_iter().map(|(q, distance)| ((p, q), distance)));
            }
            assert_eq!(found, truth, "{network:?}");
            let is_connected = truth.len() == members.len().pow(2);
            let diameter = truth.into_values().max().filter(|_| is_connected);
            assert_eq!(oracle.diameter(&members), diameter, "{network:?}, {members:?}");
            let (a, b) = members.split_at(members.len() / 2);
            assert_eq!(oracle.mergeable(a, b, 2), diameter.is_some_and(|d| d <= 2));
        }
    }
}
