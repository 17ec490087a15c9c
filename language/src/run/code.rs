//! Expressions as closures, so that what each one does is decided once, and not at each evaluation.

use std::sync::Arc;

use super::{NONE, evaluator::Evaluator, state::Field};
use crate::{
    Program,
    error::Result,
    typed::{Connective, Expr, Fold, Op, Place, Relation, Sort, Type},
};

type Closure = Arc<dyn Fn(&mut Evaluator) -> Result<i64> + Send + Sync>;

/// The commonest operands need no call.
#[derive(Clone)]
pub(super) enum Code {
    Constant(i64),
    Slot(usize),
    /// Of the process in this slot.
    Read(usize, Read),
    Call(Closure),
}

#[derive(Clone, Copy)]
pub(super) struct Read {
    process: Expr,
    variable: usize,
    cell: usize,
    is_pointer: bool,
}

impl Read {
    #[inline(always)]
    fn at(&self, process: i64, at: &mut Evaluator) -> Result<i64> {
        if process == NONE {
            return at.is_none(self.process);
        }
        let stored = at.state(process as usize, self.variable).cells[self.cell];
        Ok(if self.is_pointer { at.pointee(stored) } else { stored })
    }
}

impl Code {
    #[inline(always)]
    pub(super) fn run(&self, at: &mut Evaluator) -> Result<i64> {
        match self {
            Self::Constant(value) => Ok(*value),
            Self::Slot(slot) => Ok(at.slots[*slot]),
            Self::Read(slot, read) => read.at(at.slots[*slot], at),
            Self::Call(closure) => closure(at),
        }
    }

    /// The value of `expr`, whose code this is, where it must not be none.
    #[inline(always)]
    pub(super) fn defined(&self, expr: Expr, at: &mut Evaluator) -> Result<i64> {
        match self.run(at)? {
            NONE => at.is_none(expr),
            value => Ok(value),
        }
    }
}

fn call(closure: impl Fn(&mut Evaluator) -> Result<i64> + Send + Sync + 'static) -> Code {
    Code::Call(Arc::new(closure))
}

/// The code of every expression, by its number.
pub(super) fn compile(program: &Program, layout: &[Field], symbols: &[i64]) -> Vec<Code> {
    let mut compiler = Compiler { program, layout, symbols, done: Vec::new() };
    // The operands of an expression come before it.
    for at in 0..program.nodes.len() {
        compiler.done.push(compiler.code(Expr(at as u32)));
    }
    compiler.done
}

struct Compiler<'a> {
    program: &'a Program,
    layout: &'a [Field],
    symbols: &'a [i64],
    done: Vec<Code>,
}

