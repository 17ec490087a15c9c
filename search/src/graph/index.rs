//! Numbering configurations exactly: by rank inside the product of the starts, by a hash table of
//! whole configurations outside it.

use hashbrown::HashTable;

use super::{Node, keys::Keys};
use crate::{Limit, Options, rules::Local};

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
            let stride = Divisor::new(ranked);
            ranked *= size;
            Digit { size, stride }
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
        let mut above = 0;
        for (local, digit) in locals.iter_mut().zip(&self.digits).rev() {
            let quotient = digit.stride.quotient(node);
            *local = quotient - above * digit.size;
            above = quotient;
        }
    }

    /// The number of a configuration, which gets one if it is new.
    #[inline]
    pub(super) fn encode(&mut self, locals: &[Local], options: &Options) -> Result<Node, Limit> {
        let digits = || locals.iter().zip(&self.digits);
        if digits().all(|(&local, digit)| local < digit.size) {
            return Ok(digits().map(|(local, digit)| local * digit.stride.value).sum());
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
