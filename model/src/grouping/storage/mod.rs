//! Two ways to store the arrays. The rules are written once, over either.

mod dense;
mod list;
mod sparse;

pub use dense::Dense;
pub use sparse::Sparse;

use std::hash::Hash;

use super::{
    Value, Variable,
    cache::{Memo, Task},
    process::Place,
};
use crate::Id;

/// [`Dense`] or [`Sparse`].
pub trait Storage: Tables {
    /// Identifiers must lie below this.
    const MAX_UNIVERSE: Id;
    /// The greatest k.
    const MAX_K: u32;
}

/// The arrays of one process, as rows (identifiers) by columns (variables).
pub trait Tables: Clone + Default + Eq + Hash + Send + Sync + 'static {
    type Ids: IdSet;
    type Patch: Patch<Self::Ids>;
    /// Whether reading an entry is just one load.
    const CHEAP_READS: bool = false;

    /// Where the entries for `id` are. An absent row reads as blank.
    fn row(&self, id: Id) -> usize;
    fn cell(&self, x: Variable, row: usize) -> Value;
    fn set(&mut self, x: Variable, id: Id, value: Value);
    /// The identifiers of the domain with their rows, in no particular order.
    fn domain(&self) -> impl Iterator<Item = (Id, usize)>;
    /// Every identifier that may have an entry, in the domain or not.
    fn known(&self) -> impl Iterator<Item = Id>;
    /// Adds the domain to `ids`.
    fn list_domain(&self, ids: &mut Self::Ids) {
        self.domain().for_each(|(id, _)| ids.insert(id));
    }
    /// How many rows there are.
    fn rows(&self) -> usize;
    /// May drop blank rows.
    fn compact(&mut self) {}
    /// Calls `cache::evaluate`. Being non-generic, it has the rules compiled once, in this crate.
    fn evaluate(v: Place<Self>, memo: &mut Memo<Self>, rule: usize, task: Task<Self>) -> bool;
}

/// A work list of identifiers.
pub trait IdSet: Default {
    fn insert(&mut self, id: Id);
    /// Moves all of `other` here.
    fn absorb(&mut self, other: &mut Self);
    fn clear(&mut self);
    /// Removes repeats. Needed before `contains`, and wise before `pop`.
    fn tidy(&mut self) {}
    fn contains(&self, id: Id) -> bool;
    fn pop(&mut self) -> Option<Id>;
    /// Removes repeats if they have piled up, and then says whether the list is still so long that
    /// visiting all `rows` rows would be no dearer.
    fn trim(&mut self, _rows: usize) -> bool {
        false
    }
}

/// New values for some entries of one array.
pub trait Patch<Ids>: Default {
    fn push(&mut self, id: Id, value: Value);
    fn entries(&self) -> impl Iterator<Item = (Id, Value)>;
    /// Adds the patched identifiers to `ids`.
    fn list(&self, ids: &mut Ids);
}
