//! The entries of an array at a *block* of 16 consecutive identifiers, as a vector.

use std::ops::{BitAnd, BitOr, Not};

use fearless_simd::{i32x16, prelude::*};

use super::super::cpu::{Cpu, cpu};
use crate::{
    Id,
    grouping::{BOTTOM, Value, cache},
};

pub(super) const LANES: usize = 16;

/// The block of an identifier, and its lane there.
#[inline]
pub(super) fn locate(id: Id) -> (Id, usize) {
    (id / LANES as Id, id as usize % LANES)
}

/// Values with the top bit flipped, as SSE2 compares signed numbers only.
#[derive(Clone, Copy)]
pub(super) struct Lanes(i32x16<Cpu>);

/// A set of lanes.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Mask(pub(super) u16);

#[inline(always)]
pub(super) fn flipped(value: Value) -> i32 {
    value as i32 ^ i32::MIN
}

#[allow(dead_code, reason = "the rules as they stand do not use every operation")]
impl Lanes {
    #[inline]
    pub(super) fn of_flipped(values: [i32; LANES]) -> Self {
        Self(values.simd_into(cpu()))
    }

    #[inline]
    pub(super) fn values(self) -> [Value; LANES] {
        self.flipped().map(|value| (value ^ i32::MIN) as Value)
    }

    #[inline]
    pub(super) fn flipped(self) -> [i32; LANES] {
        self.0.into()
    }

    #[inline]
    pub(super) fn all(value: Value) -> Self {
        Self(cpu().splat_i32x16(flipped(value)))
    }

    #[inline]
    pub(super) fn identifiers(block: Id) -> Self {
        let lanes = Self::of_flipped([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);
        Self(Self::all(block * LANES as Id).0 + lanes.0)
    }

    #[inline]
    pub(super) fn lanes_add(self, other: Self) -> Self {
        let sum = self.0 + (other.0 ^ Self::all(0).0);
        Self(cpu().select_i32x16(cpu().simd_lt_i32x16(sum, self.0), Self::all(BOTTOM).0, sum))
    }

    #[inline]
    pub(super) fn lanes_min(self, other: Self) -> Self {
        Self(cpu().min_i32x16(self.0, other.0))
    }

    #[inline]
    pub(super) fn lanes_max(self, other: Self) -> Self {
        Self(cpu().max_i32x16(self.0, other.0))
    }

    #[inline]
    pub(super) fn lanes_eq(self, other: Self) -> Mask {
        Mask(cpu().to_bitmask_mask32x16(cpu().simd_eq_i32x16(self.0, other.0)) as u16)
    }

    #[inline]
    pub(super) fn lanes_lt(self, other: Self) -> Mask {
        Mask(cpu().to_bitmask_mask32x16(cpu().simd_lt_i32x16(self.0, other.0)) as u16)
    }

    #[inline]
    pub(super) fn lanes_le(self, other: Self) -> Mask {
        !other.lanes_lt(self)
    }

    pub(super) fn zip(self, other: Self, operation: fn(Value, Value) -> Value) -> Self {
        let (a, b) = (self.values(), other.values());
        Self::of_flipped(std::array::from_fn(|lane| flipped(operation(a[lane], b[lane]))))
    }

    pub(super) fn least(self) -> Value {
        self.values().into_iter().fold(BOTTOM, Value::min)
    }

    pub(super) fn greatest(self) -> Value {
        self.values().into_iter().fold(0, Value::max)
    }
}

impl Mask {
    #[inline]
    pub(super) fn all(truth: bool) -> Self {
        Self(if truth { u16::MAX } else { 0 })
    }

    #[inline]
    pub(super) fn only(lane: usize) -> Self {
        Self(1 << lane)
    }

    #[inline]
    pub(super) fn any(self) -> bool {
        self.0 != 0
    }

    #[inline]
    pub(super) fn has(self, lane: usize) -> bool {
        self.0 >> lane & 1 != 0
    }

    #[inline]
    pub(super) fn pick(self, then: Lanes, otherwise: Lanes) -> Lanes {
        Lanes(cpu().select_i32x16(cpu().from_bitmask_mask32x16(self.0.into()), then.0, otherwise.0))
    }

    #[inline]
    pub(super) fn lanes(self) -> impl Iterator<Item = usize> {
        cache::bits(self.0.into())
    }

    /// The identifiers that these lanes of `block` stand for.
    #[inline]
    pub(super) fn ids(self, block: Id) -> impl Iterator<Item = Id> {
        self.lanes().map(move |lane| block * LANES as Id + lane as Id)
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
