//! The work lists of sparse tables.

use crate::Id;

/// Shorter lists are never turned into bitmaps.
const LONG: usize = 256;
const WORD: Id = Id::BITS;

/// Identifiers, which come out greatest first once tidied.
#[derive(Default)]
pub struct List {
    words: Vec<Id>,
    form: Form,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Form {
    /// One identifier in each word, strictly increasing.
    #[default]
    Sorted,
    /// One identifier in each word, in any order and with repeats.
    Untidy,
    /// One bit for each identifier. Around a hub, lists would fill with repeats.
    Bitmap,
}

impl List {
    /// Inserts where there is no room, in whichever form is then the smaller.
    #[inline(never)]
    fn grow(&mut self, id: Id) {
        let word = (id / WORD) as usize;
        if self.form == Form::Bitmap {
            if word < 4 * self.words.len() + LONG {
                self.words.resize(word + 1, 0);
                return self.insert(id);
            }
            let ids = std::iter::from_fn(|| self.pop()).collect();
            *self = Self { words: ids, form: Form::Untidy };
        } else if self.words.len() >= LONG {
            let length = (self.words.iter().fold(id, |a, &b| a.max(b)) / WORD) as usize + 1;
            if length <= self.words.len() {
                let bitmap = Self { words: vec![0; length], form: Form::Bitmap };
                let ids = std::mem::replace(self, bitmap).words;
                return ids.into_iter().chain([id]).for_each(|id| self.insert(id));
            }
        }
        self.words.reserve(16);
        self.insert(id);
    }

    #[inline]
    fn pop_bit(&mut self) -> Option<Id> {
        while self.words.pop_if(|word| *word == 0).is_some() {}
        let word = self.words.last_mut()?;
        let bit = word.ilog2();
        *word ^= 1 << bit;
        Some((self.words.len() as Id - 1) * WORD + bit)
    }

    #[inline]
    pub(super) fn insert(&mut self, id: Id) {
        if self.form == Form::Bitmap {
            if let Some(word) = self.words.get_mut((id / WORD) as usize) {
                *word |= 1 << (id % WORD);
                return;
            }
        } else if self.words.len() < self.words.capacity() {
            if self.words.last().is_some_and(|&last| last >= id) {
                self.form = Form::Untidy;
            }
            return self.words.push(id);
        }
        self.grow(id);
    }

    /// Moves all of `other` here.
    pub(super) fn absorb(&mut self, other: &mut Self) {
        while let Some(id) = other.pop() {
            self.insert(id);
        }
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        *self = Self::default();
    }

    /// Removes repeats. Needed before `contains`, and wise before `pop`.
    #[inline]
    pub(super) fn tidy(&mut self) {
        if self.form == Form::Untidy {
            self.words.sort();
            self.words.dedup();
            self.form = Form::Sorted;
        }
    }

    #[inline]
    pub(super) fn contains(&self, id: Id) -> bool {
        if self.form == Form::Bitmap {
            self.words.get((id / WORD) as usize).is_some_and(|word| word >> (id % WORD) & 1 != 0)
        } else {
            self.words.binary_search(&id).is_ok()
        }
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<Id> {
        let id = if self.form == Form::Bitmap { self.pop_bit() } else { self.words.pop() };
        // Thirty idle lists per process would otherwise hold as much memory as the tables.
        if id.is_none() && self.words.capacity() > 16 {
            self.clear();
        }
        id
    }

    /// Removes repeats if they have piled up, and then says whether the list is still so long that
    /// visiting all `rows` rows would be no dearer.
    #[inline]
    pub(super) fn trim(&mut self, rows: usize) -> bool {
        self.form != Form::Bitmap && self.words.len() > 2 * rows + 16 && {
            self.tidy();
            self.words.len() > rows * 3 / 4
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use rand::Rng as _;

    use super::*;

    #[test]
    fn a_list_is_a_set_in_every_form() {
        let rng = &mut crate::seeded(1);
        let (mut list, mut set, mut forms) = (List::default(), BTreeSet::new(), Vec::new());
        for _ in 0..300 {
            let (mut other, range) = (List::default(), 1 << rng.random_range(0..24));
            for _ in 0..rng.random_range(0..700) {
                let id = rng.random_range(0..range);
                if rng.random() {
                    list.insert(id)
                } else {
                    other.insert(id)
                }
                set.insert(id);
            }
            list.absorb(&mut other);
            forms.push(list.form);
            list.tidy();
            assert!((0..100).all(|id| list.contains(id) == set.contains(&id)));
            (0..rng.random_range(0..900)).for_each(|_| assert_eq!(list.pop(), set.pop_last()));
        }
        assert!(forms.windows(2).any(|pair| pair == [Form::Bitmap, Form::Untidy]));
    }
}
