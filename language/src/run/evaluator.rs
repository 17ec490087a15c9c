//! One evaluation, and the operations on single values.

use super::{
    NONE, State,
    cached::bit,
    domain::Odometer,
    draws::Drawing,
    numbers::{self, Undefined},
    probe::Known,
    tracker::Totals,
    world::World,
};
use crate::{
    Program,
    error::{Result, fail},
    limits,
    typed::{Arithmetic, Expr, Relation, Sort, Type},
};

pub(super) struct Evaluator<'a> {
    pub(super) world: &'a World,
    pub(super) program: &'a Program,
    /// The type checker sees to it that a rule reads only its process and the neighbours.
    pub(super) states: &'a [State],
    /// The variables of generators, and then `v`.
    pub(super) slots: [i64; limits::SLOTS + 1],
    pub(super) items_left: u32,
    pub(super) choices: Odometer,
    /// While the draws of one move are gone through.
    pub(super) drawing: Option<Box<Drawing>>,
    /// If they are wanted, the process and the variable of each read.
    pub(super) reads: Option<Vec<(usize, usize)>>,
    /// Under a probe, what it supposes.
    pub(super) known: Option<&'a Known>,
    /// The [`bit`] of each variable that was read.
    pub(super) visited: u64,
    /// While a goal is followed along an execution, its folds over `V`.
    pub(super) totals: Option<Vec<Totals>>,
    /// What [`Self::once`] last evaluated, for which process, and its value.
    latest: Option<(Expr, usize, i64)>,
}

impl<'a> Evaluator<'a> {
    /// The slot of `v`.
    pub(super) const ME: usize = limits::SLOTS;

    #[inline]
    pub(super) fn new(world: &'a World, states: &'a [State], me: usize) -> Self {
        let mut slots = [0; _];
        slots[Self::ME] = me as i64;
        Self {
            world,
            program: &world.program,
            states,
            slots,
            items_left: limits::ITEMS,
            choices: Odometer::default(),
            reads: None,
            known: None,
            drawing: None,
            visited: 0,
            totals: None,
            latest: None,
        }
    }

    #[inline]
    pub(super) fn me(&self) -> usize {
        self.slots[Self::ME] as usize
    }

    pub(super) fn act_as(&mut self, process: usize) {
        self.slots[Self::ME] = process as i64;
    }

    /// The sort of a value, or of the items of a set.
    #[inline]
    pub(super) fn sort(&self, expr: Expr) -> Sort {
        match self.program[expr].ty {
            Type::One(sort) | Type::Many(sort) => sort,
            Type::Variable(_) => Sort::None,
        }
    }

    #[inline(never)]
    pub(super) fn value(&mut self, expr: Expr) -> Result<i64> {
        self.world.code(expr).run(self)
    }

    /// A value that must not be none.
    #[inline]
    pub(super) fn defined(&mut self, expr: Expr) -> Result<i64> {
        match self.value(expr)? {
            NONE => self.is_none(expr),
            value => Ok(value),
        }
    }

    /// The value of an expression that is the same in every turn of the generators around it.
    pub(super) fn once(
        &mut self,
        expr: Expr,
        evaluate: impl FnOnce(&mut Self) -> Result<i64>,
    ) -> Result<i64> {
        if let (Some((latest, me, value)), None) = (self.latest, &self.reads)
            && (latest, me) == (expr, self.me())
        {
            return Ok(value);
        }
        evaluate(self).inspect(|&value| self.latest = Some((expr, self.me(), value)))
    }

    #[cold]
    pub(super) fn is_none<T>(&self, expr: Expr) -> Result<T> {
        let span = self.program[expr].span;
        let text = self.program.source.quote(span);
        let message = match self.sort(expr) {
            Sort::Process(_) => format!("a read through `{text}`, which is none"),
            _ => format!("`{text}` is none, where a value is needed"),
        };
        fail(span, message, format!("test it first, as in `{text} != none and ...`"))
    }

    #[inline]
    pub(super) fn truth(&mut self, expr: Expr) -> Result<bool> {
        Ok(self.defined(expr)? != 0)
    }

    /// A value to calculate with or to put in order.
    #[inline]
    pub(super) fn operand(&mut self, expr: Expr) -> Result<i64> {
        if self.program.none_is_greatest { self.value(expr) } else { self.defined(expr) }
    }

    #[inline]
    pub(super) fn calculate(
        &self,
        expr: Expr,
        operator: Arithmetic,
        sort: Sort,
        [a, b]: [i64; 2],
    ) -> Result<i64> {
        if a == NONE || b == NONE {
            Ok(NONE)
        } else {
            self.exact(expr, numbers::apply(operator, sort, a, b))
        }
    }

