//! The depth layer, which turns the election's tree into a BFS tree.

use super::TreeState;
use crate::{Action, View};

/// The enabled action among depth and parent, and the state it leads to.
pub(super) fn next<S: AsRef<TreeState>>(v: View<S>) -> Option<(Action, TreeState)> {
    let p = v.state().as_ref();
    let via = || v.neighbours().map(|(id, q)| (id, q.as_ref().depth.saturating_add(1)));

    // Capping by `level` pins the leader at 0 and keeps the state space finite.
    let depth = via().map(|(_, depth)| depth).fold(p.level, u32::min);
    if p.depth != depth {
        return Some((4, TreeState { depth, ..*p }));
    }
    let parent = via().find(|&(_, depth)| depth == p.depth).map(|(id, _)| id);
    (p.parent != parent).then_some((5, TreeState { parent, ..*p }))
}
