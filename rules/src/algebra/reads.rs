//! What a rule can read: the variables of v and of its neighbours, alone or over a set.

use std::{ops::Deref, sync::LazyLock};

use super::{Array, Bool, Field, Flags, Fold, Ids, Num, Op, Process, Processes, Sorted, Term};
use crate::{DOMAIN, Kind, L, Variable};

/// The type of [`v`].
#[derive(Clone, Copy)]
pub struct Me;

/// The process that evaluates a rule.
#[expect(non_upper_case_globals, reason = "the paper's name")]
pub const v: Me = Me;

impl Deref for Me {
    type Target = Process;

    fn deref(&self) -> &Process {
        static ME: LazyLock<Process> = LazyLock::new(|| Process::new(Op::Me, []));
        &ME
    }
}

impl From<Me> for Process {
    fn from(me: Me) -> Self {
        *me
    }
}

impl Me {
    /// N_v
    pub fn neighbours(self) -> Processes {
        Sorted::new(Op::Neighbours, [])
    }

    /// Par(v): the parent in the BFS tree, or nobody.
    pub fn parent(self) -> Processes {
        Sorted::new(Op::Parent, [])
    }

    /// Chi(v)
    pub fn children(self) -> Processes {
        Sorted::new(Op::Children, [])
    }

    /// v.domain
    pub fn domain(self) -> Ids {
        Sorted::new(Op::Domain, [])
    }
}

impl From<Variable> for Array {
    fn from(x: Variable) -> Self {
        assert!(x.is_array() && x.kind() != Kind::Flag, "{x:?} is not an array of numbers");
        Self::new(Op::Array(x), [])
    }
}

impl From<Variable> for Flags {
    fn from(x: Variable) -> Self {
        assert!(x.kind() == Kind::Flag, "{x:?} is not an array of flags");
        Self::new(Op::Array(x), [])
    }
}

impl Process {
    pub fn id(self) -> Num {
        Num::new(Op::Id, [self.0])
    }

    /// `x[u]`, which is ⊥ outside the domain.
    pub fn get(self, x: impl Into<Array>, u: impl Into<Num>) -> Num {
        Num::new(Op::Get, [self.0, x.into().0, u.into().0])
    }

    /// `x[u]` for an array of flags, which is false outside the domain.
    pub fn is(self, x: impl Into<Flags>, u: impl Into<Num>) -> Bool {
        Bool::new(Op::Is, [self.0, x.into().0, u.into().0])
    }

    /// u ∈ domain
    pub fn knows(self, u: impl Into<Num>) -> Bool {
        self.is(DOMAIN, u)
    }

    /// A variable of Init or Merge that is no array.
    pub fn scalar(self, x: Variable) -> Num {
        assert!(!x.is_array(), "{x:?} is an array");
        Num::new(Op::Scalar(x), [self.0])
    }

    /// l, the copy of `group`.
    pub fn l(self) -> Num {
        self.scalar(L)
    }

    /// A variable of the tree or of the loop, other than the reset flag.
    pub fn field(self, x: Field) -> Num {
        assert!(x != Field::Reset, "the reset flag is no number");
        Num::new(Op::Field(x), [self.0])
    }

    /// The reset flag.
    pub fn reset(self) -> Bool {
        Bool::new(Op::Field(Field::Reset), [self.0])
    }
}

/// A set of neighbours or of identifiers.
pub trait Set: Sorted {
    type Element: Sorted;

    #[doc(hidden)]
    fn bind<B: Sorted, R: Sorted>(self, op: Op, body: impl FnOnce(Self::Element) -> B) -> R {
        let element = Term::fresh(Self::Element::SORT);
        R::new(op, [self.term(), element, body(Sorted::of(element)).term()])
    }

    /// The members that pass `test`.
    fn those(self, test: impl FnOnce(Self::Element) -> Bool) -> Self {
        self.bind(Op::Filter, test)
    }

    /// min, with min ∅ = ⊥.
    fn least(self, value: impl FnOnce(Self::Element) -> Num) -> Num {
        self.bind(Op::Fold(Fold::Least), value)
    }

    /// max, with max ∅ = 0.
    fn greatest(self, value: impl FnOnce(Self::Element) -> Num) -> Num {
        self.bind(Op::Fold(Fold::Greatest), value)
    }

    /// ∀
    fn all(self, test: impl FnOnce(Self::Element) -> Bool) -> Bool {
        self.bind(Op::Fold(Fold::All), test)
    }

    /// ∃
    fn any(self, test: impl FnOnce(Self::Element) -> Bool) -> Bool {
        self.bind(Op::Fold(Fold::Any), test)
    }

    /// ≠ ∅
    fn exist(self) -> Bool {
        self.any(|_| true.into())
    }
}

impl Set for Processes {
    type Element = Process;
}

impl Set for Ids {
    type Element = Num;
}

impl Ids {
    /// ∋
    pub fn contains(self, u: impl Into<Num>) -> Bool {
        Bool::new(Op::Member, [u.into().0, self.0])
    }

    /// The least member, or ⊥.
    pub fn min(self) -> Num {
        self.least(|u| u)
    }
}
