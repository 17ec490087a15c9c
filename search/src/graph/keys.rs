//! Compact storage for the configurations that have no rank.

use crate::rules::Local;

/// Configurations packed end to end, each process in as few bits as its local states need.
pub(super) struct Keys {
    widths: Vec<u32>,
    /// Bytes a key.
    size: usize,
    pub(super) len: u32,
    /// The keys, then a word of padding so that any key can be read in whole words.
    pub(super) bytes: Vec<u8>,
    /// The key being looked up, in words.
    staged: Vec<u64>,
}

impl Keys {
    pub(super) fn new(widths: Vec<u32>) -> Self {
        let size = widths.iter().sum::<u32>().div_ceil(8) as usize;
        Self { widths, size, len: 0, bytes: vec![0; 8], staged: vec![0; size.div_ceil(8)] }
    }

    #[inline]
    fn word(&self, at: usize) -> u64 {
        u64::from_le_bytes(*self.bytes[at..].first_chunk().expect("keys are padded"))
    }

    #[inline]
    pub(super) fn unpack(&self, key: u32, locals: &mut [Local]) {
        let mut bit = key as usize * self.size * 8;
        for (local, &width) in locals.iter_mut().zip(&self.widths) {
            *local = ((self.word(bit / 8) >> (bit % 8)) & ((1 << width) - 1)) as Local;
            bit += width as usize;
        }
    }

    /// Packs `locals` for a look-up; `false` if one is too wide.
    #[inline]
    pub(super) fn stage(&mut self, locals: &[Local]) -> bool {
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
    pub(super) fn is_staged(&self, key: u32) -> bool {
        self.staged.iter().enumerate().all(|(i, &staged)| {
            let beyond = (8 * (i + 1)).saturating_sub(self.size);
            (self.word(key as usize * self.size + 8 * i) ^ staged) << (8 * beyond) == 0
        })
    }

    /// Stores the staged key and returns its number.
    #[inline]
    pub(super) fn commit(&mut self) -> u32 {
        let start = self.len as usize * self.size;
        self.bytes.truncate(start);
        self.staged.iter().for_each(|word| self.bytes.extend(word.to_le_bytes()));
        self.bytes.extend([0; 8]);
        self.len += 1;
        self.len - 1
    }

    /// The same keys with room for `locals`.
    #[cold]
    pub(super) fn widened(&self, locals: &[Local]) -> Self {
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
