//! The rules as the build compiles them for either storage.

mod dense;
mod sparse;

use super::{
    State, Value, Variable,
    cache::{Change, Memo},
    rule::Parameters,
    storage::Tables,
};
use crate::{Id, View};

/// What a rule reads from.
pub type Around<'a, T> = View<'a, State<T>>;

/// [`Dense`](super::Dense) or [`Sparse`](super::Sparse).
pub trait Storage: Compiled {
    /// Identifiers must lie below this.
    const MAX_UNIVERSE: Id;
    /// The greatest k.
    const MAX_K: u32;
}

/// Tables, with the rules as compiled for them.
pub trait Compiled: Tables {
    /// What is remembered between evaluations.
    type Work: Default;
    /// What a rule changes.
    type Patch: Default;

    /// Whether a rule fires.
    fn fires(v: Around<Self>, p: Parameters, memo: &mut Memo<Self::Work>, rule: usize) -> bool;
    /// What a rule changes. The caller must carry that out, as the memo now counts it as quiet.
    fn effect(
        v: Around<Self>,
        p: Parameters,
        memo: &mut Memo<Self::Work>,
        rule: usize,
    ) -> Self::Patch;
    /// As [`Self::effect`], with the entries that `domain` adds too.
    fn effect_on_new_domain(
        v: Around<Self>,
        p: Parameters,
        memo: &mut Memo<Self::Work>,
        rule: usize,
        domain: &Self::Patch,
    ) -> Self::Patch;
    /// Notes a change at this process (`own`) or at a neighbour. Arrays changed at `patches` only.
    fn reopen(_work: &mut Self::Work, _change: &Change, _own: bool, _patches: [&Self::Patch; 2]) {}

    /// The new value of a scalar, or the mask of the copies that differ from their outputs. `None`
    /// if nothing changes.
    fn summary(patch: &Self::Patch) -> Option<Value>;
    /// Whether this change of the domain takes something out of it.
    fn loses_members(&self, domain: &Self::Patch) -> bool;
    fn write(&mut self, x: Variable, patch: &Self::Patch);
    /// With `blanks`, an identifier that leaves the domain loses its entries.
    fn write_domain(&mut self, domain: &Self::Patch, distances: &Self::Patch, blanks: bool);
    /// x̄ ← x, at the entries where they differ.
    fn copy(&mut self, patch: &Self::Patch);
}
