//! M1 to M13 and their functions.

use kgroup_model::{Id, grouping::*};

use super::{
    Action,
    macros::{distance, min, nearest, share, share_flag},
    process::Process,
};
use crate::{
    configuration::flag,
    logic::{Bit, Number, least},
};

pub(super) const ACTIONS: [Action; 13] = [
    (BORDER, |v, u| min(v, u, BORDER, !v.neighbours_in(u).is_empty())),
    (FAR, |v, u| {
        let is_far = v.sees_beyond_k(u, DIST);
        let (least, nearest) = (min(v, u, FAR, is_far), nearest(v, u, FAR, is_far));
        Number::choose(v.as_printed(Switch::FarRelay), &least, &nearest)
    }),
    (TARGET, |v, u| share(v, u, TARGET, || target(v).clone())),
    (MERGE_D, merge_dist),
    (STAMP1, stamp1),
    (STAMP_D, stamp_dist),
    (STAMP2, |v, u| min(v, u, STAMP2, stamp_dist(v, u).is(v.k + 1))),
    (GROUP, |v, _| least([v.l().clone(), target(v).when(merging(v))])),
    (GROUPS, |v, u| share(v, u, GROUPS, || v.scalar(GROUP).clone())),
    (GROUP_D, |v, u| {
        distance(v, u, GROUP_D, v.neighbours(|w| w.scalar(GROUP).equals(v.scalar(GROUP))))
    }),
    (MERGING, |v, u| share_flag(v, u, MERGING, || merging(v))),
    (STAMP_ON, |v, u| flag(v.is(STAMP_D, u) & !merging(v) & !v.is(MERGING, u))),
    (PRIOR, |v, u| share_flag(v, u, PRIOR, || prior(v))),
];

fn is_near<'c>(v: &Process<'_, 'c>, u: Id) -> Bit<'c> {
    v.is(BORDER, u) & !v.is(FAR, u)
}

/// u ∈ Cand(v)
fn is_candidate<'c>(v: &Process<'_, 'c>, u: Id) -> Bit<'c> {
    v.is(DOMAIN, u) & !v.l().is(u) & is_near(v, u) & !v.is(bar(STAMP_ON), u)
}

/// Target(v)
fn target<'v, 'c>(v: &'v Process<'_, 'c>) -> &'v Number<'c> {
    v.target.get_or_init(|| {
        let first = |wanted: &dyn Fn(Id) -> Bit<'c>| {
            let chosen = |u| Number::constant(u).when(is_candidate(v, u) & wanted(u));
            least(v.graph().identifiers().map(chosen))
        };
        let prior = first(&|u| v.is(bar(PRIOR), u));
        Number::choose(prior.is_set(), &prior, &first(&|_| Bit::TRUE))
    })
}

/// MergeDist(v, u)
fn merge_dist<'c>(v: &Process<'_, 'c>, u: Id) -> Number<'c> {
    let other = Number::choose(v.in_own_group(u), target(v), v.get(bar(GROUPS), u));
    distance(v, u, MERGE_D, v.neighbours(|w| w.l().equals(v.l()) | w.l().equals(&other)))
}

/// Detector(v, u)
fn detector<'c>(v: &Process<'_, 'c>, u: Id) -> Bit<'c> {
    v.l().equals(v.get(TARGET, u)) & (v.l().at_most(u) | !target(v).is(u))
}

/// Stamp1(v, u)
fn stamp1<'c>(v: &Process<'_, 'c>, u: Id) -> Number<'c> {
    let kept = v.get(bar(STAMP1), u).when(v.is(bar(STAMP_ON), u));
    Number::choose(detector(v, u), &min(v, u, STAMP1, v.sees_beyond_k(u, MERGE_D)), &kept)
}

/// StampDist(v, u)
fn stamp_dist<'c>(v: &Process<'_, 'c>, u: Id) -> Number<'c> {
    least([Number::constant(0).when(stamp1(v, u).is(v.id)), via_both_groups(v, u, STAMP_D)])
}

/// 1 + min({`w.x[u]` | w ∈ S_v} ∪ {`w.x[l_v]` | w ∈ N_v(u)})
pub(super) fn via_both_groups<'c>(v: &Process<'_, 'c>, u: Id, x: Variable) -> Number<'c> {
    let across = v.neighbours_in(u).least(|w| w.at(x, v.l()));
    least([v.same_group().least_entry(x, u), across]).plus_one()
}

/// Merging(v)
fn merging<'c>(v: &Process<'_, 'c>) -> Bit<'c> {
    target(v).satisfies(|u| v.l().equals(v.get(TARGET, u)) & !v.is(STAMP_D, u))
}

/// Saturated(v)
fn saturated<'c>(v: &Process<'_, 'c>) -> Bit<'c> {
    let counts = |u| !v.l().is(u) | v.as_printed(Switch::OwnGroupSaturation);
    !v.knows_some(|u| counts(u) & is_near(v, u) & !v.is(STAMP_ON, u))
}

/// Prior(v)
fn prior<'c>(v: &Process<'_, 'c>) -> Bit<'c> {
    merging(v) | (v.is(bar(PRIOR), v.id) & !saturated(v))
}