    #[inline]
    fn exact(&self, expr: Expr, result: std::result::Result<i64, Undefined>) -> Result<i64> {
        result.or_else(|cause| {
            let (message, help) = match cause {
                Undefined::DivisionByZero => ("division by 0", "test the divisor first"),
                Undefined::Overflow => (
                    "overflow",
                    "keep whole numbers below 2^63 - 1, and the two parts of a fraction below 2^31",
                ),
            };
            fail(self.program[expr].span, message, help)
        })
    }

    pub(super) fn fraction(&mut self, expr: Expr, number: Expr) -> Result<i64> {
        match self.value(number)? {
            NONE => Ok(NONE),
            whole => self.exact(expr, numbers::fraction(whole.into(), 1)),
        }
    }

    pub(super) fn magnitude(&mut self, expr: Expr, number: Expr) -> Result<i64> {
        let (value, sort) = (self.operand(number)?, self.sort(number));
        if value >= 0 {
            return Ok(value);
        }
        self.calculate(expr, Arithmetic::Subtract, sort, [self.zero(expr)?, value])
    }

    /// 0, in the sort of `expr`.
    pub(super) fn zero(&self, expr: Expr) -> Result<i64> {
        if self.sort(expr) == Sort::Fraction {
            self.exact(expr, numbers::fraction(0, 1))
        } else {
            Ok(0)
        }
    }

    /// Whether two expressions, each given with its value, are so related.
    #[inline]
    pub(super) fn relates(
        &self,
        sort: Sort,
        (left, a): (Expr, i64),
        relation: Relation,
        (right, b): (Expr, i64),
    ) -> Result<bool> {
        if (a == NONE || b == NONE) && relation.is_order() && !self.program.none_is_greatest {
            return self.is_none(if a == NONE { left } else { right });
        }
        Ok(relation.holds(numbers::compare(sort, a, b)))
    }

    pub(super) fn compare_chain(
        &mut self,
        first: Expr,
        links: &[(Relation, Expr)],
    ) -> Result<bool> {
        let mut left = (first, self.value(first)?);
        for &(relation, next) in links {
            let right = (next, self.value(next)?);
            if !self.relates(self.sort(left.0), left, relation, right)? {
                return Ok(false);
            }
            left = right;
        }
        Ok(true)
    }

    #[inline]
    pub(super) fn process(&mut self, expr: Expr) -> Result<usize> {
        Ok(self.defined(expr)? as usize)
    }

    /// The state from which `variable` is about to be read.
    #[inline(always)]
    pub(super) fn state(&mut self, process: usize, variable: usize) -> &'a State {
        self.visited |= bit(process, variable);
        if let Some(reads) = &mut self.reads {
            note(reads, (process, variable));
        }
        &self.states[process]
    }

    /// A state holds the identifier of the process that it points at.
    #[inline(always)]
    pub(super) fn pointee(&self, stored: i64) -> i64 {
        let process = stored.try_into().ok().and_then(|id| self.world.network.process(id));
        process.map_or(NONE, |process| process as i64)
    }

    pub(super) fn entry(
        &mut self,
        process: Expr,
        array: Expr,
        key: Expr,
        sort: Sort,
    ) -> Result<i64> {
        let Type::Variable(array) = self.program[array].ty else { unreachable!("it is an array") };
        let (process, key, field) =
            (self.process(process)?, self.operand(key)?, &self.world.layout[array]);
        let state = self.state(process, array);
        let stored = key.try_into().ok().and_then(|key| state.entry(field.cell, key));
        let stored = stored.unwrap_or(field.blank());
        Ok(if sort.is_process() { self.pointee(stored) } else { stored })
    }

    pub(super) fn port(&mut self, from: Expr, to: Expr) -> Result<i64> {
        let (p, q) = (self.process(from)?, self.process(to)?);
        self.world.port(p, q).map(Ok).unwrap_or_else(|| {
            let [p, q] = [p, q].map(|process| self.world.network.id(process));
            let message = format!("process {p} has no port for {q}, which is not its neighbour");
            fail(self.program[to].span, message, "test first that it is `in v.neighbours`")
        })
    }

    pub(super) fn distance(&mut self, p: Expr, q: Expr) -> Result<i64> {
        Ok(self.world.distance(self.process(p)?, self.process(q)?))
    }
}

/// Out of line, so that a read stays small enough to inline.
#[inline(never)]
fn note(reads: &mut Vec<(usize, usize)>, read: (usize, usize)) {
    reads.push(read);
}
