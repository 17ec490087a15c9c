//! The actions of Init and Merge and the clauses of E, on a configuration that the solver chooses.

use std::{ops::Range, sync::LazyLock};

use kgroup_model::{
    Id,
    grouping::{Clause, DOMAIN, Variable},
};
use kgroup_rules::{PROGRAM, Rule, algebra::Scope};

use crate::{
    configuration::{Configuration, Place},
    formula::{Encoder, by_cases},
    logic::{Bit, Number, all, any},
};

/// Every rule, in the form that makes the smallest circuit.
static RULES: LazyLock<Vec<Rule>> = LazyLock::new(|| {
    let prepared = |rule: &Rule| Rule {
        formula: by_cases(rule.formula),
        clauses: rule.clauses.iter().map(|&(clause, broken)| (clause, by_cases(broken))).collect(),
        ..*rule
    };
    PROGRAM.rules().map(prepared).collect()
});

/// One clause of E at one process, and at one u if the clause has one.
pub(crate) struct Check<'c> {
    pub(crate) clause: Clause,
    pub(crate) process: usize,
    pub(crate) entry: Option<Id>,
    pub(crate) broken: Bit<'c>,
}

/// Whether one of the `chosen` clauses fails somewhere.
pub(crate) fn fails<'c>(checks: &[Check<'c>], chosen: impl Fn(Clause) -> bool) -> Bit<'c> {
    any(checks.iter().filter(|check| chosen(check.clause)).map(|check| check.broken))
}

impl<'c> Configuration<'c> {
    /// Whether a rule is evaluated at this place.
    fn in_scope(&self, scope: Scope, (p, u): Place) -> Bit<'c> {
        let knows = |q| self.get(DOMAIN, (q, u)).is_set();
        match scope {
            Scope::Domain => knows(p),
            Scope::Everyone if self.graph.names.id(p) != u => {
                knows(p) | any(self.graph.processes().map(|q| self.graph.edge(p, q) & knows(q)))
            }
            _ => Bit::TRUE,
        }
    }

    /// Every clause of E at every process.
    pub(crate) fn checks(&self) -> Vec<Check<'c>> {
        self.checks_of(|_, _| true)
    }

    /// The clauses of the `wanted` conjuncts, by their number in E, at the `wanted` places.
    pub(crate) fn checks_of(&self, wanted: impl Fn(usize, Place) -> bool) -> Vec<Check<'c>> {
        let mut checks = Vec::new();
        for process in self.graph.processes() {
            let mut encoder = Encoder::new(self, process);
            for (number, rule) in RULES.iter().filter(|rule| rule.writes.is_none()).enumerate() {
                let has_u = rule.scope != Scope::Once;
                let entries = if has_u { self.graph.identifiers() } else { 0..1 };
                for u in entries.filter(|&u| wanted(number, (process, u))) {
                    let applies = self.in_scope(rule.scope, (process, u));
                    checks.extend(rule.clauses.iter().filter_map(|&(clause, broken)| {
                        let broken = applies.and_then(|| encoder.at(u).bit(broken));
                        let entry = has_u.then_some(u);
                        (broken != Bit::FALSE).then_some(Check { clause, process, entry, broken })
                    }));
                }
            }
        }
        checks
    }

    /// The variable that an action writes, and what it would write in each of the `wanted` places.
    pub(crate) fn effect(
        &self,
        action: usize,
        wanted: impl Fn(Variable, Place) -> bool,
    ) -> (Variable, Vec<(Place, Number<'c>)>) {
        let Rule { writes, formula, scope, .. } = RULES[action];
        let x = writes.expect("an action writes a variable");
        let mut encoders: Vec<_> = self.graph.processes().map(|p| Encoder::new(self, p)).collect();
        let mut places = self.places(x);
        places.retain(|&place| wanted(x, place) && self.is_live(x, place) != Bit::FALSE);
        let value = |place @ (p, u): Place| {
            let known =
                if scope == Scope::Everyone { self.in_scope(scope, place) } else { Bit::TRUE };
            (place, encoders[p].at(u).number(formula).when(known))
        };
        (x, places.into_iter().map(value).collect())
    }

    /// Whether these actions are disabled everywhere. The caller must require the answer: each
    /// variable is replaced by its formula, which is then equal and often folds to less.
    ///
    /// The arrays in `spread` must be proved to hold their owners' entries once they are settled.
    pub(crate) fn settle(&mut self, actions: Range<usize>, spread: &[Variable]) -> Bit<'c> {
        let mut unchanged = Vec::new();
        for action in actions {
            let is_computed = |x, place| !spread.contains(&x) || self.owner(place) == Some(place);
            let (x, effect) = self.effect(action, is_computed);
            let before: Vec<_> =
                self.places(x).into_iter().map(|at| self.get(x, at).clone()).collect();
            effect.iter().for_each(|(place, value)| self.write(x, *place, value));
            if spread.contains(&x) {
                self.spread(x);
            }
            let after = self.places(x).into_iter().map(|place| self.get(x, place));
            unchanged.extend(before.iter().zip(after).map(|(old, new)| old.equals(new)));
        }
        all(unchanged)
    }
}
