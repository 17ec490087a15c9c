//! The moves of a product under the central daemon, for many configurations at once.
//!
//! A band is a run of ranks that differ only in the first few processes. A set of its members is
//! one word, and a move either turns that word or leads to the same places in another band.

use std::ops::Range;

use super::{
    index::{Digit, Index},
    window::Window,
};
use crate::numbers::Node;

/// Some members of one band.
pub(crate) type Members = u128;

/// A smaller product, or a narrower band, would not repay the tables.
const WORTHWHILE: u32 = 1 << 13;
const NARROWEST: u32 = 8;
const MOST_ENTRIES: u64 = 1 << 14;
/// The most bands that a thread takes at a time.
const MOST_IN_GROUP: u32 = 1 << 12;

/// One outcome of one process, for all the members in which it adds the same to the rank.
struct Term {
    members: Members,
    /// What it adds to the band's number, wrapping, and to the place in the band.
    jump: u32,
    turn: u32,
}

/// What a process does in the bands that agree on the rest of its neighbourhood.
struct Entry {
    enabled: Members,
    terms: Range<usize>,
}

pub(crate) struct Bands {
    /// Members of a band, bands of a group, and bands in all.
    pub(crate) width: usize,
    pub(crate) group: usize,
    pub(crate) count: usize,
    /// The digits that a band fixes, and what each is worth in each process's choice of entry.
    fixed: Vec<(Digit, Vec<u32>)>,
    /// Where each process's entries begin.
    offsets: Vec<u32>,
    /// For each band of a group, its share of each process's choice.
    within: Vec<u32>,
    entries: Vec<Entry>,
    terms: Vec<Term>,
}

/// One band's moves.
#[derive(Clone, Copy)]
pub(crate) struct Band<'b> {
    bands: &'b Bands,
    pub(crate) number: usize,
    of_group: &'b [u32],
    within: &'b [u32],
}

impl Bands {
    /// `None` if the product does not lend itself to bands. Else it asks the rules for every move.
    pub(crate) fn new(window: &mut Window, index: &Index) -> Option<Self> {
        let (digits, n) = (&index.digits, index.digits.len());
        let strides = || digits.iter().map(|digit| digit.stride.value);
        let cut = strides().rposition(|stride| stride <= Members::BITS)?;
        let width = digits[cut].stride.value;
        if index.ranked < WORTHWHILE || width < NARROWEST {
            return None;
        }
        let mut fixed = Vec::from_iter(digits[cut..].iter().map(|&digit| (digit, vec![0; n])));
        let mut counts = vec![1; n];
        for (p, count) in counts.iter_mut().enumerate() {
            for q in window.neighbourhood(p).filter(|&q| q >= cut) {
                fixed[q - cut].1[p] = *count;
                *count *= digits[q].size;
            }
        }
        let entries: u64 = counts.iter().copied().map(u64::from).sum();
        if entries > MOST_ENTRIES.min(4 * u64::from(index.ranked / width)) {
            return None;
        }
        let group =
            strides().map(|stride| stride / width).rfind(|&bands| bands <= MOST_IN_GROUP)?;
        let mut bands = Self {
            width: width as usize,
            group: group as usize,
            count: (index.ranked / width) as usize,
            fixed,
            offsets: vec![0; n],
            within: Vec::new(),
            entries: Vec::new(),
            terms: Vec::new(),
        };
        bands.within = (0..bands.group).flat_map(|band| bands.choices(band)).collect();
        for (p, count) in counts.into_iter().enumerate() {
            bands.offsets[p] = bands.entries.len() as u32;
            (0..count).for_each(|choice| bands.learn(window, index, p, choice));
        }
        Some(bands)
    }

    /// Which entry each process has in a band.
    fn choices(&self, band: usize) -> Vec<u32> {
        let mut choices = self.offsets.clone();
        for (digit, weights) in &self.fixed {
            let local = digit.stride.quotient((band * self.width) as Node) % digit.size;
            choices.iter_mut().zip(weights).for_each(|(choice, weight)| *choice += local * weight);
        }
        choices
    }

