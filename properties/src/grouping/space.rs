//! The bound on space in Theorem 2.

use kgroup_model::grouping::*;

use super::bounds::{self, CONTROL_BITS, field, width};
use super::validate;
use crate::prelude::*;

/// From levels and depths of n or less, and with one false identifier in no domain.
pub(super) fn claim<T: Storage>(rules: Grouping<T>) -> Property<State<T>> {
    Property::always(Name::Space.text(), move |network, states| {
        few_bits(rules, network, states)?;
        validate(rules, network, states)?;
        levels_within(bounds::level(network.n()), network, states)?;
        spare_id_unused(network, states)
    })
    .assuming(|network, start| {
        levels_within(network.n() as u64, network, start).is_ok()
            && spare_id_unused(network, start).is_ok()
    })
}

/// The bits that `state` fills, with each field just wide enough for what it holds.
fn bits_filled<T: Storage>(State { tree, vars, .. }: &State<T>) -> u64 {
    let tree = [tree.leader, tree.par, tree.parent.unwrap_or(0), tree.level, tree.depth];
    let scalars = Variable::scalars().map(|x| field(x, vars.scalar(x)));
    let entry = |u: u32| {
        let held = |x| Some(vars.get(x, u)).filter(|&value| value != BOTTOM).unwrap_or(0);
        width(u.into()) + Variable::arrays().map(|x| field(x, held(x))).sum::<u64>()
    };
    let fields = tree.into_iter().map(|value| width(value.into())).chain(scalars);
    CONTROL_BITS + fields.chain(vars.domain().map(entry)).sum::<u64>()
}

fn few_bits<T: Storage>(
    rules: Grouping<T>,
    network: &Network,
    states: &[State<T>],
) -> Result<(), String> {
    // n + n_false, which leaves out the spare identifier.
    let entries = (network.universe() as usize - 1).max(network.n());
    let most = bounds::bits(rules, network, entries);
    match states.iter().map(bits_filled).enumerate().find(|&(_, bits)| bits > most) {
        Some((p, bits)) => Err(format!("process {}: {bits} bits exceed {most}", network.id(p))),
        None => Ok(()),
    }
}

fn levels_within<T: Storage>(
    most: u64,
    network: &Network,
    states: &[State<T>],
) -> Result<(), String> {
    match states.iter().position(|state| u64::from(state.tree.level.max(state.tree.depth)) > most) {
        Some(p) => Err(format!("process {}: level or depth exceeds {most}", network.id(p))),
        None => Ok(()),
    }
}

/// The space bound counts only false identifiers that some domain holds at the start. The greatest
/// false identifier stands in for one that none does.
fn spare_id_unused<T: Storage>(network: &Network, states: &[State<T>]) -> Result<(), String> {
    match network.false_ids().last() {
        Some(spare) if states.iter().any(|state| state.vars.is(DOMAIN, spare)) => {
            Err(format!("the false identifier {spare} has entered a domain from nowhere"))
        }
        _ => Ok(()),
    }
}

/// Takes the greatest false identifier out of every domain, which is a premise of `space`.
pub fn spare_last_false_id<T: Storage>(network: &Network, states: &mut [State<T>]) {
    let Some(spare) = network.false_ids().last() else { return };
    for state in states {
        state.vars.set_member(spare, false);
        Variable::arrays().for_each(|x| state.vars.set(x, spare, BOTTOM));
    }
}
