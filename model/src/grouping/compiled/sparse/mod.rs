//! Evaluates a rule on sparse tables, a block at a time, where it may have changed.

mod agenda;
mod seen;

use super::{Around, Compiled, Storage};
use crate::{
    Id,
    grouping::{
        BOTTOM, DIST, FALSE, Sparse, Value, Variable, bar,
        cache::{Change, Memo},
        rule::{COPY, Parameters, RULES, Rule, Scope},
        storage::{
            lanes::LANES,
            sparse::{
                Place, Turnover,
                block::{Lanes, Mask, locate},
            },
        },
    },
};
use agenda::Agenda;
use seen::Seen;

#[allow(unused, clippy::all, reason = "generated code")]
mod generated {
    use kgroup_rules::Switch;

    use super::{seen::Keys, *};
    use crate::{grouping::storage::Tables, tree::TreeState};

    include!(concat!(env!("OUT_DIR"), "/sparse.rs"));
}

#[derive(Clone, Copy)]
enum Formula {
    Once(fn(Around<Sparse>, Parameters, &mut Seen) -> Value),
    Array(Variable, fn(Around<Sparse>, Parameters, &mut Seen, Id, Place) -> Lanes),
    Test(fn(Around<Sparse>, Parameters, &mut Seen, Id, Place) -> Mask),
}

/// What a rule changes.
#[derive(Default)]
pub struct Entries {
    blocks: Vec<Touch>,
    /// One for each lane of each block. The copy has none.
    values: Vec<Value>,
    /// As [`Compiled::summary`].
    summary: Option<Value>,
}

struct Touch {
    block: Id,
    lanes: Mask,
    /// The array that the copy changes here.
    copy: Option<Variable>,
}

impl Entries {
    #[inline]
    fn push(&mut self, block: Id, lanes: Mask, values: Lanes) {
        if self.blocks.is_empty() {
            (self.blocks, self.values) = (Vec::with_capacity(16), Vec::with_capacity(32));
        }
        let values = values.values();
        self.blocks.push(Touch { block, lanes, copy: None });
        lanes.lanes().for_each(|lane| self.values.push(values[lane]));
    }

    #[inline]
    fn pieces(&self) -> impl Iterator<Item = (&Touch, &[Value])> {
        self.blocks.iter().scan(&self.values[..], |rest, touch| {
            Some((touch, rest.split_off(..touch.lanes.0.count_ones() as usize)?))
        })
    }

    /// A change of the domain.
    fn turnovers(&self) -> impl Iterator<Item = Turnover> {
        self.pieces().map(|(&Touch { block, lanes, .. }, flags)| {
            let leaving = lanes.lanes().zip(flags).filter(|(_, flag)| **flag == FALSE);
            let leaving = leaving.fold(Mask::default(), |all, (lane, _)| all | Mask::only(lane));
            Turnover { block, entering: lanes & !leaving, leaving }
        })
    }
}

#[derive(Default)]
#[repr(C)]
pub struct Work {
    agenda: Agenda,
    seen: Seen,
    /// The rule that last fired, with the block at which it did and what it gave there.
    latest: Option<((usize, Id), Mask, [i32; LANES])>,
}

/// The lanes of `block` at which a rule fires, and its values.
#[inline]
fn at_block(
    v: Around<Sparse>,
    p: Parameters,
    seen: &mut Seen,
    rule: usize,
    block: Id,
) -> (Mask, Lanes) {
    let (tables, for_everyone) = (&v.state().vars.tables, RULES[rule].scope == Scope::Everyone);
    let (here, blank) = (tables.place(block), Lanes::all(BOTTOM));
    let (fires, values) = match generated::FORMULAS[rule] {
        _ if !for_everyone && !here.domain.any() => (Mask::default(), blank),
        Formula::Array(x, formula) => {
            let values = formula(v, p, seen, block, here);
            (!values.lanes_eq(tables.array(x, here)), values)
        }
        Formula::Test(formula) => (formula(v, p, seen, block, here), blank),
        Formula::Once(_) => unreachable!("it has no entries"),
    };
    let mut strangers = fires & !here.domain;
    if for_everyone && strangers.any() {
        strangers = strangers & !Lanes::identifiers(block).lanes_eq(Lanes::all(v.id()));
        let mut around = v.neighbours();
        while strangers.any()
            && let Some((_, w)) = around.next()
        {
            strangers = strangers & !w.vars.tables.place(block).domain;
        }
    }
    (fires & !strangers, values)
}

/// How many blocks [`warm`] reaches, roughly.
const WARMED: usize = 32;

/// Reads a little of all that a rule will from `block` on, so that the waits for memory overlap.
#[inline]
fn warm(v: Around<Sparse>, block: Id, [near, own]: [u32; 2]) {
    /// The processor has only so many reads under way.
    const NEIGHBOURS: usize = 12;
    let around = v.neighbours().take(NEIGHBOURS).map(|(_, w)| w.vars.tables.sample(block, near));
    std::hint::black_box(around.fold(v.state().vars.tables.sample(block, own), |a, b| a ^ b));
}

