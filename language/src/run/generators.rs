//! Sets, ranges and generators, and what makes one value of them.

use std::slice;

use super::{NONE, evaluator::Evaluator, numbers, state::Form};
use crate::{
    error::{Result, fail},
    limits,
    typed::{Arithmetic, Clause, Expr, Fold, Op, Place, Relation, Sort},
};

/// Items that are ready, so that going through them disturbs no slot.
enum Items<'a> {
    Steps { next: i64, end: i64, step: i64 },
    Processes(slice::Iter<'a, usize>),
    List(std::vec::IntoIter<i64>),
}

impl Iterator for Items<'_> {
    type Item = i64;

    #[inline(always)]
    fn next(&mut self) -> Option<i64> {
        match self {
            Self::Steps { next, end, step } => {
                let item = std::mem::replace(next, next.saturating_add(*step));
                (if *step > 0 { item < *end } else { item > *end }).then_some(item)
            }
            Self::Processes(processes) => processes.next().map(|&process| process as i64),
            Self::List(list) => list.next(),
        }
    }
}

/// Takes an item, and says whether to go on.
pub(super) type Visit<'v, 'a> = &'v mut dyn FnMut(&Evaluator<'a>, i64) -> Result<bool>;

pub(super) fn distinct(mut list: Vec<i64>) -> Vec<i64> {
    list.sort_unstable();
    list.dedup();
    list
}

