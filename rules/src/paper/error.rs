//! The error predicate E (Table 5 of the paper). E holds at a process when some clause fails.

use super::{init::*, macros::*};
use crate::{Clause, Clause::*, Switch::*, algebra::*, variable::*};

pub fn conjuncts() -> Vec<Conjunct> {
    vec![
        for_everyone(Domain, |u| v.knows(u).eq(in_domain(u))),
        for_all(v.domain(), |u| [(Dist, v.get(DIST, u).eq(dist(u)))]),
        once(Height, v.scalar(HEIGHT).eq(height())),
        once(InitGroup, v.scalar(INIT_GROUP).eq(init_group())),
        once(Group, grp_ok()),
        for_all(v.domain(), |u| [(GroupsShared, grps_ok(u))]),
        // The paper has this under GrpsOK's "for all u", though it has no u.
        once(GroupsLeader, members(v.l()).contains(v.l())),
        for_all(members(v.l()), grp_dist_ok),
        for_all(v.domain().those(|u| v.is(bar(STAMP_ON), u)), stamp_ok),
        for_all(v.domain(), |u| [(Prior, priors_agree(u))]),
    ]
}

/// GrpOK(v)
fn grp_ok() -> Bool {
    v.neighbours().all(|w| w.scalar(INIT_GROUP).eq(v.scalar(INIT_GROUP)).implies(w.l().eq(v.l())))
}

/// GrpsOK(v), at u.
fn grps_ok(u: Num) -> Bool {
    v.get(bar(GROUPS), u).eq(share(u, bar(GROUPS), v.l()))
}

/// GrpDistOK(v), at a member u.
fn grp_dist_ok(u: Num) -> Vec<(Clause, Bool)> {
    let within = distance(u, bar(GROUP_D), same_group());
    vec![
        (GroupDistance, v.get(bar(GROUP_D), u).eq(within)),
        (GroupDiameter, within.ne(k() + 1)),
        (GroupConnected, repair(DisconnectedGroup, true, within.is_set())),
    ]
}

functions! {
    "s1": fn s1(u: Num) -> Num {
        repair(StampTypo, v.get(bar(STAMP2), u), v.get(bar(STAMP1), u))
    }

    "s2": fn s2(u: Num) -> Num {
        v.get(bar(STAMP2), u)
    }

    "sD": fn sd(u: Num) -> Num {
        v.get(bar(STAMP_D), u)
    }
}

/// StampOK(v, u)
fn stamp_ok(u: Num) -> Vec<(Clause, Bool)> {
    let (s1, s2, sd) = (s1(u), s2(u), sd(u));
    let (ours, theirs) = (same_group(), neighbours_in(u));
    let agrees = |w: Process| s1.eq(w.get(bar(STAMP1), u)) & s2.eq(w.get(bar(STAMP2), u));
    let was_found = |w: Process| w.get(bar(STAMP2), v.l()).is_set();
    let is_member = |s: Num| s.is_set().implies(members(v.l()).contains(s));
    let is_finder = s1.eq(v.id()) & s2.is_bottom() & sd.eq(0);
    vec![
        (StampWithin, ours.all(|w| w.is(bar(STAMP_ON), u))),
        (StampAcross, theirs.all(|w| w.is(bar(STAMP_ON), v.l()))),
        (StampSome, s1.is_set() | s2.is_set()),
        (StampSingle, repair(DoubleStamp, true, s1.is_bottom() | s2.is_bottom())),
        (StampDistanceSet, sd.is_set()),
        (StampPartner, s2.is_bottom().implies(theirs.all(was_found))),
        (StampAgree, ours.all(agrees)),
        (StampFound, s2.eq(v.id()).implies(sd.eq(k() + 1))),
        (StampMembers, is_member(s1) & is_member(s2)),
        (StampChain, (!is_finder).implies(sd.eq(via_both(u, bar(STAMP_D))))),
    ]
}

/// The last conjunct, at u.
fn priors_agree(u: Num) -> Bool {
    v.neighbours().those(|w| w.knows(u)).all(|w| v.is(bar(PRIOR), u).eq(w.is(bar(PRIOR), u)))
}
