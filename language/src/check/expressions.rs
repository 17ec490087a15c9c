//! The types of operators.

use super::Checker;
use crate::{
    error::{Result, fail, unknown},
    source::Span,
    syntax::{self, Arithmetic, Kind, Name, Relation},
    typed::{Clause, Expr, Node, Op, Sort, Type},
};

type Syntax<'a> = &'a syntax::Expr;

impl<'a> Checker<'a> {
    pub(super) fn expression(&mut self, syntax: Syntax<'a>) -> Result<Expr> {
        let first = self.program.nodes.len();
        let expr = self.deeper(syntax.span, |own| own.operation(&syntax.kind, syntax.span))?;
        let varies = |node: &Node| match node.op {
            Op::Bound(slot) => slot < self.slots,
            _ => node.op.is_pick(),
        };
        if self.slots > 0
            && matches!(self.program[expr].op, Op::Fold { .. })
            && !self.program.nodes[first..].iter().any(varies)
        {
            self.program.invariants.insert(expr);
        }
        Ok(expr)
    }

    fn operation(&mut self, kind: &'a Kind, span: Span) -> Result<Expr> {
        match kind {
            &Kind::Number(number) => self.whole(number, span),
            &Kind::Decimal(digits, power) => {
                let operands = [self.whole(digits, span)?, self.whole(power, span)?];
                self.arithmetic(Arithmetic::Divide, operands, span)
            }
            &Kind::Truth(truth) => self.add(Op::Truth(truth), Sort::Bool, span),
            Kind::None => self.add(Op::None, Sort::None, span),
            Kind::Name(name) => self.name(name),
            Kind::Variant(name) => self.variant(name, span),
            Kind::Attribute(owner, name) => self.attribute(owner, name, None, span),
            Kind::Entry(owner, name, key) => self.attribute(owner, name, Some(key), span),
            Kind::Port(owner, to) => self.port(owner, to, span),
            Kind::Call { function, args, default } => {
                self.call(function, args, default.as_ref(), span)
            }
            Kind::Not(operand) => self.of_truth(operand, Op::Not, span),
            Kind::Label(label, operand) => {
                self.of_truth(operand, |operand| Op::Label(label.text.clone(), operand), span)
            }
            Kind::Logic(connective, a, b) => {
                let a = self.expect(a, Sort::Bool)?;
                self.of_truth(b, |b| Op::Logic(*connective, a, b), span)
            }
            Kind::Negate(operand) => {
                let operands = [self.whole(0, span)?, self.number(operand)?];
                self.arithmetic(Arithmetic::Subtract, operands, span)
            }
            Kind::Arithmetic(operator, a, b) => {
                let operands = [self.number(a)?, self.number(b)?];
                self.arithmetic(*operator, operands, span)
            }
            Kind::Union(a, b) => self.union(a, b, span),
            Kind::Compare(first, rest) => self.comparison(first, rest, span),
            Kind::Member { item, set, negated } => self.member(item, set, *negated, span),
            Kind::If { then, condition, otherwise } => self.cases(then, condition, otherwise, span),
            Kind::Set(items) => self.set(items, span),
            Kind::Generator { item, clauses, distinct } => {
                self.scoped(|checker| checker.generator(item, clauses, *distinct, span))
            }
        }
    }

    pub(super) fn whole(&mut self, number: i64, span: Span) -> Result<Expr> {
        self.add(Op::Number(number), Sort::Int, span)
    }

    fn of_truth(
        &mut self,
        operand: Syntax<'a>,
        op: impl FnOnce(Expr) -> Op,
        span: Span,
    ) -> Result<Expr> {
        let operand = self.expect(operand, Sort::Bool)?;
        self.add(op(operand), Sort::Bool, span)
    }

    fn variant(&mut self, name: &Name, span: Span) -> Result<Expr> {
        let program = &self.program;
        let variants = program.params.iter().filter(|p| program[p.default].ty == Sort::Bool.into());
        let names = variants.map(|variant| variant.name.as_str());
        // Variants are declared before any parameter.
        match names.clone().position(|variant| variant == name.text) {
            Some(at) => self.add(Op::Param(at), Sort::Bool, span),
            None => unknown("variant", name, names),
        }
    }

    fn arithmetic(
        &mut self,
        operator: Arithmetic,
        mut operands: [Expr; 2],
        span: Span,
    ) -> Result<Expr> {
        if operator == Arithmetic::Divide {
            operands[0] = self.fraction(operands[0])?;
        }
        let common = self.unify(&mut operands)?;
        let ty = if operator == Arithmetic::Quotient { Sort::Int.into() } else { common };
        self.add(Op::Arithmetic(operator, operands[0], operands[1]), ty, span)
    }

