//! Laws of Share, Min and Distance: from any junk, each ends at the value that the paper promises.

use kgroup_model::{
    Algorithm, Daemon, Execution, Network,
    grouping::{BORDER, BOTTOM, GROUP, GROUP_D, GROUPS, Grouping, L, State, Switch, Variable},
    seeded,
};
use kgroup_properties::{
    grouping::{Outline, labels, random_value},
    oracle::{Oracle, partition},
};
use quickcheck::{Gen, QuickCheck};

use crate::random_network;

const SEED: u64 = 1;

/// A network after Init, with junk in `x` and arbitrary new groups, once the action for `x` is done.
fn settled(x: Variable, seed: u64, n: u8, k: u8) -> (Grouping, Network, Vec<State>) {
    let rng = &mut seeded(seed);
    let network = random_network(2 + usize::from(n % 9), rng);
    // As printed, M1 is a plain Min.
    let rules = Grouping::new(1 + u32::from(k % 4), Switch::BorderChain.into()).unwrap();
    let mut states = Outline::initialized(rules, &network).unwrap();
    for State { vars, .. } in &mut states {
        vars.set_scalar(GROUP, random_value(rules, &network, GROUP, rng) % 2);
        for u in vars.domain().collect::<Vec<_>>() {
            vars.set(x, u, random_value(rules, &network, x, rng));
        }
    }
    let action = rules.signatures().iter().position(|action| action.writes == x).unwrap();
    let mut run = Execution::new(rules.only(action..action + 1).incremental(), &network, states);
    assert!(run.finish(&mut Daemon::Distributed.scheduler(seed), 100));
    let states = run.into_states();
    (rules, network, states)
}

/// Each process with each process of its domain.
fn entries(network: &Network, states: &[State]) -> Vec<(usize, usize)> {
    let known = |p: usize| states[p].vars.domain().map(move |u| (p, network.process(u).unwrap()));
    (0..network.n()).flat_map(known).collect()
}

fn holds(law: fn(u64, u8, u8) -> bool) {
    println!("seed {SEED}");
    QuickCheck::new().rng(Gen::from_size_and_seed(100, SEED)).tests(200).quickcheck(law);
}

#[test]
fn share_gives_every_process_the_value_at_the_source() {
    holds(|seed, n, k| {
        let (_, network, end) = settled(GROUPS, seed, n, k);
        let shared = |(v, u): (usize, usize)| {
            end[v].vars.get(GROUPS, network.id(u)) == end[u].vars.scalar(GROUP)
        };
        entries(&network, &end).into_iter().all(shared)
    });
}

#[test]
fn min_gives_the_least_member_that_qualifies_among_those_it_can_reach() {
    holds(|seed, n, k| {
        let (_, network, end) = settled(BORDER, seed, n, k);
        let (groups, l) = (partition(&labels(&end, L)), labels(&end, L));
        entries(&network, &end).into_iter().all(|(v, u)| {
            let (members, u) = (&groups[&l[v]], network.id(u));
            let borders = |&&p: &&usize| network.neighbours(p).iter().any(|&q| l[q] == u);
            let least = members.iter().find(borders).map_or(BOTTOM, |&p| network.id(p));
            // Min travels only through members that have an entry for u.
            let unbroken = members.iter().all(|&p| end[p].vars.domain().any(|known| known == u));
            !unbroken || end[v].vars.get(BORDER, u) == least
        })
    });
}

#[test]
fn distance_is_exact_up_to_k_plus_one_and_never_too_small() {
    holds(|seed, n, k| {
        let (rules, network, end) = settled(GROUP_D, seed, n, k);
        let (groups, oracle) = (partition(&labels(&end, GROUP)), Oracle::new(&network));
        entries(&network, &end).into_iter().all(|(v, u)| {
            let within = oracle.distances_within(&groups[&end[v].vars.scalar(GROUP)], v);
            let (exact, known) = (
                within.get(&u).copied().unwrap_or(BOTTOM),
                end[v].vars.get(GROUP_D, network.id(u)),
            );
            known == exact || (exact > rules.k() + 1 && known > exact)
        })
    });
}
