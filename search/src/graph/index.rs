//! Numbering configurations exactly: by rank inside the product of the starts, by a hash table of
//! whole configurations outside it.

use std::{
    io,
    ops::Range,
    sync::atomic::{AtomicU32, Ordering::*},
};

use rayon::prelude::*;

use super::keys::Keys;
use crate::{
    archive::{Reader, Writer},
    memory::lengthen,
    numbers::{Local, Node},
    options::Options,
    outcome::Limit,
};

/// How many numbers a thread takes at a time.
const CHUNK: usize = 64;
const REBUILT_TOGETHER: usize = 1 << 10;
/// Leaves room for the marks that share a word with a position or a count of steps.
pub(super) const CAPACITY: u64 = (1 << 31) - 8;

/// A number to divide by, by multiplying.
#[derive(Clone, Copy)]
pub(super) struct Divisor {
    pub(super) value: u32,
    reciprocal: u64,
}

impl Divisor {
    fn new(value: u32) -> Self {
        Self { value, reciprocal: u64::MAX / u64::from(value.max(1)) }
    }

    /// Exact for every node.
    #[inline]
    pub(super) fn quotient(self, node: Node) -> u32 {
        ((u128::from(node + 1) * u128::from(self.reciprocal)) >> 64) as u32
    }
}

/// One process's digit in a rank.
#[derive(Clone, Copy)]
pub(super) struct Digit {
    /// Local states below this are inside the product.
    pub(super) size: u32,
    pub(super) stride: Divisor,
}

impl Digit {
    /// What a move adds to the rank, wrapping.
    #[inline]
    pub(super) fn shift(self, from: Local, to: Local) -> u32 {
        to.wrapping_sub(from).wrapping_mul(self.stride.value)
    }
}

/// Threads look up and add configurations side by side. Only growing takes the index alone.
pub(crate) struct Index {
    pub(super) digits: Vec<Digit>,
    /// How many configurations have a rank. The others are numbered from here on.
    pub(crate) ranked: u32,
    keys: Keys,
    /// The first key that no thread has taken.
    taken: AtomicU32,
    /// Open addressing over a power of two. A slot is 0, or a key plus 1 below bits of its hash.
    slots: Vec<AtomicU32>,
}

/// What one thread needs to add to the index.
#[derive(Default)]
pub(super) struct Pen {
    /// Keys that are this thread's to use.
    free: Range<u32>,
    packed: Vec<u32>,
    /// The configuration for which the index last had no room.
    pub(super) refused: Option<Vec<Local>>,
}

impl Index {
    /// Ranks the product of `sizes`, which is within [`CAPACITY`]; all zero to rank nothing.
    pub(crate) fn new(sizes: &[u32]) -> Self {
        let mut ranked = 1;
        let digit = |&size: &u32| {
            let stride = Divisor::new(ranked);
            ranked *= size;
            Digit { size, stride }
        };
        let digits = sizes.iter().map(digit).collect();
        let keys = Keys::new(vec![1; sizes.len()], Vec::new());
        Self { digits, ranked, keys, taken: AtomicU32::new(0), slots: vec![AtomicU32::new(0)] }
    }

    /// Every node is below this. Not every number below it is a node.
    pub(crate) fn len(&self) -> usize {
        self.ranked as usize + self.keys.room()
    }

    pub(crate) fn bytes(&self) -> usize {
        4 * (self.keys.words.len() + self.slots.len())
    }

    #[inline]
    pub(super) fn decode(&self, node: Node, locals: &mut [Local]) {
        if node >= self.ranked {
            return self.keys.unpack(node - self.ranked, locals);
        }
        let mut above = 0;
        for (local, digit) in locals.iter_mut().zip(&self.digits).rev() {
            let quotient = digit.stride.quotient(node);
            *local = quotient - above * digit.size;
            above = quotient;
        }
    }

    /// Starts fetching what [`Self::encode`] will read first, so that several misses overlap.
    #[inline]
    pub(super) fn touch(&self, locals: &[Local]) -> u32 {
        self.slots[hash(locals.iter().copied()) as usize & (self.slots.len() - 1)].load(Relaxed)
    }

    /// The number of a configuration, which gets one if it is new. `None` if there is no room.
    #[inline]
    pub(super) fn encode(&self, locals: &[Local], pen: &mut Pen) -> Option<Node> {
        let digits = || locals.iter().zip(&self.digits);
        if digits().all(|(&local, digit)| local < digit.size) {
            return Some(digits().map(|(local, digit)| local * digit.stride.value).sum());
        }
        let key = self.keys.pack(locals, &mut pen.packed).then(|| self.find_or_add(locals, pen));
        if key.flatten().is_none() {
            pen.refused = Some(locals.to_vec());
        }
        Some(self.ranked + key??)
    }

    /// Where the search for `locals` begins, the bits of a slot that hold its key, and the others.
    #[inline]
    fn probe(&self, locals: &[Local]) -> (usize, u32, u32) {
        let (hashed, mask) = (hash(locals.iter().copied()), self.slots.len() - 1);
        (hashed as usize & mask, mask as u32, (hashed >> 32) as u32 & !(mask as u32))
    }

