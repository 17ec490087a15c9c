//! The recursions over diagrams: logic, images and saturation.
//!
//! Bit `i` of a configuration is level `2 * i`. In a relation, its next value is the level below.

use std::ops::Range;

use super::{
    Set,
    store::{Node, Store, Tag},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Logic {
    And = 1,
    Or,
    Minus,
}

/// The first tag that no [`Logic`] has.
pub(super) const FREE_TAG: Tag = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

/// Pairs of configurations, before and after a step. It takes two tags, one for each direction.
#[derive(Clone)]
pub(crate) struct Relation {
    pub(crate) pairs: Set,
    /// The levels that it may change. All others keep their values.
    pub(super) writes: Range<u32>,
    /// It neither reads nor changes a level above this one.
    pub(super) top: u32,
    pub(super) tag: Tag,
}

impl Store {
    #[inline]
    pub(super) fn apply(&mut self, logic: Logic, a: Node, b: Node) -> Node {
        let (empty, full) = (self.empty, self.full);
        let (a, b) = if logic != Logic::Minus && a > b { (b, a) } else { (a, b) };
        match logic {
            Logic::And if a == empty || a == b => a,
            Logic::And if a == full => b,
            Logic::Or if a == full || a == b => a,
            Logic::Or if a == empty => b,
            Logic::Minus if a == empty || b == empty => a,
            Logic::Minus if b == full || a == b => empty,
            _ => self.descend(logic, a, b),
        }
    }

    fn descend(&mut self, logic: Logic, a: Node, b: Node) -> Node {
        self.cached(logic as Tag, [a, b], |store| {
            let level = store.open(a).0.min(store.open(b).0);
            let ([a0, a1], [b0, b1]) = (store.branches(a, level), store.branches(b, level));
            let branches = [store.apply(logic, a0, b0), store.apply(logic, a1, b1)];
            store.node(level, branches)
        })
    }

    /// The successors or the predecessors of `set` under `relation`, which is a part of `event`.
    pub(super) fn image(
        &mut self,
        set: Node,
        relation: Node,
        event: &Relation,
        to: Direction,
    ) -> Node {
        if set == self.empty || relation == self.empty {
            return self.empty;
        }
        let level = self.open(set).0.min(self.open(relation).0) & !1;
        if level >= event.writes.end {
            return self.apply(Logic::And, set, relation);
        }
        self.cached(event.tag + to as Tag, [set, relation], |store| {
            let (sets, old) = (store.branches(set, level), store.branches(relation, level));
            let branches = if level < event.writes.start {
                [0, 1].map(|bit| store.image(sets[bit], old[bit], event, to))
            } else {
                let pairs = old.map(|relation| store.branches(relation, level + 1));
                [0, 1].map(|bit| {
                    let [a, b] = [0, 1].map(|other| {
                        let forward = to == Direction::Forward;
                        let relation = if forward { pairs[other][bit] } else { pairs[bit][other] };
                        store.image(sets[other], relation, event, to)
                    });
                    store.apply(Logic::Or, a, b)
                })
            };
            store.node(level, branches)
        })
    }

    /// All that `events`, in order of their tops, lead to from `set` without leaving `within`, which
    /// includes `set`. Each event takes two tags, from `tag` on.
    ///
    /// This is saturation: the events further down are exhausted, node by node, before one further
    /// up is tried. The sets on the way are then about as regular as the result.
    pub(super) fn saturate(
        &mut self,
        [set, within]: [Node; 2],
        events: &[Relation],
        tag: Tag,
        to: Direction,
    ) -> Node {
        if set == self.empty || set == within || events.is_empty() {
            return set;
        }
        self.cached(tag + to as Tag, [set, within], |store| {
            let level = store.open(set).0.min(store.open(within).0);
            if level < events[0].top {
                let (sets, bounds) = (store.branches(set, level), store.branches(within, level));
                let branches =
                    [0, 1].map(|bit| store.saturate([sets[bit], bounds[bit]], events, tag, to));
                return store.node(level, branches);
            }
            let (here, below) = events.split_at(events.partition_point(|e| e.top == events[0].top));
            let mut reached = set;
            loop {
                reached = store.saturate([reached, within], below, tag + 2 * here.len() as Tag, to);
                let before = reached;
                for event in here {
                    let image = store.image(reached, event.pairs.node, event, to);
                    let kept = store.apply(Logic::And, image, within);
                    reached = store.apply(Logic::Or, reached, kept);
                }
                if reached == before {
                    return reached;
                }
            }
        })
    }
}
