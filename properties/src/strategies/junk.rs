//! Random changes to a configuration: those that E cannot see, and any at all.

use kgroup_model::grouping::*;
use rand::seq::IndexedRandom;

use crate::{grouping::random_value, prelude::*, tree};

/// How many changes are put to E in one configuration.
const PROPOSALS: usize = 3;

/// Fills some or all of the variables that E does not read, and then tries changes to those it does.
pub(super) fn litter(rules: Grouping, network: &Network, states: &mut Vec<State>, rng: &mut Rng) {
    let density = [0.0, 0.1, 1.0][rng.random_range(0..3)];
    let scramble_waves = rng.random_ratio(1, 4);
    for state in states.iter_mut() {
        if scramble_waves {
            (state.colour, state.reset) = (rng.random_range(0..5), rng.random());
        }
        if density == 0.0 {
            continue;
        }
        state.vars.set_scalar(GROUP, random_value(rules, network, GROUP, rng));
        for u in 0..network.universe() {
            for x in Variable::arrays() {
                if is_unread(rules, state, x, u) && rng.random_bool(density) {
                    state.vars.set(x, u, random_value(rules, network, x, rng));
                }
            }
        }
    }
    for _ in 0..PROPOSALS {
        if let Some(proposal) = retouch_stamp(rules, network, states, rng)
            && !rules.algorithm().has_error(network, &proposal)
        {
            *states = proposal;
        }
    }
}

/// Whether `x[u]` exists, and can hold anything without making an error.
fn is_unread(rules: Grouping, State { vars, .. }: &State, x: Variable, u: Id) -> bool {
    const NEVER_READ: [Variable; 5] =
        [bar(BORDER), bar(FAR), bar(TARGET), bar(MERGE_D), bar(MERGING)];
    let always = x.is_output() || NEVER_READ.contains(&x);
    if !vars.is(DOMAIN, u) {
        return always && rules.keeps_stale_entries();
    }
    always
        || [bar(STAMP1), bar(STAMP2), bar(STAMP_D)].contains(&x) && !vars.is(bar(STAMP_ON), u)
        || x == bar(GROUP_D) && vars.get(bar(GROUPS), u) != vars.scalar(L)
}

/// A whole group agrees on another value for one part of one of its stamps, if it has any.
fn retouch_stamp(
    rules: Grouping,
    network: &Network,
    states: &[State],
    rng: &mut Rng,
) -> Option<Vec<State>> {
    let vars = &states.choose(rng)?.vars;
    let &(u, _) = vars.entries(bar(STAMP_ON)).choose(rng)?;
    let group: Vec<_> =
        (0..states.len()).filter(|&p| states[p].vars.scalar(L) == vars.scalar(L)).collect();
    let x = bar(*[STAMP1, STAMP2, STAMP_D].choose(rng)?);
    let value = match x.kind() {
        Kind::Identifier if rng.random() => network.id(*group.choose(rng)?),
        _ => random_value(rules, network, x, rng),
    };
    let mut changed = states.to_vec();
    for p in group.into_iter().filter(|&p| states[p].vars.is(DOMAIN, u)) {
        changed[p].vars.set(x, u, value);
    }
    Some(changed)
}

/// Changes the tree or wave variables of one process, or one variable or entry: at one process,
/// or alike throughout its group, which E is slower to notice.
pub(super) fn corrupt(rules: Grouping, network: &Network, states: &mut [State], rng: &mut Rng) {
    let p = rng.random_range(0..states.len());
    match rng.random_range(0..12) {
        0 => states[p].tree = tree::random_state(network, p, rng),
        1 => states[p].colour = rng.random_range(0..5),
        2 => states[p].mode = if states[p].mode == Mode::A { Mode::P } else { Mode::A },
        3 => states[p].reset ^= true,
        kind => {
            let x = *Vec::from_iter(Variable::all()).choose(rng).expect("there are variables");
            let u = rng.random_range(0..network.universe());
            let (value, label) = (random_value(rules, network, x, rng), states[p].vars.scalar(L));
            for (q, State { vars, .. }) in states.iter_mut().enumerate() {
                if q == p || kind >= 9 && vars.scalar(L) == label {
                    match x.is_array() {
                        true => vars.set(x, u, value),
                        false => vars.set_scalar(x, value),
                    }
                    if !rules.keeps_stale_entries() {
                        vars.drop_stale_entries();
                    }
                }
            }
        }
    }
}

/// Puts this many random changes to E, one after another, and keeps each that makes no error.
pub fn drift(
    rules: Grouping,
    network: &Network,
    states: &mut Vec<State>,
    proposals: usize,
    rng: &mut Rng,
) {
    for _ in 0..proposals {
        let mut changed = states.clone();
        corrupt(rules, network, &mut changed, rng);
        if changed != *states && rules.algorithm().error_free(network, &changed) {
            *states = changed;
        }
    }
}
