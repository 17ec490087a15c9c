//! Merge: M1 to M13 (Table 6 of the paper) and their functions (Table 7).

use super::{
    Switch,
    among::Among,
    macros::{distance, min, nearest, share, share_flag},
    process::{Entry, Index, Process},
    rule::Rule,
    storage::Tables,
    variable::*,
};

/// What Min reads, here and at neighbours, besides its own array.
const FOR_MIN: &[Variable] = &[L, bar(GROUP_D)];
/// What Target(v) reads.
const FOR_TARGET: &[Variable] = &[DOMAIN, L, BORDER, FAR, bar(STAMP_ON), bar(PRIOR)];
/// What Stamp1(v, u) reads at v, besides Min and Target.
const FOR_STAMP1: &[Variable] = &[TARGET, MERGE_D, bar(GROUPS), bar(STAMP1)];
/// What Merging(v) reads, besides Target.
const FOR_MERGING: &[Variable] = &[TARGET, STAMP_D];

pub(super) const fn actions<T: Tables>() -> [Rule<T>; 13] {
    [
        Rule::action("M1", BORDER, |v, u| min(v, u, BORDER, v.neighbours_in(u.id).exist()))
            .both(FOR_MIN)
            .near(&[BORDER]),
        Rule::action("M2", FAR, far).both(FOR_MIN).own(&[DIST, bar(GROUPS)]).near(&[FAR]),
        Rule::action("M3", TARGET, |v, u| share(v, u, TARGET, || target(v)))
            .both(&[DIST])
            .own(FOR_TARGET)
            .near(&[TARGET]),
        Rule::action("M4", MERGE_D, merge_dist)
            .own(FOR_TARGET)
            .own(&[bar(GROUPS)])
            .near(&[L, MERGE_D]),
        reading_stamp1(Rule::action("M5", STAMP1, stamp1)),
        reading_stamp1(Rule::action("M6", STAMP_D, stamp_dist)).near(&[STAMP_D]),
        reading_stamp1(Rule::action("M7", STAMP2, |v, u| {
            min(v, u, STAMP2, stamp_dist(v, u) == v.k + 1)
        }))
        .near(&[STAMP_D, STAMP2]),
        reading_merging(Rule::action("M8", GROUP, |v, _| group(v))),
        Rule::action("M9", GROUPS, |v, u| share(v, u, GROUPS, || v.scalar(GROUP)))
            .own(&[DIST, GROUP])
            .near(&[DIST, GROUPS]),
        Rule::action("M10", GROUP_D, |v, u| {
            distance(v, u, GROUP_D, v.those(|w| w.scalar(GROUP) == v.scalar(GROUP)))
        })
        .own(&[GROUP])
        .near(&[GROUP, GROUP_D]),
        reading_merging(Rule::action("M11", MERGING, |v, u| {
            share_flag(v, u, MERGING, || merging(v))
        }))
        .both(&[DIST])
        .near(&[MERGING]),
        reading_merging(Rule::action("M12", STAMP_ON, |v, u| {
            flag(v.get(STAMP_D, u) != BOTTOM && !merging(v) && !v.is(MERGING, u))
        }))
        .own(&[MERGING]),
        reading_merging(Rule::action("M13", PRIOR, |v, u| share_flag(v, u, PRIOR, || prior(v))))
            .own(&[DIST, STAMP_ON])
            .near(&[DIST, PRIOR]),
    ]
}

const fn reading_stamp1<T: Tables>(rule: Rule<T>) -> Rule<T> {
    rule.both(FOR_MIN).own(FOR_TARGET).own(FOR_STAMP1).near(&[STAMP1])
}

const fn reading_merging<T: Tables>(rule: Rule<T>) -> Rule<T> {
    rule.own(FOR_TARGET).own(FOR_MERGING)
}

/// M2. A member that lacks u in its domain relays nothing, so Min can leave others at ⊥. The way
/// from the nearest far member never passes through such a member.
fn far(v: &Process<impl Tables>, u: Entry) -> Value {
    let is_far = v.sees_beyond_k(u.id, DIST);
    if v.as_printed(Switch::FarRelay) { min(v, u, FAR, is_far) } else { nearest(v, u, FAR, is_far) }
}

/// Group u borders on the group of v, and no member of it is too far: the test that Cand and
/// Saturated share.
#[inline(always)]
fn is_near(v: &Process<impl Tables>, u: impl Index) -> bool {
    v.get(BORDER, u) != BOTTOM && v.get(FAR, u) == BOTTOM
}

/// u ∈ Cand(v)
#[inline(always)]
fn is_candidate(v: &Process<impl Tables>, u: impl Index) -> bool {
    u.id() != v.l() && is_near(v, u) && !v.is(bar(STAMP_ON), u)
}

/// Target(v): the least prior candidate, or else the least candidate.
#[inline]
fn target(v: &Process<impl Tables>) -> Value {
    v.remembered_target(|| {
        let candidates = v.domain().filter(|&u| is_candidate(v, u));
        candidates.map(|u| (!v.is(bar(PRIOR), u), u.id)).min().map_or(BOTTOM, |(_, u)| u)
    })
}

/// MergeDist(v, u)
#[inline(always)]
fn merge_dist(v: &Process<impl Tables>, u: Entry) -> Value {
    let other = if v.in_group(u, v.l()) { target(v) } else { v.get(bar(GROUPS), u) };
    distance(v, u, MERGE_D, v.those(|w| w.l() == v.l() || w.l() == other))
}

/// Detector(v, u)
#[inline(always)]
fn detector(v: &Process<impl Tables>, u: Entry) -> bool {
    v.l() == v.get(TARGET, u) && (v.l() <= u.id || target(v) != u.id)
}

/// Stamp1(v, u)
#[inline(always)]
fn stamp1(v: &Process<impl Tables>, u: Entry) -> Value {
    if detector(v, u) {
        min(v, u, STAMP1, v.sees_beyond_k(u.id, MERGE_D))
    } else if v.is(bar(STAMP_ON), u) {
        v.get(bar(STAMP1), u)
    } else {
        BOTTOM
    }
}

/// StampDist(v, u)
#[inline(always)]
fn stamp_dist(v: &Process<impl Tables>, u: Entry) -> Value {
    if v.id == stamp1(v, u) { 0 } else { via_both_groups(v, u, STAMP_D) }
}

/// 1 + min({`w.x[u]` | w ∈ S_v} ∪ {`w.x[l_v]` | w ∈ N_v(u)}), which StampOK uses too.
#[inline(always)]
pub(super) fn via_both_groups(v: &Process<impl Tables>, u: Entry, x: Variable) -> Value {
    let within = v.same_group().least(|w| w.get(x, u));
    let across = v.neighbours_in(u.id).least(|w| w.get(x, v.l()));
    plus_one(within.min(across))
}

/// Merging(v)
fn merging(v: &Process<impl Tables>) -> bool {
    let target = target(v);
    v.l() == v.get(TARGET, target) && v.get(STAMP_D, target) == BOTTOM
}

/// Group(v)
fn group(v: &Process<impl Tables>) -> Value {
    if merging(v) { v.l().min(target(v)) } else { v.l() }
}

/// Saturated(v)
fn saturated(v: &Process<impl Tables>) -> bool {
    let counts = |u: Value| u != v.l() || v.as_printed(Switch::OwnGroupSaturation);
    v.domain().filter(|&u| counts(u.id) && is_near(v, u)).all(|u| v.is(STAMP_ON, u))
}

/// Prior(v)
fn prior(v: &Process<impl Tables>) -> bool {
    merging(v) || (v.is(bar(PRIOR), v.id) && !saturated(v))
}
