//! The variables of Table 2, their values, and arithmetic with ⊥.

use std::fmt;

/// An identifier, a distance, a height or a flag.
pub type Value = u32;

/// ⊥. It is the greatest value, so a minimum ignores it, as the paper asks.
pub const BOTTOM: Value = Value::MAX;
/// A flag that is set.
pub const TRUE: Value = 1;
/// A flag that is not set. It shares the code of ⊥, so a blank entry reads as either.
pub const FALSE: Value = BOTTOM;

/// A truth value as stored.
#[inline]
pub fn flag(set: bool) -> Value {
    if set { TRUE } else { FALSE }
}

/// 1 + x, with 1 + ⊥ = ⊥.
#[inline]
pub fn plus_one(x: Value) -> Value {
    x.saturating_add(1)
}

/// What a variable holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An identifier. An array entry may also be ⊥.
    Identifier,
    /// A distance or ⊥.
    Distance,
    /// True or false.
    Flag,
    /// A number from 0 to ⌊k/2⌋.
    Height,
}

/// A variable of Init or Merge. The domain counts as an array of flags.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variable(u8);

/// `border[u]`: the nearest member of the own group with a neighbour in group u.
pub const BORDER: Variable = Variable(0);
/// `far[u]`: the nearest member of the own group that is k + 1 away from a member of group u.
pub const FAR: Variable = Variable(1);
/// `target[u]`: the group that process u wants to merge with.
pub const TARGET: Variable = Variable(2);
/// `mergeD[u]`: the distance to u within the union of two groups.
pub const MERGE_D: Variable = Variable(3);
/// `stamp1[u]`: the member that found the own group unmergeable with group u.
pub const STAMP1: Variable = Variable(4);
/// `stampD[u]`: the distance to the finder within the union of the two groups.
pub const STAMP_D: Variable = Variable(5);
/// `stamp2[u]`: the least member that is k + 1 away from the finder.
pub const STAMP2: Variable = Variable(6);
/// `groups[u]`: the group of process u.
pub const GROUPS: Variable = Variable(7);
/// `groupD[u]`: the distance to u within the own group.
pub const GROUP_D: Variable = Variable(8);
/// `merging[u]`: whether the group of process u merges in this iteration.
pub const MERGING: Variable = Variable(9);
/// `stampON[u]`: whether the stamp against group u is valid.
pub const STAMP_ON: Variable = Variable(10);
/// `prior[u]`: whether the group of process u is prior.
pub const PRIOR: Variable = Variable(11);
/// `dist[u]`: the distance to u.
pub const DIST: Variable = Variable(24);
/// `domain`: the identifiers that index the arrays.
pub const DOMAIN: Variable = Variable(25);
/// `height`: the height in the BFS tree, modulo ⌊k/2⌋ + 1.
pub const HEIGHT: Variable = Variable(26);
/// `initGroup`: the group in the initial partition.
pub const INIT_GROUP: Variable = Variable(27);
/// `group`: the output.
pub const GROUP: Variable = Variable(28);
/// The copy of `group`, which the paper writes l.
pub const L: Variable = bar(GROUP);

/// The arrays that Merge writes come first, and then their copies in the same order.
const OUTPUT_ARRAYS: u8 = 12;
#[doc(hidden)]
pub const ARRAYS: usize = 26;
#[doc(hidden)]
pub const VARIABLES: usize = 30;

const NAMES: [&str; VARIABLES] = [
    "border",
    "far",
    "target",
    "mergeD",
    "stamp1",
    "stampD",
    "stamp2",
    "groups",
    "groupD",
    "merging",
    "stampON",
    "prior",
    "border_copy",
    "far_copy",
    "target_copy",
    "mergeD_copy",
    "stamp1_copy",
    "stampD_copy",
    "stamp2_copy",
    "groups_copy",
    "groupD_copy",
    "merging_copy",
    "stampON_copy",
    "prior_copy",
    "dist",
    "domain",
    "height",
    "initGroup",
    "group",
    "group_copy",
];

/// x̄, the copying variable of the output `x`.
///
/// # Panics
/// If Merge does not write `x`.
#[inline]
pub const fn bar(x: Variable) -> Variable {
    assert!(x.is_output(), "only an output of Merge has a copy");
    Variable(if x.is_array() { x.0 + OUTPUT_ARRAYS } else { x.0 + 1 })
}

impl Variable {
    /// Every variable: the arrays, then the scalars.
    pub fn all() -> impl DoubleEndedIterator<Item = Self> + Clone {
        (0..VARIABLES as u8).map(Self)
    }

    /// The arrays indexed by the domain.
    pub fn arrays() -> impl Iterator<Item = Self> + Clone {
        (0..DOMAIN.0).map(Self)
    }

    /// The arrays that Merge writes.
    pub fn output_arrays() -> impl Iterator<Item = Self> + Clone {
        (0..OUTPUT_ARRAYS).map(Self)
    }

    /// The variables that hold one value.
    pub fn scalars() -> impl Iterator<Item = Self> + Clone {
        (ARRAYS as u8..VARIABLES as u8).map(Self)
    }

    /// Whether it holds one value per identifier.
    #[inline]
    pub const fn is_array(self) -> bool {
        self.index() < ARRAYS
    }

    /// Whether Merge writes it.
    #[inline]
    pub const fn is_output(self) -> bool {
        self.0 < OUTPUT_ARRAYS || self.0 == GROUP.0
    }

    /// What it holds.
    #[inline]
    pub fn kind(self) -> Kind {
        let is_copied_array = (OUTPUT_ARRAYS..2 * OUTPUT_ARRAYS).contains(&self.0);
        match if is_copied_array { Self(self.0 - OUTPUT_ARRAYS) } else { self } {
            DIST | MERGE_D | STAMP_D | GROUP_D => Kind::Distance,
            DOMAIN | MERGING | STAMP_ON | PRIOR => Kind::Flag,
            HEIGHT => Kind::Height,
            _ => Kind::Identifier,
        }
    }

    /// The paper's name; that of a copying variable ends in `_copy`.
    pub fn name(self) -> &'static str {
        NAMES[self.index()]
    }

    #[doc(hidden)]
    #[inline]
    pub const fn at(index: usize) -> Self {
        Self(index as u8)
    }

    /// Its place in [`Self::all`].
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    #[doc(hidden)]
    pub const fn bit(self) -> u32 {
        1 << self.0
    }
}

impl fmt::Debug for Variable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// The bit that stands for the BFS tree in a mask of variables.
pub const TREE: u32 = 1 << VARIABLES;
/// Every array, the domain included.
pub const ALL_ARRAYS: u32 = (1 << ARRAYS) - 1;
