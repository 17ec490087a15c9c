//! The actions of Init and Merge and the clauses of E, on a configuration that the solver chooses.

use std::{ops::Range, sync::LazyLock};

use kgroup_model::{
    Id,
    grouping::{Clause, DOMAIN, MERGE, Variable},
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

pub(crate) fn is_of_a_stamp(clause: Clause) -> bool {
    clause.name().starts_with("StampOK")
}

/// Picks checks by the number of their conjunct in E, their clause and their place.
type Wanted<'a> = &'a dyn Fn(usize, Clause, Place) -> bool;

/// Picks some places of some variables.
pub(crate) type Places<'a> = &'a dyn Fn(Variable, Place) -> bool;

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
        self.checks_of(&|_, _, _| true)
    }

    /// Whether one of the `wanted` clauses fails.
    pub(crate) fn fails(&self, wanted: Wanted) -> Bit<'c> {
        any(self.checks_of(wanted).iter().map(|check| check.broken))
    }

    fn checks_of(&self, wanted: Wanted) -> Vec<Check<'c>> {
        let mut checks = Vec::new();
        for process in self.graph.processes() {
            let mut encoder = Encoder::new(self, process);
            for (number, rule) in RULES.iter().filter(|rule| rule.writes.is_none()).enumerate() {
                let has_u = rule.scope != Scope::Once;
                let entries = if has_u { self.graph.identifiers() } else { 0..1 };
                for u in entries {
                    let clauses = rule.clauses.iter().filter(|c| wanted(number, c.0, (process, u)));
                    checks.extend(clauses.filter_map(|&(clause, broken)| {
                        let applies = self.in_scope(rule.scope, (process, u));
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
        wanted: Places,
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

    /// Whether these actions would leave the `wanted` places as they are. The caller must require
    /// the answer: each unknown is replaced by its formula, which is then equal and often folds to less.
    ///
    /// The arrays in `spread` must be proved to hold their owners' entries once they are settled.
    pub(crate) fn settle(
        &mut self,
        actions: Range<usize>,
        spread: &[Variable],
        wanted: Places,
    ) -> Bit<'c> {
        let mut unchanged = Vec::new();
        for action in actions {
            let is_source = |x, at| !spread.contains(&x) || self.owner(at) == Some(at);
            let (x, effect) = self.effect(action, &|x, at| wanted(x, at) && is_source(x, at));
            let before = self.table(x).to_vec();
            effect.iter().for_each(|(place, value)| self.write(x, *place, value));
            if spread.contains(&x) {
                self.spread(x);
            }
            for (place, old) in self.places(x).into_iter().zip(before) {
                unchanged.push(old.equals(self.get(x, place)));
                if old.known().is_some() {
                    self.set(x, place, old);
                }
            }
        }
        all(unchanged)
    }

    /// Replaces the distances `x` by their formula again and again, which loses no configuration in
    /// which Merge is silent. Each turn fixes one more value, so at the
    /// end they are mostly ⊥ outright, and otherwise depend on the graph alone.
    pub(crate) fn unroll(&mut self, x: Variable) {
        let Some(action) = { MERGE }.find(|&at| RULES[at].writes == Some(x)) else { return };
        let end = self.rules.range(self.graph.names, x).end;
        for _ in 0..end {
            for (place, value) in self.effect(action, &|_, _| true).1 {
                self.write(x, place, &value.cut_at(end));
            }
        }
    }
}
