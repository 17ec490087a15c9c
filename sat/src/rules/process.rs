//! How a rule reads variables, in the paper's notation.

use std::cell::OnceCell;

use kgroup_model::{
    Id,
    grouping::{DOMAIN, GROUPS, L, Switch, Variable, bar},
};

use crate::{
    configuration::Configuration,
    graph::Graph,
    logic::{Bit, Number, all, any, least},
};

/// The process v, or a neighbour w, of the paper's formulas.
pub(super) struct Process<'a, 'c> {
    configuration: &'a Configuration<'c>,
    pub(super) index: usize,
    pub(super) id: Id,
    pub(super) k: u32,
    pub(super) target: OnceCell<Number<'c>>,
}

/// A set of processes: each that may belong to it, with the condition under which it does.
pub(super) struct Set<'a, 'c>(Vec<(Bit<'c>, Process<'a, 'c>)>);

impl<'a, 'c> Process<'a, 'c> {
    pub(super) fn new(configuration: &'a Configuration<'c>, index: usize) -> Self {
        let (id, k) = (configuration.graph.names.id(index), configuration.rules.k());
        Self { configuration, index, id, k, target: OnceCell::new() }
    }

    pub(super) fn graph(&self) -> &'c Graph<'c> {
        self.configuration.graph
    }

    pub(super) fn as_printed(&self, switch: Switch) -> Bit<'c> {
        self.configuration.rules.printed().contains(switch).into()
    }

    /// `v.x[u]`
    pub(super) fn get(&self, x: Variable, u: Id) -> &'a Number<'c> {
        self.configuration.get(x, (self.index, u))
    }

    /// `v.x[u]` for a u that the solver chooses.
    pub(super) fn at(&self, x: Variable, u: &Number<'c>) -> Number<'c> {
        u.look_up(|u| self.get(x, u).clone())
    }

    /// `v.x[u]` for an array of flags; for any other, whether it is not ⊥.
    pub(super) fn is(&self, x: Variable, u: Id) -> Bit<'c> {
        self.get(x, u).is_set()
    }

    /// `v.x`
    pub(super) fn scalar(&self, x: Variable) -> &'a Number<'c> {
        self.get(x, 0)
    }

    /// l_v
    pub(super) fn l(&self) -> &'a Number<'c> {
        self.scalar(L)
    }

    /// ∃u ∈ `v.domain`: `test(u)`.
    pub(super) fn knows_some(&self, test: impl Fn(Id) -> Bit<'c>) -> Bit<'c> {
        any(self.graph().identifiers().map(|u| self.is(DOMAIN, u).and_then(|| test(u))))
    }

    /// w ∈ g_v(l_v)
    pub(super) fn in_own_group(&self, w: Id) -> Bit<'c> {
        self.is(DOMAIN, w).and_then(|| self.get(bar(GROUPS), w).equals(self.l()))
    }

    /// ∃w ∈ g_v(group): `v.x[w]` = k + 1.
    pub(super) fn sees_beyond_k(&self, group: Id, x: Variable) -> Bit<'c> {
        self.knows_some(|w| self.get(bar(GROUPS), w).is(group) & self.get(x, w).is(self.k + 1))
    }

    fn those(&self, belongs: &dyn Fn(usize) -> Bit<'c>) -> Set<'a, 'c> {
        let members = self.graph().processes().map(|q| (belongs(q), q));
        let possible = members.filter(|&(belongs, _)| belongs != Bit::FALSE);
        Set(possible.map(|(belongs, q)| (belongs, Self::new(self.configuration, q))).collect())
    }

    /// {w ∈ N_v | `test(w)`}
    pub(super) fn neighbours(&self, test: impl Fn(&Self) -> Bit<'c>) -> Set<'a, 'c> {
        self.those(&|q| {
            self.graph().edge(self.index, q).and_then(|| test(&Self::new(self.configuration, q)))
        })
    }

    /// N_v(group)
    pub(super) fn neighbours_in(&self, group: Id) -> Set<'a, 'c> {
        self.neighbours(|w| w.l().is(group))
    }

    /// S_v
    pub(super) fn same_group(&self) -> Set<'a, 'c> {
        self.neighbours(|w| w.l().equals(self.l()))
    }

    /// Par(v)
    pub(super) fn parent(&self) -> Set<'a, 'c> {
        self.those(&|q| self.graph().is_parent(q, self.index))
    }

    /// Chi(v)
    pub(super) fn children(&self) -> Set<'a, 'c> {
        self.those(&|q| self.graph().is_parent(self.index, q))
    }
}

impl<'a, 'c> Set<'a, 'c> {
    pub(super) fn is_empty(&self) -> Bit<'c> {
        self.all(|_| Bit::FALSE)
    }

    pub(super) fn all(&self, test: impl Fn(&Process<'a, 'c>) -> Bit<'c>) -> Bit<'c> {
        all(self.0.iter().map(|(belongs, w)| belongs.implies(test(w))))
    }

    pub(super) fn least(&self, value: impl Fn(&Process<'a, 'c>) -> Number<'c>) -> Number<'c> {
        least(self.0.iter().map(|(belongs, w)| value(w).when(*belongs)))
    }

    /// min {`w.x[u]` | w in the set}
    pub(super) fn least_entry(&self, x: Variable, u: Id) -> Number<'c> {
        least(self.0.iter().map(|(belongs, w)| w.get(x, u).when(*belongs)))
    }
}
