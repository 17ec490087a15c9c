//! The true minimum number of groups, which is NP-hard to find.

use kgroup_model::Network;

/// The work grows as 3ⁿ.
const MAX_PROCESSES: usize = 14;

/// The fewest groups of diameter at most `k` that cover `network`; `None` if it is too large.
pub(crate) fn fewest_groups(network: &Network, k: u32) -> Option<usize> {
    let n = Some(network.n()).filter(|&n| n <= MAX_PROCESSES)?;
    // Sets of processes are bit masks. This maps each to itself with all its neighbours.
    let mut grown = vec![0usize; 1 << n];
    let mut is_group = vec![false; 1 << n];
    let mut fewest = vec![0; 1 << n];
    for set in 1..1usize << n {
        let (first, rest) = (set.trailing_zeros() as usize, set & (set - 1));
        let around = network.neighbours(first).iter();
        grown[set] = around.fold(grown[rest] | set, |all, q| all | 1 << q);
        let reaches_all =
            |p: usize| (0..k.min(n as u32)).fold(1 << p, |ball, _| grown[ball] & set) == set;
        is_group[set] = (0..n).filter(|p| set >> p & 1 != 0).all(reaches_all);
        let others = std::iter::successors(Some(rest), |&some| Some(some.checked_sub(1)? & rest));
        let left_over = others.filter(|others| is_group[set ^ others]);
        fewest[set] = 1 + left_over.map(|others| fewest[others]).min()?;
    }
    fewest.pop()
}
