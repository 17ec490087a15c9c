//! The paper's bounds, with a constant in place of each O(.).

use kgroup_model::{
    Network,
    grouping::{Grouping, Kind, Storage, Variable},
};

/// 2n/k + 1, rounded down.
pub fn groups(n: usize, k: u32) -> u64 {
    2 * n as u64 / u64::from(k) + 1
}

/// Iterations of Merge. The potential is at most 3 per group and at least 2, and falls every two
/// iterations while a group has a candidate; that leaves four iterations for the tail.
pub fn iterations(n: usize, k: u32) -> u64 {
    6 * groups(n, k)
}

/// Rounds of Init: 6(D + k + 1).
pub fn init_rounds(network: &Network, k: u32) -> u64 {
    6 * (u64::from(network.diameter()) + u64::from(k) + 1)
}

/// Rounds of Init as printed, O(k): the same constant, with 1 in place of D.
pub(super) fn printed_init_rounds(k: u32) -> u64 {
    6 * (u64::from(k) + 2)
}

/// Rounds of one execution of Merge: 20(k + 1).
pub fn merge_rounds(k: u32) -> u64 {
    20 * (u64::from(k) + 1)
}

/// Rounds of the whole algorithm: 40(n + (n/k + 1)(D + k)), which is O(nD/k + n + k).
pub fn rounds(n: usize, diameter: u32, k: u32) -> u64 {
    let (n, diameter, k) = (n as u64, u64::from(diameter), u64::from(k));
    40 * (n + (n + k) * (diameter + k) / k)
}

/// Rounds of the whole algorithm without a term that grows with k: 40(2n + (n/k + 1)D).
pub(super) fn printed_rounds(n: usize, diameter: u32, k: u32) -> u64 {
    let (n, diameter, k) = (n as u64, u64::from(diameter), u64::from(k));
    40 * (2 * n + (n + k) * diameter / k)
}

/// The bits that a process needs when its domain holds `entries` identifiers.
pub fn bits<T: Storage>(rules: Grouping<T>, network: &Network, entries: usize) -> u64 {
    let width = |values: u64| u64::from(values.next_power_of_two().trailing_zeros());
    let of = |x: Variable| match x.kind() {
        Kind::Flag => 1,
        _ => width(rules.range(network, x).len() as u64 + u64::from(x.is_array())),
    };
    let id = width(u64::from(network.universe()) + 1);
    // leader, par, parent, level, depth; then status, colour, mode and the reset flag.
    let tree_and_waves = 5 * id + 2 + 3 + 1 + 1;
    let per_entry = id + Variable::arrays().map(of).sum::<u64>();
    tree_and_waves + Variable::scalars().map(of).sum::<u64>() + entries as u64 * per_entry
}
