//! Evaluates rules, and remembers the answers until something they read changes.
//!
//! Most formulas compute `x[u]` from other arrays at the same u, so a write to a few entries
//! reopens only those. An entry that also looked elsewhere is watched, and reopened when an array
//! that it looked into changes. A change of a scalar reopens every entry.

use std::ops::Range;

use super::{
    BOTTOM, DOMAIN, Dense, FALSE, Kind,
    process::{Entry, Place, Process},
    rule::{RULES, Rule, Scope},
    storage::{IdSet, Patch, Tables},
    variable::ALL_ARRAYS,
};

/// What one process knows about its rules. The masks have one bit per rule.
pub struct Memo<T: Tables> {
    /// Known not to fire.
    quiet: u64,
    /// Known to fire.
    firing: u64,
    /// Settled at every entry but the open and watched ones. Otherwise nothing is known.
    listed: u64,
    /// The watched entries are open too.
    alerted: u64,
    rows: usize,
    work: [Work<T>; RULES],
}

#[derive(Default)]
struct Work<T: Tables> {
    open: T::Ids,
    watched: T::Ids,
    /// The arrays that the watched entries looked into.
    watching: u32,
}

impl<T: Tables> Default for Memo<T> {
    fn default() -> Self {
        let work = std::array::from_fn(|_| Work::default());
        Self { quiet: 0, firing: 0, listed: 0, alerted: 0, rows: 0, work }
    }
}

/// Where to put every entry at which a rule fires, with the formula's value. With `None`, the
/// evaluation stops at the first.
pub type Task<'a, T> = Option<&'a mut <T as Tables>::Patch>;

/// For each variable, the rules that depend on it: at neighbours, and at the process itself.
const READERS: [[u64; 32]; 2] = {
    let mut readers = [[0; 32]; 2];
    let mut at = 0;
    while at < RULES * 32 {
        let (index, x) = (at / 32, at % 32);
        let rule = &Rule::<Dense>::ALL[index];
        let own = rule.own | if let Some(x) = rule.writes { x.bit() } else { 0 };
        readers[0][x] |= ((rule.near >> x & 1) as u64) << index;
        readers[1][x] |= ((own >> x & 1) as u64) << index;
        at += 1;
    }
    readers
};

#[inline]
fn bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = std::num::NonZero::new(mask)?.trailing_zeros();
        mask &= mask - 1;
        Some(bit as usize)
    })
}

/// The rules that a write unsettles: at neighbours, and at the writer.
pub(super) struct Change {
    variables: u32,
    affected: [u64; 2],
    /// Those of them that read a changed scalar, and so are unsettled at every entry.
    wholly: [u64; 2],
}

impl Change {
    /// A change of these `variables`, which leaves the writer's `spared` rules as they are.
    #[inline]
    pub(super) fn new(variables: u32, spared: u64) -> Self {
        let (mut affected, mut wholly) = ([0; 2], [0; 2]);
        for x in bits(variables.into()) {
            let scalar = if ALL_ARRAYS >> x & 1 == 0 { u64::MAX } else { 0 };
            for (side, spared) in [0, spared].into_iter().enumerate() {
                let readers = READERS[side][x % 32] & !spared;
                affected[side] |= readers;
                wholly[side] |= readers & scalar;
            }
        }
        Self { variables, affected, wholly }
    }
}

impl<T: Tables> Memo<T> {
    /// The first of these rules that fires.
    #[inline]
    pub(super) fn first_firing(&mut self, v: Place<T>, rules: Range<usize>) -> Option<usize> {
        let unsettled = ((1 << rules.end) - (1 << rules.start)) & !self.quiet;
        bits(unsettled).find(|&rule| {
            self.firing >> rule & 1 != 0 || T::evaluate(Place { ..v }, self, rule, None)
        })
    }

