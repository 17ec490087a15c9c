//! Facts that make the other queries smaller. Each is proved in both directions before it is used,
//! for the same rules, identifiers, k and switches, and is left unused if it fails.

use kgroup_model::{
    Id,
    grouping::{Clause, DIST, DOMAIN, GROUPS, L, MERGE, MERGING, PRIOR, TARGET, Variable, bar},
};

use crate::{
    Error, Stop,
    configuration::{Configuration, Place, flag},
    logic::{Bit, Circuit, Number, all},
};

/// These clauses of E hold exactly where these variables are what [`formula`] says. Each may rest
/// on those before it.
const FACTS: [(&[Clause], &[Variable]); 2] =
    [(&[Clause::Domain, Clause::Dist], &[DOMAIN, DIST]), (&[Clause::GroupsShared], &[bar(GROUPS)])];

/// The arrays that Merge writes with Share.
const SHARED: [Variable; 4] = [TARGET, GROUPS, MERGING, PRIOR];

/// The true domain, the true distance, or the true group.
fn formula<'c>(configuration: &Configuration<'c>, x: Variable, (p, u): Place) -> Number<'c> {
    let (graph, k) = (configuration.graph, configuration.rules.k());
    graph.names.process(u).map_or(Number::BOTTOM, |q| match x {
        DOMAIN => flag(graph.distance(p, q).at_most(k + 1)),
        DIST => graph.distance(p, q).cut_at(k + 2),
        _ => configuration.get(L, (q, 0)).clone(),
    })
}

fn write_formulas(configuration: &mut Configuration, variables: &[Variable]) {
    for &x in variables {
        for place in configuration.places(x) {
            configuration.write(x, place, &formula(configuration, x, place));
        }
    }
}

/// What is known of every configuration without error.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Proved {
    /// How many of the facts, from the first.
    pub(crate) facts: usize,
    /// The arrays in which, once their action is disabled, every `x[u]` is that of process u.
    pub(crate) spread: Vec<Variable>,
}

impl Proved {
    /// Proves what can be proved of `free`, a configuration that nothing has narrowed yet.
    pub(crate) fn find<'c>(
        circuit: &Circuit,
        free: &Configuration<'c>,
        stop: Stop,
    ) -> Result<Self, Error> {
        let mut proved = Self::default();
        let narrowed = |proved: &Self| {
            let mut configuration = free.clone();
            proved.narrow(&mut configuration);
            configuration
        };
        for (clauses, variables) in FACTS {
            let (before, mut after) = (narrowed(&proved), narrowed(&proved));
            write_formulas(&mut after, variables);
            let holds = |c: &Configuration<'c>, u| {
                !c.fails(&|_, clause, at| at.1 == u && clauses.contains(&clause))
            };
            if !is_exactly(circuit, &holds, [&before, &after], variables, stop)? {
                break;
            }
            proved.facts += 1;
        }
        let (before, signatures) = (narrowed(&proved), free.rules.signatures());
        for action in MERGE {
            let x = signatures[action].writes;
            if !SHARED.contains(&x)
                || signatures.iter().filter(|other| other.writes == x).count() > 1
            {
                continue;
            }
            // The owner's own formula is large and beside the point.
            let is_relayed = |c: &Configuration<'c>, u| {
                let (_, effect) = c.effect(action, &|_, at| at.1 == u && c.owner(at) != Some(at));
                all(effect
                    .iter()
                    .map(|(at, new)| c.is_live(x, *at).implies(c.get(x, *at).equals(new))))
            };
            let mut after = before.clone();
            after.spread(x);
            if is_exactly(circuit, &is_relayed, [&before, &after], &[x], stop)? {
                proved.spread.push(x);
            }
        }
        Ok(proved)
    }

    /// Narrows a free configuration to what the facts leave of those without error.
    pub(crate) fn narrow(&self, free: &mut Configuration) {
        FACTS[..self.facts].iter().for_each(|fact| write_formulas(free, fact.1));
        free.drop_stale_entries();
    }

    /// Whether the formulas have taken the place of this clause.
    pub(crate) fn replaces(&self, clause: Clause) -> bool {
        FACTS[..self.facts].iter().any(|fact| fact.0.contains(&clause))
    }
}

/// Whether at each entry `condition` always holds of b, and holds of a only where the two agree on
/// these arrays. One entry at a time is far quicker than all together.
fn is_exactly<'c>(
    circuit: &Circuit,
    condition: &dyn Fn(&Configuration<'c>, Id) -> Bit<'c>,
    [a, b]: [&Configuration<'c>; 2],
    arrays: &[Variable],
    stop: Stop,
) -> Result<bool, Error> {
    let connected = a.graph.connected;
    for u in a.graph.identifiers() {
        let places = arrays.iter().flat_map(|&x| a.graph.processes().map(move |p| (x, (p, u))));
        let differences = Vec::from_iter(places.map(|(x, at)| !a.get(x, at).equals(b.get(x, at))));
        if circuit.allows_any(connected, &[!condition(b, u)], stop)?
            || circuit.allows_any(connected & condition(a, u), &differences, stop)?
        {
            return Ok(false);
        }
    }
    Ok(true)
}
