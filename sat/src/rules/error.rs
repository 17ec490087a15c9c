//! The error predicate E.

use kgroup_model::{
    Id,
    grouping::{
        Clause, DIST, DOMAIN, GROUP_D, GROUPS, HEIGHT, INIT_GROUP, PRIOR, STAMP_D, STAMP_ON,
        STAMP1, STAMP2, Switch, bar,
    },
};

use super::{
    Check,
    init::{dist, group_dist, height, in_domain, init_group, shared_group},
    merge::via_both_groups,
    process::Process,
};
use crate::logic::{Bit, Number};

/// Clauses, each with the condition that it demands.
type Demands<'c> = Vec<(Clause, Bit<'c>)>;

/// Every clause of E at v.
pub(super) fn checks<'c>(v: &Process<'_, 'c>) -> Vec<Check<'c>> {
    let mut checks = Vec::new();
    let mut demand = |u: Option<Id>, applies: Bit<'c>, demands: &dyn Fn() -> Demands<'c>| {
        if applies != Bit::FALSE {
            let check = |(clause, met): (Clause, Bit<'c>)| Check {
                clause,
                process: v.index,
                entry: u,
                broken: applies & !met,
            };
            checks.extend(demands().into_iter().map(check));
        }
    };
    demand(None, Bit::TRUE, &|| scalars_ok(v));
    for u in v.graph().identifiers() {
        let known = v.is(DOMAIN, u);
        demand(Some(u), Bit::TRUE, &|| vec![(Clause::Domain, known.iff(in_domain(v, u)))]);
        demand(Some(u), known, &|| entry_ok(v, u));
        demand(Some(u), v.in_own_group(u), &|| grp_dist_ok(v, u));
        demand(Some(u), known & v.is(bar(STAMP_ON), u), &|| stamp_ok(v, u));
    }
    checks
}

/// The clauses that have no u.
fn scalars_ok<'c>(v: &Process<'_, 'c>) -> Demands<'c> {
    let born_together = v.neighbours(|u| u.scalar(INIT_GROUP).equals(v.scalar(INIT_GROUP)));
    vec![
        (Clause::Height, v.scalar(HEIGHT).equals(&height(v))),
        (Clause::InitGroup, v.scalar(INIT_GROUP).equals(&init_group(v))),
        (Clause::Group, born_together.all(|u| u.l().equals(v.l()))),
        (Clause::GroupsLeader, v.l().satisfies(|l| v.in_own_group(l))),
    ]
}

/// The clauses for every u of the domain.
fn entry_ok<'c>(v: &Process<'_, 'c>, u: Id) -> Demands<'c> {
    let knowing = v.neighbours(|w| w.is(DOMAIN, u));
    vec![
        (Clause::Dist, v.get(DIST, u).equals(&dist(v, u))),
        (Clause::GroupsShared, v.get(bar(GROUPS), u).equals(&shared_group(v, u))),
        (Clause::Prior, knowing.all(|w| w.is(bar(PRIOR), u).iff(v.is(bar(PRIOR), u)))),
    ]
}

/// GrpDistOK(v), at a member u.
fn grp_dist_ok<'c>(v: &Process<'_, 'c>, u: Id) -> Demands<'c> {
    let within = group_dist(v, u);
    vec![
        (Clause::GroupDistance, v.get(bar(GROUP_D), u).equals(&within)),
        (Clause::GroupDiameter, !within.is(v.k + 1)),
        (Clause::GroupConnected, within.is_set() | v.as_printed(Switch::DisconnectedGroup)),
    ]
}

/// StampOK(v, u)
fn stamp_ok<'c>(v: &Process<'_, 'c>, u: Id) -> Demands<'c> {
    let [first, s2, sd] = [STAMP1, STAMP2, STAMP_D].map(|x| v.get(bar(x), u));
    let s1 = &Number::choose(v.as_printed(Switch::StampTypo), s2, first);
    let (same, across) = (v.same_group(), v.neighbours_in(u));
    let set_across = |x| across.all(|w| v.l().satisfies(|l| w.is(bar(x), l)));
    let member = |s: &Number<'c>| !s.is_set() | s.satisfies(|s| v.in_own_group(s));
    let agreed = |s: &Number<'c>, x| same.all(|w| s.equals(w.get(bar(x), u)));
    let is_finder = s1.is(v.id) & !s2.is_set() & sd.is(0);
    vec![
        (Clause::StampWithin, same.all(|w| w.is(bar(STAMP_ON), u))),
        (Clause::StampAcross, set_across(STAMP_ON)),
        (Clause::StampSome, s1.is_set() | s2.is_set()),
        (Clause::StampSingle, !(s1.is_set() & s2.is_set()) | v.as_printed(Switch::DoubleStamp)),
        (Clause::StampDistanceSet, sd.is_set()),
        (Clause::StampPartner, s2.is_set() | set_across(STAMP2)),
        (Clause::StampAgree, agreed(s1, STAMP1) & agreed(s2, STAMP2)),
        (Clause::StampFound, s2.is(v.id).implies(sd.is(v.k + 1))),
        (Clause::StampMembers, member(s1) & member(s2)),
        (Clause::StampChain, is_finder | sd.equals(&via_both_groups(v, u, bar(STAMP_D)))),
    ]
}