    /// Forgets what a change at this process (`own`) or at a neighbour may have altered. Arrays
    /// changed at `patch` only.
    #[inline(always)]
    pub(super) fn forget(&mut self, change: &Change, patch: &T::Patch, own: bool) {
        let (changed, side) = (change.variables, usize::from(own));
        let (affected, wholly) = (change.affected[side], change.wholly[side]);
        self.quiet &= !affected;
        self.firing &= !affected;
        self.listed &= !wholly;
        for rule in bits(affected & self.listed) {
            let work = &mut self.work[rule];
            patch.list(&mut work.open);
            self.alerted |= u64::from(work.watching & changed != 0) << rule;
            if work.open.trim(self.rows) {
                work.open.clear();
                self.listed &= !(1 << rule);
            }
        }
    }
}

/// Whether rule number `index` fires. If `task` collects, the caller must carry out the rule, as
/// the memo then counts it as quiet.
#[inline]
pub(super) fn evaluate<T: Tables>(
    place: Place<T>,
    memo: &mut Memo<T>,
    index: usize,
    task: Task<T>,
) -> bool {
    // One copy of the loop for each rule lets the compiler inline its formula and fold its checks.
    macro_rules! for_rules {
        ($($rule:literal)*) => { [$(evaluate_rule::<T, $rule>),*] };
    }
    type Evaluator<T> = fn(Place<T>, &mut Memo<T>, Task<T>) -> bool;
    let evaluators: &[Evaluator<T>; RULES] = &const {
        for_rules!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32)
    };
    evaluators[index](place, memo, task)
}

fn evaluate_rule<T: Tables, const INDEX: usize>(
    place: Place<T>,
    memo: &mut Memo<T>,
    mut task: Task<T>,
) -> bool {
    let (rule, bit) = (const { Rule::<T>::ALL[INDEX] }, 1 << INDEX);
    let (local, max_distance) = (place.local, place.parameters.max_distance());
    let (vars, work) = (local.vars(), &mut memo.work[INDEX]);
    memo.rows = vars.tables.rows();
    if memo.listed & bit == 0 || rule.scope == Scope::Once {
        *work = Work::default();
        if rule.scope != Scope::Domain {
            work.open.insert(local.id());
        }
        if rule.scope != Scope::Once {
            vars.tables.list_domain(&mut work.open);
            memo.listed |= bit;
        }
        if rule.scope == Scope::Everyone {
            local.neighbours().for_each(|(_, w)| w.tables.list_domain(&mut work.open));
        }
    } else if memo.alerted & bit != 0 {
        work.open.absorb(&mut work.watched);
    }
    memo.alerted &= !bit;
    work.open.tidy();

    // The paper's f: a value outside the variable's range is stored as ⊥.
    let is_distance = rule.writes.is_some_and(|x| x.kind() == Kind::Distance);
    let greatest = if is_distance { max_distance } else { BOTTOM };
    let v = Process::new(place, rule.own, rule.near);
    let mut fires = false;
    while let Some(id) = work.open.pop() {
        let u = Entry { id, row: vars.tables.row(id) };
        if rule.scope == Scope::Domain && vars.tables.cell(DOMAIN, u.row) == FALSE {
            continue;
        }
        let value = (rule.formula)(&v, u);
        let value = if value > greatest { BOTTOM } else { value };
        let current = match rule.writes {
            Some(x) if x.is_array() => vars.tables.cell(x, u.row),
            Some(x) => vars.scalar(x),
            None => 0,
        };
        let elsewhere = v.elsewhere.take();
        work.watching |= elsewhere;
        if value != current {
            fires = true;
            let Some(patch) = &mut task else {
                work.open.insert(id);
                memo.firing |= bit;
                break;
            };
            patch.push(id, value);
        }
        if elsewhere != 0 {
            work.watched.insert(id);
        }
    }
    work.watched.trim(memo.rows);
    if !fires || task.is_some() {
        memo.quiet |= bit;
        memo.firing &= !bit;
    }
    fires
}
