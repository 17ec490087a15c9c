//! I1 to I9 and their functions.

use kgroup_model::{
    Id,
    grouping::{DIST, DOMAIN, GROUP_D, GROUPS, HEIGHT, INIT_GROUP, L, PRIOR, STAMP_ON, bar},
};

use super::{
    Action,
    macros::{distance, share},
    process::Process,
};
use crate::{
    configuration::flag,
    logic::{Bit, Number},
};

pub(super) const ACTIONS: [Action; 9] = [
    (DOMAIN, |v, u| flag(in_domain(v, u))),
    (DIST, dist),
    (HEIGHT, |v, _| height(v)),
    (INIT_GROUP, |v, _| init_group(v)),
    (L, |v, _| init_group(v)),
    (bar(GROUPS), shared_group),
    (bar(GROUP_D), group_dist),
    (bar(STAMP_ON), |_, _| flag(Bit::FALSE)),
    (bar(PRIOR), |_, _| flag(Bit::FALSE)),
];

/// Dist(v, u)
pub(super) fn dist<'c>(v: &Process<'_, 'c>, u: Id) -> Number<'c> {
    distance(v, u, DIST, v.neighbours(|w| w.is(DOMAIN, u)))
}

/// u ∈ Domain(v)
pub(super) fn in_domain<'c>(v: &Process<'_, 'c>, u: Id) -> Bit<'c> {
    dist(v, u).at_most(v.k + 1)
}

/// Height(v): it is at most i if that is so of each child's height plus one, modulo ⌊k/2⌋ + 1.
pub(super) fn height<'c>(v: &Process<'_, 'c>) -> Number<'c> {
    let (top, children) = (v.k / 2, v.children());
    Number::from_fn(top + 1, |i| {
        let wraps_or_fits = |below: &Number<'c>| below.is(top) | below.plus_one().at_most(i);
        Bit::from(i == top) | children.all(|u| wraps_or_fits(u.scalar(HEIGHT)))
    })
}

/// InitGroup(v)
pub(super) fn init_group<'c>(v: &Process<'_, 'c>) -> Number<'c> {
    let parent = v.parent();
    let leads = parent.is_empty() | v.scalar(HEIGHT).is(v.k / 2);
    Number::choose(leads, &Number::constant(v.id), &parent.least(|u| u.scalar(INIT_GROUP).clone()))
}

/// The formula of I6, which GrpsOK checks.
pub(super) fn shared_group<'c>(v: &Process<'_, 'c>, u: Id) -> Number<'c> {
    share(v, u, bar(GROUPS), || v.l().clone())
}

/// The formula of I7, which GrpDistOK checks.
pub(super) fn group_dist<'c>(v: &Process<'_, 'c>, u: Id) -> Number<'c> {
    distance(v, u, bar(GROUP_D), v.same_group())
}
