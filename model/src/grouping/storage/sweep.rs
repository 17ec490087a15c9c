//! Evaluates a rule on sparse tables, at the entries where it may have changed.
//!
//! Most formulas compute `x[u]` from other arrays at the same u, so a write to a few entries
//! reopens only those. An entry that also looked elsewhere is watched, and reopened when an array
//! that it looked into changes. A change of a scalar reopens every entry.

use super::{
    list::List,
    sparse::Sparse,
    tables::{Around, Patch, Storage, Tables},
};
use crate::{
    Id,
    grouping::{
        BOTTOM, DIST, DOMAIN, FALSE, Value, Variable, Vars, bar,
        cache::{Change, Memo, bits},
        rule::{COPY, Parameters, RULES, Scope},
    },
};

#[allow(unused, clippy::all, reason = "generated code")]
mod generated {
    use kgroup_rules::Switch;

    use super::*;
    use crate::tree::TreeState;

    include!(concat!(env!("OUT_DIR"), "/sparse.rs"));
}

/// New values, in falling order of identifier.
type Entries = Vec<(Id, Value)>;

/// Where to put every entry at which a rule fires. With `None`, the sweep stops at the first.
type Task<'a> = Option<&'a mut Entries>;

type Evaluator = fn(Around<Sparse>, Parameters, &mut Memo<Lists>, Task) -> bool;
type Formula = fn(Around<Sparse>, Parameters, &mut Seen, Id, usize) -> Value;

/// The entries that each rule has yet to look at. The masks have one bit per rule.
pub struct Lists {
    /// Settled at every entry but the open and watched ones. Otherwise nothing is known.
    listed: u64,
    /// The watched entries are open too.
    alerted: u64,
    rows: usize,
    work: [Work; RULES.len()],
}

#[derive(Default)]
struct Work {
    open: List,
    watched: List,
    /// The arrays that the watched entries looked into.
    watching: u32,
}

impl Default for Lists {
    fn default() -> Self {
        Self { listed: 0, alerted: 0, rows: 0, work: std::array::from_fn(|_| Work::default()) }
    }
}

/// What the formula has seen at other entries than its own, during one sweep.
#[derive(Default)]
pub(super) struct Seen {
    arrays: u32,
    shared: [Option<Value>; generated::SHARED],
    gathered: [Option<List>; generated::GATHERED],
}

impl Seen {
    #[inline]
    fn look(&mut self, vars: &Vars<Sparse>, x: Variable, u: Id) -> Value {
        if u == BOTTOM {
            return BOTTOM;
        }
        self.arrays |= x.bit();
        vars.get(x, u)
    }

    /// A value that is the same for all entries, and is computed from these `arrays`.
    #[inline]
    fn shared(
        &mut self,
        at: usize,
        arrays: u32,
        compute: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        self.arrays |= arrays;
        self.shared[at].unwrap_or_else(|| {
            let value = compute(self);
            *self.shared[at].insert(value)
        })
    }

    /// Likewise for a set.
    #[inline]
    fn gathered(
        &mut self,
        at: usize,
        arrays: u32,
        compute: impl FnOnce(&mut Self) -> List,
    ) -> &List {
        self.arrays |= arrays;
        if self.gathered[at].is_none() {
            self.gathered[at] = Some(compute(self));
        }
        self.gathered[at].get_or_insert_default()
    }
}

/// Whether rule number `index` fires.
#[inline(always)]
fn sweep(
    v: Around<Sparse>,
    p: Parameters,
    memo: &mut Memo<Lists>,
    mut task: Task,
    index: usize,
    formula: Formula,
) -> bool {
    let (rule, bit, vars) = (&RULES[index], 1 << index, &v.state().vars);
    let (lists, tables) = (&mut memo.work, &vars.tables);
    let work = &mut lists.work[index];
    lists.rows = tables.rows();
    if lists.listed & bit == 0 || rule.scope == Scope::Once {
        work.open_all(v, rule.scope);
        lists.listed |= if rule.scope == Scope::Once { 0 } else { bit };
    } else if lists.alerted & bit != 0 {
        work.open.absorb(&mut work.watched);
    }
    lists.alerted &= !bit;
    work.open.tidy();

    let (seen, mut fires) = (&mut Seen::default(), false);
    while let Some(id) = work.open.pop() {
        let row = tables.row(id);
        if rule.scope == Scope::Domain && tables.cell(DOMAIN, row) == FALSE {
            continue;
        }
        let value = formula(v, p, seen, id, row);
        let current = match rule.writes {
            Some(x) if x.is_array() => tables.cell(x, row),
            Some(x) => vars.scalar(x),
            None => 0,
        };
        let elsewhere = std::mem::take(&mut seen.arrays);
        work.watching |= elsewhere;
        if value != current && (rule.scope != Scope::Everyone || is_known(v, id)) {
            fires = true;
            let Some(patch) = &mut task else {
                work.open.insert(id);
                break;
            };
            patch.push((id, value));
        }
        if elsewhere != 0 {
            work.watched.insert(id);
        }
    }
    work.watched.trim(lists.rows);
    memo.learn(index, fires && task.is_none());
    fires
}

