//! Init: I1 to I9 (Table 3 of the paper) and their functions (Table 4).

use super::macros::*;
use crate::{Switch::*, algebra::*, variable::*};

pub fn actions() -> Vec<Action> {
    vec![
        array("I1", DOMAIN, in_domain),
        array("I2", DIST, dist),
        scalar("I3", HEIGHT, height()),
        scalar("I4", INIT_GROUP, init_group()),
        scalar("I5", bar(GROUP), init_group()),
        array("I6", bar(GROUPS), |u| share(u, bar(GROUPS), v.l())),
        array("I7", bar(GROUP_D), |u| distance(u, bar(GROUP_D), same_group())),
        array("I8", bar(STAMP_ON), |_| false),
        array("I9", bar(PRIOR), |_| false),
    ]
}

/// Whether I1 blanks the entries of an identifier that leaves the domain.
pub fn blanks_entries() -> Bool {
    repair(StaleEntry, false, true)
}

/// Whether I1 also carries out I2, on the new domain. That would hide what `stale-entry` shows.
pub fn writes_distances() -> Bool {
    repair(StarvedDistance, false, blanks_entries())
}

functions! {
    "Dist": pub fn dist(u: Num) -> Num {
        distance(u, DIST, v.neighbours().those(|w| w.knows(u)))
    }

    /// u ∈ Domain(v)
    "InDomain": pub fn in_domain(u: Num) -> Bool {
        dist(u).is_set() & dist(u).le(k() + 1)
    }

    "Height": pub fn height() -> Num {
        when(!v.children().exist(), 0)
            .otherwise(v.children().greatest(|w| (w.scalar(HEIGHT) + 1) % (k() / 2 + 1)))
    }

    "InitGroup": pub fn init_group() -> Num {
        when(!v.parent().exist() | v.scalar(HEIGHT).eq(k() / 2), v.id())
            .otherwise(v.parent().least(|w| w.scalar(INIT_GROUP)))
    }
}
