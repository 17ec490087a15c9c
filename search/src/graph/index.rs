//! Numbering configurations exactly: by rank inside the product of the starts, by a hash table of
//! whole configurations outside it.

use hashbrown::HashTable;

use super::Node;
use crate::{Limit, Options, rules::Local};

/// Leaves room for the marks that share a word with a position or a count of steps.
pub(super) const CAPACITY: u64 = (1 << 31) - 8;

/// One process's digit in a rank.
#[derive(Clone, Copy)]
pub(super) struct Digit {
    /// Local states below this are inside the product.
    pub(super) size: u32,
    pub(super) stride: u32,
    reciprocal: u64,
}

pub(super) struct Index {
    pub(super) digits: Vec<Digit>,
    /// How many configurations have a rank. The others are numbered from here on.
    pub(super) ranked: u32,
    keys: Keys,
    table: HashTable<u32>,
}

impl Index {
    /// Ranks the product of `sizes`, which is within [`CAPACITY`]; all zero to rank nothing.
    pub(super) fn new(sizes: &[u32]) -> Self {
        let mut ranked = 1;
        let digit = |&size: &u32| {
            let stride = ranked;
            ranked *= size;
            Digit { size, stride, reciprocal: u64::MAX / u64::from(size.max(1)) }
        };
        let digits = sizes.iter().map(digit).collect();
        Self { digits, ranked, keys: Keys::new(vec![1; sizes.len()]), table: HashTable::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.ranked as usize + self.table.len()
    }

    #[inline]
    pub(super) fn decode(&self, node: Node, locals: &mut [Local]) {
        if node >= self.ranked {
            return self.keys.unpack(node - self.ranked, locals);
        }
        let mut rest = node;
        for (local, digit) in locals.iter_mut().zip(&self.digits) {
            // Division by multiplication, exact for 32-bit numbers.
            let quotient = ((u128::from(rest + 1) * u128::from(digit.reciprocal)) >> 64) as u32;
            *local = rest - quotient * digit.size;
            rest = quotient;
        }
    }

    /// The number of a configuration, which gets one if it is new.
    #[inline]
    pub(super) fn encode(&mut self, locals: &[Local], options: &Options) -> Result<Node, Limit> {
        let digits = || locals.iter().zip(&self.digits);
        if digits().all(|(&local, digit)| local < digit.size) {
            return Ok(digits().map(|(local, digit)| local * digit.stride).sum());
        }
        if !self.keys.stage(locals) {
            options.afford(2 * self.keys.bytes.len())?;
            self.keys = self.keys.widened(locals);
            self.keys.stage(locals);
        }
        let hashed = hash(locals.iter().copied());
        if let Some(found) = self.table.find(hashed, |&key| self.keys.is_staged(key)) {
            return Ok(self.ranked + found);
        }
        if self.len() as u64 >= CAPACITY {
            return Err(Limit::Capacity);
        }
        if self.table.len() == self.table.capacity() {
            self.grow(options)?;
        }
        let key = self.keys.commit();
        self.table.insert_unique(hashed, key, |_| unreachable!("the table has room"));
        Ok(self.ranked + key)
    }

    /// Rebuilds the table from the keys, so that the old and the new are never held together.
    #[cold]
    fn grow(&mut self, options: &Options) -> Result<(), Limit> {
        options.afford(self.table.allocation_size())?;
        self.table = HashTable::new();
        self.table = HashTable::with_capacity((2 * self.keys.len as usize).max(56));
        let mut locals = vec![0; self.digits.len()];
        for key in 0..self.keys.len {
            self.keys.unpack(key, &mut locals);
            let hashed = hash(locals.iter().copied());
            self.table.insert_unique(hashed, key, |_| unreachable!("the table has room"));
        }
        Ok(())
    }
}

#[inline]
pub(super) fn hash(locals: impl Iterator<Item = Local>) -> u64 {
    let mix =
        |h: u64, local| (h.rotate_left(23) ^ u64::from(local)).wrapping_mul(0x9e3779b97f4a7c15);
    let mixed = locals.fold(1, mix);
    mixed ^ (mixed >> 32)
}

/// Configurations packed end to end, each process in as few bits as its local states need.
struct Keys {
    widths: Vec<u32>,
    /// Bytes a key.
    size: usize,
    len: u32,
    /// The keys, then a word of padding so that any key can be read in whole words.
    bytes: Vec<u8>,
    /// The key being looked up, in words.
    staged: Vec<u64>,
}

impl Keys {
    fn new(widths: Vec<u32>) -> Self {
        let size = widths.iter().sum::<u32>().div_ceil(8) as usize;
        Self { widths, size, len: 0, bytes: vec![0; 8], staged: vec![0; size.div_ceil(8)] }
    }

    #[inline]
    fn word(&self, at: usize) -> u64 {
        u64::from_le_bytes(*self.bytes[at..].first_chunk().expect("keys are padded"))
    }

    #[inline]
    fn unpack(&self, key: u32, locals: &mut [Local]) {
        let mut bit = key as usize * self.size * 8;
        for (local, &width) in locals.iter_mut().zip(&self.widths) {
            *local = ((self.word(bit / 8) >> (bit % 8)) & ((1 << width) - 1)) as Local;
            bit += width as usize;
        }
    }

    /// Packs `locals` for a look-up; `false` if one is too wide.
    #[inline]
    fn stage(&mut self, locals: &[Local]) -> bool {
        let (mut word, mut used, mut at, mut excess) = (0, 0, 0, 0);
        for (&local, &width) in locals.iter().zip(&self.widths) {
            let local = u64::from(local);
            excess |= local >> width;
            if used + width > 64 {
                self.staged[at] = word | local.unbounded_shl(used);
                (word, used, at) = (local >> (64 - used), used + width - 64, at + 1);
            } else {
                (word, used) = (word | local << used, used + width);
            }
        }
        self.staged[at] = word;
        excess == 0
    }

    #[inline]
    fn is_staged(&self, key: u32) -> bool {
        self.staged.iter().enumerate().all(|(i, &staged)| {
            let beyond = (8 * (i + 1)).saturating_sub(self.size);
            (self.word(key as usize * self.size + 8 * i) ^ staged) << (8 * beyond) == 0
        })
    }

    /// Stores the staged key and returns its number.
    #[inline]
    fn commit(&mut self) -> u32 {
        let start = self.len as usize * self.size;
        self.bytes.truncate(start);
        self.staged.iter().for_each(|word| self.bytes.extend(word.to_le_bytes()));
        self.bytes.extend([0; 8]);
        self.len += 1;
        self.len - 1
    }

    /// The same keys with room for `locals`.
    #[cold]
    fn widened(&self, locals: &[Local]) -> Self {
        let needed = |(&width, local): (&u32, &Local)| width.max(32 - local.leading_zeros());
        let mut wider = Self::new(self.widths.iter().zip(locals).map(needed).collect());
        let mut locals = locals.to_vec();
        for key in 0..self.len {
            self.unpack(key, &mut locals);
            wider.stage(&locals);
            wider.commit();
        }
        wider
    }
}