impl Compiler<'_> {
    fn of(&self, operand: Expr) -> Code {
        self.done[operand.0 as usize].clone()
    }

    fn code(&self, expr: Expr) -> Code {
        let Type::One(sort) = self.program[expr].ty else { return Code::Constant(NONE) };
        match self.program[expr].op {
            Op::Number(number) => Code::Constant(number),
            Op::Truth(truth) => Code::Constant(truth.into()),
            Op::None => Code::Constant(NONE),
            Op::Symbol(symbol) => Code::Constant(self.symbols[symbol]),
            Op::Param(param) => call(move |at| Ok(at.world.params[param])),
            Op::Size(size) => call(move |at| Ok(at.world.size(size))),
            Op::Me => Code::Slot(Evaluator::ME),
            Op::Bound(slot) => Code::Slot(slot),
            Op::Read(process, variable) => {
                let (cell, is_pointer) = (self.layout[variable].cell, sort.is_process());
                let read = Read { process, variable, cell, is_pointer };
                match self.of(process) {
                    Code::Slot(slot) => Code::Read(slot, read),
                    owner => call(move |at| read.at(owner.run(at)?, at)),
                }
            }
            Op::Entry { process, array, key } => {
                call(move |at| at.entry(process, array, key, sort))
            }
            Op::Place(process, place) => self.place(process, place),
            Op::Port(from, to) => call(move |at| at.port(from, to)),
            Op::Distance(p, q) => call(move |at| at.distance(p, q)),
            Op::Enabled(process, layer) => call(move |at| at.is_enabled_at(process, layer)),
            Op::Not(operand) => {
                let code = self.of(operand);
                call(move |at| Ok(1 - code.defined(operand, at)?))
            }
            Op::Logic(connective, a, b) => self.logic(connective, a, b),
            Op::Arithmetic(operator, a, b) => call(move |at| {
                let operands = [at.operand(a)?, at.operand(b)?];
                at.calculate(expr, operator, at.sort(a), operands)
            }),
            Op::Abs(number) => call(move |at| at.magnitude(expr, number)),
            Op::ToFraction(number) => call(move |at| at.fraction(expr, number)),
            Op::Compare(first, ref links) => self.comparison(first, links),
            Op::Member(item, set) => call(move |at| Ok(at.is_member(item, set)?.into())),
            Op::If { condition, then, otherwise } => call(move |at| {
                let case = if at.truth(condition)? { then } else { otherwise };
                at.value(case)
            }),
            Op::Fold { fold, items, default } if self.program.invariants.contains(&expr) => {
                call(move |at| at.once(expr, |at| at.fold(expr, fold, items, default)))
            }
            Op::Fold { fold, items, default } => {
                call(move |at| at.fold(expr, fold, items, default))
            }
            Op::Choose(items) => call(move |at| at.choose(expr, items)),
            Op::Random(items) => call(move |at| at.random(expr, items)),
            Op::Coin(bias) => call(move |at| Ok(at.coin(expr, bias)?.into())),
            Op::Let { slot, value, body } => call(move |at| {
                at.slots[slot] = at.value(value)?;
                at.value(body)
            }),
            Op::Macro { body, .. } | Op::Argument(_, body) | Op::Label(_, body) => self.of(body),
            Op::Everyone
            | Op::Variable(_)
            | Op::Range { .. }
            | Op::Set(_)
            | Op::Union(..)
            | Op::Generator { .. } => unreachable!("it is not one value"),
        }
    }

    fn place(&self, process: Expr, place: Place) -> Code {
        let owner = self.of(process);
        call(move |at| Ok(at.world.place(owner.defined(process, at)? as usize, place)))
    }

    fn logic(&self, connective: Connective, a: Expr, b: Expr) -> Code {
        let (first, second) = (self.of(a), self.of(b));
        let (deciding, result) = match connective {
            Connective::And => (0, 0),
            Connective::Or => (1, 1),
            Connective::Implies => (0, 1),
        };
        call(
            move |at| {
                if first.defined(a, at)? == deciding { Ok(result) } else { second.defined(b, at) }
            },
        )
    }

    fn comparison(&self, first: Expr, links: &[(Relation, Expr)]) -> Code {
        let (program, links) = (self.program, links.to_vec());
        let sort = match program[first].ty {
            Type::One(sort) => sort,
            _ => return call(move |at| Ok(at.compare_sets(first, &links)?.into())),
        };
        let [(relation, second)] = links[..] else {
            return call(move |at| Ok(at.compare_chain(first, &links)?.into()));
        };
        let (count, left, right) = (program.bare(first), self.of(first), self.of(second));
        if let (Op::Fold { fold: Fold::Count, items, .. }, &Code::Constant(most)) =
            (&program[count].op, &right)
            && program.shares(*items).is_some()
        {
            return call(move |at| {
                let count = at.count_past(count, most).map_or_else(|| left.run(at), Ok)?;
                Ok(relation.holds(count.cmp(&most)).into())
            });
        }
        let wanted = relation == Relation::Equal;
        match (&left, &right) {
            _ if relation.is_order() => call(move |at| {
                let (a, b) = (left.run(at)?, right.run(at)?);
                Ok(at.relates(sort, (first, a), relation, (second, b))?.into())
            }),
            (&Code::Read(slot, read), &Code::Constant(value)) => {
                call(move |at| Ok(((read.at(at.slots[slot], at)? == value) == wanted).into()))
            }
            (&Code::Read(slot, read), &Code::Slot(other)) => call(move |at| {
                Ok(((read.at(at.slots[slot], at)? == at.slots[other]) == wanted).into())
            }),
            _ => call(move |at| Ok(((left.run(at)? == right.run(at)?) == wanted).into())),
        }
    }
}

impl Sort {
    pub(super) fn is_process(self) -> bool {
        matches!(self, Self::Process(_))
    }
}
