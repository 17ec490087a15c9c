//! The rules in the shape that loop composition takes.

use std::{marker::PhantomData, ops::Range};

use kgroup_rules::{
    PROGRAM,
    variable::{ALL_ARRAYS, TREE},
};

use super::{
    DIST, DOMAIN, Dense, GROUP, Grouping, L, Storage, Variable, Vars,
    cache::{Change, Memo},
    compiled::Compiled,
    rule::{COPY, ERROR, MERGE, Parameters, RULES, blanks_entries, writes_distances},
    storage::lanes::bits,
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

/// The error predicate E.
#[derive(Clone)]
pub struct Errors<T = Dense>(pub(super) Grouping<T>);

/// The effect of an action of Init or Merge, or of the copy.
pub struct Write<T: Compiled> {
    /// The variable written; `None` for the copy.
    variable: Option<Variable>,
    patch: T::Patch,
    /// The distances that I1 writes with the domain.
    distances: T::Patch,
    change: Change,
    /// Rows that leave the domain are blanked.
    blanks: bool,
}

/// For each action, the variable that it writes and what that unsettles.
pub(super) static PLAIN_WRITES: [(Variable, Change); MERGE.end] = {
    let mut writes = [(DOMAIN, Change::new(0, 0)); MERGE.end];
    let mut author = 0;
    while author < MERGE.end {
        let x = RULES[author].writes.expect("an action writes a variable");
        writes[author] = (x, Change::by(author, x.bit()));
        author += 1;
    }
    writes
};

/// The first of these rules that fires.
#[inline(always)]
fn first_firing<T: Storage>(
    v: Local<Vars<T>>,
    parameters: Parameters,
    memo: &mut Memo<T::Work>,
    rules: Range<usize>,
) -> Option<usize> {
    let unsettled = ((1 << rules.end) - (1 << rules.start)) & !memo.quiet;
    bits(unsettled)
        .find(|&rule| memo.firing >> rule & 1 != 0 || T::fires(v.view(), parameters, memo, rule))
}

impl<T: Storage> Actions<T> {
    /// The effect of I1, which does more than write the domain.
    #[inline(always)]
    fn on_domain(&self, v: Local<Vars<T>>, memo: &mut Memo<T::Work>, author: usize) -> Write<T> {
        let (p, mut changed, mut distances) = (self.parameters, DOMAIN.bit(), T::Patch::default());
        let patch = T::effect(v.view(), p, memo, author);
        if writes_distances(p)
            && let Some(rule) = PLAIN_WRITES.iter().position(|write| write.0 == DIST)
        {
            distances = T::effect_on_new_domain(v.view(), p, memo, rule, &patch);
            changed |= DIST.bit();
        }
        let blanks = blanks_entries(p) && v.vars().tables.loses_members(&patch);
        let change = Change::by(author, if blanks { ALL_ARRAYS } else { changed });
        Write { variable: Some(DOMAIN), patch, distances, change, blanks }
    }
}

impl<T: Storage> Component for Actions<T> {
    type Vars = Vars<T>;

    fn labels(&self) -> Vec<String> {
        let chosen = PROGRAM.rules().take(self.rules.end).skip(self.rules.start);
        chosen.map(|rule| rule.label.into()).collect()
    }

    fn count(&self) -> usize {
        self.rules.len()
    }

    #[inline(always)]
    fn enabled(&self, v: Local<Vars<T>>, memo: &mut Memo<T::Work>) -> Option<Action> {
        Some(first_firing(v, self.parameters, memo, self.rules.clone())? - self.rules.start)
    }

    #[inline(always)]
    fn execute(&self, v: Local<Vars<T>>, memo: &mut Memo<T::Work>, action: Action) -> Write<T> {
        let author = self.rules.start + action;
        let ((x, change), distances) = (PLAIN_WRITES[author], T::Patch::default());
        if x == DOMAIN {
            return self.on_domain(v, memo, author);
        }
        let patch = T::effect(v.view(), self.parameters, memo, author);
        Write { variable: Some(x), patch, distances, change, blanks: false }
    }
}

impl<T: Storage> ErrorPredicate for Errors<T> {
    type Vars = Vars<T>;

    #[inline]
    fn holds(&self, v: Local<Vars<T>>, memo: &mut Memo<T::Work>) -> bool {
        first_firing(v, self.0.parameters, memo, ERROR).is_some()
    }
}

/// Comparing outputs with their copies depends on neither k nor the switches.
fn any_parameters() -> Parameters {
    Parameters { k: 1, printed: Default::default() }
}

impl<T: Storage> Store for Vars<T> {
    type Memo = Memo<T::Work>;
    type Write = Write<T>;

    #[inline]
    fn copy_differs(v: Local<Self>, memo: &mut Self::Memo) -> bool {
        v.vars().scalar(GROUP) != v.vars().scalar(L)
            || first_firing(v, any_parameters(), memo, COPY..COPY + 1).is_some()
    }

    #[inline(always)]
    fn copy(v: Local<Self>, memo: &mut Self::Memo) -> Write<T> {
        let patch = T::effect(v.view(), any_parameters(), memo, COPY);
        let group = if v.vars().scalar(GROUP) == v.vars().scalar(L) { 0 } else { L.bit() };
        let change = Change::new(group | T::summary(&patch).unwrap_or(0), 1 << COPY);
        Write { variable: None, patch, distances: T::Patch::default(), change, blanks: false }
    }

    #[inline]
    fn apply(&mut self, write: &Write<T>) {
        match write.variable {
            Some(DOMAIN) => self.tables.write_domain(&write.patch, &write.distances, write.blanks),
            Some(x) if x.is_array() => self.tables.write(x, &write.patch),
            Some(x) if let Some(value) = T::summary(&write.patch) => self.set_scalar(x, value),
            Some(_) => {}
            None => {
                self.tables.copy(&write.patch);
                self.set_scalar(L, self.scalar(GROUP));
            }
        }
    }

    #[inline]
    fn invalidate(memo: &mut Self::Memo, write: &Write<T>, own: bool) {
        let affected = write.change.affected[usize::from(own)];
        memo.quiet &= !affected;
        memo.firing &= !affected;
        T::reopen(&mut memo.work, &write.change, own, [&write.patch, &write.distances]);
    }

    fn reparent(memo: &mut Self::Memo) {
        let [patch, distances] = Default::default();
        static CHANGE: Change = Change::new(TREE, 0);
        let write = Write { variable: None, patch, distances, change: CHANGE, blanks: false };
        [false, true].into_iter().for_each(|own| Self::invalidate(memo, &write, own));
    }
}
