//! What a meaning is worked out from: plain values here, and circuits in the SAT crate.

use std::ops::{BitAnd, BitOr, Not};

use kgroup_model::{Id, Network, grouping::*};

/// A truth value. Two are equal if they are sure to be the same.
pub trait Truth:
    Copy + PartialEq + From<bool> + Not<Output = Self> + BitAnd<Output = Self> + BitOr<Output = Self>
{
    /// The conjunction.
    fn all(bits: impl Iterator<Item = Self>) -> Self;

    /// The disjunction.
    fn any(bits: impl Iterator<Item = Self>) -> Self {
        !Self::all(bits.map(Not::not))
    }
}

/// A number or ⊥, which is greater than every number.
pub trait Quantity: Clone {
    /// What a comparison gives.
    type Bit: Truth;

    /// This number, or ⊥.
    fn of(value: Value) -> Self;
    /// Whether it is at most the number `limit`.
    fn within(&self, limit: Value) -> Self::Bit;
    /// Equality, with ⊥ = ⊥.
    fn same(&self, other: &Self) -> Self::Bit;
    /// Itself if `condition` holds, and otherwise ⊥.
    fn only_if(&self, condition: Self::Bit) -> Self;
    /// One more, or ⊥ if that exceeds `limit`.
    fn plus_one(&self, limit: Value) -> Self;
    /// The least, with min ∅ = ⊥.
    fn least(all: impl Iterator<Item = Self>) -> Self;

    /// Whether it is `value`, which may be ⊥.
    fn is_exactly(&self, value: Value) -> Self::Bit {
        self.same(&Self::of(value))
    }
}

/// The truth values of a world.
pub type Bit<W> = <<W as World>::Number as Quantity>::Bit;

/// A network and a configuration. Only the identifiers and the partition must be known outright.
pub trait World {
    /// Its numbers.
    type Number: Quantity;

    /// The diameter bound.
    fn k(&self) -> u32;
    /// Gives the identifiers. Its edges need not be this world's.
    fn names(&self) -> &Network;
    /// The copy of `group` at `p`.
    fn label(&self, p: usize) -> Id;
    /// `x[u]` at `p`, or for a scalar `x` itself.
    fn stored(&self, x: Variable, p: usize, u: Id) -> Self::Number;
    /// Whether the two are neighbours.
    fn edge(&self, p: usize, q: usize) -> Bit<Self>;
    /// Whether the first is the parent of the second in the finished tree.
    fn is_parent(&self, parent: usize, child: usize) -> Bit<Self>;
    /// The distance from `source` to each process in the subgraph that `members` induce, or ⊥ if it
    /// exceeds `limit`.
    fn distances(&self, members: &[usize], source: usize, limit: u32) -> Vec<Self::Number>;
}

impl Truth for bool {
    fn all(mut bits: impl Iterator<Item = Self>) -> Self {
        bits.all(|bit| bit)
    }
}

impl Quantity for Value {
    type Bit = bool;

    fn of(value: Value) -> Self {
        value
    }

    fn within(&self, limit: Value) -> bool {
        *self <= limit
    }

    fn same(&self, other: &Self) -> bool {
        self == other
    }

    fn only_if(&self, condition: bool) -> Self {
        if condition { *self } else { BOTTOM }
    }

    fn plus_one(&self, limit: Value) -> Self {
        if *self < limit { self + 1 } else { BOTTOM }
    }

    fn least(all: impl Iterator<Item = Self>) -> Self {
        all.min().unwrap_or(BOTTOM)
    }
}

/// One configuration on one network.
pub(super) struct Plain<'a> {
    pub(super) k: u32,
    pub(super) network: &'a Network,
    pub(super) states: &'a [State],
}

impl World for Plain<'_> {
    type Number = Value;

    fn k(&self) -> u32 {
        self.k
    }

    fn names(&self) -> &Network {
        self.network
    }

    fn label(&self, p: usize) -> Id {
        self.states[p].vars.scalar(L)
    }

    fn stored(&self, x: Variable, p: usize, u: Id) -> Value {
        let vars = &self.states[p].vars;
        if x.is_array() { vars.get(x, u) } else { vars.scalar(x) }
    }

    fn edge(&self, p: usize, q: usize) -> bool {
        self.network.adjacent(p, q)
    }

    fn is_parent(&self, parent: usize, child: usize) -> bool {
        self.states[child].tree.parent == Some(self.network.id(parent))
    }

    fn distances(&self, members: &[usize], source: usize, limit: u32) -> Vec<Value> {
        // Dense tables hold at most 16 processes, so a set of them fits a word.
        let mut unseen = members.iter().fold(0u32, |set, p| set | 1 << p) & !(1 << source);
        let (mut distances, mut ring) = (vec![BOTTOM; self.network.n()], 1u32 << source);
        for distance in 0..(members.len() as Value).min(limit + 1) {
            let mut around = 0;
            while ring != 0 {
                let p = ring.trailing_zeros() as usize;
                (distances[p], ring) = (distance, ring & (ring - 1));
                around = self.network.neighbours(p).iter().fold(around, |set, q| set | 1 << q);
            }
            (ring, unseen) = (around & unseen, unseen & !around);
        }
        distances
    }
}
