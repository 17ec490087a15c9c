//! The error predicate E (Table 5 of the paper). Each conjunct gives its broken clauses as a mask.

use super::{
    Clause, Switch,
    among::Among,
    init::{dist, height, in_domain, init_group},
    macros::{distance, share},
    merge::via_both_groups,
    process::{Entry, Process},
    rule::{Rule, Scope},
    storage::Tables,
    variable::*,
};

pub(super) const fn conjuncts<T: Tables>() -> [Rule<T>; 10] {
    [
        Rule::test(Scope::Everyone, |v, u| {
            Clause::Domain.requires(v.is(DOMAIN, u) == in_domain(v, u))
        })
        .near(&[DOMAIN, DIST]),
        Rule::test(Scope::Domain, |v, u| Clause::Dist.requires(v.get(DIST, u) == dist(v, u)))
            .both(&[DOMAIN, DIST]),
        Rule::test(Scope::Once, |v, _| Clause::Height.requires(v.scalar(HEIGHT) == height(v)))
            .both(&[HEIGHT])
            .tree(),
        Rule::test(Scope::Once, |v, _| {
            Clause::InitGroup.requires(v.scalar(INIT_GROUP) == init_group(v))
        })
        .own(&[HEIGHT])
        .both(&[INIT_GROUP])
        .tree(),
        Rule::test(Scope::Once, |v, _| grp_ok(v)).both(&[INIT_GROUP, L]),
        Rule::test(Scope::Domain, grps_ok).own(&[L]).both(&[DIST, bar(GROUPS)]),
        // The paper has this under GrpsOK's "for all u". It has no u, and an empty domain is an
        // error anyway.
        Rule::test(Scope::Once, |v, _| Clause::GroupsLeader.requires(v.in_group(v.l(), v.l())))
            .own(&[DOMAIN, L, bar(GROUPS)]),
        Rule::test(Scope::Domain, grp_dist_ok).own(&[bar(GROUPS)]).both(&[L, bar(GROUP_D)]),
        Rule::test(Scope::Domain, |v, u| if v.is(bar(STAMP_ON), u) { stamp_ok(v, u) } else { 0 })
            .own(&[bar(GROUPS)])
            .both(&[L, bar(STAMP_ON), bar(STAMP1), bar(STAMP2), bar(STAMP_D)]),
        Rule::test(Scope::Domain, priors_agree).both(&[DOMAIN, bar(PRIOR)]),
    ]
}

/// GrpOK(v)
fn grp_ok(v: &Process<impl Tables>) -> Value {
    let born_together = v.those(|u| u.scalar(INIT_GROUP) == v.scalar(INIT_GROUP));
    Clause::Group.requires(born_together.all(|u| u.l() == v.l()))
}

/// GrpsOK(v), at u.
#[inline(always)]
fn grps_ok(v: &Process<impl Tables>, u: Entry) -> Value {
    Clause::GroupsShared.requires(v.get(bar(GROUPS), u) == share(v, u, bar(GROUPS), || v.l()))
}

/// GrpDistOK(v), at u.
#[inline(always)]
fn grp_dist_ok(v: &Process<impl Tables>, u: Entry) -> Value {
    if !v.in_group(u, v.l()) {
        return 0;
    }
    let within = distance(v, u, bar(GROUP_D), v.same_group());
    Clause::GroupDistance.requires(v.get(bar(GROUP_D), u) == within)
        | Clause::GroupDiameter.requires(within != v.k + 1)
        | Clause::GroupConnected
            .requires(within != BOTTOM || v.as_printed(Switch::DisconnectedGroup))
}

/// StampOK(v, u)
fn stamp_ok(v: &Process<impl Tables>, u: Entry) -> Value {
    let first = if v.as_printed(Switch::StampTypo) { STAMP2 } else { STAMP1 };
    let (s1, s2, sd) = (v.get(bar(first), u), v.get(bar(STAMP2), u), v.get(bar(STAMP_D), u));
    let (l, across) = (v.l(), || v.neighbours_in(u.id));
    let member = |s: Value| s == BOTTOM || v.in_group(s, l);

    Clause::StampWithin.requires(v.same_group().all(|w| w.is(bar(STAMP_ON), u)))
        | Clause::StampAcross.requires(across().all(|w| w.is(bar(STAMP_ON), l)))
        | Clause::StampSome.requires(s1 != BOTTOM || s2 != BOTTOM)
        | Clause::StampSingle
            .requires(s1 == BOTTOM || s2 == BOTTOM || v.as_printed(Switch::DoubleStamp))
        | Clause::StampDistanceSet.requires(sd != BOTTOM)
        | Clause::StampPartner
            .requires(s2 != BOTTOM || across().all(|w| w.get(bar(STAMP2), l) != BOTTOM))
        | Clause::StampAgree.requires(
            v.same_group().all(|w| s1 == w.get(bar(STAMP1), u) && s2 == w.get(bar(STAMP2), u)),
        )
        | Clause::StampFound.requires(s2 != v.id || sd == v.k + 1)
        | Clause::StampMembers.requires(member(s1) && member(s2))
        | Clause::StampChain.requires(
            (s1 == v.id && s2 == BOTTOM && sd == 0) || sd == via_both_groups(v, u, bar(STAMP_D)),
        )
}

/// The last conjunct, at w.
#[inline(always)]
fn priors_agree(v: &Process<impl Tables>, w: Entry) -> Value {
    let knowing = v.those(|u| u.is(DOMAIN, w));
    Clause::Prior.requires(knowing.all(|u| u.is(bar(PRIOR), w) == v.is(bar(PRIOR), w)))
}
