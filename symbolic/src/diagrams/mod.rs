//! Sets of configurations and relations between them, as binary decision diagrams.

mod operations;
mod store;

use std::{
    cell::{Cell, RefCell},
    ops::{BitAnd, BitOr, Range, Sub},
    rc::Rc,
};

use dashu_int::UBig;
pub(crate) use operations::{Direction, Relation};
use operations::{FREE_TAG, Logic};
use rustc_hash::FxHashMap;
use store::{Manager, Node, Store, Tag};

use crate::watch::Watch;

#[derive(Clone)]
pub(crate) struct Diagrams(Rc<Shared>);

struct Shared {
    manager: &'static Manager,
    store: RefCell<Store>,
    bits: u32,
    next_tag: Cell<Tag>,
}

impl Diagrams {
    /// Gives `work` the diagrams over configurations of so many bits. No set can outlive the call,
    /// since none is `Send`.
    pub(crate) fn with<T: Send>(
        bits: u32,
        watch: Watch,
        work: impl FnOnce(Self, &Watch) -> T + Send,
    ) -> T {
        store::with_manager(2 * bits, watch.memory(), move |manager| {
            let watch = Rc::new(watch);
            let store = Store::new(manager, watch.clone()).into();
            work(Self(Rc::new(Shared { manager, store, bits, next_tag: FREE_TAG.into() })), &watch)
        })
    }

    fn make(&self, operation: impl FnOnce(&mut Store) -> Node) -> Set {
        let store = &mut *self.0.store.borrow_mut();
        store.tidy();
        Set::holding(self, operation(store))
    }

    pub(crate) fn empty(&self) -> Set {
        self.make(|store| store.empty)
    }

    pub(crate) fn full(&self) -> Set {
        self.make(|store| store.full)
    }

    /// Where these bits spell `value`, the highest first: now, or else after a step.
    pub(crate) fn spelling(&self, bits: &Range<u32>, value: usize, is_next: bool) -> Set {
        self.make(|store| {
            bits.clone().rev().enumerate().fold(store.full, |rest, (place, bit)| {
                let mut branches = [store.empty; 2];
                branches[value >> place & 1] = rest;
                store.node(2 * bit + u32::from(is_next), branches)
            })
        })
    }

    /// The steps that leave these bits as they are.
    pub(crate) fn keeping(&self, bits: &Range<u32>) -> Set {
        self.make(|store| {
            bits.clone().rev().fold(store.full, |rest, bit| {
                let branches = [[rest, store.empty], [store.empty, rest]];
                let branches = branches.map(|next| store.node(2 * bit + 1, next));
                store.node(2 * bit, branches)
            })
        })
    }

    /// The relation `pairs`, which changes no bit outside `writes` and reads none before `first`.
    pub(crate) fn relation(&self, pairs: Set, first: u32, writes: &Range<u32>) -> Relation {
        let (writes, tag) = (2 * writes.start..2 * writes.end, self.tags(1));
        Relation { pairs, writes, top: 2 * first, tag }
    }

    pub(crate) fn schedule(&self, mut relations: Vec<Relation>) -> Schedule {
        relations.retain(|relation| !relation.pairs.is_empty());
        relations.sort_by_key(|relation| relation.top);
        Schedule { tag: self.tags(relations.len()), relations }
    }

    fn tags(&self, pairs: usize) -> Tag {
        let end = self.0.next_tag.get().checked_add(2 * pairs as Tag);
        self.0
            .next_tag
            .replace(end.unwrap_or_else(|| crate::watch::stop(kgroup_search::Limit::Memory)))
    }

    /// The least configuration of a set that is not empty, bit by bit.
    pub(crate) fn least(&self, set: &Set) -> Vec<bool> {
        assert!(!set.is_empty(), "there is a configuration to pick");
        let (store, mut node) = (self.0.store.borrow(), set.node);
        Vec::from_iter((0..self.0.bits).map(|bit| {
            let branches = store.branches(node, 2 * bit);
            let is_set = branches[0] == store.empty;
            node = branches[usize::from(is_set)];
            is_set
        }))
    }

    /// The set of one configuration.
    pub(crate) fn only(&self, bits: &[bool]) -> Set {
        self.make(|store| {
            bits.iter().enumerate().rfold(store.full, |rest, (bit, &is_set)| {
                let branches = if is_set { [store.empty, rest] } else { [rest, store.empty] };
                store.node(2 * bit as u32, branches)
            })
        })
    }

    pub(crate) fn count(&self, set: &Set) -> UBig {
        /// Each test halves the configurations, so that no level needs to be looked at.
        fn count(store: &Store, node: Node, known: &mut FxHashMap<Node, UBig>) -> UBig {
            if let Some(count) = known.get(&node) {
                return count.clone();
            }
            let [low, high] = store.open(node).1.map(|branch| count(store, branch, known));
            known.entry(node).or_insert((low + high) >> 1).clone()
        }
        let store = self.0.store.borrow();
        let constants =
            [(store.empty, UBig::ZERO), (store.full, UBig::ONE << self.0.bits as usize)];
        count(&store, set.node, &mut FxHashMap::from_iter(constants))
    }
}

/// A set of configurations, or of pairs of them. It has `&`, `|` and `-`.
pub(crate) struct Set {
    owner: Diagrams,
    node: Node,
}

impl Set {
    fn holding(owner: &Diagrams, node: Node) -> Self {
        store::hold(owner.0.manager, node);
        Self { owner: owner.clone(), node }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.node.raw() == 0
    }

    pub(crate) fn emptied(&self) -> Self {
        self.owner.empty()
    }

    /// The first bit that it depends on, if any.
    pub(crate) fn first_bit(&self) -> u32 {
        self.owner.0.store.borrow().open(self.node).0 / 2
    }

    pub(crate) fn image(&self, relation: &Relation, to: Direction) -> Self {
        self.owner.make(|store| store.image(self.node, relation.pairs.node, relation, to))
    }

    /// This part of `within`, with all that the schedule leads to without leaving `within`.
    pub(crate) fn saturated(&self, within: &Self, schedule: &Schedule, to: Direction) -> Self {
        let Schedule { relations, tag } = schedule;
        self.owner.make(|store| store.saturate([self.node, within.node], relations, *tag, to))
    }
}

impl Clone for Set {
    fn clone(&self) -> Self {
        Self::holding(&self.owner, self.node)
    }
}

impl Drop for Set {
    fn drop(&mut self) {
        store::release(self.owner.0.manager, self.node);
    }
}

impl PartialEq for Set {
    fn eq(&self, other: &Self) -> bool {
        self.node == other.node
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $logic:ident) => {
        impl $name<&Set> for &Set {
            type Output = Set;

            fn $method(self, other: &Set) -> Set {
                self.owner.make(|store| store.apply(Logic::$logic, self.node, other.node))
            }
        }

        impl $name<&Set> for Set {
            type Output = Set;

            fn $method(self, other: &Set) -> Set {
                (&self).$method(other)
            }
        }
    };
}

operator!(BitAnd, bitand, And);
operator!(BitOr, bitor, Or);
operator!(Sub, sub, Minus);

/// Relations in the order in which saturation takes them.
#[derive(Clone)]
pub(crate) struct Schedule {
    pub(crate) relations: Vec<Relation>,
    tag: Tag,
}
