//! Configurations in which E holds nowhere.
//!
//! Besides what the paper means E to accept, this proposes things that it should not, and lets E
//! decide. That is how a gap in E is found.

use kgroup_model::grouping::*;
use rand::seq::{IndexedRandom, SliceRandom};

use super::junk;
use crate::grouping::{Outline, Stamp, labels};
use crate::prelude::*;

/// A set of processes, one bit each. [`crate::oracle`] is too slow for a generator, and should
/// not share its faults with one.
type Set = u32;

fn members(set: Set) -> impl Iterator<Item = usize> {
    (0..(Set::BITS - set.leading_zeros()) as usize).filter(move |p| set >> p & 1 != 0)
}

/// The members of `within` that are at most `radius` from `centre` in the subgraph they induce.
fn ball(network: &Network, within: Set, centre: usize, radius: u32) -> Set {
    let (mut ball, mut rim): (Set, Set) = (1 << centre, 1 << centre);
    for _ in 0..radius {
        let around = members(rim).flat_map(|p| network.neighbours(p));
        rim = around.fold(0, |set, q| set | 1 << q) & within & !ball;
        ball |= rim;
    }
    ball
}

/// `None` if Init does not end. Under rules as printed, E may reject even a true stamp.
pub(super) fn error_free(
    rules: Grouping,
    network: &Network,
    meant: Option<&[usize]>,
    rng: &mut Rng,
) -> Option<Vec<State>> {
    let initialized = Outline::initialized(rules, network)?;
    let born = labels(&initialized, INIT_GROUP);
    let alike = |label| (0..born.len()).filter(|&p| born[p] == label).fold(0, |s, p| s | 1 << p);
    let mut group_of: Vec<Set> = born.iter().map(|&label| alike(label)).collect();
    grow(network, rules.k(), meant, &mut group_of, rng);

    let build = |group_of: &[Set], rng: &mut Rng| {
        let mut outline = outline(network, rules.k(), group_of, rng);
        if let Some(meant) = meant.filter(|_| rng.random()) {
            // The two groups that the graph was made for then turn to each other first.
            let planted = |&p: &usize| outline.leaders[p] == p && meant[p] < 2;
            outline.priors = (0..network.n()).filter(planted).collect();
            outline.stamps.clear();
        }
        outline.configuration(rules, network, &initialized)
    };
    let mut accepted = None;
    if rng.random_ratio(1, 4) {
        let mut wild = group_of.clone();
        join(&mut wild, rng.random_range(0..born.len()), rng.random_range(0..born.len()));
        accepted = build(&wild, rng).filter(|states| !rules.algorithm().has_error(network, states));
    }
    let mut states = accepted.or_else(|| build(&group_of, rng))?;
    junk::litter(rules, network, &mut states, rng);
    Some(states)
}

fn join(group_of: &mut [Set], p: usize, q: usize) {
    let union = group_of[p] | group_of[q];
    members(union).for_each(|member| group_of[member] = union);
}

/// Joins neighbouring groups at random, as long as their diameter stays within k.
fn grow(network: &Network, k: u32, meant: Option<&[usize]>, group_of: &mut [Set], rng: &mut Rng) {
    let mut edges: Vec<_> = network.edges().collect();
    edges.shuffle(rng);
    match meant {
        Some(meant) => edges.retain(|&(p, q)| meant[p] == meant[q]),
        None => edges.truncate(rng.random_range(0..=edges.len())),
    }
    for (p, q) in edges {
        let union = group_of[p] | group_of[q];
        if union != group_of[p] && members(union).all(|v| ball(network, union, v, k) == union) {
            join(group_of, p, q);
        }
    }
}

/// Random leaders, priorities and true stamps for a partition.
fn outline(network: &Network, k: u32, group_of: &[Set], rng: &mut Rng) -> Outline {
    let mut groups = group_of.to_vec();
    groups.sort_unstable();
    groups.dedup();
    let mut outline = Outline { leaders: vec![0; network.n()], ..Outline::default() };
    let [prior_rate, stamp_rate] = [(); 2].map(|()| [0.0, 0.5, 1.0][rng.random_range(0..3)]);
    for (index, &group) in groups.iter().enumerate() {
        let leader = *Vec::from_iter(members(group)).choose(rng).expect("no group is empty");
        members(group).for_each(|p| outline.leaders[p] = leader);
        outline.priors.extend(rng.random_bool(prior_rate).then_some(leader));
        for &other in &groups[..index] {
            if rng.random_bool(stamp_rate) {
                outline.stamps.extend(true_stamps(network, k, group, other).choose(rng));
            }
        }
    }
    outline
}

/// The pairs, one from each group, that are k + 1 apart within the union; none unless each group
/// has all of the other in its domains.
fn true_stamps(network: &Network, k: u32, a: Set, b: Set) -> Vec<Stamp> {
    let mut stamps = Vec::new();
    if members(a).all(|p| ball(network, Set::MAX, p, k + 1) & b == b) {
        for p in members(a) {
            let rim = ball(network, a | b, p, k + 1) & !ball(network, a | b, p, k);
            for q in members(rim & b) {
                stamps.extend([Stamp { finder: p, found: q }, Stamp { finder: q, found: p }]);
            }
        }
    }
    stamps
}
