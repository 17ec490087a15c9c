//! One expression as a term. Operands keep their order, on which the Lean proof depends.

use std::collections::HashMap;

use kgroup_language::{
    Program,
    typed::{self, Arithmetic, Clause, Connective, Expr, Place, Relation, Span, Type, Values},
};

use super::{Result, built_in, lasting};
use crate::{
    BOTTOM, DOMAIN, Switch, Value,
    algebra::{Definition, Fold, Op, Question, Sort, Term},
};

const UNKNOWN: &str = "use only operations that other rules of this file use";

pub(super) struct Lowering<'a> {
    pub(super) program: &'a Program,
    /// What each bound variable, and each argument of the macro at hand, stands for.
    pub(super) slots: HashMap<usize, Term>,
    pub(super) arguments: Vec<Term>,
    /// The body of E, once the loop has asked about it.
    pub(super) error: Option<Expr>,
    /// By macro, the sorts of its arguments and the function that it has become.
    functions: HashMap<usize, (Vec<Sort>, &'static Definition)>,
}

/// The slot of a generator's first variable.
pub(super) fn slot(clauses: &[Clause]) -> usize {
    let Clause::For { slot, .. } = clauses[0] else {
        unreachable!("a generator begins with `for`")
    };
    slot
}

fn not(term: Term) -> Term {
    Term::new(Op::Not, [term])
}

fn repair(switch: Switch, printed: impl Into<Term>, repaired: impl Into<Term>) -> Term {
    Term::new(Op::Repair(switch), [printed.into(), repaired.into()])
}

/// A variable that ranges over `set`.
fn element_of(set: Term) -> Term {
    Term::fresh(if set.sort() == Sort::Processes { Sort::Process } else { Sort::Num })
}

impl<'a> Lowering<'a> {
    pub(super) fn new(program: &'a Program) -> Self {
        let (slots, arguments, functions) = Default::default();
        Self { program, slots, arguments, error: None, functions }
    }

    pub(super) fn terms(&mut self, exprs: &[Expr]) -> Result<Vec<Term>> {
        exprs.iter().map(|&expr| self.term(expr)).collect()
    }

    fn over(&mut self, op: Op, args: &[Expr]) -> Result<Term> {
        Ok(Term::new(op, self.terms(args)?))
    }

    /// `lower`, in the body of a macro with these arguments.
    pub(super) fn inside<T>(
        &mut self,
        arguments: Vec<Term>,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outside = std::mem::replace(&mut self.arguments, arguments);
        let lowered = lower(self);
        self.arguments = outside;
        lowered
    }

    /// The switch, if `expr` is `variant(...)`.
    pub(super) fn switch(&self, expr: Expr) -> Result<Option<Switch>> {
        let node = &self.program[expr];
        let (&typed::Op::Param(at), Type::One(typed::Sort::Bool)) = (&node.op, node.ty) else {
            return Ok(None);
        };
        let switch = self.program.params[at].name.parse();
        switch.map(Some).or_else(|unknown| self.refuse(node.span, &format!("{unknown}")))
    }

    pub(super) fn term(&mut self, expr: Expr) -> Result<Term> {
        use typed::Op::*;
        let (program, span) = (self.program, self.program[expr].span);
        let is_flag = program[expr].ty == Type::One(typed::Sort::Bool);
        Ok(match program[expr].op {
            Number(number @ ..=0xffff) => Op::Number(number as Value).into(),
            Truth(truth) => Op::Truth(truth).into(),
            None => Op::Number(BOTTOM).into(),
            Symbol(symbol) => self.named(symbol).into(),
            Param(_) if let Some(switch) = self.switch(expr)? => {
                repair(switch, Op::Truth(true), Op::Truth(false))
            }
            Param(at) if program.params[at].name == "k" => Op::K.into(),
            Me => Op::Me.into(),
            Bound(slot) => self.slots[&slot],
            Argument(place, _) => self.arguments[place],
            Variable(x)
                if let Some(x) = self.variable(x).filter(|&x| x.is_array() && x != DOMAIN) =>
            {
                Op::Array(x).into()
            }
            Read(process, x) if let Some(x) = self.field(x) => {
                self.over(Op::Field(x), &[process])?
            }
            Read(process, x) => match self.variable(x) {
                Some(x) if x != DOMAIN => self.over(Op::Scalar(x), &[process])?,
                _ => self.of_v(process, Op::Domain)?,
            },
            Entry { process, array, key } => {
                self.over(if is_flag { Op::Is } else { Op::Get }, &[process, array, key])?
            }
            Place(process, self::Place::Id) => self.over(Op::Id, &[process])?,
            Place(process, self::Place::Neighbours) => self.of_v(process, Op::Neighbours)?,
            Enabled(process, layer) => self.of_v(process, Op::Ask(self.inner(layer).1))?,
            Not(a) if let Some(switch) = self.switch(a)? => {
                repair(switch, Op::Truth(false), Op::Truth(true))
            }
            Not(a) => not(self.term(a)?),
            Logic(Connective::Or, a, b) if let Some(switch) = self.switch(a)? => {
                repair(switch, Op::Truth(true), self.term(b)?)
            }
            Logic(connective, a, b) => {
                self.over([Op::And, Op::Or, Op::Implies][connective as usize], &[a, b])?
            }
            If { condition, then, otherwise } if !matches!(program[expr].ty, Type::Many(_)) => {
                match self.switch(condition)? {
                    Some(switch) => self.over(Op::Repair(switch), &[then, otherwise])?,
                    _ => self.over(Op::If, &[condition, then, otherwise])?,
                }
            }
            Arithmetic(operator, a, b) => self.arithmetic(operator, a, b, span)?,
            Compare(a, ref links) if let [(relation, b)] = links[..] => {
                self.comparison(a, relation, b)?
            }
            Member(item, set) => self.member(item, set)?,
            Union(a, b) => self.over(Op::Union, &[a, b])?,
            Generator { ref clauses, item, .. } if matches!(program[item].op, Bound(at) if at == slot(clauses)) => {
                self.filtered(clauses, span)?
            }
            Fold { fold, items, default } => self.fold(fold, items, default, span)?,
            Macro { index, ref args, body } => self.call(index, args, body, span)?,
            Label(_, inner) => self.term(inner)?,
            _ => return self.refuse(span, UNKNOWN),
        })
    }

