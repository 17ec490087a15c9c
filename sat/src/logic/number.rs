//! Numbers and ⊥ in the order encoding, in which a minimum is an "or" and 1 + x is a shift.

use std::ops::Range;

use kgroup_model::grouping::{BOTTOM, Value};

use super::{Bit, Circuit, Model, all, any};

/// A natural number or ⊥, which is greater than every number.
///
/// Bit i says "at most i". The last bit stands for all later ones too.
#[derive(Clone, Default)]
pub(crate) struct Number<'c>(Vec<Bit<'c>>);

impl<'c> Number<'c> {
    pub(crate) const BOTTOM: Self = Self(Vec::new());

    /// A number below `end`, or ⊥. `at_most` must be monotone.
    pub(crate) fn from_fn(end: Value, at_most: impl FnMut(Value) -> Bit<'c>) -> Self {
        let mut bits: Vec<_> = (0..end).map(at_most).collect();
        while matches!(bits[..], [.., a, b] if a == b) || bits[..] == [Bit::FALSE] {
            bits.pop();
        }
        Self(bits)
    }

    pub(crate) fn constant(value: Value) -> Self {
        Self::from_fn(value.wrapping_add(1), |i| (i == value).into())
    }

    /// Any number in `range`, or ⊥ too if `or_bottom`.
    pub(crate) fn free(circuit: &'c Circuit, range: Range<Value>, or_bottom: bool) -> Self {
        let mut last = Bit::FALSE;
        Self::from_fn(range.end, |i| {
            if i + 1 == range.end && !or_bottom {
                last = Bit::TRUE;
            } else if i >= range.start {
                last = circuit.input_implied_by(last);
            }
            last
        })
    }

    /// Every number that it can be lies below this.
    pub(crate) fn end(&self) -> Value {
        self.0.len() as Value
    }

    pub(crate) fn at_most(&self, value: Value) -> Bit<'c> {
        self.0.get(value as usize).copied().unwrap_or_else(|| self.is_set())
    }

    /// Whether it is not ⊥. For a flag: whether it is true.
    pub(crate) fn is_set(&self) -> Bit<'c> {
        self.0.last().copied().unwrap_or(Bit::FALSE)
    }

    fn below(&self, value: Value) -> Bit<'c> {
        value.checked_sub(1).map_or(Bit::FALSE, |less| self.at_most(less))
    }

    /// Whether it is this number.
    pub(crate) fn is(&self, value: Value) -> Bit<'c> {
        self.at_most(value) & !self.below(value)
    }

    /// Its value, if the solver has no say in it.
    pub(crate) fn known(&self) -> Option<Value> {
        match self.0[..] {
            [] => Some(BOTTOM),
            [.., before, last] if before != Bit::FALSE || last != Bit::TRUE => None,
            [.., last] => (last == Bit::TRUE).then(|| self.end() - 1),
        }
    }

    /// ≤
    pub(crate) fn is_at_most(&self, other: &Self) -> Bit<'c> {
        match (self.known(), other.known()) {
            (_, Some(BOTTOM)) => Bit::TRUE,
            (_, Some(value)) => self.at_most(value),
            (Some(value), None) => !other.below(value),
            _ => all((0..other.end()).map(|i| other.at_most(i).implies(self.at_most(i)))),
        }
    }

    /// Equality, with ⊥ = ⊥.
    pub(crate) fn equals(&self, other: &Self) -> Bit<'c> {
        match (self.known(), other.known()) {
            (_, Some(BOTTOM)) => return !self.is_set(),
            (_, Some(value)) => return self.is(value),
            (Some(_), None) => return other.equals(self),
            (None, None) => {}
        }
        let places = 0..self.end().max(other.end());
        let pairs = places.map(|i| (self.at_most(i), other.at_most(i)));
        all(pairs.flat_map(|(a, b)| [a.implies(b), b.implies(a)]))
    }

    /// Whether it is a number that passes `test`.
    pub(crate) fn satisfies(&self, mut test: impl FnMut(Value) -> Bit<'c>) -> Bit<'c> {
        any((0..self.end()).map(|value| self.is(value).and_then(|| test(value))))
    }

    /// `entry(self)`, or ⊥ for ⊥.
    pub(crate) fn look_up(&self, entry: impl Fn(Value) -> Self) -> Self {
        if let Some(value) = self.known().filter(|&value| value != BOTTOM) {
            return entry(value);
        }
        least((0..self.end()).map(|value| Self::given(self.is(value), || entry(value))))
    }

    pub(crate) fn plus(&self, more: Value) -> Self {
        Self::from_fn(self.end() + more, |i| self.below((i + 1).saturating_sub(more)))
    }

    /// Itself if it is below `end`, and otherwise ⊥.
    pub(crate) fn cut_at(&self, end: Value) -> Self {
        Self::from_fn(end.min(self.end()), |i| self.at_most(i))
    }

    /// Itself if `condition` holds, and otherwise ⊥.
    pub(crate) fn when(&self, condition: Bit<'c>) -> Self {
        Self::from_fn(self.end(), |i| self.at_most(i) & condition)
    }

    /// As [`Self::when`], without building a `value` that is never used.
    pub(crate) fn given(condition: Bit<'c>, value: impl FnOnce() -> Self) -> Self {
        if condition == Bit::FALSE { Self::BOTTOM } else { value().when(condition) }
    }

    pub(crate) fn choose(condition: Bit<'c>, then: &Self, otherwise: &Self) -> Self {
        if let Some(known) = [Bit::TRUE, Bit::FALSE].iter().position(|&bit| bit == condition) {
            return [then, otherwise][known].clone();
        }
        let end = then.end().max(otherwise.end());
        Self::from_fn(end, |i| condition.choose(then.at_most(i), otherwise.at_most(i)))
    }

    pub(crate) fn value(&self, model: &Model) -> Value {
        self.0.iter().position(|&bit| model.holds(bit)).map_or(BOTTOM, |i| i as Value)
    }
}

/// The least value, with min ∅ = ⊥.
pub(crate) fn least<'c>(numbers: impl IntoIterator<Item = Number<'c>>) -> Number<'c> {
    minimum(&numbers.into_iter().filter(|number| number.end() > 0).collect::<Vec<_>>())
}

/// The greatest value among those whose condition holds, with max ∅ = 0.
pub(crate) fn greatest<'c>(numbers: Vec<(Bit<'c>, Number<'c>)>) -> Number<'c> {
    let end = numbers.iter().map(|(_, number)| number.end()).fold(1, Value::max);
    Number::from_fn(end, |i| all(numbers.iter().map(|(counts, x)| counts.implies(x.at_most(i)))))
}

fn minimum<'c>(numbers: &[Number<'c>]) -> Number<'c> {
    let end = numbers.iter().map(Number::end).max().unwrap_or(0);
    Number::from_fn(end, |i| any(numbers.iter().map(|number| number.at_most(i))))
}
