//! A short way to the claims about terminal configurations, which need only a part of their premise.
//!
//! Nothing here is trusted: what follows from less follows from the whole, and the example is
//! judged by the executable rules. If less does not suffice, the whole query is asked.

use kgroup_model::{Network, grouping::*};
use kgroup_properties::grouping::{Outline, layers::settle};

use crate::configuration::Place;

/// Whether legitimacy is likely to rest on this value, if the groups have these `leaders`. Most
/// entries do not: they speak of a group that does not exist, or of the process's own.
pub(crate) fn matters(names: &Network, leaders: &[usize], x: Variable, (p, u): Place) -> bool {
    let leads = names.process(u).filter(|&q| leaders[q] == q);
    match x {
        _ if leaders.iter().all(|&leader| leader == leaders[0]) => false,
        GROUP | MERGE_D => true,
        GROUPS | GROUP_D | STAMP2 => false,
        TARGET | MERGING | PRIOR => leads.is_some(),
        BORDER => leads != Some(leaders[p]),
        _ => leads.is_some_and(|leader| leader != leaders[p]),
    }
}

/// A configuration of Cgoal whose groups have these `leaders`, if iterations find one.
pub(crate) fn example(rules: Grouping, network: &Network, leaders: &[usize]) -> Option<Vec<State>> {
    let outline = Outline { leaders: leaders.to_vec(), ..Outline::default() };
    let mut states =
        outline.configuration(rules, network, &Outline::initialized(rules, network)?)?;
    let algorithm = rules.algorithm();
    // Each iteration but the last two stamps some pair of groups.
    for _ in 0..network.n().pow(2) {
        settle(rules, MERGE, network, &mut states).then_some(())?;
        states = algorithm.copied(network, &states);
        if algorithm.is_goal(network, &states) {
            let is_led = |(state, &p): (&State, _)| state.vars.scalar(L) == network.id(p);
            states.iter_mut().for_each(|state| state.colour = 3);
            return states.iter().zip(leaders).all(is_led).then_some(states);
        }
    }
    None
}
