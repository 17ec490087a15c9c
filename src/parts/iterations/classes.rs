//! Iterations that are the same but for names or for k, so that only one of them need be run.
//!
//! Merge compares identifiers only between members of one group and between leaders, and reads
//! neither the tree nor the initial groups. So a renaming that keeps those two orders maps an
//! iteration to an iteration. And k enters Merge and E only as the distance k + 1 and as the top
//! of a range, so an end at which no distance exceeds d ≤ k is the end for every k ≥ d.

use std::sync::Mutex;

use rustc_hash::FxHashMap;

use super::{
    iteration::{Iteration, Setting},
    packed::{MAX, PackedOutline, members},
};

const SHARDS: usize = 256;
/// A generous size for an entry, with the slack of a hash table.
const ENTRY_BYTES: u64 = 100;
/// In place of k: the iteration holds for every k from its widest distance up.
const ANY_K: u8 = 0;

/// A graph and an outline, renamed group by group in the order of the leaders.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Class {
    found: [u8; MAX],
    edges: [u8; 4],
    firsts: u8,
    leaders: u8,
    priors: u8,
    k: u8,
}

/// The iterations run so far at one size. It only saves time: what it holds changes no result.
pub(super) struct Classes(Vec<Mutex<FxHashMap<Class, Iteration>>>);

impl Classes {
    pub(super) fn new() -> Self {
        Self((0..SHARDS).map(|_| Mutex::default()).collect())
    }

    /// As [`Setting::iterate`], keeping results in at most a quarter of `memory` bytes.
    pub(super) fn iterate(
        &self,
        at: &Setting,
        outline: &PackedOutline,
        memory: u64,
    ) -> Option<Iteration> {
        let (mut old, mut new, mut firsts, mut n) = ([0; MAX], [0; MAX], 0, 0);
        for leader in members(outline.leaders()) {
            firsts |= 1 << n;
            for p in members(outline.groups[leader]) {
                (old[n], new[p]) = (p as u8, n as u8);
                n += 1;
            }
        }
        let mut edges = 0u32;
        for q in 1..n {
            let around = at.geometry.around(1 << old[q]);
            old[..q].iter().for_each(|&p| edges = edges << 1 | u32::from(around >> p & 1));
        }
        let renamed = outline.renamed(&new);
        let (found, leaders, priors) = (renamed.found, renamed.leaders(), renamed.priors);
        let k = at.rules.k() as u8;
        let class = Class { found, edges: edges.to_le_bytes(), firsts, leaders, priors, k };
        let for_any_k = Class { k: ANY_K, ..class };

        let shard = || self.0[edges as usize % SHARDS].lock().expect("no worker panicked");
        let known = {
            let shard = shard();
            let general = at.geometry.has_diameter_within_k().then(|| shard.get(&for_any_k));
            general.flatten().filter(|it| it.widest <= k).or_else(|| shard.get(&class)).copied()
        };
        if let Some(known) = known {
            return Some(Iteration { next: known.next.renamed(&old), ..known });
        }
        let iteration = at.iterate(outline)?;
        let mut shard = shard();
        if (shard.len() * SHARDS) as u64 * ENTRY_BYTES < memory / 4 {
            let class = if iteration.widest <= k { for_any_k } else { class };
            shard.insert(class, Iteration { next: iteration.next.renamed(&new), ..iteration });
        }
        Some(iteration)
    }
}
