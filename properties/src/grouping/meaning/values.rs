//! What each variable should hold. This shares no formula with the rules.

use kgroup_model::{Id, grouping::*};

use super::groups::{Meaning, both, given};
use super::world::{Bit, Quantity, Truth, World};

const GROUPS_COPY: Variable = bar(GROUPS);
const GROUP_D_COPY: Variable = bar(GROUP_D);

/// What one entry, or one scalar, should hold.
pub struct Expected<W: World> {
    /// Whether anything is claimed of it.
    pub claimed: Bit<W>,
    /// Where nothing is claimed, a value that misleads no later layer.
    pub value: W::Number,
}

/// Whether it matters only that the array is set, and not which member it names.
pub fn names_any_member(x: Variable) -> bool {
    [BORDER, FAR].contains(&x)
}

/// Whether the variable has its meaning wherever there is no error.
pub fn is_fixed_by_error(x: Variable) -> bool {
    [DOMAIN, DIST, HEIGHT, INIT_GROUP, GROUPS_COPY, GROUP_D_COPY].contains(&x)
}

fn flag<N: Quantity>(set: N::Bit) -> N {
    N::of(TRUE).only_if(set)
}

impl<W: World> Meaning<'_, W> {
    /// Whether `held` is not what `x[u]` should be at `p`. For a scalar, `u` is ignored.
    pub fn is_wrong(&self, x: Variable, p: usize, u: Id, held: &W::Number) -> Bit<W> {
        let Expected { claimed, value } = self.expected(x, p, u);
        both(claimed, || match names_any_member(x) {
            true => {
                !flag::<W::Number>(held.is_exactly(BOTTOM)).same(&flag(value.is_exactly(BOTTOM)))
            }
            false => !held.same(&value),
        })
    }

    /// What the action that writes `x` should leave in `x[u]` at `p`.
    pub fn expected(&self, x: Variable, p: usize, u: Id) -> Expected<W> {
        let always = |value| Expected { claimed: true.into(), value };
        let Some(q) = self.world.names().process(u).filter(|_| x.is_array()) else {
            return always(self.scalar(x, p));
        };
        let knows = self.distance(p, q).within(self.world.k() + 1);
        if x == DOMAIN || knows == false.into() {
            return always(flag(knows));
        }
        let named = self.labels.binary_search(&u).ok();
        let Expected { claimed, value } = match x {
            BORDER | FAR | STAMP1 | STAMP_D | STAMP2 | STAMP_ON => self.against(x, p, named),
            _ => self.about(x, p, q),
        };
        Expected { claimed: claimed & knows, value: value.only_if(knows) }
    }

    /// ⊥ for an array, which has no entry for a false identifier.
    fn scalar(&self, x: Variable, p: usize) -> W::Number {
        let (world, half) = (self.world, self.world.k() / 2);
        let (everyone, height) = (0..self.group.len(), |q| world.stored(HEIGHT, q, 0));
        match x {
            HEIGHT => {
                // A child of the full height heads a group of its own, and does not count.
                let counts = |c, h| both(world.is_parent(p, c), || !height(c).is_exactly(half) & h);
                let fits = |h: Value| {
                    let higher = |c| !height(c).within(h) | height(c).is_exactly(h);
                    !Bit::<W>::any(everyone.clone().map(|c| counts(c, higher(c))))
                };
                Quantity::least((0..=half).map(|h| W::Number::of(h).only_if(fits(h))))
            }
            INIT_GROUP => {
                let is_head = Bit::<W>::from(p == 0) | height(p).is_exactly(half);
                let inherited =
                    |q| given(world.is_parent(q, p) & !is_head, || world.stored(INIT_GROUP, q, 0));
                Quantity::least(everyone.map(inherited).chain([self.id(p).only_if(is_head)]))
            }
            L => world.stored(INIT_GROUP, p, 0),
            GROUP => self.new_label(self.group[p]),
            _ => W::Number::of(BOTTOM),
        }
    }

    /// An entry at `p` that speaks of process `q`.
    fn about(&self, x: Variable, p: usize, q: usize) -> Expected<W> {
        let (i, j, yes) = (self.group[p], self.group[q], true.into());
        let label = |m: usize| W::Number::of(self.labels[m]);
        let (claimed, value) = match x {
            DIST => (yes, self.distance(p, q).clone()),
            GROUPS_COPY => (yes, label(j)),
            GROUP_D_COPY => ((i == j).into(), self.joined(q, j, p).clone()),
            TARGET => {
                (yes, Quantity::least(self.groups().map(|m| label(m).only_if(self.targets(j, m)))))
            }
            MERGE_D => (yes, self.merge_distance(p, q)),
            GROUPS => (yes, self.new_label(j)),
            GROUP_D => (
                self.merges_with(i, j) | (i == j).into(),
                self.joined_by(q, p, |m| self.merges_with(j, m)),
            ),
            MERGING => (yes, flag(self.merges(j))),
            PRIOR => {
                let was =
                    !self.world.stored(bar(PRIOR), q, self.world.names().id(q)).is_exactly(BOTTOM);
                let open =
                    self.groups().map(|m| both(self.near(j, m), || !self.will_be_stamped(j, m)));
                (yes, flag(self.merges(j) | both(was, || Truth::any(open))))
            }
            // Init leaves no stamp and nobody prior.
            _ => (yes, W::Number::of(BOTTOM)),
        };
        Expected { claimed, value }
    }

    /// An entry at `p` that speaks of group `j`, if its index is the label of one.
    fn against(&self, x: Variable, p: usize, j: Option<usize>) -> Expected<W> {
        let Some(j) = j else {
            return Expected { claimed: (x == BORDER).into(), value: W::Number::of(BOTTOM) };
        };
        let (i, too_far) = (self.group[p], self.world.k() + 1);
        let near = self.near(i, j);
        let is_found =
            |&a: &usize| self.id(a).only_if(self.stamp_distance(a, j).is_exactly(too_far));
        let (claimed, value) = match x {
            BORDER => (near | !self.adjacent(i, j), self.id(p).only_if(self.adjacent(i, j))),
            FAR => (true.into(), self.id(p).only_if(!self.close(i, j))),
            STAMP1 => (near, given(near, || self.finder(i, j).clone())),
            STAMP_D => (near, given(near, || self.stamp_distance(p, j))),
            STAMP2 => (near, given(near, || Quantity::least(self.members[i].iter().map(is_found)))),
            _ => (near, flag(both(near, || self.will_be_stamped(i, j)))),
        };
        Expected { claimed, value }
    }
}