    /// What the engines have only of the process itself.
    fn of_v(&mut self, process: Expr, op: Op) -> Result<Term> {
        match self.term(process)?.op {
            Op::Me => Ok(op.into()),
            _ => self.refuse(self.program[process].span, "write `v` here"),
        }
    }

    /// A status or a mode, with its place in its type.
    fn named(&self, symbol: usize) -> Op {
        let place = self.program.variables.iter().find_map(|variable| match &variable.values {
            Values::Symbols(symbols) => symbols.iter().position(|&other| other == symbol),
            _ => None,
        });
        Op::Named(
            lasting(&self.program.symbols[symbol]),
            place.expect("a type declares it") as Value,
        )
    }

    fn arithmetic(&mut self, operator: Arithmetic, a: Expr, b: Expr, span: Span) -> Result<Term> {
        let (a, b) = (self.term(a)?, self.term(b)?);
        let op = match (operator, a.op) {
            (Arithmetic::Add, _) => Op::Add,
            (Arithmetic::Subtract, _) => Op::Sub,
            (Arithmetic::Quotient, _) => Op::Div,
            (Arithmetic::Remainder, _) => Op::Mod,
            (Arithmetic::Multiply, Op::Number(times @ 1..=8)) => {
                return Ok((1..times).fold(b, |sum, _| Term::new(Op::Add, [sum, b])));
            }
            _ => return self.refuse(span, UNKNOWN),
        };
        Ok(Term::new(op, [a, b]))
    }

    fn comparison(&mut self, a: Expr, relation: Relation, b: Expr) -> Result<Term> {
        if matches!(&self.program[b].op, typed::Op::Set(items) if items.is_empty()) {
            let set = self.term(a)?;
            let exists =
                Term::new(Op::Fold(Fold::Any), [set, element_of(set), Op::Truth(true).into()]);
            return Ok(if relation == Relation::Equal { not(exists) } else { exists });
        }
        if matches!(self.program[a].ty, Type::Many(_) | Type::One(typed::Sort::Process(_))) {
            return self.refuse(self.program[a].span, "compare identifiers, or a set with ∅");
        }
        match relation {
            Relation::Equal => self.over(Op::Eq, &[a, b]),
            Relation::Unequal => self.over(Op::Eq, &[a, b]).map(not),
            Relation::Less => self.over(Op::Lt, &[a, b]),
            Relation::AtMost => self.over(Op::Le, &[a, b]),
            Relation::Greater => self.over(Op::Lt, &[b, a]),
            Relation::AtLeast => self.over(Op::Le, &[b, a]),
        }
    }

    fn member(&mut self, item: Expr, set: Expr) -> Result<Term> {
        let node = &self.program[set];
        match node.op {
            _ if matches!(node.ty, Type::Many(typed::Sort::Process(_))) => {
                self.refuse(node.span, UNKNOWN)
            }
            typed::Op::Set(ref items) => {
                let cases = items.iter().map(|&one| self.over(Op::Eq, &[item, one]));
                let cases = cases.collect::<Result<Vec<_>>>()?.into_iter();
                Ok(cases
                    .reduce(|a, b| Term::new(Op::Or, [a, b]))
                    .unwrap_or(Op::Truth(false).into()))
            }
            typed::Op::Read(process, _) => Ok(Term::new(
                Op::Is,
                [self.term(process)?, Op::Array(DOMAIN).into(), self.term(item)?],
            )),
            _ => self.over(Op::Member, &[item, set]),
        }
    }