    /// Appends the entry that `process` has at `choice` among its own.
    fn learn(&mut self, window: &mut Window, index: &Index, process: usize, choice: u32) {
        let share = |(digit, weights): &(Digit, Vec<u32>)| {
            choice.checked_div(weights[process]).unwrap_or(0) % digit.size * digit.stride.value
        };
        let first: Node = self.fixed.iter().map(share).sum();
        let (digit, width) = (index.digits[process], self.width as i32);
        let (mut found, mut enabled) = (Vec::<((usize, i32), Members)>::new(), 0);
        for place in 0..self.width {
            let (own, outcomes) = window.outcomes(index, first + place as Node, process);
            for (outcome, next) in outcomes.into_iter().enumerate() {
                // A move out of the product passes for a loop, which no band ever gets past.
                let key =
                    (outcome, if next < digit.size { digit.shift(own, next) as i32 } else { 0 });
                match found.iter_mut().find(|term| term.0 == key) {
                    Some(term) => term.1 |= 1 << place,
                    None => found.push((key, 1 << place)),
                }
                enabled |= 1 << place;
            }
        }
        let begin = self.terms.len();
        self.terms.extend(found.into_iter().map(|((_, shift), members)| Term {
            members,
            jump: (shift / width) as u32,
            turn: (shift % width) as u32 % Members::BITS,
        }));
        self.entries.push(Entry { enabled, terms: begin..self.terms.len() });
    }

    /// Shows `visit` each band of a group, in order.
    #[inline]
    pub(crate) fn each_of(&self, group: usize, mut visit: impl FnMut(Band)) {
        let (first, n) = (group * self.group, self.offsets.len());
        let of_group = &self.choices(first)[..];
        for (within, number) in self.within.chunks_exact(n).zip(first..) {
            visit(Band { bands: self, number, of_group, within });
        }
    }

    pub(crate) fn everyone(&self) -> Members {
        Members::MAX >> (Members::BITS as usize - self.width)
    }

    /// The nodes that `members` of a band are.
    #[inline]
    pub(crate) fn nodes(
        &self,
        band: usize,
        members: Members,
    ) -> impl Iterator<Item = Node> + use<> {
        let half = |mut bits: u64, first: usize| {
            std::iter::from_fn(move || {
                let place = (bits != 0).then(|| bits.trailing_zeros())?;
                bits &= bits - 1;
                Some(first as Node + place)
            })
        };
        let first = band * self.width;
        half(members as u64, first).chain(half((members >> 64) as u64, first + 64))
    }
}

impl<'b> Band<'b> {
    /// The last processes come first: they have the fewest terms, and rule out whole bands.
    #[inline]
    fn entries(self) -> impl Iterator<Item = &'b Entry> {
        let choices = self.of_group.iter().zip(self.within).rev();
        choices.map(move |(a, b)| &self.bands.entries[(a + b) as usize])
    }

    /// The members in which some process is enabled.
    #[inline]
    pub(crate) fn enabled(self) -> Members {
        self.entries().fold(0, |any, entry| any | entry.enabled)
    }

    /// Those of `members` that have a step, and none but into `targets`, which has a set for each band.
    #[inline]
    pub(crate) fn forced_into(self, targets: &[Members], mut members: Members) -> Members {
        for entry in self.entries() {
            if members == 0 {
                return 0;
            }
            for term in &self.bands.terms[entry.terms.clone()] {
                let reached = targets[(self.number as u32).wrapping_add(term.jump) as usize];
                members &= !term.members | reached.rotate_right(term.turn);
            }
        }
        if members == 0 { 0 } else { members & self.enabled() }
    }

    /// How many steps lead out of `members`.
    pub(crate) fn steps(self, members: Members) -> u64 {
        let terms = self.entries().flat_map(|entry| &self.bands.terms[entry.terms.clone()]);
        terms.map(|term| u64::from((term.members & members).count_ones())).sum()
    }
}
