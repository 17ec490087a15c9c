//! The blocks at which each rule must be evaluated again.
//!
//! Most formulas compute `x[u]` from other arrays at the same u, so a write to a few blocks reopens
//! only those. A block that also looked elsewhere is watched, and reopened when an array that it
//! looked into changes. A change of a scalar reopens every block.

use crate::{
    Id,
    grouping::{
        cache::Change,
        rule::RULES,
        storage::{lanes::bits, sparse::directory::Directory},
    },
};

const PAGE: usize = u64::BITS as usize;

/// 64 *slots*: their blocks, and for each rule the sets of those that are open and watched.
#[repr(C)]
struct Page {
    blocks: [Id; PAGE],
    open: [u64; RULES.len()],
    watched: [u64; RULES.len()],
}

const BLANK: Page = Page { blocks: [0; PAGE], open: [0; RULES.len()], watched: [0; RULES.len()] };

/// A new block gets the next free slot. The masks have one bit per rule. The fields
/// that every change reads come first, to share a cache line.
#[repr(C)]
pub(super) struct Agenda {
    /// Settled at every block but the open and watched ones. Otherwise nothing is known.
    listed: u64,
    /// The watched blocks are open too.
    alerted: u64,
    used: usize,
    /// How many slots were in use when they were last sorted.
    sorted: usize,
    later: Vec<Page>,
    /// One more than the slot of each block, once there are later pages.
    slots: Directory<u32>,
    /// Most processes need no other, and it costs no further wait for memory.
    first: Page,
    /// For each rule, the arrays that its watched blocks looked into.
    watching: [u32; RULES.len()],
}

impl Default for Agenda {
    fn default() -> Self {
        let (listed, alerted, used, sorted, later, slots) = Default::default();
        Self {
            listed,
            alerted,
            used,
            sorted,
            first: BLANK,
            later,
            slots,
            watching: [0; RULES.len()],
        }
    }
}

impl Agenda {
    #[inline]
    fn page(&mut self, number: usize) -> &mut Page {
        if number == 0 { &mut self.first } else { &mut self.later[number - 1] }
    }

    #[inline]
    fn slot(&mut self, block: Id) -> usize {
        let slot = match self.first.blocks.get(..self.used) {
            Some(all) => all.iter().position(|&other| other == block),
            None => (self.slots.get(block) as usize).checked_sub(1),
        };
        slot.unwrap_or_else(|| self.add(block))
    }

    #[inline(never)]
    fn add(&mut self, block: Id) -> usize {
        let slot = self.used;
        self.used += 1;
        if slot == PAGE {
            self.first.blocks.iter().zip(1..).for_each(|(&block, n)| *self.slots.entry(block) = n);
        }
        if slot >= PAGE {
            self.later.resize_with(slot / PAGE, || BLANK);
            *self.slots.entry(block) = self.used as u32;
        }
        self.page(slot / PAGE).blocks[slot % PAGE] = block;
        slot
    }

    /// Brings the open blocks of `rule` up to date. `all` gives every block that it applies to.
    #[inline]
    pub(super) fn begin(&mut self, rule: usize, all: impl FnOnce(&mut dyn FnMut(Id))) {
        let bit = 1 << rule;
        // Asked for together, these come from memory in the time of one.
        std::hint::black_box((self.first.open[rule], self.first.blocks[0], self.first.blocks[16]));
        if (self.alerted | !self.listed) & bit != 0 {
            for page in [&mut self.first].into_iter().chain(&mut self.later) {
                page.open[rule] |= std::mem::take(&mut page.watched[rule]);
            }
            self.watching[rule] = 0;
        }
        if self.listed & bit == 0 {
            all(&mut |block| {
                let slot = self.slot(block);
                self.page(slot / PAGE).open[rule] |= 1 << (slot % PAGE);
            });
        }
        let tolerated = if self.listed & bit == 0 { 0 } else { self.used / 8 };
        if self.used > PAGE && self.used - self.sorted > tolerated {
            self.sort();
        }
        (self.listed, self.alerted) = (self.listed | bit, self.alerted & !bit);
    }

    /// Puts the slots in the order of their blocks, so that a sweep reads long columns in order.
    #[inline(never)]
    fn sort(&mut self) {
        let mut old = vec![std::mem::replace(&mut self.first, BLANK)];
        old.append(&mut self.later);
        let mut blocks: Vec<Id> = old.iter().flat_map(|page| page.blocks).take(self.used).collect();
        blocks.sort_unstable();
        (self.used, self.sorted) = (0, self.used);
        blocks.into_iter().for_each(|block| _ = self.add(block));
        for (page, rule) in old.iter().flat_map(|page| (0..RULES.len()).map(move |at| (page, at))) {
            for at in bits(page.open[rule] | page.watched[rule]) {
                let slot = self.slot(page.blocks[at]);
                let new = self.page(slot / PAGE);
                new.open[rule] |= (page.open[rule] >> at & 1) << (slot % PAGE);
                new.watched[rule] |= (page.watched[rule] >> at & 1) << (slot % PAGE);
            }
        }
    }

    /// An open slot of `rule` with its block. No slot before `from` may be open.
    #[inline]
    pub(super) fn next(&mut self, rule: usize, from: usize) -> Option<(usize, Id)> {
        (from / PAGE..self.used.div_ceil(PAGE)).find_map(|number| {
            let page = self.page(number);
            bits(page.open[rule]).next().map(|at| (number * PAGE + at, page.blocks[at]))
        })
    }

    /// `rule` was evaluated at `slot`, and looked elsewhere into these `arrays`.
    #[inline]
    pub(super) fn watch(&mut self, rule: usize, slot: usize, arrays: u32) {
        if arrays != 0 {
            self.watching[rule] |= arrays;
            self.page(slot / PAGE).watched[rule] |= 1 << (slot % PAGE);
        }
    }

    #[inline]
    pub(super) fn close(&mut self, rule: usize, slot: usize) {
        self.page(slot / PAGE).open[rule] &= !(1 << (slot % PAGE));
    }

    /// Notes a change, and returns the rules for which the changed blocks must be opened.
    #[inline]
    pub(super) fn note(&mut self, change: &Change, own: bool) -> u64 {
        self.listed &= !change.wholly(own);
        let rules = change.affected[usize::from(own)] & self.listed;
        for rule in bits(rules) {
            self.alerted |= u64::from(self.watching[rule] & change.variables != 0) << rule;
        }
        rules
    }

    #[inline]
    pub(super) fn open(&mut self, rules: u64, blocks: impl Iterator<Item = Id>) {
        let (mut page, mut slots) = (0, 0);
        for block in blocks {
            let slot = self.slot(block);
            if slot / PAGE != page {
                self.open_slots(rules, page, slots);
                (page, slots) = (slot / PAGE, 0);
            }
            slots |= 1 << (slot % PAGE);
        }
        self.open_slots(rules, page, slots);
    }

    #[inline]
    fn open_slots(&mut self, rules: u64, page: usize, slots: u64) {
        let page = self.page(page);
        bits(rules).for_each(|rule| page.open[rule] |= slots);
    }
}
