//! Share, Min and Distance (Section 4.2 of the paper).

use super::{
    BOTTOM, DIST, GROUP_D, Switch, Value, Variable,
    among::Among,
    bar, flag, plus_one,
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
fn towards<T: Tables>(v: &Process<T>, u: Entry) -> impl Among<T> {
    let mine = v.get(DIST, u);
    v.those(move |w| one_closer(v, mine, w.get(DIST, u)))
}

/// Share(v, u, x, f): spreads the `own` value of each process u to `x[u]` around it.
#[inline(always)]
pub(super) fn share(
    v: &Process<impl Tables>,
    u: Entry,
    x: Variable,
    own: impl FnOnce() -> Value,
) -> Value {
    if u.id == v.id { own() } else { towards(v, u).least(|w| w.get(x, u)) }
}

/// Share for an array of flags, with false < true and min ∅ = false.
#[inline(always)]
pub(super) fn share_flag(
    v: &Process<impl Tables>,
    u: Entry,
    x: Variable,
    own: impl FnOnce() -> bool,
) -> Value {
    flag(if u.id == v.id { own() } else { towards(v, u).least(|w| w.is(x, u).into()) == 1 })
}

/// The member that w holds in `x[u]`, if w is one step closer to it than v is.
#[inline(always)]
fn relayed<T: Tables>(v: &Process<T>, w: Neighbour<T>, u: Entry, x: Variable) -> Value {
    let member = w.get(x, u);
    let on_its_way =
        member != BOTTOM && one_closer(v, v.get(bar(GROUP_D), member), w.get(bar(GROUP_D), member));
    if on_its_way { member } else { BOTTOM }
}

/// Min(v, `x[u]`, Q): the least member of the group that `qualifies`.
#[inline(always)]
pub(super) fn min(v: &Process<impl Tables>, u: Entry, x: Variable, qualifies: bool) -> Value {
    let heard = v.same_group().least(|w| relayed(v, w, u, x));
    if qualifies { heard.min(v.id) } else { heard }
}

/// Not in the paper: the nearest member that `qualifies`, and the least of those.
#[inline(always)]
pub(super) fn nearest(v: &Process<impl Tables>, u: Entry, x: Variable, qualifies: bool) -> Value {
    if qualifies {
        return v.id;
    }
    let away = |member: Value| v.get(bar(GROUP_D), member);
    let shortest = v.same_group().least(|w| away(relayed(v, w, u, x)));
    v.same_group().least(|w| {
        let member = relayed(v, w, u, x);
        if away(member) == shortest { member } else { BOTTOM }
    })
}

/// Distance(v, u, x, X): the distance to u, reached `through` these neighbours.
#[inline(always)]
pub(super) fn distance<T: Tables>(
    v: &Process<T>,
    u: Entry,
    x: Variable,
    through: impl Among<T>,
) -> Value {
    if u.id == v.id { 0 } else { plus_one(through.least(|w| w.get(x, u))) }
}
