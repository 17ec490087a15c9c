//! The election: join the best leader in sight, and freeze a broken tree before dissolving it.

use super::{
    Status::{C, EB, EF},
    TreeState,
};
use crate::{Action, Id, View};

/// Kin(s, f): `son`, whose identifier is `id`, is consistent with having `father` above it.
fn kin(id: Id, son: &TreeState, father: &TreeState) -> bool {
    father.leader <= son.leader
        && son.leader < id
        && (son.leader != father.leader || son.level == father.level.saturating_add(1))
        && (son.status != EB || father.status == EB)
        && (son.status != EF || father.status != C)
        && (son.status != C || father.status != EF)
}

/// The enabled action among EB, EF, R and J, and the state it leads to.
pub(super) fn next<S: AsRef<TreeState>>(v: View<S>) -> Option<(Action, TreeState)> {
    let (id, p) = (v.id(), v.state().as_ref());
    let neighbours = || v.neighbours().map(|(id, state)| (id, state.as_ref()));
    let children = || neighbours().filter(|(_, q)| q.par == id);
    let father = v.neighbour(p.par).map(S::as_ref);

    let abnormal = match father {
        Some(father) => !kin(id, p, father),
        None => p.par != id || p.leader != id || p.level != 0 || p.status != C,
    };
    let allowed = || children().all(|(child, q)| kin(child, q, p) || q.status != C);

    if p.status == C && (abnormal || father.is_some_and(|father| father.status == EB)) {
        return Some((0, TreeState { status: EB, ..*p }));
    }
    if p.status == EB && children().all(|(child, q)| !kin(child, q, p) || q.status == EF) {
        return Some((1, TreeState { status: EF, ..*p }));
    }
    if p.status == EF && abnormal && allowed() {
        return Some((2, TreeState { par: id, leader: id, level: 0, status: C, ..*p }));
    }
    let clean = neighbours().filter(|(_, q)| q.status == C);
    let (par, best) = clean.min_by_key(|&(id, q)| (q.leader, id))?;
    if p.status == C && best.leader < p.leader && allowed() {
        let level = best.level.saturating_add(1);
        return Some((3, TreeState { par, leader: best.leader, level, ..*p }));
    }
    None
}
