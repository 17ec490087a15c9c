//! The spanning tree that L1 builds. The paper imports one as a black box. This substitute is the
//! election LE of Altisen, Cournier, Devismes, Durand and Petit, and then distances from its leader.

use crate::algebra::{
    Field::{Depth, Leader, Level, Par, Parent, Status},
    *,
};

/// Join the best leader in sight, and freeze a broken tree before dissolving it.
pub fn election() -> Vec<Line> {
    let frozen_above = father().any(|w| has(w, EB));
    let frozen_below = sons().all(|w| kin(w, v).implies(has(w, EF)));
    vec![
        line("EB", has(v, C) & (abnormal() | frozen_above)).set(Status, status(EB)),
        line("EF", has(v, EB) & frozen_below).set(Status, status(EF)),
        line("R", has(v, EF) & abnormal() & allowed())
            .set(Par, v.id())
            .set(Leader, v.id())
            .set(Level, 0)
            .set(Status, status(C)),
        line("J", has(v, C) & best_leader().lt(v.field(Leader)) & allowed())
            .set(Par, best())
            .set(Leader, best_leader())
            .set(Level, v.neighbours().those(|w| w.id().eq(best())).least(|w| w.field(Level)) + 1),
    ]
}

/// Turn the election's tree into a BFS tree.
pub fn depth() -> Vec<Line> {
    vec![
        line("depth", v.field(Depth).ne(true_depth())).set(Depth, true_depth()),
        line("parent", v.field(Parent).ne(true_parent())).set(Parent, true_parent()),
    ]
}

functions! {
    /// The neighbour that `par` names, if any.
    "Father": fn father() -> Processes {
        v.neighbours().those(|w| w.id().eq(v.field(Par)))
    }

    "Sons": fn sons() -> Processes {
        v.neighbours().those(|w| w.field(Par).eq(v.id()))
    }

    /// s is consistent with having f above it.
    "Kin": fn kin(s: Process, f: Process) -> Bool {
        f.field(Leader).le(s.field(Leader))
            & s.field(Leader).lt(s.id())
            & s.field(Leader).eq(f.field(Leader)).implies(s.field(Level).eq(f.field(Level) + 1))
            & has(s, EB).implies(has(f, EB))
            & has(s, EF).implies(!has(f, C))
            & has(s, C).implies(!has(f, EF))
    }

    "Abnormal": fn abnormal() -> Bool {
        let is_root = v.field(Par).eq(v.id()) & v.field(Leader).eq(v.id()) & v.field(Level).eq(0);
        when(father().exist(), father().any(|w| !kin(v, w))).otherwise(!(is_root & has(v, C)))
    }

    "Allowed": fn allowed() -> Bool {
        sons().all(|w| kin(w, v) | !has(w, C))
    }

    "BestLeader": fn best_leader() -> Num {
        v.neighbours().those(|w| has(w, C)).least(|w| w.field(Leader))
    }

    "Best": fn best() -> Num {
        v.neighbours().those(|w| has(w, C) & w.field(Leader).eq(best_leader())).least(|w| w.id())
    }

    /// Capping by `level` pins the leader at 0 and keeps the state space finite.
    "TrueDepth": fn true_depth() -> Num {
        v.field(Level).min(v.neighbours().least(|w| w.field(Depth) + 1))
    }

    "TrueParent": fn true_parent() -> Num {
        v.neighbours().those(|w| v.field(Depth).eq(w.field(Depth) + 1)).least(|w| w.id())
    }
}

/// Clean.
const C: Op = Op::Named("C", 0);
/// Error broadcast: the freeze is on its way down.
const EB: Op = Op::Named("EB", 1);
/// Error feedback: all below is frozen.
const EF: Op = Op::Named("EF", 2);

fn status(name: Op) -> Num {
    Num::new(name, [])
}

fn has(w: impl Into<Process>, name: Op) -> Bool {
    w.into().field(Status).eq(status(name))
}
