//! How a rule reads variables, in the paper's notation.
//!
//! Every read is checked against the variables that the rule declares. The guard cache and the
//! claim that actions are layered both rest on those declarations.

use std::cell::{Cell, OnceCell};

use super::{
    DOMAIN, FALSE, GROUPS, L, Parameters, Switch, Value, Variable, Vars,
    among::{Among, Those},
    bar,
    storage::{IdSet, Tables},
    variable::TREE,
};
use crate::{Id, composition::Local};

/// A process about to evaluate rules.
pub struct Place<'a, T> {
    pub(super) local: Local<'a, Vars<T>>,
    pub(super) parameters: Parameters,
}

/// An identifier together with its row in the process's own tables.
#[derive(Clone, Copy)]
pub(super) struct Row<const ELSEWHERE: bool> {
    pub(super) id: Id,
    pub(super) row: usize,
}

/// The u of `x[u] ← χ(v, u)`: the entry being computed.
pub(super) type Entry = Row<false>;

/// Something that can index an array.
pub(super) trait Index: Copy {
    /// Whether it may differ from the entry being computed.
    const ELSEWHERE: bool;
    fn id(self) -> Id;
    fn own_row(self, tables: &impl Tables) -> usize;
}

impl<const ELSEWHERE: bool> Index for Row<ELSEWHERE> {
    const ELSEWHERE: bool = ELSEWHERE;

    fn id(self) -> Id {
        self.id
    }

    fn own_row(self, _: &impl Tables) -> usize {
        self.row
    }
}

impl Index for Id {
    const ELSEWHERE: bool = true;

    fn id(self) -> Id {
        self
    }

    fn own_row(self, tables: &impl Tables) -> usize {
        tables.row(self)
    }
}

/// The process v of the paper's formulas, while one rule is evaluated.
pub(super) struct Process<'a, T: Tables> {
    pub(super) id: Id,
    pub(super) k: u32,
    parameters: Parameters,
    local: Local<'a, Vars<T>>,
    vars: &'a Vars<T>,
    own: u32,
    near: u32,
    /// The arrays read at other entries than the one being computed.
    pub(super) elsewhere: Cell<u32>,
    target: OnceCell<Value>,
    distant_groups: OnceCell<T::Ids>,
}

#[inline(always)]
fn permit(declared: u32, variables: u32) {
    assert!(declared & variables != 0, "a rule read a variable that it does not declare");
}

#[inline(always)]
fn note<I: Index>(elsewhere: &Cell<u32>, x: Variable) {
    if I::ELSEWHERE {
        elsewhere.set(elsewhere.get() | x.bit());
    }
}

impl<'a, T: Tables> Process<'a, T> {
    /// `own` and `near` are the variables that may be read here and at neighbours.
    #[inline]
    pub(super) fn new(Place { local, parameters }: Place<'a, T>, own: u32, near: u32) -> Self {
        let (id, k, vars) = (local.id(), parameters.k, local.vars());
        let (elsewhere, target, distant_groups) = Default::default();
        Self { id, k, parameters, local, vars, own, near, elsewhere, target, distant_groups }
    }

    /// Whether this repair is undone.
    #[inline]
    pub(super) fn as_printed(&self, switch: Switch) -> bool {
        self.parameters.printed.contains(switch)
    }

    /// `v.x[u]`
    #[inline(always)]
    pub(super) fn get<I: Index>(&self, x: Variable, u: I) -> Value {
        permit(self.own, x.bit());
        note::<I>(&self.elsewhere, x);
        self.vars.tables.cell(x, u.own_row(&self.vars.tables))
    }

    /// `v.x[u]` for an array of flags.
    #[inline(always)]
    pub(super) fn is(&self, x: Variable, u: impl Index) -> bool {
        self.get(x, u) != FALSE
    }

    /// `v.x`
    #[inline(always)]
    pub(super) fn scalar(&self, x: Variable) -> Value {
        permit(self.own, x.bit());
        self.vars.scalar(x)
    }

