//! Fixed tables of bytes, for small networks. An array is one vector, and the byte 255 is ⊥.

use std::hash::{Hash, Hasher};

use fearless_simd::{Level, dispatch, mask8x16, prelude::*, u8x16};
use kgroup_rules::variable::{ARRAYS, BOTTOM, DOMAIN, Value, Variable};

use super::{
    Tables,
    cpu::{Cpu, cpu},
    lanes::{self, LANES, Vector, bits},
};
use crate::Id;

type Bytes = u8x16<Cpu>;
pub(crate) type Lanes = lanes::Lanes<Bytes>;
pub(crate) type Mask = lanes::Mask<mask8x16<Cpu>>;

/// Storage without allocation, for at most 16 identifiers and k up to 62.
#[derive(Clone, PartialEq, Eq)]
pub struct Dense {
    pub(crate) cells: [[u8; LANES]; ARRAYS],
}

impl Default for Dense {
    fn default() -> Self {
        Self { cells: [[Bytes::cell(BOTTOM); LANES]; ARRAYS] }
    }
}

impl Hash for Dense {
    fn hash<H: Hasher>(&self, state: &mut H) {
        u8::hash_slice(self.cells.as_flattened(), state);
    }
}

impl Dense {
    #[inline]
    pub(crate) fn array(&self, x: Variable) -> Lanes {
        Lanes::of(self.cells[x.index()])
    }

    /// The domain.
    #[inline]
    pub(crate) fn known_lanes(&self) -> Mask {
        !self.array(DOMAIN).lanes_eq(Lanes::all(BOTTOM))
    }

    #[inline]
    pub(crate) fn blend(&mut self, x: Variable, entries: Mask, values: Lanes) {
        self.cells[x.index()] = entries.pick(values, self.array(x)).cells();
    }
}

impl Tables for Dense {
    #[inline]
    fn get(&self, x: Variable, id: Id) -> Value {
        let value = Bytes::value(self.cells[x.index()][id as usize % LANES]);
        std::hint::select_unpredictable((id as usize) < LANES, value, BOTTOM)
    }

    #[inline]
    fn set(&mut self, x: Variable, id: Id, value: Value) {
        self.cells[x.index()][id as usize] = Bytes::cell(value);
    }

    #[inline]
    fn members(&self) -> impl Iterator<Item = Id> {
        self.known_lanes().bits()
    }

    fn known(&self) -> impl Iterator<Item = Id> {
        0..LANES as Id
    }
}

impl Vector for Bytes {
    type Truths = mask8x16<Cpu>;

    #[inline]
    fn cell(value: Value) -> u8 {
        value.min(u8::MAX.into()) as u8
    }

    #[inline]
    fn value(byte: u8) -> Value {
        if byte == u8::MAX { BOTTOM } else { byte.into() }
    }

    #[inline]
    fn truths(mask: Self::Truths) -> Self::Truths {
        mask
    }

    #[inline]
    fn mask(truths: Self::Truths) -> Self::Truths {
        truths
    }
}

impl Lanes {
    /// Each lane's own number.
    #[inline]
    pub(crate) fn identifiers() -> Self {
        Self::of([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15])
    }

    #[inline]
    pub(crate) fn lanes_add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }

    /// For each lane, the entry that `indices` names there, or ⊥ if there is no such entry.
    #[inline(always)]
    pub(crate) fn at(self, indices: Self) -> Self {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("ssse3") {
            // From 128 up an index gives 0, which is the complement of ⊥.
            let indices = indices.lanes_add(Self::all(128 - LANES as Value));
            let mut table = std::arch::x86_64::__m128i::from(!self.0);
            // SAFETY: the processor has this instruction, which touches only the two registers.
            // The intrinsic could not be inlined here, and a call costs more than most rules.
            unsafe {
                std::arch::asm!(
                    "pshufb {}, {}",
                    inout(xmm_reg) table,
                    in(xmm_reg) std::arch::x86_64::__m128i::from(indices.0),
                    options(nomem, nostack, preserves_flags),
                );
            }
            return Self(!Bytes::simd_from(cpu(), table));
        }
        self.shuffled(indices)
    }

    #[cfg_attr(target_arch = "x86_64", cold, inline(never))]
    fn shuffled(self, indices: Self) -> Self {
        // Outside the table a shuffle gives 0, which is the complement of ⊥.
        let (table, indices) = (Self(!self.0).cells(), indices.cells());
        let found: [u8; LANES] = dispatch!(Level::new(), simd => {
            simd.swizzle_dyn_precise_u8x16(table.simd_into(simd), indices.simd_into(simd)).into()
        });
        Self(!Self::of(found).0)
    }
}

impl Mask {
    #[inline]
    pub(crate) fn all(truth: bool) -> Self {
        Self(cpu().splat_mask8x16(truth))
    }

    #[inline]
    pub(crate) fn any(self) -> bool {
        self.0.any_true()
    }

    /// The lanes that are true.
    #[inline]
    pub(crate) fn bits(self) -> impl Iterator<Item = Id> {
        bits(self.0.to_bitmask()).map(|lane| lane as Id)
    }
}

#[cfg(test)]
mod tests;
