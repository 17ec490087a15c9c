//! Arbitrary states.

use kgroup_model::grouping::*;

use crate::{prelude::*, tree};

/// Up to this many identifiers, a random domain is any subset of them.
const SMALL_UNIVERSE: Id = 32;

/// A value for `x`, or for one entry of it, drawn evenly from its range.
pub fn random_value<T: Storage>(
    rules: Grouping<T>,
    network: &Network,
    x: Variable,
    rng: &mut Rng,
) -> Value {
    let range = rules.range(network, x);
    let drawn = rng.random_range(range.start..range.end + Value::from(x.is_array()));
    if drawn == range.end { BOTTOM } else { drawn }
}

/// A state for process `p` with every variable drawn from its whole range.
///
/// With more than 32 identifiers a uniform domain would cost n² memory in all, so it is drawn from
/// the process, its neighbours, and eight identifiers from anywhere in the universe.
pub fn random_state<T: Storage>(
    rules: Grouping<T>,
    network: &Network,
    p: usize,
    rng: &mut Rng,
) -> State<T> {
    let ids: Vec<Id> = if network.universe() <= SMALL_UNIVERSE {
        (0..network.universe()).collect()
    } else {
        let around = network.neighbours(p).iter().chain([&p]).map(|&q| network.id(q));
        around.chain((0..8).map(|_| rng.random_range(0..network.universe()))).collect()
    };
    let mut vars = Vars::clean(network.id(p));
    Variable::scalars().for_each(|x| vars.set_scalar(x, random_value(rules, network, x, rng)));
    for u in ids {
        let member = rng.random();
        if member {
            vars.set_member(u, true);
        }
        if member || rules.keeps_stale_entries() {
            Variable::arrays().for_each(|x| vars.set(x, u, random_value(rules, network, x, rng)));
        }
    }
    State {
        tree: tree::random_state(network, p, rng),
        colour: rng.random_range(0..5),
        mode: if rng.random() { Mode::A } else { Mode::P },
        reset: rng.random(),
        vars,
    }
}
