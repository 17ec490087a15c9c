//! Making a k-grouping configuration fit its network again.
//!
//! Without a node or an edge, the tree, the domains and the distances are wrong. E would notice,
//! and the reset would wipe whatever caused the failure.

use kgroup_model::Network;
use kgroup_model::grouping::{
    BOTTOM, DOMAIN, Dense, GROUP, INIT_GROUP, L, PRIOR, STAMP_ON, STAMP1, STAMP2, State, Storage,
    Variable, bar,
};
use kgroup_properties::grouping::{Outline, Stamp, labels};
use kgroup_properties::oracle::{Oracle, partition};
use serde::Deserialize;

use crate::{case::Case, params};

/// Starts that keep more and more of the draft's own; none for another algorithm.
pub(super) fn starts(draft: &Case) -> Option<[Vec<State>; 3]> {
    let Case { network, algorithm, start, .. } = draft;
    if network.universe() > Dense::MAX_UNIVERSE {
        return None;
    }
    let rules = params::rules(algorithm)?;
    let old: Vec<State> = start.iter().map(State::deserialize).collect::<Result<_, _>>().ok()?;
    let initialized = Outline::initialized(rules, network)?;
    let outline = outline(network, rules.k(), &old, &initialized)?;
    let bare = outline.configuration(rules, network, &initialized)?;
    let littered = bare.iter().zip(&old).map(|(bare, old)| with_junk(bare, old)).collect();
    let on_tree =
        bare.iter().zip(old).map(|(bare, old)| State { tree: bare.tree, ..old }).collect();
    Some([bare, littered, on_tree])
}

/// The old groups, priorities and stamps, as far as the new initial groups and distances allow.
fn outline(network: &Network, k: u32, old: &[State], initialized: &[State]) -> Option<Outline> {
    let founders = labels(initialized, INIT_GROUP).into_iter().map(|id| network.process(id));
    let labels: Vec<_> = founders.map(|p| Some(old[p?].vars.scalar(L))).collect::<Option<_>>()?;
    let (groups, oracle) = (partition(&labels), Oracle::new(network));
    let mut outline = Outline { leaders: vec![0; network.n()], ..Outline::default() };
    for (&label, members) in &groups {
        let leader = network.process(label).filter(|p| members.contains(p)).unwrap_or(members[0]);
        members.iter().for_each(|&p| outline.leaders[p] = leader);
        let vars = &old[leader].vars;
        outline.priors.extend(vars.is(bar(PRIOR), network.id(leader)).then_some(leader));
        for (&other, others) in groups.iter().filter(|&(&other, _)| other != label) {
            if !vars.is(bar(STAMP_ON), other) || vars.get(bar(STAMP2), other) != BOTTOM {
                continue;
            }
            // The old finder is tried first.
            let named = network.process(vars.get(bar(STAMP1), other));
            let finders = named.filter(|p| members.contains(p)).into_iter().chain(members.clone());
            outline.stamps.extend(finders.into_iter().find_map(|finder| {
                let distances = oracle.distances_within(&[&members[..], others].concat(), finder);
                let found = *others.iter().find(|p| distances.get(p) == Some(&(k + 1)))?;
                Some(Stamp { finder, found })
            }));
        }
    }
    Some(outline)
}

/// Fills the blanks of `bare` from `old`, but for the flags that the outline has decided.
fn with_junk(bare: &State, old: &State) -> State {
    let mut vars = bare.vars.clone();
    vars.set_scalar(GROUP, old.vars.scalar(GROUP));
    for x in Variable::arrays().filter(|x| ![bar(STAMP_ON), bar(PRIOR)].contains(x)) {
        for (u, value) in old.vars.entries(x) {
            let was_stale = !old.vars.is(DOMAIN, u);
            if vars.get(x, u) == BOTTOM && (vars.is(DOMAIN, u) || was_stale) {
                vars.set(x, u, value);
            }
        }
    }
    State { tree: bare.tree, vars, ..*old }
}
