//! The named families of graphs.

use clap::ValueEnum;
use kgroup_harness::family::Family;

#[test]
fn every_family_has_a_reproducible_member_of_every_size() {
    for &family in Family::value_variants() {
        for n in (2..20).chain([150]) {
            let network = family.network(n, 7).unwrap();
            assert_eq!(network.n(), n, "{family}");
            assert_eq!(network, family.network(n, 7).unwrap(), "{family}");
        }
    }
}

#[test]
fn random_families_depend_on_the_seed() {
    for family in [Family::Tree, Family::Random, Family::UnitDisk, Family::ScaleFree] {
        assert_ne!(family.network(30, 1).unwrap(), family.network(30, 2).unwrap(), "{family}");
    }
}

#[test]
fn families_have_the_edges_of_their_shape() {
    let edges = |family: Family, n| family.network(n, 1).unwrap().edges().collect::<Vec<_>>();
    assert_eq!(edges(Family::Grid, 5), [(0, 1), (0, 3), (1, 2), (1, 4), (3, 4)]);
    assert_eq!(edges(Family::Grid, 100).len(), 180);
    assert_eq!(edges(Family::Tree, 100).len(), 99);
    assert_eq!(edges(Family::ScaleFree, 100).len(), 197);
}
