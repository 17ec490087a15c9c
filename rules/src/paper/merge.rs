//! Merge: M1 to M13 (Table 6 of the paper) and their functions (Table 7).

use super::macros::*;
use crate::{Switch, Switch::*, algebra::*, variable::*};

pub fn actions() -> Vec<Action> {
    let new_group = v.neighbours().those(|w| w.scalar(GROUP).eq(v.scalar(GROUP)));
    vec![
        array("M1", BORDER, |u| spread(BorderChain, u, BORDER, neighbours_in(u).exist())),
        array("M2", FAR, |u| spread(FarRelay, u, FAR, is_far(u))),
        array("M3", TARGET, |u| share(u, TARGET, target())),
        array("M4", MERGE_D, merge_dist),
        array("M5", STAMP1, stamp1),
        array("M6", STAMP_D, stamp_dist),
        array("M7", STAMP2, |u| min(u, STAMP2, stamp_dist(u).eq(k() + 1))),
        scalar("M8", GROUP, group()),
        array("M9", GROUPS, |u| share(u, GROUPS, v.scalar(GROUP))),
        array("M10", GROUP_D, |u| distance(u, GROUP_D, new_group)),
        array("M11", MERGING, |u| share_flag(u, MERGING, merging())),
        array("M12", STAMP_ON, |u| v.get(STAMP_D, u).is_set() & !merging() & !v.is(MERGING, u)),
        array("M13", PRIOR, |u| share_flag(u, PRIOR, prior())),
    ]
}

/// Min passes only through members that know u. The way from the nearest member never leaves those.
fn spread(switch: Switch, u: Num, x: Variable, q: Bool) -> Num {
    repair(switch, min(u, x, q), nearest(u, x, q))
}

/// Some member of group u is k + 1 away.
fn is_far(u: Num) -> Bool {
    members(u).any(|w| v.get(DIST, w).eq(k() + 1))
}

/// Group u borders on the group of v, and no member of it is too far.
fn is_near(u: Num) -> Bool {
    v.get(BORDER, u).is_set() & v.get(FAR, u).is_bottom()
}

functions! {
    "Cand": fn candidates() -> Ids {
        v.domain().those(|u| u.ne(v.l()) & is_near(u) & !v.is(bar(STAMP_ON), u))
    }

    "Target": fn target() -> Num {
        let prior = candidates().those(|u| v.is(bar(PRIOR), u));
        when(prior.exist(), prior.min()).otherwise(candidates().min())
    }

    "MergeDist": fn merge_dist(u: Num) -> Num {
        let through = |other| distance(u, MERGE_D, same_group() | neighbours_in(other));
        when(members(v.l()).contains(u), through(target()))
            .otherwise(through(v.get(bar(GROUPS), u)))
    }

    "Detector": fn detector(u: Num) -> Bool {
        v.l().eq(v.get(TARGET, u)) & (v.l().le(u) | target().ne(u))
    }

    "Stamp1": fn stamp1(u: Num) -> Num {
        when(detector(u), min(u, STAMP1, members(u).any(|w| v.get(MERGE_D, w).eq(k() + 1))))
            .when(v.is(bar(STAMP_ON), u), v.get(bar(STAMP1), u))
            .otherwise(BOTTOM)
    }

    "StampDist": fn stamp_dist(u: Num) -> Num {
        when(v.id().eq(stamp1(u)), 0).otherwise(via_both(u, STAMP_D))
    }

    "Merging": fn merging() -> Bool {
        v.l().eq(v.get(TARGET, target())) & v.get(STAMP_D, target()).is_bottom()
    }

    "Group": fn group() -> Num {
        when(merging(), v.l().min(target())).otherwise(v.l())
    }

    "Saturated": fn saturated() -> Bool {
        let counts = |u: Num| repair(OwnGroupSaturation, true, u.ne(v.l()));
        v.domain().all(|u| (counts(u) & is_near(u)).implies(v.is(STAMP_ON, u)))
    }

    "Prior": fn prior() -> Bool {
        merging() | (v.is(bar(PRIOR), v.id()) & !saturated())
    }
}