    #[inline]
    fn find_or_add(&self, locals: &[Local], pen: &mut Pen) -> Option<u32> {
        let (mut at, mask, tag) = self.probe(locals);
        loop {
            let slot = self.slots[at].load(Acquire);
            if slot == 0 {
                if pen.free.is_empty() {
                    let more = |first| {
                        Some(first + CHUNK as u32).filter(|&end| end as usize <= self.keys.room())
                    };
                    let first = self.taken.fetch_update(Relaxed, Relaxed, more).ok()?;
                    pen.free = first..first + CHUNK as u32;
                }
                let key = pen.free.start;
                self.keys.store(key, &pen.packed);
                if self.slots[at].compare_exchange(0, tag | (key + 1), Release, Relaxed).is_ok() {
                    return pen.free.next();
                }
                // Another thread took the slot, perhaps for this very configuration.
                self.keys.store(key, &[0]);
            } else if slot & !mask == tag && self.keys.equals((slot & mask) - 1, &pen.packed) {
                return Some((slot & mask) - 1);
            } else {
                at = (at + 1) & mask as usize;
            }
        }
    }

    /// Makes sure that `locals` can be added.
    pub(super) fn make_room(&mut self, locals: &[Local], options: &Options) -> Result<(), Limit> {
        if !self.keys.pack(locals, &mut Vec::new()) {
            options.afford(4 * (self.keys.words.len() + self.keys.room()))?;
            self.keys = self.keys.widened(locals);
        }
        let room = self.keys.room();
        if *self.taken.get_mut() as usize + CHUNK <= room {
            return Ok(());
        }
        let more = (room / 8).max(room.min(1 << 16)).max(4 * CHUNK);
        let more = more.min(CAPACITY as usize - self.len());
        if more < CHUNK {
            return Err(Limit::Capacity);
        }
        let slots = slots_for(room + more);
        options.afford(4 * (more * self.keys.size + slots - self.slots.len()))?;
        self.keys.resize(room + more);
        if slots > self.slots.len() {
            self.rebuild(options);
        }
        Ok(())
    }

    /// Fills new slots from the keys, so that the old and the new are never held together.
    fn rebuild(&mut self, options: &Options) {
        self.slots = Vec::new();
        lengthen(&mut self.slots, slots_for(self.keys.room()), options.threads());
        let blocks = self.keys.room().div_ceil(REBUILT_TOGETHER);
        if options.threads() > 1 && blocks > 16 {
            (0..blocks).into_par_iter().for_each(|block| self.place(block));
        } else {
            (0..blocks).for_each(|block| self.place(block));
        }
    }

    /// Enters a block of keys in the slots.
    fn place(&self, block: usize) {
        let keys = block * REBUILT_TOGETHER..self.keys.room().min((block + 1) * REBUILT_TOGETHER);
        let (mut locals, mut probes) = (vec![0; self.digits.len()], Vec::with_capacity(keys.len()));
        for key in keys.map(|key| key as u32).filter(|&key| self.keys.is_used(key)) {
            self.keys.unpack(key, &mut locals);
            probes.push((key, self.probe(&locals)));
        }
        // Reading all slots first overlaps the cache misses.
        std::hint::black_box(
            probes.iter().fold(0, |any, (_, probe)| any | self.slots[probe.0].load(Relaxed)),
        );
        for (key, (mut at, mask, tag)) in probes {
            while self.slots[at].compare_exchange(0, tag | (key + 1), Relaxed, Relaxed).is_err() {
                at = (at + 1) & mask as usize;
            }
        }
    }

    pub(crate) fn save(&self, file: &mut Writer) -> io::Result<()> {
        let sizes: Vec<u32> = self.digits.iter().map(|digit| digit.size).collect();
        file.value(&(sizes, &self.keys.widths, &self.taken))?;
        file.words(&self.keys.words)
    }

    pub(crate) fn load(file: &mut Reader, options: &Options) -> io::Result<Self> {
        let (sizes, widths, taken): (Vec<u32>, _, _) = file.value()?;
        let mut index = Self { keys: Keys::new(widths, file.words()?), taken, ..Self::new(&sizes) };
        index.rebuild(options);
        Ok(index)
    }
}

/// At most three quarters of the slots are used.
fn slots_for(keys: usize) -> usize {
    (keys + keys / 3 + 1).next_power_of_two()
}

#[inline]
pub(super) fn hash(locals: impl Iterator<Item = Local>) -> u64 {
    let mix =
        |h: u64, local| (h.rotate_left(23) ^ u64::from(local)).wrapping_mul(0x9e3779b97f4a7c15);
    let mixed = locals.fold(1, mix);
    let mixed = (mixed ^ (mixed >> 32)).wrapping_mul(0xd6e8feb86659fd93);
    mixed ^ (mixed >> 32)
}
