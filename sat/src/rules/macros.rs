//! Share, Min and Distance.

use kgroup_model::{
    Id,
    grouping::{DIST, GROUP_D, Switch, Variable, bar},
};

use super::process::{Process, Set};
use crate::{
    configuration::flag,
    logic::{Bit, Number, least},
};

/// `v.x[u]` = `w.x[u]` + 1: the neighbour is one step closer.
fn one_closer<'c>(v: &Process<'_, 'c>, w: &Process<'_, 'c>, x: Variable, u: Id) -> Bit<'c> {
    let counts = v.is(x, u) | v.as_printed(Switch::BottomDistance);
    counts.and_then(|| v.get(x, u).equals(&w.get(x, u).plus_one()))
}

/// The neighbours on a shortest path from v to u.
fn towards<'a, 'c>(v: &Process<'a, 'c>, u: Id) -> Set<'a, 'c> {
    v.neighbours(|w| one_closer(v, w, DIST, u))
}

/// Share(v, u, x, f)
pub(super) fn share<'c>(
    v: &Process<'_, 'c>,
    u: Id,
    x: Variable,
    own: impl FnOnce() -> Number<'c>,
) -> Number<'c> {
    if u == v.id { own() } else { towards(v, u).least_entry(x, u) }
}

/// Share for an array of flags, with false < true and min ∅ = false.
pub(super) fn share_flag<'c>(
    v: &Process<'_, 'c>,
    u: Id,
    x: Variable,
    own: impl FnOnce() -> Bit<'c>,
) -> Number<'c> {
    let sources = towards(v, u);
    flag(if u == v.id { own() } else { !sources.is_empty() & sources.all(|w| w.is(x, u)) })
}

/// The member that w holds in `x[u]`, if w is one step closer to it than v is.
fn relayed<'c>(v: &Process<'_, 'c>, w: &Process<'_, 'c>, u: Id, x: Variable) -> Number<'c> {
    let on_its_way = |member| one_closer(v, w, bar(GROUP_D), member);
    w.get(x, u).look_up(|member| Number::constant(member).when(on_its_way(member)))
}

/// Min(v, `x[u]`, Q)
pub(super) fn min<'c>(v: &Process<'_, 'c>, u: Id, x: Variable, qualifies: Bit<'c>) -> Number<'c> {
    let heard = v.same_group().least(|w| relayed(v, w, u, x));
    least([heard, Number::constant(v.id).when(qualifies)])
}

/// The nearest member that `qualifies`, and the least of those.
pub(super) fn nearest<'c>(
    v: &Process<'_, 'c>,
    u: Id,
    x: Variable,
    qualifies: Bit<'c>,
) -> Number<'c> {
    let away = |member: &Number<'c>| member.look_up(|member| v.get(bar(GROUP_D), member).clone());
    let shortest = v.same_group().least(|w| away(&relayed(v, w, u, x)));
    let heard = v.same_group().least(|w| {
        let member = relayed(v, w, u, x);
        member.when(away(&member).equals(&shortest))
    });
    Number::choose(qualifies, &Number::constant(v.id), &heard)
}

/// Distance(v, u, x, X)
pub(super) fn distance<'c>(
    v: &Process<'_, 'c>,
    u: Id,
    x: Variable,
    through: Set<'_, 'c>,
) -> Number<'c> {
    if u == v.id { Number::constant(0) } else { through.least_entry(x, u).plus_one() }
}
