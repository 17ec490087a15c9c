//! Facts that make the other queries smaller. Each is proved in both directions before it is used,
//! for the same rules, identifiers, k and switches, and is left unused if it fails.

use kgroup_model::grouping::{
    Clause, DIST, DOMAIN, GROUPS, L, MERGE, MERGING, PRIOR, TARGET, Variable, bar,
};

use crate::{
    Error, Stop,
    actions::fails,
    configuration::{Configuration, Place, flag},
    logic::{Bit, Circuit, Number, Solver, all},
};

/// These clauses of E hold exactly where these variables are what [`formula`] says.
struct Fact {
    clauses: &'static [Clause],
    variables: &'static [Variable],
}

/// Each may rest on those before it.
const FACTS: [Fact; 2] = [
    Fact { clauses: &[Clause::Domain, Clause::Dist], variables: &[DOMAIN, DIST] },
    Fact { clauses: &[Clause::GroupsShared], variables: &[bar(GROUPS)] },
];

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

impl Fact {
    fn assume(&self, configuration: &mut Configuration) {
        for &x in self.variables {
            for place in configuration.places(x) {
                configuration.write(x, place, &formula(configuration, x, place));
            }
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
            proved.assume(&mut configuration);
            configuration
        };
        for fact in &FACTS {
            let (before, mut after) = (narrowed(&proved), narrowed(&proved));
            fact.assume(&mut after);
            let holds =
                |c: &Configuration<'c>| !fails(&c.checks(), |one| fact.clauses.contains(&one));
            if !is_exactly(circuit, &holds, [&before, &after], fact.variables, stop)? {
                break;
            }
            proved.facts += 1;
        }
        let before = narrowed(&proved);
        let signatures = free.rules.signatures();
        for action in MERGE {
            let x = signatures[action].writes;
            if !SHARED.contains(&x)
                || signatures.iter().filter(|other| other.writes == x).count() > 1
            {
                continue;
            }
            // The owner's own formula is large and beside the point.
            let is_relayed = |c: &Configuration<'c>| {
                let (_, effect) = c.effect(action, |_, place| c.owner(place) != Some(place));
                all(effect
                    .iter()
                    .map(|(at, value)| c.is_live(x, *at).implies(c.get(x, *at).equals(value))))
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
    pub(crate) fn assume(&self, configuration: &mut Configuration) {
        FACTS[..self.facts].iter().for_each(|fact| fact.assume(configuration));
        configuration.drop_stale_entries();
    }

    /// Whether the formulas have taken the place of this clause.
    pub(crate) fn replaces(&self, clause: Clause) -> bool {
        FACTS[..self.facts].iter().any(|fact| fact.clauses.contains(&clause))
    }
}

/// Whether `condition` always holds of `b`, and holds of `a` only where the two agree on these arrays.
fn is_exactly<'c>(
    circuit: &Circuit,
    condition: &dyn Fn(&Configuration<'c>) -> Bit<'c>,
    [a, b]: [&Configuration<'c>; 2],
    arrays: &[Variable],
    stop: Stop,
) -> Result<bool, Error> {
    let mut solver = Solver::new(circuit, stop);
    solver.require(a.graph.connected);
    if solver.allows(&[!condition(b)])? {
        return Ok(false);
    }
    solver.require(condition(a));
    let mut differences = Vec::new();
    for &x in arrays {
        differences.extend(a.places(x).into_iter().map(|at| !a.get(x, at).equals(b.get(x, at))));
    }
    Ok(!solver.allows_any(&differences)?)
}