    /// l_v
    #[inline(always)]
    pub(super) fn l(&self) -> Id {
        self.scalar(L)
    }

    /// `v.domain`
    #[inline]
    pub(super) fn domain(&self) -> impl Iterator<Item = Row<true>> {
        note::<Id>(&self.elsewhere, DOMAIN);
        self.vars.tables.domain().map(|(id, row)| Row { id, row })
    }

    /// w ∈ g_v(group)
    #[inline(always)]
    pub(super) fn in_group(&self, w: impl Index, group: Id) -> bool {
        self.is(DOMAIN, w) && self.get(bar(GROUPS), w) == group
    }

    /// ∃w ∈ g_v(group): `v.x[w]` = k + 1. One rule may ask this of only one array.
    #[inline]
    pub(super) fn sees_beyond_k(&self, group: Id, x: Variable) -> bool {
        note::<Id>(&self.elsewhere, x);
        let groups = self.distant_groups.get_or_init(|| {
            let mut groups = T::Ids::default();
            for w in self.domain() {
                if self.get(x, w) == self.k + 1 {
                    groups.insert(self.get(bar(GROUPS), w));
                }
            }
            groups.tidy();
            groups
        });
        groups.contains(group)
    }

    /// Target(v), computed once however many entries need it.
    #[inline]
    pub(super) fn remembered_target(&self, compute: impl FnOnce() -> Value) -> Value {
        note::<Id>(&self.elsewhere, DOMAIN);
        *self.target.get_or_init(compute)
    }

    #[inline(always)]
    fn neighbour(&self, vars: &'a Vars<T>) -> Neighbour<'_, T> {
        Neighbour { vars, declared: self.near, elsewhere: &self.elsewhere }
    }

    /// {w ∈ N_v | test(w)}
    #[inline(always)]
    pub(super) fn those(&self, test: impl Fn(Neighbour<T>) -> bool) -> impl Among<T> {
        Those { neighbours: self.local.neighbours().map(|(_, vars)| self.neighbour(vars)), test }
    }

    /// N_v(group)
    #[inline(always)]
    pub(super) fn neighbours_in(&self, group: Id) -> impl Among<T> {
        self.those(move |w| w.l() == group)
    }

    /// S_v
    #[inline(always)]
    pub(super) fn same_group(&self) -> impl Among<T> {
        self.neighbours_in(self.l())
    }

    /// Par(v)
    pub(super) fn parent(&self) -> Option<Neighbour<'_, T>> {
        permit(self.own, TREE);
        self.local.parent().map(|vars| self.neighbour(vars))
    }

    /// Chi(v)
    pub(super) fn children(&self) -> impl Iterator<Item = Neighbour<'_, T>> {
        permit(self.near, TREE);
        self.local.children().map(|vars| self.neighbour(vars))
    }
}

/// A neighbour w of the paper's formulas.
pub(super) struct Neighbour<'a, T: Tables> {
    vars: &'a Vars<T>,
    declared: u32,
    elsewhere: &'a Cell<u32>,
}

impl<T: Tables> Clone for Neighbour<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Tables> Copy for Neighbour<'_, T> {}

impl<T: Tables> Neighbour<'_, T> {
    /// `w.x[u]`
    #[inline(always)]
    pub(super) fn get<I: Index>(&self, x: Variable, u: I) -> Value {
        permit(self.declared, x.bit());
        note::<I>(self.elsewhere, x);
        self.vars.get(x, u.id())
    }

    /// `w.x[u]` for an array of flags.
    #[inline(always)]
    pub(super) fn is(&self, x: Variable, u: impl Index) -> bool {
        self.get(x, u) != FALSE
    }

    /// `w.x`
    #[inline(always)]
    pub(super) fn scalar(&self, x: Variable) -> Value {
        permit(self.declared, x.bit());
        self.vars.scalar(x)
    }

    /// l_w
    #[inline(always)]
    pub(super) fn l(&self) -> Id {
        self.scalar(L)
    }
}