impl<'a> Evaluator<'a> {
    fn items(&mut self, expr: Expr) -> Result<Items<'a>> {
        let (program, network) = (self.program, &self.world.network);
        let list = match program[program.bare(expr)].op {
            Op::Everyone => return Ok(Items::Steps { next: 0, end: network.n() as i64, step: 1 }),
            Op::Range { start, end, step } => return self.range(start, end, step),
            Op::Place(process, Place::Neighbours) => {
                let neighbours = network.neighbours(self.process(process)?);
                self.warm(neighbours);
                return Ok(Items::Processes(neighbours.iter()));
            }
            Op::If { condition, then, otherwise } => {
                let case = if self.truth(condition)? { then } else { otherwise };
                return self.items(case);
            }
            Op::Let { slot, value, body } => {
                self.slots[slot] = self.value(value)?;
                return self.items(body);
            }
            Op::Read(process, set) if self.world.layout[set].form == Form::Set => {
                let (process, cell) = (self.process(process)?, self.world.layout[set].cell);
                self.state(process, set).entries_of(cell).map(|(key, _)| key.into()).collect()
            }
            Op::Set(ref items) => {
                distinct(items.iter().map(|&item| self.value(item)).collect::<Result<_>>()?)
            }
            Op::Union(a, b) => distinct([self.list(a)?, self.list(b)?].concat()),
            Op::Generator { .. } if let Some(list) = self.supposed(expr, None)? => list,
            Op::Generator { ref clauses, item, distinct: is_set } => {
                let mut list = Vec::new();
                self.generate(clauses, item, &mut |_, item| {
                    list.push(item);
                    Ok(true)
                })?;
                if is_set { distinct(list) } else { list }
            }
            _ => unreachable!("the type checker asks for items"),
        };
        Ok(Items::List(list.into_iter()))
    }

    /// Reads the states together, so that on a large network the waits for memory overlap.
    #[inline]
    fn warm(&self, processes: &[usize]) {
        let sizes = processes.iter().filter_map(|&p| self.states.get(p)).map(|s| s.cells.len());
        std::hint::black_box(sizes.fold(0, |all, size| all | size));
    }

    fn range(&mut self, start: Expr, end: Expr, step: Expr) -> Result<Items<'a>> {
        match (self.defined(start)?, self.defined(end)?, self.defined(step)?) {
            (_, _, 0) => {
                fail(self.program[step].span, "a range with the step 0", "use another step")
            }
            (next, end, step) => Ok(Items::Steps { next, end, step }),
        }
    }

    #[inline]
    fn spend(&mut self, items: Expr) -> Result<()> {
        if self.items_left == 0 {
            let message = format!("one evaluation goes through more than {} items", limits::ITEMS);
            return fail(
                self.program[items].span,
                message,
                "that is the limit; use shorter ranges",
            );
        }
        self.items_left -= 1;
        Ok(())
    }

    /// Visits the items, and says whether it came to the end. If not, the slots of a generator still
    /// hold what gave the last item.
    pub(super) fn each(&mut self, items: Expr, visit: Visit<'_, 'a>) -> Result<bool> {
        let program = self.program;
        if let Op::Generator { clauses, item, distinct } = &program[program.bare(items)].op
            && (!distinct || self.picks_neighbours(clauses, *item))
        {
            return self.generate(clauses, *item, visit);
        }
        for item in self.items(items)? {
            self.spend(items)?;
            if !visit(self, item)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the items are some neighbours of one process, and so in order and all different.
    pub(super) fn picks_neighbours(&self, clauses: &[Clause], item: Expr) -> bool {
        let op = |expr| &self.program[self.program.bare(expr)].op;
        let [Clause::For { slot, items, .. }, tests @ ..] = clauses else { return false };
        matches!((op(*items), op(item)), (Op::Place(_, Place::Neighbours), Op::Bound(own)) if own == slot)
            && tests.iter().all(|test| matches!(test, Clause::If(_)))
    }

    #[inline(always)]
    fn generate(&mut self, clauses: &[Clause], item: Expr, visit: Visit<'_, 'a>) -> Result<bool> {
        for (at, clause) in clauses.iter().enumerate() {
            match *clause {
                Clause::If(test) if self.world.code(test).defined(test, self)? != 0 => {}
                Clause::If(_) => return Ok(true),
                Clause::For { slot, items, .. } => {
                    return self.repeat(slot, items, &clauses[at + 1..], item, visit);
                }
            }
        }
        let value = self.value(item)?;
        visit(self, value)
    }

    /// Generates with each of `items` in `slot`.
    fn repeat(
        &mut self,
        slot: usize,
        items: Expr,
        clauses: &[Clause],
        item: Expr,
        visit: Visit<'_, 'a>,
    ) -> Result<bool> {
        for value in self.items(items)? {
            self.spend(items)?;
            self.slots[slot] = value;
            if !self.generate(clauses, item, visit)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn list(&mut self, items: Expr) -> Result<Vec<i64>> {
        if let Some(list) = self.supposed(items, None)? {
            return Ok(list);
        }
        let mut list = Vec::new();
        self.each(items, &mut |_, item| {
            list.push(item);
            Ok(true)
        })?;
        Ok(list)
    }

    pub(super) fn is_member(&mut self, item: Expr, set: Expr) -> Result<bool> {
        let wanted = self.value(item)?;
        Ok(!self.each(set, &mut |_, item| Ok(item != wanted))?)
    }

    pub(super) fn compare_sets(&mut self, first: Expr, links: &[(Relation, Expr)]) -> Result<bool> {
        let mut left = distinct(self.list(first)?);
        for &(relation, right) in links {
            let right = distinct(self.list(right)?);
            if (left == right) != (relation == Relation::Equal) {
                return Ok(false);
            }
            left = right;
        }
        Ok(true)
    }

    pub(super) fn choose(&mut self, expr: Expr, items: Expr) -> Result<i64> {
        let options = self.list(items)?;
        if options.is_empty() {
            let help = "let the guard say that there is something to choose, with `any(...)`";
            return fail(self.program[expr].span, "`choose` of nothing", help);
        }
        if self.drawing.is_some() {
            return self.choose_blindly(expr, options);
        }
        Ok(options[self.choices.pick(options.len() as u64) as usize])
    }

    pub(super) fn fold(
        &mut self,
        expr: Expr,
        fold: Fold,
        items: Expr,
        default: Option<Expr>,
    ) -> Result<i64> {
        let (program, mut total) = (self.program, None);
        if let Some(found) = self.supposed(items, Some(expr))? {
            total = found.first().copied();
        } else if let (Some((clauses, item)), None) = (program.shares(items), &self.reads) {
            total = self.fold_shares(expr, fold, &|evaluator| {
                let mut share = None;
                let take: Visit = &mut |at, item| at.take(expr, fold, &mut share, item);
                evaluator.generate(clauses, item, take)?;
                Ok(share)
            })?;
        } else {
            self.each(items, &mut |at, item| at.take(expr, fold, &mut total, item))?;
        }
        match (total, default, fold) {
            (Some(total), ..) => Ok(total),
            (_, Some(default), _) => self.value(default),
            (.., Fold::All) => Ok(1),
            (.., Fold::Any | Fold::Count | Fold::Sum) => self.zero(expr),
            (.., Fold::Min) if program.none_is_greatest => Ok(NONE),
            (.., Fold::Min | Fold::Max) => {
                let name = if fold == Fold::Min { "min" } else { "max" };
                let help = format!("say what it is then, as in `{name}(..., default=0)`");
                fail(program[expr].span, format!("`{name}` of nothing"), help)
            }
        }
    }

    /// Adds an item to `total`, and says whether another could change it.
    pub(super) fn take(
        &self,
        expr: Expr,
        fold: Fold,
        total: &mut Option<i64>,
        item: i64,
    ) -> Result<bool> {
        let takes_none = || self.program.none_is_greatest && self.sort(expr) != Sort::Bool;
        if item == NONE && fold != Fold::Count && !takes_none() {
            let help = "leave it out, as in `w.x for w in v.neighbours if w.x != none`";
            return fail(self.program[expr].span, "one of these items is none", help);
        }
        self.merge(expr, fold, total, if fold == Fold::Count { 1 } else { item })
    }

    /// As [`Self::take`], for the total of further items.
    #[inline]
    pub(super) fn merge(
        &self,
        expr: Expr,
        fold: Fold,
        total: &mut Option<i64>,
        more: i64,
    ) -> Result<bool> {
        let merged = match (*total, fold) {
            (None, _) | (_, Fold::Any | Fold::All) => more,
            (Some(sum), Fold::Count) => sum + more,
            (Some(sum), Fold::Sum) => {
                self.calculate(expr, Arithmetic::Add, self.sort(expr), [sum, more])?
            }
            (Some(best), Fold::Min | Fold::Max) => {
                let is_less = numbers::compare(self.sort(expr), more, best).is_lt();
                if is_less == (fold == Fold::Min) { more } else { best }
            }
        };
        *total = Some(merged);
        Ok(!matches!((fold, merged), (Fold::Any, 1) | (Fold::All, 0)))
    }
}
