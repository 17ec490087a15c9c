//! The three shapes of a rule: an action of Init or Merge, a conjunct of E, and a guarded line.

use super::{Bool, Field, Ids, Num, Op, Operand, Sort, Sorted, Term};
use crate::{Clause, DOMAIN, Kind, Variable};

/// The u for which a formula is evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// It has no u.
    Once,
    /// Each u in the domain.
    Domain,
    /// The process's identifier, and each one in its domain or in a neighbour's.
    Everyone,
}

fn entry() -> Num {
    Num::new(Op::Entry, [])
}

/// `x ← χ`, which is enabled when the two differ.
#[derive(Clone, Copy)]
pub struct Action {
    pub label: &'static str,
    pub writes: Variable,
    pub formula: Term,
}

/// `v.x[u] ← χ(v, u)`
pub fn array<V: Operand>(label: &'static str, x: Variable, value: impl FnOnce(Num) -> V) -> Action {
    let formula = value(entry()).operand().term();
    assert!(x.is_array(), "{label}: {x:?} is no array");
    assert_eq!(x.kind() == Kind::Flag, formula.sort() == Sort::Bool, "{label}: is {x:?} a flag?");
    Action { label, writes: x, formula }
}

/// `v.x ← χ(v)`
pub fn scalar(label: &'static str, x: Variable, value: impl Into<Num>) -> Action {
    assert!(!x.is_array(), "{label}: {x:?} is an array");
    Action { label, writes: x, formula: value.into().term() }
}

impl Action {
    pub fn scope(&self) -> Scope {
        match self.writes {
            DOMAIN => Scope::Everyone,
            x if x.is_array() => Scope::Domain,
            _ => Scope::Once,
        }
    }
}

/// Clauses of E that share a quantifier.
#[derive(Clone)]
pub struct Conjunct {
    pub scope: Scope,
    /// In [`Scope::Domain`], the part of the domain that is meant.
    pub among: Option<Term>,
    pub clauses: Vec<(Clause, Term)>,
}

fn conjunct(
    scope: Scope,
    among: Option<Ids>,
    clauses: impl IntoIterator<Item = (Clause, Bool)>,
) -> Conjunct {
    let clauses = clauses.into_iter().map(|(clause, holds)| (clause, holds.term())).collect();
    Conjunct { scope, among: among.map(Sorted::term), clauses }
}

/// A clause without a u.
pub fn once(clause: Clause, holds: impl Into<Bool>) -> Conjunct {
    conjunct(Scope::Once, None, [(clause, holds.into())])
}

/// Clauses for each u in `ids`.
pub fn for_all<C>(ids: Ids, clauses: impl FnOnce(Num) -> C) -> Conjunct
where
    C: IntoIterator<Item = (Clause, Bool)>,
{
    conjunct(Scope::Domain, Some(ids), clauses(entry()))
}

/// A clause for each identifier u that the process or a neighbour knows.
pub fn for_everyone(clause: Clause, holds: impl FnOnce(Num) -> Bool) -> Conjunct {
    conjunct(Scope::Everyone, None, [(clause, holds(entry()))])
}

/// What a line of the loop runs besides its own assignments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Run {
    Bfs,
    A,
    P,
    /// x̄ ← x for every output x of A.
    Copy,
}

/// `guard → statement`, for the tree and the loop. The assignments all read the old values.
#[derive(Clone)]
pub struct Line {
    pub label: &'static str,
    pub guard: Term,
    pub runs: Option<Run>,
    pub assignments: Vec<(Field, Term)>,
}

pub fn line(label: &'static str, guard: Bool) -> Line {
    Line { label, guard: guard.term(), runs: None, assignments: Vec::new() }
}

impl Line {
    pub fn set(mut self, x: Field, value: impl Operand) -> Self {
        let value = value.operand().term();
        assert_eq!(x == Field::Reset, value.sort() == Sort::Bool, "{}: {x:?}", self.label);
        self.assignments.push((x, value));
        self
    }

    /// The line with `change` applied to its guard and to each value that it assigns.
    pub fn map(&self, mut change: impl FnMut(Term) -> Term) -> Self {
        let guard = change(self.guard);
        let assignments = self.assignments.iter().map(|&(x, value)| (x, change(value))).collect();
        Self { guard, assignments, ..*self }
    }

    pub fn run(self, inner: Run) -> Self {
        Self { runs: Some(inner), ..self }
    }
}