    fn union(&mut self, a: Syntax<'a>, b: Syntax<'a>, span: Span) -> Result<Expr> {
        let mut sets = [self.expression(a)?, self.expression(b)?];
        match self.unify(&mut sets)? {
            ty @ Type::Many(_) => self.add(Op::Union(sets[0], sets[1]), ty, span),
            _ => fail(span, "`|` joins two sets", "between conditions, write `or`"),
        }
    }

    fn check_may_equal(&self, left: Type, right: Expr) -> Result<()> {
        match (left, self.program[right].ty) {
            (Type::One(a), Type::One(b) | Type::Many(b)) if !a.may_equal(b) => {
                self.mismatch(right, left)
            }
            _ => Ok(()),
        }
    }

    fn comparison(
        &mut self,
        first: Syntax<'a>,
        rest: &'a [(Relation, syntax::Expr)],
        span: Span,
    ) -> Result<Expr> {
        let all = [first].into_iter().chain(rest.iter().map(|link| &link.1));
        let mut operands =
            all.map(|operand| self.expression(operand)).collect::<Result<Vec<_>>>()?;
        self.unify(&mut operands)?;
        for (pair, (relation, _)) in operands.windows(2).zip(rest) {
            self.check_may_equal(self.program[pair[0]].ty, pair[1])?;
            if relation.is_order() {
                pair.iter().try_for_each(|&one| self.sort(one).and(self.check_ordered(one)))?;
            }
        }
        let links = rest.iter().map(|link| link.0).zip(operands[1..].iter().copied()).collect();
        self.add(Op::Compare(operands[0], links), Sort::Bool, span)
    }

    fn member(
        &mut self,
        item: Syntax<'a>,
        set: Syntax<'a>,
        negated: bool,
        span: Span,
    ) -> Result<Expr> {
        let (item, (set, sort)) = (self.expression(item)?, self.items(set)?);
        let item = self.as_item_of(sort, item)?;
        self.check_may_equal(self.program[item].ty, set)?;
        let member = self.add(Op::Member(item, set), Sort::Bool, span)?;
        if negated { self.add(Op::Not(member), Sort::Bool, span) } else { Ok(member) }
    }

    /// `expr`, which stands beside items of this sort.
    pub(super) fn as_item_of(&mut self, sort: Sort, expr: Expr) -> Result<Expr> {
        match (sort, self.sort(expr)?) {
            (Sort::Fraction, _) => self.fraction(expr),
            (Sort::Int, Sort::Fraction) => self.mismatch(expr, sort.into()),
            _ => Ok(expr),
        }
    }

    fn cases(
        &mut self,
        then: Syntax<'a>,
        condition: Syntax<'a>,
        otherwise: Syntax<'a>,
        span: Span,
    ) -> Result<Expr> {
        let (then, condition) = (self.expression(then)?, self.expect(condition, Sort::Bool)?);
        let mut cases = [then, self.expression(otherwise)?];
        let ty = self.unify(&mut cases)?;
        self.add(Op::If { condition, then: cases[0], otherwise: cases[1] }, ty, span)
    }

    pub(super) fn set(&mut self, items: &'a [syntax::Expr], span: Span) -> Result<Expr> {
        let mut items =
            items.iter().map(|item| self.expression(item)).collect::<Result<Vec<_>>>()?;
        match self.unify(&mut items)? {
            Type::One(sort) => self.add(Op::Set(items), Type::Many(sort), span),
            _ => self.mismatch(items[0], Sort::None.into()),
        }
    }

    fn generator(
        &mut self,
        item: Syntax<'a>,
        syntax: &'a [(Option<Name>, syntax::Expr)],
        distinct: bool,
        span: Span,
    ) -> Result<Expr> {
        let mut clauses = Vec::new();
        for (name, expr) in syntax {
            clauses.push(match name {
                Some(name) => {
                    let (items, sort) = self.items(expr)?;
                    Clause::For { slot: self.bind(name, sort)?, name: name.text.clone(), items }
                }
                None => Clause::If(self.expect(expr, Sort::Bool)?),
            });
        }
        let item = self.expression(item)?;
        self.add(Op::Generator { clauses, item, distinct }, Type::Many(self.sort(item)?), span)
    }
}
