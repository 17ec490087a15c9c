//! The sets of configurations that Section 3.3 of the paper names, on a finished tree. The root is
//! process 0, which has the least identifier.

use crate::prelude::*;

/// R_i, for any of these i.
pub(super) fn root_has<V>(states: &[LoopState<V>], colours: &[u8]) -> bool {
    colours.contains(&states[0].colour)
}

/// R_4 ∩ C_{0,4}.
pub(super) fn is_draining<V>(states: &[LoopState<V>]) -> bool {
    root_has(states, &[4]) && states.iter().all(|s| matches!(s.colour, 0 | 4))
}

/// R_0 ∩ C_{0,1,2}, with every process in `mode`.
fn is_running<V>(states: &[LoopState<V>], mode: Mode) -> bool {
    root_has(states, &[0]) && states.iter().all(|s| s.colour <= 2 && s.mode == mode)
}

/// Safe_P.
pub(super) fn is_safe_p<V>(states: &[LoopState<V>]) -> bool {
    is_running(states, Mode::P)
}

/// Safe_A.
pub(super) fn is_safe_a<L: Composed>(rules: &L, network: &Network, states: &[L::State]) -> bool {
    is_running(states, Mode::A) && !rules.erroneous(network, states)
}

/// Cfinal.
pub(super) fn is_final<L: Composed>(rules: &L, network: &Network, states: &[L::State]) -> bool {
    states.iter().all(|s| s.colour == 3 && s.mode == Mode::A && !s.reset)
        && rules.at_goal(network, states)
}
