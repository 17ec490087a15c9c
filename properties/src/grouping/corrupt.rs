//! The states that differ from a given one in a single variable.

use kgroup_model::{grouping::*, tree::Status};

use crate::prelude::*;

/// Every state of process `p` that differs from `state` in one variable or one array entry.
///
/// The domain is one variable, so it becomes each set of identifiers; the universe must be small.
/// Levels and depths go up to n.
pub fn corruptions(rules: Grouping, network: &Network, p: usize, state: &State) -> Vec<State> {
    let mut all = Vec::new();
    let mut change = |edit: &dyn Fn(&mut State)| {
        let mut changed = state.clone();
        edit(&mut changed);
        if !rules.keeps_stale_entries() {
            changed.vars.drop_stale_entries();
        }
        all.extend((changed != *state).then_some(changed));
    };
    let ids = || 0..network.universe();

    ids().for_each(|id| change(&|s| s.tree.leader = id));
    for pointer in network.neighbours(p).iter().map(|&q| Some(network.id(q))).chain([None]) {
        change(&|s| s.tree.par = pointer.unwrap_or(network.id(p)));
        change(&|s| s.tree.parent = pointer);
    }
    for level in 0..=network.n() as u32 {
        change(&|s| s.tree.level = level);
        change(&|s| s.tree.depth = level);
    }
    [Status::C, Status::EB, Status::EF]
        .iter()
        .for_each(|&status| change(&|s| s.tree.status = status));

    (0..5).for_each(|colour| change(&|s| s.colour = colour));
    [Mode::A, Mode::P].iter().for_each(|&mode| change(&|s| s.mode = mode));
    change(&|s| s.reset = !s.reset);

    for subset in 0..1u32 << network.universe() {
        change(&|s| ids().for_each(|u| s.vars.set_member(u, subset >> u & 1 != 0)));
    }
    for x in Variable::all().filter(|&x| x != DOMAIN) {
        if x.is_array() {
            for value in rules.range(network, x).chain([BOTTOM]) {
                ids().for_each(|u| change(&|s| s.vars.set(x, u, value)));
            }
        } else {
            rules.range(network, x).for_each(|value| change(&|s| s.vars.set_scalar(x, value)));
        }
    }
    all
}
