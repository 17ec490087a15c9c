//! One iteration of Merge in terms of groups: which are near, which target which, and which merge.
//!
//! Groups are numbered in the order of their labels. Each answer is worked out once, when needed.

use std::cell::OnceCell;

use kgroup_model::{Id, grouping::*};

use super::world::{Bit, Quantity, Truth, World};
use crate::oracle::partition;

/// The answers to a question about two numbers below `side`.
struct Memo<T> {
    side: usize,
    answers: OnceCell<Vec<OnceCell<T>>>,
}

impl<T: Clone> Memo<T> {
    fn new(side: usize) -> Self {
        Self { side, answers: OnceCell::new() }
    }

    fn get(&self, a: usize, b: usize, answer: impl FnOnce() -> T) -> &T {
        let answers = self.answers.get_or_init(|| vec![OnceCell::new(); self.side * self.side]);
        answers[a * self.side + b].get_or_init(answer)
    }
}

/// `first & rest()`, without working out `rest` if `first` is sure to be false.
pub(super) fn both<B: Truth>(first: B, rest: impl FnOnce() -> B) -> B {
    if first == false.into() { first } else { first & rest() }
}

/// `value()` if `condition` holds and otherwise ⊥, likewise.
pub(super) fn given<N: Quantity>(condition: N::Bit, value: impl FnOnce() -> N) -> N {
    if condition == false.into() { N::of(BOTTOM) } else { value().only_if(condition) }
}

/// What each variable of Init and Merge should hold in a world.
pub struct Meaning<'w, W: World> {
    pub(super) world: &'w W,
    pub(super) labels: Vec<Id>,
    pub(super) members: Vec<Vec<usize>>,
    /// For each process, its group.
    pub(super) group: Vec<usize>,
    distances: Vec<OnceCell<Vec<W::Number>>>,
    joined: Memo<Vec<W::Number>>,
    approaches: Memo<Vec<W::Number>>,
    adjacent: Memo<Bit<W>>,
    close: Memo<Bit<W>>,
    targets: Memo<Bit<W>>,
    mergeable: Memo<Bit<W>>,
    finder: Memo<W::Number>,
}

impl<'w, W: World> Meaning<'w, W> {
    /// Reads the partition of `world`.
    pub fn new(world: &'w W) -> Self {
        let own = Vec::from_iter((0..world.names().n()).map(|p| world.label(p)));
        let (labels, members): (Vec<_>, Vec<_>) = partition(&own).into_iter().unzip();
        let group = own.iter().map(|label| labels.partition_point(|l| l < label)).collect();
        let (processes, groups) = (own.len(), labels.len());
        Self {
            world,
            labels,
            members,
            group,
            distances: vec![OnceCell::new(); processes],
            joined: Memo::new(processes),
            approaches: Memo::new(processes),
            adjacent: Memo::new(groups),
            close: Memo::new(groups),
            targets: Memo::new(groups),
            mergeable: Memo::new(groups),
            finder: Memo::new(groups),
        }
    }

    pub(super) fn groups(&self) -> std::ops::Range<usize> {
        0..self.labels.len()
    }

    pub(super) fn id(&self, p: usize) -> W::Number {
        W::Number::of(self.world.names().id(p))
    }

    /// The distance in the network, if it is at most k + 1.
    pub(super) fn distance(&self, p: usize, q: usize) -> &W::Number {
        let everyone = || Vec::from_iter(0..self.group.len());
        let (from, limit) = (p.min(q), self.world.k() + 1);
        &self.distances[from].get_or_init(|| self.world.distances(&everyone(), from, limit))
            [p.max(q)]
    }

    /// The distance from `source` to `p` within the union of the group of `source` and group `j`.
    pub(super) fn joined(&self, source: usize, j: usize, p: usize) -> &W::Number {
        let inside = |&q: &usize| [self.group[source], j].contains(&self.group[q]);
        let union = || Vec::from_iter((0..self.group.len()).filter(inside));
        // Two groups of diameter k span no more.
        let limit = 2 * self.world.k() + 1;
        &self.joined.get(source, j, || self.world.distances(&union(), source, limit))[p]
    }

    /// The distance from `q` to `p` within the group of `q` and whichever group `joins` it.
    pub(super) fn joined_by(
        &self,
        q: usize,
        p: usize,
        joins: impl Fn(usize) -> Bit<W>,
    ) -> W::Number {
        let through = |m| given(joins(m), || self.joined(q, m, p).clone());
        let alone = self.joined(q, self.group[q], p).clone();
        Quantity::least(self.groups().map(through).chain([alone]))
    }

    /// The length of a shortest path from `p` to `q` that stays among the members of its own group
    /// that know `q` until it enters the group of `q`, and then within that group and its target.
    pub(super) fn merge_distance(&self, p: usize, q: usize) -> W::Number {
        let (i, j, k) = (self.group[p], self.group[q], self.world.k());
        let inside = |p| self.joined_by(q, p, |m| self.targets(j, m));
        let approach = || {
            let mut distances = vec![W::Number::of(BOTTOM); self.group.len()];
            self.members[j].iter().for_each(|&b| distances[b] = inside(b));
            for _ in 0..self.members[i].len().min(2 * k as usize + 1) {
                for &a in &self.members[i] {
                    let around = self.members[i].iter().chain(&self.members[j]);
                    let held =
                        around.map(|&w| given(self.world.edge(a, w), || distances[w].clone()));
                    let onward = W::Number::least(held).plus_one(2 * k + 1);
                    distances[a] = onward.only_if(self.distance(a, q).within(k + 1));
                }
            }
            distances
        };
        let is_outside = both((i != j).into(), || self.adjacent(i, j) & !self.targets(j, i));
        let outside = given(is_outside, || self.approaches.get(q, i, approach)[p].clone());
        Quantity::least([inside(p), outside].into_iter())
    }

