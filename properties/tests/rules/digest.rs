//! Nothing else in the project states the rules, so these digests pin them: an edit to a rule
//! shows here even if no claim notices it.

use std::hash::Hasher;

use kgroup_model::{
    Algorithm, Daemon, Execution,
    grouping::{Dense, Grouping, Sparse, Storage, Switch, Switches},
    seeded,
};
use kgroup_properties::Subject;
use rand::Rng as _;

use crate::random_network;

/// FNV-1a, which is the same on every platform.
struct Digest(u64);

impl Hasher for Digest {
    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// Of every action and of the last states, in 300 runs from random starts. Each run also undoes one
/// of the `others`, or none.
fn digest<T: Storage>(undone: &[Switch], others: &[Switch]) -> u64 {
    let mut digest = Digest(0xcbf2_9ce4_8422_2325);
    for seed in 0..300 {
        let rng = &mut seeded(seed);
        let network = &random_network(2 + seed as usize % 10, rng);
        let other = others.get(rng.random_range(0..=others.len() as u32) as usize);
        let printed: Switches = undone.iter().chain(other).copied().collect();
        let algorithm = Grouping::<T>::new(rng.random_range(1..4), printed).unwrap().algorithm();
        let start = algorithm.random(network, rng);
        let mut run = Execution::new(algorithm.incremental(), network, start);
        let mut scheduler = Daemon::ALL[seed as usize % 4].scheduler(seed);
        while run.counts().steps < 3000 && run.advance(&mut scheduler).is_some() {
            (0..network.n()).for_each(|p| digest.write_u8(run.action(p).map_or(255, |a| a as u8)));
        }
        digest.write(serde_json::to_string(run.states()).unwrap().as_bytes());
    }
    digest.finish()
}

#[test]
fn seeded_runs_are_those_of_the_first_release() {
    let later_repairs = [Switch::StalledWave, Switch::BorderChain, Switch::StarvedDistance];
    let of_rules = &Switch::ALL[..8];
    assert_eq!(digest::<Dense>(&later_repairs, of_rules), 14_479_388_791_300_841_028);
    assert_eq!(digest::<Sparse>(&later_repairs, of_rules), 14_479_388_791_300_841_028);
}

#[test]
fn seeded_runs_of_the_repaired_rules_stay_as_they_are() {
    assert_eq!(digest::<Dense>(&[], &[]), 2_295_786_206_747_176_122);
    assert_eq!(digest::<Sparse>(&[], &[]), 2_295_786_206_747_176_122);
}
