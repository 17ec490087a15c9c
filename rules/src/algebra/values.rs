//! Numbers and truth values, and what a rule can do with them.

use std::ops::{Add, BitAnd, BitOr, Div, Not, Rem, Sub};

use super::{Op, Sort, Term};
use crate::{BOTTOM, Switch, Value};

/// A term of one sort.
pub trait Sorted: Copy {
    const SORT: Sort;
    fn of(term: Term) -> Self;
    fn term(self) -> Term;

    fn new<const N: usize>(op: Op, args: [Term; N]) -> Self {
        Self::of(Term::new(op, args))
    }
}

macro_rules! sorts {
    ($($(#[$doc:meta])* $sort:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $sort(pub(super) Term);

        impl Sorted for $sort {
            const SORT: Sort = Sort::$sort;

            fn of(term: Term) -> Self {
                Self(term)
            }

            fn term(self) -> Term {
                self.0
            }
        }
    )*};
}

sorts! {
    /// A number, an identifier or ⊥. ⊥ is greater than every number, and arithmetic on it gives ⊥.
    Num,
    /// True or false.
    Bool,
    /// v, or a neighbour of v.
    Process,
    /// A set of neighbours of v.
    Processes,
    /// A subset of the domain of v.
    Ids,
    /// The name of an array of numbers.
    Array,
    /// The name of an array of flags.
    Flags,
}

impl From<Value> for Num {
    fn from(number: Value) -> Self {
        Self::new(Op::Number(number), [])
    }
}

impl From<bool> for Bool {
    fn from(truth: bool) -> Self {
        Self::new(Op::Truth(truth), [])
    }
}

macro_rules! operators {
    ($($sort:ident: $trait:ident $method:ident = $op:ident,)*) => {$(
        impl<R: Into<$sort>> $trait<R> for $sort {
            type Output = Self;

            fn $method(self, other: R) -> Self {
                Self::new(Op::$op, [self.0, other.into().0])
            }
        }
    )*};
}

operators! {
    Num: Add add = Add,
    Num: Sub sub = Sub,
    Num: Div div = Div,
    Num: Rem rem = Mod,
    Bool: BitAnd bitand = And,
    Bool: BitOr bitor = Or,
    Processes: BitOr bitor = Union,
}

impl Not for Bool {
    type Output = Self;

    fn not(self) -> Self {
        Self::new(Op::Not, [self.0])
    }
}

impl Num {
    /// =
    pub fn eq(self, other: impl Into<Num>) -> Bool {
        Bool::new(Op::Eq, [self.0, other.into().0])
    }

    /// ≠
    pub fn ne(self, other: impl Into<Num>) -> Bool {
        !self.eq(other)
    }

    /// <
    pub fn lt(self, other: impl Into<Num>) -> Bool {
        Bool::new(Op::Lt, [self.0, other.into().0])
    }

    /// ≤
    pub fn le(self, other: impl Into<Num>) -> Bool {
        Bool::new(Op::Le, [self.0, other.into().0])
    }

    /// >
    pub fn gt(self, other: impl Into<Num>) -> Bool {
        other.into().lt(self)
    }

    /// ≥
    pub fn ge(self, other: impl Into<Num>) -> Bool {
        other.into().le(self)
    }

    /// ≠ ⊥
    pub fn is_set(self) -> Bool {
        self.ne(BOTTOM)
    }

    /// = ⊥
    pub fn is_bottom(self) -> Bool {
        self.eq(BOTTOM)
    }

    /// ∈ {a, b, ...}
    pub fn one_of(self, these: impl IntoIterator<Item = Value>) -> Bool {
        these.into_iter().map(|one| self.eq(one)).reduce(Bool::bitor).unwrap_or(false.into())
    }

    pub fn min(self, other: impl Into<Num>) -> Num {
        Num::new(Op::Min, [self.0, other.into().0])
    }

    pub fn max(self, other: impl Into<Num>) -> Num {
        Num::new(Op::Max, [self.0, other.into().0])
    }
}

impl Bool {
    /// ⇒
    pub fn implies(self, other: impl Into<Bool>) -> Bool {
        Bool::new(Op::Implies, [self.0, other.into().0])
    }

    /// ⇔
    pub fn eq(self, other: impl Into<Bool>) -> Bool {
        Bool::new(Op::Eq, [self.0, other.into().0])
    }
}

/// A value that can stand in a case or a repair: a term, or a Rust number or truth value.
pub trait Operand {
    type Sort: Sorted;
    fn operand(self) -> Self::Sort;
}

macro_rules! operands {
    ($($from:ty => $sort:ty,)*) => {$(
        impl Operand for $from {
            type Sort = $sort;

            fn operand(self) -> $sort {
                self.into()
            }
        }
    )*};
}

operands! { Num => Num, Value => Num, Bool => Bool, bool => Bool, }

/// The cases of a definition so far: `when(a, x).when(b, y).otherwise(z)`.
pub struct Cases<S>(Vec<(Bool, S)>);

/// The first case of a definition.
pub fn when<V: Operand>(condition: Bool, value: V) -> Cases<V::Sort> {
    Cases(vec![(condition, value.operand())])
}

impl<S: Sorted> Cases<S> {
    pub fn when(mut self, condition: Bool, value: impl Operand<Sort = S>) -> Self {
        self.0.push((condition, value.operand()));
        self
    }

    pub fn otherwise(self, value: impl Operand<Sort = S>) -> S {
        self.0.into_iter().rfold(value.operand(), |rest, (condition, value)| {
            S::new(Op::If, [condition.0, value.term(), rest.term()])
        })
    }
}

/// `printed` under `--as-printed` with this switch, and otherwise `repaired`.
pub fn repair<V: Operand>(
    switch: Switch,
    printed: V,
    repaired: impl Operand<Sort = V::Sort>,
) -> V::Sort {
    Sorted::new(Op::Repair(switch), [printed.operand().term(), repaired.operand().term()])
}

/// The diameter bound.
pub fn k() -> Num {
    Num::new(Op::K, [])
}