/// An identifier stays listed for a while after the last domain around has dropped it.
fn is_known(v: Around<Sparse>, id: Id) -> bool {
    id == v.id() || v.state().vars.is(DOMAIN, id) || v.neighbours().any(|w| w.1.vars.is(DOMAIN, id))
}

impl Work {
    #[inline(never)]
    fn open_all(&mut self, v: Around<Sparse>, scope: Scope) {
        *self = Self::default();
        if scope != Scope::Domain {
            self.open.insert(v.id());
        }
        if scope != Scope::Once {
            v.state().vars.domain().for_each(|id| self.open.insert(id));
        }
        if scope == Scope::Everyone {
            v.neighbours().flat_map(|(_, w)| w.vars.domain()).for_each(|id| self.open.insert(id));
        }
    }
}

/// The copies that differ from their outputs at one entry, as a mask of variables.
fn differing_copies(v: Around<Sparse>, _: Parameters, _: &mut Seen, _: Id, row: usize) -> Value {
    let tables = &v.state().vars.tables;
    let differs = |x: Variable| tables.cell(x, row) != tables.cell(bar(x), row);
    Variable::output_arrays().map(|x| bar(x).bit() * u32::from(differs(x))).sum()
}

fn evaluate(
    v: Around<Sparse>,
    p: Parameters,
    memo: &mut Memo<Lists>,
    rule: usize,
    task: Task,
) -> bool {
    match rule {
        COPY => sweep(v, p, memo, task, COPY, differing_copies),
        _ => generated::EVALUATORS[rule](v, p, memo, task),
    }
}

impl Patch for Entries {
    fn is_empty(&self) -> bool {
        Vec::is_empty(self)
    }

    fn summary(&self) -> Value {
        self.iter().fold(0, |all, entry| all | entry.1)
    }
}

impl Storage for Sparse {
    const MAX_UNIVERSE: Id = BOTTOM;
    const MAX_K: u32 = 1_000_000_000;
}

impl Tables for Sparse {
    type Work = Lists;
    type Patch = Entries;

    #[inline]
    fn get(&self, x: Variable, id: Id) -> Value {
        self.cell(x, self.row(id))
    }

    fn set(&mut self, x: Variable, id: Id, value: Value) {
        self.put(x, id, value);
    }

    #[inline]
    fn members(&self) -> impl Iterator<Item = Id> {
        self.domain().map(|(id, _)| id)
    }

    fn known(&self) -> impl Iterator<Item = Id> {
        self.ids()
    }

    fn fires(v: Around<Self>, p: Parameters, memo: &mut Memo<Lists>, rule: usize) -> bool {
        evaluate(v, p, memo, rule, None)
    }

    fn effect(v: Around<Self>, p: Parameters, memo: &mut Memo<Lists>, rule: usize) -> Entries {
        let mut patch = Vec::new();
        evaluate(v, p, memo, rule, Some(&mut patch));
        patch
    }

    fn effect_on_new_domain(
        v: Around<Self>,
        p: Parameters,
        memo: &mut Memo<Lists>,
        rule: usize,
        domain: &Entries,
    ) -> Entries {
        let (mut patch, seen) = (Self::effect(v, p, memo, rule), &mut Seen::default());
        let (formula, tables) = (generated::FORMULAS[rule], &v.state().vars.tables);
        let entering = domain.iter().filter(|entry| entry.1 != FALSE);
        patch.extend(entering.map(|&(id, _)| (id, formula(v, p, seen, id, tables.row(id)))));
        patch
    }

    #[inline]
    fn reopen(lists: &mut Lists, change: &Change, own: bool, patches: [&Entries; 2]) {
        lists.listed &= !change.wholly(own);
        for rule in bits(change.affected[usize::from(own)] & lists.listed) {
            let work = &mut lists.work[rule];
            for patch in patches {
                patch.iter().rev().for_each(|&(id, _)| work.open.insert(id));
            }
            lists.alerted |= u64::from(work.watching & change.variables != 0) << rule;
            if work.open.trim(lists.rows) {
                work.open.clear();
                lists.listed &= !(1 << rule);
            }
        }
    }

    fn loses_members(&self, domain: &Entries) -> bool {
        domain.iter().any(|entry| entry.1 == FALSE)
    }

    fn write(&mut self, x: Variable, patch: &Entries) {
        patch.iter().for_each(|&(id, value)| self.put(x, id, value));
    }

    fn write_domain(&mut self, domain: &Entries, distances: &Entries, blanks: bool) {
        self.write(DOMAIN, domain);
        self.write(DIST, distances);
        if blanks {
            for &(id, _) in domain.iter().filter(|entry| entry.1 == FALSE) {
                Variable::arrays().for_each(|x| self.put(x, id, BOTTOM));
            }
            self.compact();
        }
    }

    fn copy(&mut self, patch: &Entries) {
        for &(id, copies) in patch {
            for x in Variable::output_arrays().filter(|&x| copies & bar(x).bit() != 0) {
                self.put(bar(x), id, self.get(x, id));
            }
        }
    }
}
