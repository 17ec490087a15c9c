//! What one process can do, remembered by the local states of its neighbourhood.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::index::{Digit, hash};
use crate::{numbers::Local, rules::Evaluator};

/// The largest neighbourhood that gets a slot for each of its values.
pub(super) const TABLE_SLOTS: u64 = 1 << 22;
/// The most slots of the forgetful cache.
const CACHE_SLOTS: usize = 1 << 14;

/// An entry is one of these, or `SINGLE` plus the only outcome, or `SEVERAL` plus a list's number.
const UNKNOWN: u32 = 0;
const DISABLED: u32 = 1;
const SINGLE: u32 = 2;
const SEVERAL: u32 = 1 << 31;

/// A member of the closed neighbourhood.
struct Seen {
    process: usize,
    size: u32,
    stride: u32,
}

pub(super) struct Moves {
    process: usize,
    seen: Vec<Seen>,
    /// An entry for each neighbourhood inside the product; empty if those are too many.
    table: Vec<u32>,
    /// For other neighbourhoods, rows of an entry and its whole key. A collision evicts.
    cache: Vec<u32>,
    cache_slots: usize,
    misses: usize,
    lists: IndexSet<Vec<Local>, FxBuildHasher>,
    scratch: Vec<Local>,
}

impl Moves {
    pub(super) fn new(process: usize, neighbours: &[usize], digits: &[Digit]) -> Self {
        let mut members = [neighbours, &[process]].concat();
        members.sort_unstable();
        let slots: u64 = members.iter().map(|&q| u64::from(digits[q].size)).product();
        let mut stride = 1;
        let seen = members.into_iter().map(|q| {
            let size = if slots <= TABLE_SLOTS { digits[q].size } else { 0 };
            let member = Seen { process: q, size, stride };
            stride *= size;
            member
        });
        let seen = seen.collect();
        Self {
            process,
            seen,
            table: vec![UNKNOWN; stride as usize],
            cache: Vec::new(),
            cache_slots: 0,
            misses: 0,
            lists: IndexSet::default(),
            scratch: Vec::new(),
        }
    }

    /// The process and its neighbours, in order.
    pub(super) fn neighbourhood(&self) -> impl Iterator<Item = usize> {
        self.seen.iter().map(|member| member.process)
    }

    /// Gives `each` the process's next state for every outcome, in order.
    #[inline]
    pub(super) fn for_each(
        &mut self,
        locals: &[Local],
        rules: &mut Evaluator,
        mut each: impl FnMut(Local),
    ) {
        match self.entry(locals, rules) {
            DISABLED => {}
            entry if entry < SEVERAL => each(entry - SINGLE),
            entry => self.lists[(entry - SEVERAL) as usize].iter().copied().for_each(each),
        }
    }

    #[inline]
    fn entry(&mut self, locals: &[Local], rules: &mut Evaluator) -> u32 {
        let mut slot = 0;
        for member in &self.seen {
            let local = locals[member.process];
            if local >= member.size {
                return self.cached(locals, rules);
            }
            slot += (local * member.stride) as usize;
        }
        if self.table[slot] == UNKNOWN {
            self.table[slot] = self.evaluate(locals, rules);
        }
        self.table[slot]
    }

    #[inline(never)]
    fn cached(&mut self, locals: &[Local], rules: &mut Evaluator) -> u32 {
        let width = self.seen.len() + 1;
        if self.misses >= self.cache_slots && self.cache_slots < CACHE_SLOTS {
            self.cache_slots = (4 * self.cache_slots).max(64);
            self.cache = vec![UNKNOWN; self.cache_slots * width];
        }
        let key = || self.seen.iter().map(|member| locals[member.process]);
        let at = (hash(key()) as usize & (self.cache_slots - 1)) * width;
        let row = &mut self.cache[at..at + width];
        if row[0] == UNKNOWN || !key().eq(row[1..].iter().copied()) {
            row[1..].iter_mut().zip(key()).for_each(|(slot, local)| *slot = local);
            self.misses += 1;
            self.cache[at] = self.evaluate(locals, rules);
        }
        self.cache[at]
    }

    #[inline(never)]
    fn evaluate(&mut self, locals: &[Local], rules: &mut Evaluator) -> u32 {
        rules.outcomes(locals, self.process, &mut self.scratch);
        match self.scratch[..] {
            [] => DISABLED,
            [only] => SINGLE + only,
            _ => SEVERAL + self.lists.insert_full(self.scratch.clone()).0 as u32,
        }
    }
}
