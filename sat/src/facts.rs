//! Two consequences of E that make the other queries smaller. Each is proved before it is used.

use kgroup_model::{
    Network,
    grouping::{Clause, DIST, DOMAIN, GROUPS, Grouping, L, Variable, bar},
};

use crate::{
    Error, Stop,
    configuration::{Configuration, Place, flag},
    graph::Graph,
    logic::{Circuit, Number, Solver, all},
    rules::fails,
};

/// "Where these clauses of E and those of the earlier facts hold, so do these formulas."
struct Fact {
    clauses: &'static [Clause],
    variables: &'static [Variable],
}

const FACTS: [Fact; 2] = [
    Fact { clauses: &[Clause::Domain, Clause::Dist], variables: &[DOMAIN, DIST] },
    Fact { clauses: &[Clause::GroupsShared], variables: &[bar(GROUPS)] },
];

/// What the facts say that `x` holds in a live place.
fn formula<'c>(configuration: &Configuration<'c>, x: Variable, (p, u): Place) -> Number<'c> {
    let (graph, k) = (configuration.graph, configuration.rules.k());
    graph.names.process(u).map_or(Number::BOTTOM, |q| match x {
        DOMAIN => flag(graph.distance(p, q).at_most(k + 1)),
        DIST => graph.distance(p, q).cut_at(k + 2),
        _ => configuration.get(L, (q, 0)).clone(),
    })
}

/// How many of the facts, from the first, are proved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Proved(pub(crate) usize);

impl Proved {
    /// Proves one fact after another for these identifiers and rules, until one fails.
    pub(crate) fn find(
        names: &Network,
        fixed: bool,
        rules: Grouping,
        stop: Stop,
    ) -> Result<Self, Error> {
        let circuit = Circuit::new();
        let graph = Graph::new(&circuit, names, fixed);
        for (count, fact) in FACTS.iter().enumerate() {
            let mut configuration = Configuration::free(&circuit, &graph, rules);
            Self(count).assume(&mut configuration);
            let mut solver = Solver::new(&circuit, stop);
            solver.require(graph.connected);
            solver.require(!fails(&configuration.checks(), |c| fact.clauses.contains(&c)));
            let before = configuration.clone();
            fact.assume(&mut configuration);
            // One identifier at a time: the clauses never relate two, so each proof is small.
            for u in graph.identifiers() {
                let same = |x, p| before.get(x, (p, u)).equals(configuration.get(x, (p, u)));
                let same_everywhere = |&x| all(graph.processes().map(|p| same(x, p)));
                if solver.allows(&[!all(fact.variables.iter().map(same_everywhere))])? {
                    return Ok(Self(count));
                }
            }
        }
        Ok(Self(FACTS.len()))
    }

    /// Narrows `configuration` to what the proved facts leave of those without error.
    pub(crate) fn assume(self, configuration: &mut Configuration) {
        FACTS[..self.0].iter().for_each(|fact| fact.assume(configuration));
        configuration.drop_stale_entries();
    }

    /// Whether the formulas have taken the place of this clause.
    pub(crate) fn replaces(self, clause: Clause) -> bool {
        FACTS[..self.0].iter().any(|fact| fact.clauses.contains(&clause))
    }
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
