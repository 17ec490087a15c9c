//! The paper's bounds, with the constants that the proof gives. Division rounds down.

use kgroup_model::{Network, grouping::*};

/// 2n/k + 1.
pub fn groups(n: usize, k: u32) -> u64 {
    2 * n as u64 / u64::from(k) + 1
}

/// Executions of Merge up to Cgoal: 6(2n/k + 1) - 1.
pub fn iterations(n: usize, k: u32) -> u64 {
    6 * groups(n, k) - 1
}

/// Rounds of Init: 2D + 4k + 11.
pub fn init_rounds(network: &Network, k: u32) -> u64 {
    2 * u64::from(network.diameter()) + 4 * u64::from(k) + 11
}

/// Rounds of Init as printed, O(k): the proved bound with 1 in place of D.
pub(super) fn printed_init_rounds(k: u32) -> u64 {
    4 * u64::from(k) + 13
}

/// Rounds of M1 alone, as the proof of Lemma 17 counts them: 3k + 3.
pub(super) fn border_rounds(k: u32) -> u64 {
    3 * u64::from(k) + 3
}

/// Rounds of one execution of Merge: 22k + 28.
pub fn merge_rounds(k: u32) -> u64 {
    22 * u64::from(k) + 28
}

/// Rounds of all executions of Merge together. The proof lets the first start out of range, which
/// can cost 4n + 14k + 20.
pub(super) fn rounds_of_iterations(n: usize, k: u32) -> u64 {
    4 * n as u64 + 14 * u64::from(k) + 20 + (iterations(n, k) - 1) * merge_rounds(k)
}

/// Rounds of the whole algorithm: (2n/k + 1)(60D + 400k + 600) + 15n + 34D, which is
/// O(nD/k + n + k).
pub fn rounds(n: usize, diameter: u32, k: u32) -> u64 {
    let diameter = u64::from(diameter);
    groups(n, k) * (60 * diameter + 400 * u64::from(k) + 600) + 15 * n as u64 + 34 * diameter
}

/// Rounds of the whole algorithm without a term that grows with k: the proved bound with 400D in
/// place of 400k, if that is less.
pub(super) fn printed_rounds(n: usize, diameter: u32, k: u32) -> u64 {
    rounds(n, diameter, k) - groups(n, k) * 400 * u64::from(k.saturating_sub(diameter))
}

/// The tree's `level` and `depth`, if both start at n or less: n + n(n + 2).
pub(super) fn level(n: usize) -> u64 {
    n as u64 * (n as u64 + 3)
}

/// The bits of status, colour, mode and the reset flag.
pub(super) const CONTROL_BITS: u64 = 2 + 3 + 1 + 1;

/// The bits of a field that holds ⊥ or a number up to `most`.
pub(super) fn width(most: u64) -> u64 {
    u64::from((most + 1).ilog2()) + 1
}

/// The bits of `x`, or of one entry of it, with room for numbers up to `most`.
pub(super) fn field(x: Variable, most: u32) -> u64 {
    if x.kind() == Kind::Flag { 1 } else { width(most.into()) }
}

/// The bits that a process needs when its domain holds `entries` identifiers.
pub fn bits<T: Storage>(rules: Grouping<T>, network: &Network, entries: usize) -> u64 {
    let of = |x| field(x, rules.range(network, x).end - 1);
    let id = width(u64::from(network.universe()) - 1);
    // leader, par and parent; level and depth.
    let tree = 3 * id + 2 * width(level(network.n()));
    let per_entry = id + Variable::arrays().map(of).sum::<u64>();
    CONTROL_BITS + tree + Variable::scalars().map(of).sum::<u64>() + entries as u64 * per_entry
}