    fn pairs(&self, i: usize, j: usize) -> impl Iterator<Item = (usize, usize)> {
        self.members[i].iter().flat_map(move |&a| self.members[j].iter().map(move |&b| (a, b)))
    }

    /// What group `i` holds against group `j` in the copy of `x`.
    fn copy(&self, x: Variable, i: usize, j: usize) -> W::Number {
        self.world.stored(bar(x), self.members[i][0], self.labels[j])
    }

    pub(super) fn adjacent(&self, i: usize, j: usize) -> Bit<W> {
        let edges = || Truth::any(self.pairs(i, j).map(|(a, b)| self.world.edge(a, b)));
        *self.adjacent.get(i.min(j), i.max(j), edges)
    }

    /// Whether each member of one is within k of each member of the other.
    pub(super) fn close(&self, i: usize, j: usize) -> Bit<W> {
        let within = |(a, b)| self.distance(a, b).within(self.world.k());
        *self.close.get(i.min(j), i.max(j), || Truth::all(self.pairs(i, j).map(within)))
    }

    pub(super) fn near(&self, i: usize, j: usize) -> Bit<W> {
        both(both((i != j).into(), || self.adjacent(i, j)), || self.close(i, j))
    }

    /// Whether the groups of these two processes are near.
    pub fn are_near(&self, p: usize, q: usize) -> Bit<W> {
        self.near(self.group[p], self.group[q])
    }

    /// Each group is narrow by itself, so only the pairs across can be too far apart.
    fn mergeable(&self, i: usize, j: usize) -> Bit<W> {
        let (i, j) = (i.min(j), i.max(j));
        let within = |(a, b)| self.joined(a, j, b).within(self.world.k());
        *self.mergeable.get(i, j, || Truth::all(self.pairs(i, j).map(within)))
    }

    fn stamped(&self, i: usize, j: usize) -> Bit<W> {
        !self.copy(STAMP_ON, i, j).is_exactly(BOTTOM)
    }

    /// Whether `j` is the first candidate of `i`, with prior groups first and then by label.
    pub(super) fn targets(&self, i: usize, j: usize) -> Bit<W> {
        let candidate = |m| both(self.near(i, m), || !self.stamped(i, m));
        let prior = |m| !self.copy(PRIOR, m, m).is_exactly(BOTTOM);
        let before = |m| if m < j { prior(m) | !prior(j) } else { prior(m) & !prior(j) };
        let rivals = self.groups().filter(|&m| m != j).map(|m| both(candidate(m), || before(m)));
        *self.targets.get(i, j, || both(candidate(j), || !Truth::any(rivals)))
    }

    pub(super) fn merges_with(&self, i: usize, j: usize) -> Bit<W> {
        both(both(self.targets(i, j), || self.targets(j, i)), || self.mergeable(i, j))
    }

    pub(super) fn merges(&self, i: usize) -> Bit<W> {
        Truth::any(self.groups().map(|j| self.merges_with(i, j)))
    }

    /// The member of `i` that is first to find it unmergeable with the near group `j`, now or before.
    pub(super) fn finder(&self, i: usize, j: usize) -> &W::Number {
        self.finder.get(i, j, || {
            let detects = self.targets(j, i) & (Bit::<W>::from(i < j) | !self.targets(i, j));
            let too_far = |(a, b)| self.joined(a, j, b).is_exactly(self.world.k() + 1);
            let finds = self.pairs(i, j).map(|pair| self.id(pair.0).only_if(too_far(pair)));
            let old = self.copy(STAMP1, i, j).only_if(self.stamped(i, j));
            Quantity::least([given(detects, || Quantity::least(finds)), old].into_iter())
        })
    }

    /// The distance of `p` from the finder between its group and the near group `j`.
    pub(super) fn stamp_distance(&self, p: usize, j: usize) -> W::Number {
        let sides = [(self.group[p], j), (j, self.group[p])].into_iter();
        Quantity::least(sides.flat_map(|(ours, theirs)| {
            self.members[ours].iter().map(move |&a| {
                let is_finder = self.finder(ours, theirs).same(&self.id(a));
                given(is_finder, || self.joined(a, theirs, p).clone())
            })
        }))
    }

    /// Whether two near groups end with stamps against each other.
    pub(super) fn will_be_stamped(&self, i: usize, j: usize) -> Bit<W> {
        let refuted = both(self.targets(i, j) | self.targets(j, i), || !self.mergeable(i, j));
        both(self.stamped(i, j) | refuted, || !self.merges(i) & !self.merges(j))
    }

    /// The label of group `i` after the iteration.
    pub(super) fn new_label(&self, i: usize) -> W::Number {
        let label = |j: usize| W::Number::of(self.labels[j]);
        let partners = self.groups().map(|j| label(j).only_if(self.merges_with(i, j)));
        Quantity::least(partners.chain([label(i)]))
    }
}