    /// `op` over `set`, with a new variable in `slot` for `body`.
    fn binding(&mut self, op: Op, set: Term, slot: usize, body: Expr) -> Result<Term> {
        let element = element_of(set);
        self.slots.insert(slot, element);
        Ok(Term::new(op, [set, element, self.term(body)?]))
    }

    /// The set that a generator ranges over, less what its conditions leave out.
    pub(super) fn filtered(&mut self, clauses: &[Clause], span: Span) -> Result<Term> {
        let set = clauses.iter().try_fold(None, |set, clause| match (set, clause) {
            (None, &Clause::For { items, .. }) => self.term(items).map(Some),
            (Some(set), &Clause::If(test)) => {
                self.binding(Op::Filter, set, slot(clauses), test).map(Some)
            }
            _ => self.refuse(span, "give a generator one `for`, and nest generators instead"),
        });
        Ok(set?.expect("a generator begins with `for`"))
    }

    fn fold(
        &mut self,
        fold: typed::Fold,
        items: Expr,
        default: Option<Expr>,
        span: Span,
    ) -> Result<Term> {
        let items_op = &self.program[items].op;
        if let typed::Op::Set(operands) = items_op
            && !operands.is_empty()
            && matches!(fold, typed::Fold::Min | typed::Fold::Max)
        {
            let op = if fold == typed::Fold::Min { Op::Min } else { Op::Max };
            let first = self.term(operands[0])?;
            return Ok(self
                .terms(&operands[1..])?
                .into_iter()
                .fold(first, |a, b| Term::new(op, [a, b])));
        }
        let op = Op::Fold(match (fold, default.map(|default| self.term(default)).transpose()?) {
            (typed::Fold::All, _) => Fold::All,
            (typed::Fold::Any, _) => Fold::Any,
            (typed::Fold::Min, None) => Fold::Least,
            (typed::Fold::Max, default) if default.is_none_or(|one| one.op == Op::Number(0)) => {
                Fold::Greatest
            }
            _ => {
                return self.refuse(
                    span,
                    "it has `all`, `any`, `min` with no default, and `max` with the default 0",
                );
            }
        });
        if let typed::Op::Generator { clauses, item, .. } = items_op {
            let set = self.filtered(clauses, span)?;
            return self.binding(op, set, slot(clauses), *item);
        }
        let set = self.term(items)?;
        let element = element_of(set);
        Ok(Term::new(op, [set, element, element]))
    }

    /// A macro that is named in lower-case words is spelled out. Any other becomes a function, which
    /// has v without taking it.
    fn call(&mut self, index: usize, args: &[Expr], body: Expr, span: Span) -> Result<Term> {
        let (declared, args) = (&self.program.macros[index], self.terms(args)?);
        let name = declared.name.as_str();
        if name.chars().all(|c| c.is_lowercase() || c == '_') && !name.ends_with("_v") {
            return self.inside(args, |lowering| lowering.term(body));
        }
        let named = || declared.parameters.iter().map(String::as_str).zip(args.iter().copied());
        if named().any(|(name, arg)| name == "v" && arg.op != Op::Me) {
            return self.refuse(span, "pass `v` where the macro takes `v`");
        }
        let (own, text) = (
            Vec::from_iter(named().filter(|arg| arg.0 != "v").map(|arg| arg.1)),
            self.program[body].span,
        );
        match name {
            "Par" if own.is_empty() => {
                return self.check_text(text, built_in::PARENT).map(|()| Op::Parent.into());
            }
            "Chi" if own.is_empty() => {
                return self.check_text(text, built_in::CHILDREN).map(|()| Op::Children.into());
            }
            "E" if own.is_empty() => {
                self.error = Some(body);
                return Ok(Op::Ask(Question::Error).into());
            }
            _ => {}
        }
        let sorts = Vec::from_iter(own.iter().map(|arg| arg.sort()));
        if !self.functions.contains_key(&index) {
            let fresh = |(name, arg): (_, Term)| {
                (lasting(name), if name == "v" { arg } else { Term::fresh(arg.sort()) })
            };
            let mut parameters = Vec::from_iter(named().map(fresh));
            let arguments = parameters.iter().map(|parameter| parameter.1).collect();
            let body = self.inside(arguments, |lowering| lowering.term(body))?;
            parameters.retain(|parameter| parameter.0 != "v");
            let definition =
                Box::leak(Box::new(Definition { name: lasting(name), parameters, body }));
            self.functions.insert(index, (sorts.clone(), definition));
        }
        match &self.functions[&index] {
            (first, definition) if *first == sorts => Ok(Term::new(Op::Call(definition), own)),
            _ => self.refuse(span, "give a macro arguments of the same types wherever it is used"),
        }
    }
}
