//! The rules in the shape that loop composition takes.

use std::{marker::PhantomData, ops::Range};

use super::{
    DOMAIN, Dense, FALSE, GROUP, Grouping, L, Parameters, Storage, Switch, Variable, Vars, bar,
    cache::{Change, Memo},
    process::Place,
    rule::{COPY, ERROR, Rule},
    storage::{Patch, Tables},
    variable::{ALL_ARRAYS, TREE},
};
use crate::{
    Action,
    composition::{Component, ErrorPredicate, Local, Store},
};

/// Init, Merge, or a run of consecutive actions of either.
#[derive(Clone)]
pub struct Actions<T = Dense> {
    pub(super) parameters: Parameters,
    pub(super) rules: Range<usize>,
    pub(super) storage: PhantomData<T>,
}

impl<T> Actions<T> {
    /// The rules that these actions belong to.
    pub fn grouping(&self) -> Grouping<T> {
        Grouping { parameters: self.parameters, storage: PhantomData }
    }
}

/// The error predicate E.
#[derive(Clone)]
pub struct Errors<T = Dense> {
    pub(super) parameters: Parameters,
    pub(super) storage: PhantomData<T>,
}

/// The effect of an action of Init or Merge, or of the copy.
pub struct Write<T: Tables> {
    /// The variable written; `None` for the copy.
    variable: Option<Variable>,
    patch: T::Patch,
    change: Change,
    /// Rows that leave the domain are blanked.
    blanks: bool,
}

impl<T: Storage> Component for Actions<T> {
    type Vars = Vars<T>;

    fn labels(&self) -> Vec<String> {
        Rule::<Dense>::ALL[self.rules.clone()].iter().map(|rule| rule.label.into()).collect()
    }

    #[inline]
    fn enabled(&self, local: Local<Vars<T>>, memo: &mut Memo<T>) -> Option<Action> {
        let v = Place { local, parameters: self.parameters };
        Some(memo.first_firing(v, self.rules.clone())? - self.rules.start)
    }

    #[inline]
    fn execute(&self, local: Local<Vars<T>>, memo: &mut Memo<T>, action: Action) -> Write<T> {
        let (author, mut patch) = (self.rules.start + action, T::Patch::default());
        T::evaluate(Place { local, parameters: self.parameters }, memo, author, Some(&mut patch));
        let variable = super::rule::WRITES[author];
        let blanks = variable == DOMAIN
            && !self.parameters.printed.contains(Switch::StaleEntry)
            && patch.entries().any(|(_, member)| member == FALSE);
        let changed = if blanks { ALL_ARRAYS } else { variable.bit() };
        // No formula reads its own process's value of what it writes, so the author stays quiet.
        Write { variable: Some(variable), patch, change: Change::new(changed, 1 << author), blanks }
    }
}

impl<T: Storage> ErrorPredicate for Errors<T> {
    type Vars = Vars<T>;

    #[inline]
    fn holds(&self, local: Local<Vars<T>>, memo: &mut Memo<T>) -> bool {
        memo.first_firing(Place { local, parameters: self.parameters }, ERROR).is_some()
    }
}

/// Comparing outputs with their copies depends on neither k nor the switches.
fn for_copying<T>(local: Local<Vars<T>>) -> Place<T> {
    Place { local, parameters: Parameters { k: 1, printed: Default::default() } }
}

impl<T: Storage> Store for Vars<T> {
    type Memo = Memo<T>;
    type Write = Write<T>;

    #[inline]
    fn copy_differs(v: Local<Self>, memo: &mut Memo<T>) -> bool {
        v.vars().scalar(GROUP) != v.vars().scalar(L)
            || memo.first_firing(for_copying(v), COPY..COPY + 1).is_some()
    }

    fn copy(v: Local<Self>, memo: &mut Memo<T>) -> Write<T> {
        let mut patch = T::Patch::default();
        T::evaluate(for_copying(v), memo, COPY, Some(&mut patch));
        let group = if v.vars().scalar(GROUP) == v.vars().scalar(L) { 0 } else { L.bit() };
        let changed = patch.entries().fold(group, |changed, (_, copies)| changed | copies);
        Write { variable: None, patch, change: Change::new(changed, 1 << COPY), blanks: false }
    }

    #[inline]
    fn apply(&mut self, write: &Write<T>) {
        for (u, value) in write.patch.entries() {
            match write.variable {
                Some(x) if x.is_array() => self.set(x, u, value),
                Some(x) => self.set_scalar(x, value),
                None => Variable::output_arrays()
                    .filter(|&x| value & bar(x).bit() != 0)
                    .for_each(|x| self.set(bar(x), u, self.get(x, u))),
            }
            if write.blanks && value == FALSE {
                self.blank(u);
            }
        }
        if write.blanks {
            self.tables.compact();
        }
        if write.variable.is_none() {
            self.set_scalar(L, self.scalar(GROUP));
        }
    }

    #[inline]
    fn invalidate(memo: &mut Memo<T>, write: &Write<T>, own: bool) {
        memo.forget(&write.change, &write.patch, own);
    }

    fn reparent(memo: &mut Memo<T>) {
        memo.forget(&Change::new(TREE, 0), &T::Patch::default(), true);
    }
}
