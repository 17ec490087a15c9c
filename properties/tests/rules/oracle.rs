use kgroup_model::Network;
use kgroup_properties::oracle::{Illegitimate::*, Oracle};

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
