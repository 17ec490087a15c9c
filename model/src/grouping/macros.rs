//! Share, Min and Distance (Section 4.2 of the paper).

use super::{
    BOTTOM, DIST, GROUP_D, Switch, Value, Variable, bar, flag, least, plus_one,
    process::{Entry, Neighbour, Process},
    storage::Tables,
};

/// `mine` = `theirs` + 1: the neighbour is one step closer.
#[inline(always)]
fn one_closer(v: &Process<impl Tables>, mine: Value, theirs: Value) -> bool {
    mine == plus_one(theirs) && (mine != BOTTOM || v.as_printed(Switch::BottomDistance))
}

/// The neighbours on a shortest path from v to u.
#[inline(always)]
fn towards<'a, T: Tables>(v: &'a Process<T>, u: Entry) -> impl Iterator<Item = Neighbour<'a, T>> {
    let mine = v.get(DIST, u);
    v.neighbours().filter(move |w| one_closer(v, mine, w.get(DIST, u)))
}

/// Share(v, u, x, f): spreads the `own` value of each process u to `x[u]` around it.
#[inline(always)]
pub(super) fn share(
    v: &Process<impl Tables>,
    u: Entry,
    x: Variable,
    own: impl FnOnce() -> Value,
) -> Value {
    if u.id == v.id { own() } else { least(towards(v, u).map(|w| w.get(x, u))) }
}

/// Share for an array of flags, with false < true and min ∅ = false.
#[inline(always)]
pub(super) fn share_flag(
    v: &Process<impl Tables>,
    u: Entry,
    x: Variable,
    own: impl FnOnce() -> bool,
) -> Value {
    flag(if u.id == v.id { own() } else { towards(v, u).map(|w| w.is(x, u)).min() == Some(true) })
}

/// Min(v, `x[u]`, Q): the least member of the group that `qualifies`.
#[inline(always)]
pub(super) fn min(v: &Process<impl Tables>, u: Entry, x: Variable, qualifies: bool) -> Value {
    let heard = least(v.same_group().filter_map(|w| {
        let member = w.get(x, u);
        let on_its_way = member != BOTTOM
            && one_closer(v, v.get(bar(GROUP_D), member), w.get(bar(GROUP_D), member));
        on_its_way.then_some(member)
    }));
    if qualifies { heard.min(v.id) } else { heard }
}

/// Distance(v, u, x, X): the distance to u, reached `through` these neighbours.
#[inline(always)]
pub(super) fn distance<'a, T: Tables>(
    v: &Process<T>,
    u: Entry,
    x: Variable,
    through: impl Iterator<Item = Neighbour<'a, T>>,
) -> Value {
    if u.id == v.id { 0 } else { plus_one(least(through.map(|w| w.get(x, u)))) }
}
