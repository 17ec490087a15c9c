//! Init: I1 to I9 (Table 3 of the paper) and their functions (Table 4).

use super::{
    macros::{distance, share},
    process::{Entry, Process},
    rule::Rule,
    storage::Tables,
    variable::*,
};

pub(super) const fn actions<T: Tables>() -> [Rule<T>; 9] {
    [
        Rule::action("I1", DOMAIN, |v, u| flag(in_domain(v, u))).near(&[DOMAIN, DIST]),
        Rule::action("I2", DIST, dist).near(&[DOMAIN, DIST]),
        Rule::action("I3", HEIGHT, |v, _| height(v)).near(&[HEIGHT]).tree(),
        Rule::action("I4", INIT_GROUP, |v, _| init_group(v))
            .own(&[HEIGHT])
            .near(&[INIT_GROUP])
            .tree(),
        Rule::action("I5", L, |v, _| init_group(v)).own(&[HEIGHT]).near(&[INIT_GROUP]).tree(),
        Rule::action("I6", bar(GROUPS), |v, u| share(v, u, bar(GROUPS), || v.l()))
            .own(&[L, DIST])
            .near(&[DIST, bar(GROUPS)]),
        Rule::action("I7", bar(GROUP_D), |v, u| distance(v, u, bar(GROUP_D), v.same_group()))
            .own(&[L])
            .near(&[L, bar(GROUP_D)]),
        Rule::action("I8", bar(STAMP_ON), |_, _| FALSE),
        Rule::action("I9", bar(PRIOR), |_, _| FALSE),
    ]
}

/// Dist(v, u)
#[inline(always)]
pub(super) fn dist(v: &Process<impl Tables>, u: Entry) -> Value {
    distance(v, u, DIST, v.those(|w| w.is(DOMAIN, u)))
}

/// u ∈ Domain(v)
#[inline]
pub(super) fn in_domain(v: &Process<impl Tables>, u: Entry) -> bool {
    dist(v, u) <= v.k + 1
}

/// Height(v)
pub(super) fn height(v: &Process<impl Tables>) -> Value {
    v.children().map(|u| (u.scalar(HEIGHT) + 1) % (v.k / 2 + 1)).max().unwrap_or(0)
}

/// InitGroup(v)
pub(super) fn init_group(v: &Process<impl Tables>) -> Value {
    match v.parent() {
        Some(parent) if v.scalar(HEIGHT) != v.k / 2 => parent.scalar(INIT_GROUP),
        _ => v.id,
    }
}
