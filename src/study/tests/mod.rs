use kgroup_harness::family::Family;
use kgroup_properties::{
    graphs,
    oracle::{Oracle, partition},
};

use super::fewest_groups;

#[test]
fn the_minimum_is_that_of_all_labellings_that_the_oracle_accepts() {
    for network in graphs::connected(4) {
        let oracle = Oracle::new(&network);
        for k in 1..=3 {
            let labellings = (0..256).map(|code| [0, 2, 4, 6].map(|shift| code >> shift & 3));
            let legitimate = labellings.filter(|labels| oracle.legitimate(labels, k).is_ok());
            let fewest = legitimate.map(|labels| partition(&labels).len()).min();
            assert_eq!(fewest_groups(&network, k), fewest, "{network:?}, k = {k}");
        }
    }
}

#[test]
fn a_path_needs_one_group_for_every_k_plus_one_processes() {
    let fewest = |n, k| fewest_groups(&Family::Path.network(n, 0).unwrap(), k);
    assert_eq!([fewest(13, 1), fewest(13, 3), fewest(13, 99)], [Some(7), Some(4), Some(1)]);
    assert_eq!(fewest(15, 1), None);
}
