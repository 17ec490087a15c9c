//! The notation of Section 4.2 of the paper, and its macros Share, Min and Distance.

use crate::{Switch::*, algebra::*, variable::*};

/// The greatest distance that an array holds. A greater one is stored as ⊥.
pub fn max_distance() -> Num {
    repair(StampRange, k() + k(), k() + k() + 1)
}

functions! {
    /// The neighbours in group u.
    "N_v": pub fn neighbours_in(u: Num) -> Processes {
        v.neighbours().those(|w| w.l().eq(u))
    }

    /// The neighbours in the group of v.
    "S_v": pub fn same_group() -> Processes {
        neighbours_in(v.l())
    }

    /// The members of group u that v knows.
    "g_v": pub fn members(u: Num) -> Ids {
        v.domain().those(|w| v.get(bar(GROUPS), w).eq(u))
    }

    /// The neighbour w is one step closer to u than v is, by the distances in x.
    "Closer": fn closer(w: Process, u: Num, x: Array) -> Bool {
        v.get(x, u).eq(w.get(x, u) + 1) & repair(BottomDistance, true, v.get(x, u).is_set())
    }

    /// The neighbours on a shortest path to u.
    "Towards": fn towards(u: Num) -> Processes {
        v.neighbours().those(|w| closer(w, u, DIST))
    }

    /// Spreads the value f of each process u to `x[u]` around it.
    "Share": pub fn share(u: Num, x: Array, f: Num) -> Num {
        when(u.eq(v.id()), f).otherwise(towards(u).least(|w| w.get(x, u)))
    }

    /// Share for flags, with false < true and min ∅ = false.
    "ShareFlag": pub fn share_flag(u: Num, x: Flags, f: Bool) -> Bool {
        when(u.eq(v.id()), f).otherwise(towards(u).exist() & towards(u).all(|w| w.is(x, u)))
    }

    /// The neighbours in the group that are one step closer to the member they hold in `x[u]`.
    "Relays": fn relays(u: Num, x: Array) -> Processes {
        same_group().those(|w| closer(w, w.get(x, u), bar(GROUP_D)))
    }

    /// Spreads to `x[u]` the least member of the group at which q holds.
    "Min": pub fn min(u: Num, x: Array, q: Bool) -> Num {
        let heard = relays(u, x).least(|w| w.get(x, u));
        when(q, v.id().min(heard)).otherwise(heard)
    }

    /// Not in the paper: as Min, for the nearest such member, and the least of those.
    "Nearest": pub fn nearest(u: Num, x: Array, q: Bool) -> Num {
        let away = |w: Process| v.get(bar(GROUP_D), w.get(x, u));
        let nearest = relays(u, x).those(|w| away(w).eq(relays(u, x).least(away)));
        when(q, v.id()).otherwise(nearest.least(|w| w.get(x, u)))
    }

    /// The distance to u, reached through the neighbours in `via`.
    "Distance": pub fn distance(u: Num, x: Array, via: Processes) -> Num {
        when(u.eq(v.id()), 0).otherwise(via.least(|w| w.get(x, u)) + 1)
    }

    /// One step more than the neighbours in the own group and in group u hold against the other.
    "ViaBoth": pub fn via_both(u: Num, x: Array) -> Num {
        let within = same_group().least(|w| w.get(x, u));
        let across = neighbours_in(u).least(|w| w.get(x, v.l()));
        within.min(across) + 1
    }
}
