//! Minima and quantifiers over a set of neighbours.

use std::hint::select_unpredictable;

use super::{BOTTOM, Value, process::Neighbour, storage::Tables};

/// A set of neighbours.
pub(super) trait Among<T: Tables>: Sized {
    /// The least `value` of a member, with min ∅ = ⊥.
    fn least(self, value: impl Fn(Neighbour<T>) -> Value) -> Value;

    /// Whether every member passes `test`.
    #[inline(always)]
    fn all(self, test: impl Fn(Neighbour<T>) -> bool) -> bool {
        self.least(|w| test(w).into()) != 0
    }

    /// Whether there is a member.
    #[inline(always)]
    fn exist(self) -> bool {
        !self.all(|_| false)
    }
}

pub(super) struct Those<I, F> {
    pub(super) neighbours: I,
    pub(super) test: F,
}

impl<'a, T: Tables, I, F> Among<T> for Those<I, F>
where
    I: Iterator<Item = Neighbour<'a, T>>,
    F: Fn(Neighbour<T>) -> bool,
{
    #[inline(always)]
    fn least(self, value: impl Fn(Neighbour<T>) -> Value) -> Value {
        let mut least = BOTTOM;
        for w in self.neighbours {
            if T::CHEAP_READS {
                // A needless read costs less than a mispredicted branch.
                least = least.min(select_unpredictable((self.test)(w), value(w), BOTTOM));
            } else if (self.test)(w) {
                least = least.min(value(w));
            }
        }
        least
    }
}
