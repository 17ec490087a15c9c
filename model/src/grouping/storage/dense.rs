//! Fixed tables of bytes, for small networks.

use std::{
    hash::{Hash, Hasher},
    hint::select_unpredictable,
};

use super::{IdSet, Patch, Storage, Tables};
use crate::{
    Id,
    grouping::{
        BOTTOM, DOMAIN, Value, Variable,
        cache::{self, Memo, Task},
        process::Place,
        variable::ARRAYS,
    },
};

const LANES: usize = 16;

/// Storage without allocation, for at most 16 identifiers and k up to 62.
#[derive(Clone, PartialEq, Eq)]
pub struct Dense {
    /// Sign extension turns the byte -1 into ⊥.
    cells: [[i8; LANES]; ARRAYS],
    /// The domain's column again, one bit per identifier.
    domain: Bits,
}

impl Default for Dense {
    fn default() -> Self {
        Self { cells: [[-1; LANES]; ARRAYS], domain: Bits(0) }
    }
}

impl Hash for Dense {
    fn hash<H: Hasher>(&self, state: &mut H) {
        i8::hash_slice(self.cells.as_flattened(), state);
    }
}

impl Storage for Dense {
    const MAX_UNIVERSE: Id = LANES as Id;
    const MAX_K: u32 = 62;
}

impl Tables for Dense {
    type Ids = Bits;
    type Patch = Lanes;
    const CHEAP_READS: bool = true;

    #[inline]
    fn row(&self, id: Id) -> usize {
        id as usize
    }

    #[inline]
    fn cell(&self, x: Variable, row: usize) -> Value {
        select_unpredictable(row < LANES, self.cells[x.index()][row % LANES] as Value, BOTTOM)
    }

    #[inline]
    fn set(&mut self, x: Variable, id: Id, value: Value) {
        self.cells[x.index()][id as usize] = value as i8;
        if x == DOMAIN {
            self.domain.0 = self.domain.0 & !(1 << id) | u16::from(value != BOTTOM) << id;
        }
    }

    #[inline]
    fn domain(&self) -> impl Iterator<Item = (Id, usize)> {
        self.domain.iter().map(|id| (id, id as usize))
    }

    fn known(&self) -> impl Iterator<Item = Id> {
        0..LANES as Id
    }

    #[inline]
    fn list_domain(&self, ids: &mut Bits) {
        ids.0 |= self.domain.0;
    }

    #[inline]
    fn rows(&self) -> usize {
        LANES
    }

    #[inline(never)]
    fn evaluate(v: Place<Self>, memo: &mut Memo<Self>, rule: usize, task: Task<Self>) -> bool {
        cache::evaluate(v, memo, rule, task)
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Bits(u16);

impl Bits {
    #[inline]
    fn iter(mut self) -> impl Iterator<Item = Id> {
        std::iter::from_fn(move || self.pop())
    }
}

impl IdSet for Bits {
    #[inline]
    fn insert(&mut self, id: Id) {
        self.0 |= 1u16.checked_shl(id).unwrap_or(0);
    }

    #[inline]
    fn absorb(&mut self, other: &mut Self) {
        self.0 |= std::mem::take(other).0;
    }

    #[inline]
    fn clear(&mut self) {
        self.0 = 0;
    }

    #[inline]
    fn contains(&self, id: Id) -> bool {
        self.0.checked_shr(id).is_some_and(|bits| bits & 1 != 0)
    }

    #[inline]
    fn pop(&mut self) -> Option<Id> {
        let id = std::num::NonZero::new(self.0)?.trailing_zeros();
        self.0 &= self.0 - 1;
        Some(id)
    }
}

#[derive(Default)]
pub struct Lanes {
    ids: Bits,
    values: [Value; LANES],
}

impl Patch<Bits> for Lanes {
    #[inline]
    fn push(&mut self, id: Id, value: Value) {
        self.ids.insert(id);
        self.values[id as usize] = value;
    }

    #[inline]
    fn entries(&self) -> impl Iterator<Item = (Id, Value)> {
        self.ids.iter().map(|id| (id, self.values[id as usize]))
    }

    #[inline]
    fn list(&self, ids: &mut Bits) {
        ids.0 |= self.ids.0;
    }
}
