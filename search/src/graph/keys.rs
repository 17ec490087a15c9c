//! Compact storage for the configurations that have no rank.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use crate::{memory::lengthen, numbers::Local};

/// Configurations packed into words: a set bit, then each process in as few bits as its local
/// states need. A key of zeros is unused. Only one thread writes a key, before it publishes it.
pub(super) struct Keys {
    pub(super) widths: Vec<u32>,
    /// Words a key.
    pub(super) size: usize,
    pub(super) words: Vec<AtomicU32>,
}

impl Keys {
    pub(super) fn new(widths: Vec<u32>, words: Vec<AtomicU32>) -> Self {
        Self { size: (1 + widths.iter().sum::<u32>()).div_ceil(32) as usize, widths, words }
    }

    /// How many keys there is room for.
    #[inline]
    pub(super) fn room(&self) -> usize {
        self.words.len() / self.size
    }

    pub(super) fn resize(&mut self, room: usize) {
        lengthen(&mut self.words, room * self.size, 1);
    }

    #[inline]
    fn key(&self, key: u32) -> &[AtomicU32] {
        &self.words[key as usize * self.size..][..self.size]
    }

    pub(super) fn is_used(&self, key: u32) -> bool {
        self.key(key)[0].load(Relaxed) != 0
    }

    #[inline]
    pub(super) fn unpack(&self, key: u32, locals: &mut [Local]) {
        let mut words = self.key(key).iter().map(|word| u64::from(word.load(Relaxed)));
        let (mut bits, mut held) = (words.next().unwrap_or(0) >> 1, 31);
        for (local, &width) in locals.iter_mut().zip(&self.widths) {
            if held < width {
                (bits, held) = (bits | words.next().unwrap_or(0) << held, held + 32);
            }
            *local = (bits & ((1 << width) - 1)) as Local;
            (bits, held) = (bits >> width, held - width);
        }
    }

    /// Replaces `packed` by the key of `locals`; `false` if one is too wide.
    #[inline]
    pub(super) fn pack(&self, locals: &[Local], packed: &mut Vec<u32>) -> bool {
        packed.clear();
        let (mut bits, mut held, mut excess) = (1, 1, 0);
        for (&local, &width) in locals.iter().zip(&self.widths) {
            if held >= 32 {
                packed.push(bits as u32);
                (bits, held) = (bits >> 32, held - 32);
            }
            excess |= u64::from(local) >> width;
            (bits, held) = (bits | u64::from(local) << held, held + width);
        }
        packed.push(bits as u32);
        if held > 32 {
            packed.push((bits >> 32) as u32);
        }
        excess == 0
    }

    #[inline]
    pub(super) fn equals(&self, key: u32, packed: &[u32]) -> bool {
        self.key(key).iter().zip(packed).all(|(word, &packed)| word.load(Relaxed) == packed)
    }

    #[inline]
    pub(super) fn store(&self, key: u32, packed: &[u32]) {
        self.key(key).iter().zip(packed).for_each(|(word, &packed)| word.store(packed, Relaxed));
    }

    /// The same keys with room for `locals`.
    pub(super) fn widened(&self, locals: &[Local]) -> Self {
        let needed = |(&width, local): (&u32, &Local)| width.max(32 - local.leading_zeros());
        let mut wider = Self::new(self.widths.iter().zip(locals).map(needed).collect(), Vec::new());
        wider.resize(self.room());
        let (mut locals, mut packed) = (locals.to_vec(), Vec::new());
        for key in (0..self.room() as u32).filter(|&key| self.is_used(key)) {
            self.unpack(key, &mut locals);
            wider.pack(&locals, &mut packed);
            wider.store(key, &packed);
        }
        wider
    }
}
