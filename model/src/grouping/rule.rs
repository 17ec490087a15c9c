//! One line of the paper's tables, with the variables it may read.

use super::{
    DOMAIN, Value, Variable, error, init, merge,
    process::{Entry, Process},
    storage::Tables,
    variable::{TREE, set},
};

type Formula<T> = fn(&Process<T>, Entry) -> Value;

/// An action `x ← χ`, which is enabled when the two differ, or a test, which fires when its
/// formula is not 0.
pub(super) struct Rule<T: Tables> {
    pub(super) label: &'static str,
    pub(super) writes: Option<Variable>,
    pub(super) scope: Scope,
    pub(super) formula: Formula<T>,
    /// The variables it reads at the process itself.
    pub(super) own: u32,
    /// The variables it reads at neighbours.
    pub(super) near: u32,
}

/// The u for which a formula is evaluated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    /// It has no u.
    Once,
    /// Each u in the domain.
    Domain,
    /// Each identifier that the process or a neighbour knows.
    Everyone,
}

impl<T: Tables> Rule<T> {
    pub(super) const fn action(label: &'static str, x: Variable, formula: Formula<T>) -> Self {
        let scope = match x {
            DOMAIN => Scope::Everyone,
            _ if x.is_array() => Scope::Domain,
            _ => Scope::Once,
        };
        Self { label, writes: Some(x), ..Self::test(scope, formula) }
    }

    pub(super) const fn test(scope: Scope, formula: Formula<T>) -> Self {
        let own = if matches!(scope, Scope::Once) { 0 } else { DOMAIN.bit() };
        Self { label: "", writes: None, scope, formula, own, near: 0 }
    }

    pub(super) const fn own(self, variables: &[Variable]) -> Self {
        Self { own: self.own | set(variables), ..self }
    }

    pub(super) const fn near(self, variables: &[Variable]) -> Self {
        Self { near: self.near | set(variables), ..self }
    }

    /// Reads these variables both here and at neighbours.
    pub(super) const fn both(self, variables: &[Variable]) -> Self {
        self.own(variables).near(variables)
    }

    pub(super) const fn tree(self) -> Self {
        Self { own: self.own | TREE, near: self.near | TREE, ..self }
    }

    /// The variables it may read, at the process or its neighbours.
    pub(super) fn reads(&self) -> impl Iterator<Item = Variable> {
        Variable::all().filter(|x| (self.own | self.near) & x.bit() != 0)
    }

    /// Every rule: Init, Merge, the conjuncts of E, and the comparison of outputs with copies.
    pub(super) const ALL: &'static [Self; RULES] = &{
        let mut all = [Self::COPY; RULES];
        all.split_at_mut(MERGE.start).0.copy_from_slice(&init::actions());
        all.split_at_mut(ERROR.start)
            .0
            .split_at_mut(MERGE.start)
            .1
            .copy_from_slice(&merge::actions());
        all.split_at_mut(COPY).0.split_at_mut(ERROR.start).1.copy_from_slice(&error::conjuncts());
        all
    };

    /// For each u, the copies that differ from their outputs there, as a mask of variables.
    const COPY: Self = Self {
        own: super::variable::ALL_ARRAYS,
        ..Self::test(Scope::Domain, |v, u| {
            let differs = |x: Variable| v.get(x, u) != v.get(super::bar(x), u);
            Variable::output_arrays().map(|x| super::bar(x).bit() * u32::from(differs(x))).sum()
        })
    };
}

impl<T: Tables> Clone for Rule<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Tables> Copy for Rule<T> {}

pub(super) const INIT: std::ops::Range<usize> = 0..9;
pub(super) const MERGE: std::ops::Range<usize> = 9..22;
pub(super) const ERROR: std::ops::Range<usize> = 22..32;
pub(super) const COPY: usize = 32;
pub(super) const RULES: usize = 33;

/// The variable that each action of Init and Merge writes.
pub(super) const WRITES: [Variable; MERGE.end] = {
    let mut writes = [DOMAIN; MERGE.end];
    let mut index = 0;
    while index < MERGE.end {
        let rule = &Rule::<super::Dense>::ALL[index];
        let x = rule.writes.expect("an action writes a variable");
        assert!(
            x.bit() == DOMAIN.bit() || rule.own & x.bit() == 0,
            "a write must leave its rule quiet"
        );
        writes[index] = x;
        index += 1;
    }
    writes
};
