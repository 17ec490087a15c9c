//! The variables of Init and Merge at one process.

use kgroup_rules::variable::{ARRAYS, BOTTOM, DOMAIN, FALSE, VARIABLES, Value, Variable, flag};

use super::storage::{Dense, Tables};
use crate::{Id, composition::LoopState};

/// One process of the whole algorithm.
pub type State<T = Dense> = LoopState<Vars<T>>;

/// The variables of Init and Merge at one process, copies included.
///
/// Under the repaired rules every entry outside the domain is blank: ⊥ or false.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Vars<T = Dense> {
    pub(super) scalars: [Value; VARIABLES - ARRAYS],
    pub(super) tables: T,
}

impl<T: Tables> Vars<T> {
    /// An empty domain, height 0, and a group of its own.
    pub fn clean(id: Id) -> Self {
        Self { scalars: [0, id, id, id], tables: T::default() }
    }

    /// The value of a scalar.
    #[inline]
    pub fn scalar(&self, x: Variable) -> Value {
        self.scalars[x.index() - ARRAYS]
    }

    /// Sets a scalar.
    #[inline]
    pub fn set_scalar(&mut self, x: Variable, value: Value) {
        self.scalars[x.index() - ARRAYS] = value;
    }

    /// The entry `x[u]` of an array.
    #[inline]
    pub fn get(&self, x: Variable, u: Id) -> Value {
        self.tables.get(x, u)
    }

    /// Whether the entry `x[u]` of an array of flags is set.
    #[inline]
    pub fn is(&self, x: Variable, u: Id) -> bool {
        self.get(x, u) != FALSE
    }

    /// Sets the entry `x[u]`, in the domain or not.
    ///
    /// # Panics
    /// If `u` is not below [`Storage::MAX_UNIVERSE`](super::Storage::MAX_UNIVERSE).
    #[inline]
    pub fn set(&mut self, x: Variable, u: Id, value: Value) {
        self.tables.set(x, u, value);
    }

    /// Adds `u` to the domain or removes it, leaving its entries as they are.
    pub fn set_member(&mut self, u: Id, member: bool) {
        self.set(DOMAIN, u, flag(member));
    }

    /// The domain, in no particular order.
    #[inline]
    pub fn domain(&self) -> impl Iterator<Item = Id> {
        self.tables.members()
    }

    /// The entries of the array `x` that are not blank, in order of identifier.
    pub fn entries(&self, x: Variable) -> Vec<(Id, Value)> {
        let all = self.tables.known().map(|u| (u, self.get(x, u)));
        let mut entries: Vec<_> = all.filter(|entry| entry.1 != BOTTOM).collect();
        entries.sort_unstable();
        entries
    }

    /// Blanks every entry outside the domain, as the repaired rules require of a start.
    pub fn drop_stale_entries(&mut self) {
        let outside: Vec<Id> = self.tables.known().filter(|&u| !self.is(DOMAIN, u)).collect();
        outside.into_iter().for_each(|u| self.blank(u));
    }

    /// The same values in the other storage, which must have room for them.
    pub fn convert<U: Tables>(&self) -> Vars<U> {
        let mut other = Vars { scalars: self.scalars, tables: U::default() };
        for x in Variable::all().take(ARRAYS) {
            self.entries(x).into_iter().for_each(|(u, value)| other.set(x, u, value));
        }
        other
    }

    fn blank(&mut self, u: Id) {
        Variable::arrays().for_each(|x| self.set(x, u, BOTTOM));
    }
}

impl Vars {
    /// The greatest number in the array `x`, or 0 if it is blank.
    #[doc(hidden)]
    #[inline]
    pub fn greatest(&self, x: Variable) -> Value {
        // ⊥ wraps around to the least byte.
        let above = self.tables.cells[x.index()].map(|cell| cell.wrapping_add(1));
        above.into_iter().fold(1, u8::max) as Value - 1
    }
}
