//! All 16 entries of a dense array in one vector register. The byte 255 is ⊥.

use std::ops::{BitAnd, BitOr, Not};

use fearless_simd::{Level, dispatch, mask8x16, prelude::*, u8x16};

use super::cpu::{Cpu, cpu};
use crate::{
    Id,
    grouping::{BOTTOM, Value, cache},
};

pub(super) const LANES: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct Lanes(u8x16<Cpu>);

#[derive(Clone, Copy)]
pub(super) struct Mask(mask8x16<Cpu>);

/// The value that a byte stands for.
#[inline]
pub(super) fn widen(byte: u8) -> Value {
    if byte == u8::MAX { BOTTOM } else { byte.into() }
}

/// The byte that stands for a value.
#[inline]
pub(super) fn narrow(value: Value) -> u8 {
    value.min(u8::MAX.into()) as u8
}

macro_rules! lanewise {
    ($($name:ident = $operation:ident -> $result:ident,)*) => {$(
        #[inline]
        pub(super) fn $name(self, other: Self) -> $result {
            $result(cpu().$operation(self.0, other.0))
        }
    )*};
}

#[allow(dead_code, reason = "the rules as they stand do not use every operation")]
impl Lanes {
    #[inline]
    pub(super) fn of(bytes: [u8; LANES]) -> Self {
        Self(bytes.simd_into(cpu()))
    }

    #[inline]
    pub(super) fn bytes(self) -> [u8; LANES] {
        self.0.into()
    }

    #[inline]
    pub(super) fn all(value: Value) -> Self {
        Self(cpu().splat_u8x16(narrow(value)))
    }

    /// Each lane's own number.
    #[inline]
    pub(super) fn identifiers() -> Self {
        Self::of([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15])
    }

    lanewise! {
        lanes_add = saturating_add_u8x16 -> Self,
        lanes_min = min_u8x16 -> Self,
        lanes_max = max_u8x16 -> Self,
        lanes_eq = simd_eq_u8x16 -> Mask,
        lanes_lt = simd_lt_u8x16 -> Mask,
        lanes_le = simd_le_u8x16 -> Mask,
    }

    pub(super) fn zip(self, other: Self, operation: fn(Value, Value) -> Value) -> Self {
        let (a, b) = (self.bytes(), other.bytes());
        Self::of(std::array::from_fn(|lane| narrow(operation(widen(a[lane]), widen(b[lane])))))
    }

    #[inline]
    pub(super) fn least(self) -> Value {
        widen(cpu().reduce_min_u8x16(self.0))
    }

    #[inline]
    pub(super) fn greatest(self) -> Value {
        widen(cpu().reduce_max_u8x16(self.0))
    }

    /// For each lane, the entry that `indices` names there, or ⊥ if there is no such entry.
    #[inline(always)]
    pub(super) fn at(self, indices: Self) -> Self {
        let nowhere = Self::all(BOTTOM);
        if (!indices.lanes_eq(nowhere)).any() { self.shuffled(indices) } else { nowhere }
    }

    #[inline(never)]
    fn shuffled(self, indices: Self) -> Self {
        // Outside the table a shuffle gives 0, which is the complement of ⊥.
        let (table, indices) = (Self(!self.0).bytes(), indices.bytes());
        let found: [u8; LANES] = dispatch!(Level::new(), simd => {
            simd.swizzle_dyn_precise_u8x16(table.simd_into(simd), indices.simd_into(simd)).into()
        });
        Self(!Self::of(found).0)
    }
}

impl Mask {
    #[inline]
    pub(super) fn all(truth: bool) -> Self {
        Self(cpu().splat_mask8x16(truth))
    }

    #[inline]
    pub(super) fn any(self) -> bool {
        cpu().any_true_mask8x16(self.0)
    }

    #[inline]
    pub(super) fn pick(self, then: Lanes, otherwise: Lanes) -> Lanes {
        Lanes(cpu().select_u8x16(self.0, then.0, otherwise.0))
    }

    /// The lanes that are true.
    #[inline]
    pub(super) fn bits(self) -> impl Iterator<Item = Id> {
        cache::bits(cpu().to_bitmask_mask8x16(self.0)).map(|lane| lane as Id)
    }
}

impl Not for Mask {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(!self.0)
    }
}

impl BitAnd for Mask {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Mask {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