/// Whether a rule fires. With a `patch` it finds every entry at which it does, and else just one.
fn sweep(
    v: Around<Sparse>,
    p: Parameters,
    memo: &mut Memo<Work>,
    rule: usize,
    mut patch: Option<&mut Entries>,
) -> bool {
    let (Work { agenda, seen, latest }, vars) = (&mut memo.work, &v.state().vars);
    if let Formula::Once(formula) = generated::FORMULAS[rule] {
        let value = formula(v, p, seen);
        let fires = value != RULES[rule].writes.map_or(0, |x| vars.scalar(x));
        patch.into_iter().for_each(|patch| patch.summary = fires.then_some(value));
        return fires;
    }
    agenda.begin(rule, |open| {
        vars.tables.blocks().for_each(|(block, _)| open(block));
        if RULES[rule].scope == Scope::Everyone {
            open(locate(v.id()).0);
            v.neighbours().flat_map(|(_, w)| w.vars.tables.blocks()).for_each(|at| open(at.0));
        }
    });
    let is_known = memo.firing >> rule & 1 != 0;
    let Rule { near, own, writes, .. } = RULES[rule];
    let (mut from, mut warm_until) = (0, 0);
    while let Some((slot, block)) = agenda.next(rule, from) {
        let (fires, values) = match *latest {
            Some((fired, fires, values)) if is_known && fired == (rule, block) => {
                (fires, Lanes::of(values))
            }
            _ => {
                if slot >= warm_until {
                    warm(v, block, [near, own | writes.map_or(0, Variable::bit)]);
                    warm_until = slot + WARMED;
                }
                seen.arrays = 0;
                let found = at_block(v, p, seen, rule, block);
                agenda.watch(rule, slot, seen.arrays);
                found
            }
        };
        if fires.any() {
            let Some(patch) = &mut patch else {
                *latest = Some(((rule, block), fires, values.cells()));
                return true;
            };
            patch.push(block, fires, values);
        }
        agenda.close(rule, slot);
        from = slot;
    }
    patch.is_some_and(|patch| !patch.blocks.is_empty())
}

impl Sparse {
    /// What x̄ ← x changes.
    fn copying(&self) -> Entries {
        let mut patch = Entries::default();
        for x in Variable::output_arrays() {
            let (copy, is_read) = (Some(bar(x)), Change::new(bar(x).bit(), 0).is_read());
            for (block, lanes) in self.uncopied(x).take(if is_read { usize::MAX } else { 1 }) {
                patch.summary = Some(patch.summary.unwrap_or(0) | bar(x).bit());
                patch.blocks.push(Touch { block, lanes, copy });
            }
        }
        patch
    }
}

impl Storage for Sparse {
    const MAX_UNIVERSE: Id = BOTTOM;
    const MAX_K: u32 = 1_000_000_000;
}

impl Compiled for Sparse {
    type Work = Work;
    type Patch = Entries;

    fn fires(v: Around<Self>, p: Parameters, memo: &mut Memo<Work>, rule: usize) -> bool {
        let uncopied = |x| v.state().vars.tables.uncopied(x).next().is_some();
        let fires = match rule {
            COPY => Variable::output_arrays().any(uncopied),
            _ => sweep(v, p, memo, rule, None),
        };
        memo.learn(rule, fires);
        fires
    }

    fn effect(v: Around<Self>, p: Parameters, memo: &mut Memo<Work>, rule: usize) -> Entries {
        let mut patch = Entries::default();
        if rule == COPY {
            patch = v.state().vars.tables.copying();
        } else {
            sweep(v, p, memo, rule, Some(&mut patch));
        }
        memo.learn(rule, false);
        patch
    }

    fn effect_on_new_domain(
        v: Around<Self>,
        p: Parameters,
        memo: &mut Memo<Work>,
        rule: usize,
        domain: &Entries,
    ) -> Entries {
        let (mut patch, tables) = (Self::effect(v, p, memo, rule), &v.state().vars.tables);
        let Formula::Array(_, formula) = generated::FORMULAS[rule] else { return patch };
        for Turnover { block, entering, .. } in domain.turnovers().filter(|t| t.entering.any()) {
            patch.push(
                block,
                entering,
                formula(v, p, &mut memo.work.seen, block, tables.place(block)),
            );
        }
        patch
    }

    fn reopen(work: &mut Work, change: &Change, own: bool, patches: [&Entries; 2]) {
        work.seen.forget(change.variables, own);
        let rules = work.agenda.note(change, own);
        if rules == 0 {
            return;
        }
        for run in patches.iter().flat_map(|patch| patch.blocks.chunk_by(|a, b| a.copy == b.copy)) {
            let readers = |x: Variable| Change::new(x.bit(), 0).affected[usize::from(own)];
            let rules = rules & run[0].copy.map_or(u64::MAX, readers);
            if rules != 0 {
                work.agenda.open(rules, run.iter().map(|touch| touch.block));
            }
        }
    }

    #[inline]
    fn summary(patch: &Entries) -> Option<Value> {
        patch.summary
    }

    fn loses_members(&self, domain: &Entries) -> bool {
        domain.values.contains(&FALSE)
    }

    fn write(&mut self, x: Variable, patch: &Entries) {
        patch.pieces().for_each(|(at, values)| self.put_block(x, at.block, at.lanes, values));
    }

    fn write_domain(&mut self, domain: &Entries, distances: &Entries, blanks: bool) {
        self.turn_over(&mut domain.turnovers().collect::<Vec<_>>(), blanks);
        self.write(DIST, distances);
    }

    fn copy(&mut self, patch: &Entries) {
        self.copy_outputs(patch.summary.unwrap_or(0));
    }
}
