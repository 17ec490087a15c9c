//! Expressions in PRISM's syntax, with all that the network decides worked out.

use std::fmt;

use crate::{
    error::{Result, fail},
    run::{
        NONE,
        domain::{Odometer, Values},
        evaluator::Evaluator,
        numbers,
    },
    typed::{Arithmetic, Clause, Connective, Expr, Fold, Op, Place, Relation, Sort, Type},
};

/// It stands for `none`, and is above every value of a variable.
pub(super) const BIG: i64 = 999_999_999;

/// A process is its number, and a named value its place among the file's.
#[derive(Clone, PartialEq)]
pub(super) enum Term {
    Number(i64),
    Truth(bool),
    Text(String),
}
use Term::{Number, Text, Truth};

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Number(number @ ..0) => write!(f, "({number})"),
            Number(number) => write!(f, "{number}"),
            Truth(truth) => write!(f, "{truth}"),
            Text(text) => f.write_str(text),
        }
    }
}

/// The terms but those that are `neutral`, with `sign` between them.
pub(super) fn joined(terms: impl IntoIterator<Item = Term>, sign: &str, neutral: Term) -> Term {
    let mut terms = Vec::from_iter(terms.into_iter().filter(|term| *term != neutral));
    match terms.iter().find(|term| matches!(term, Truth(_))) {
        Some(deciding) => deciding.clone(),
        None if terms.len() < 2 => terms.pop().unwrap_or(neutral),
        None => Text(format!("({})", Vec::from_iter(terms.iter().map(Term::to_string)).join(sign))),
    }
}

pub(super) fn all(terms: impl IntoIterator<Item = Term>) -> Term {
    joined(terms, " & ", Truth(true))
}

pub(super) fn any(terms: impl IntoIterator<Item = Term>) -> Term {
    joined(terms, " | ", Truth(false))
}

pub(super) fn count(terms: impl IntoIterator<Item = Term>) -> Term {
    let (known, open): (Vec<_>, Vec<_>) = terms.into_iter().partition(|term| *term == Truth(true));
    let ones = open.iter().map(|term| either(term, Number(1), Number(0)));
    joined(ones.chain([Number(known.len() as i64)]), " + ", Number(0))
}

pub(super) fn not(term: &Term) -> Term {
    if let Truth(truth) = term { Truth(!truth) } else { Text(format!("(!{term})")) }
}

pub(super) fn either(condition: &Term, then: Term, otherwise: Term) -> Term {
    match condition {
        Truth(false) => otherwise,
        Text(_) if then != otherwise => Text(format!("({condition} ? {then} : {otherwise})")),
        _ => then,
    }
}

pub(super) fn related(a: &Term, relation: Relation, b: &Term) -> Term {
    match (a, b) {
        (Number(a), Number(b)) => Truth(relation.holds(a.cmp(b))),
        _ => Text(format!("({a} {} {b})", ["=", "!=", "<", "<=", ">", ">="][relation as usize])),
    }
}

pub(super) fn equal(a: &Term, b: &Term) -> Term {
    related(a, Relation::Equal, b)
}

/// Items, each with the condition under which it is one.
type Items = Vec<(Term, Term)>;

pub(super) struct Translator<'a> {
    /// Knows the network, and who runs the rule.
    pub(super) at: Evaluator<'a>,
    pub(super) slots: Vec<Term>,
    /// The conditions under which the present expression is evaluated.
    path: Vec<Term>,
    pub(super) draws: Odometer,
    /// What the choices being tried need, and the probabilities of the draws being tried.
    pub(super) needs: Vec<Term>,
    pub(super) chances: Vec<Term>,
}

impl<'a> Translator<'a> {
    pub(super) fn new(at: Evaluator<'a>) -> Self {
        let (slots, (path, draws, needs, chances)) =
            (vec![Number(0); at.slots.len()], Default::default());
        Self { at, slots, path, draws, needs, chances }
    }

    pub(super) fn term(&mut self, expr: Expr) -> Result<Term> {
        let (program, sort) = (self.at.program, self.at.sort(expr));
        let expr = program.bare(expr);
        Ok(match program[expr].op {
            Op::Symbol(at) => Number(at as i64),
            Op::Number(_) | Op::Truth(_) | Op::None | Op::Param(_) | Op::Size(_) | Op::Me => {
                self.at.value(expr).map(|value| constant(sort, value))?
            }
            Op::Bound(slot) => self.slots[slot].clone(),
            Op::Read(process, x) => self.of(process, &mut |own, p| Ok(own.read(p, x)))?,
            Op::Enabled(process, _) => {
                self.of(process, &mut |_, p| Ok(Text(format!("enabled{p}"))))?
            }
            Op::Place(process, place) => {
                self.of(process, &mut |own, p| Ok(constant(sort, own.at.world.place(p, place))))?
            }
            Op::Port(p, q) => self.of(p, &mut |own, p| {
                own.of(q, &mut |own, q| Ok(Number(own.at.world.port(p, q).unwrap_or(0))))
            })?,
            Op::Distance(p, q) => self.of(p, &mut |own, p| {
                own.of(q, &mut |own, q| Ok(Number(own.at.world.distance(p, q))))
            })?,
            Op::Not(operand) => not(&self.term(operand)?),
            Op::Logic(connective, a, b) => {
                let first = self.term(a)?;
                let goes_on =
                    if connective == Connective::Or { not(&first) } else { first.clone() };
                let second = self.under(&goes_on, b)?.unwrap_or(Truth(false));
                match connective {
                    Connective::And => all([first, second]),
                    Connective::Or => any([first, second]),
                    Connective::Implies => any([not(&first), second]),
                }
            }
            Op::Arithmetic(operator, a, b) => {
                calculated(operator, sort, self.term(a)?, self.term(b)?)
            }
            Op::Abs(number) => self.term(number).map(|x| Text(format!("max({x}, -{x})")))?,
            Op::ToFraction(number) => self.term(number)?,
            Op::Compare(first, ref links) if matches!(program[first].ty, Type::One(_)) => {
                let (mut left, mut each) = (self.term(first)?, Vec::new());
                for &(relation, right) in links {
                    let right = self.term(right)?;
                    each.push(related(&std::mem::replace(&mut left, right), relation, &left));
                }
                all(each)
            }
            Op::Member(item, set) => among(&self.term(item)?, &self.items(set)?),
            Op::If { condition, then, otherwise } => {
                let condition = self.term(condition)?;
                let (then, otherwise) =
                    (self.under(&condition, then)?, self.under(&not(&condition), otherwise)?);
                either(&condition, then.unwrap_or(Number(0)), otherwise.unwrap_or(Number(0)))
            }
            Op::Fold { fold, items, default } => self.fold(fold, items, default)?,
            Op::Let { slot, value, body } => {
                self.slots[slot] = self.term(value)?;
                self.term(body)?
            }
            Op::Choose(items) | Op::Random(items) => {
                self.pick(items, matches!(program[expr].op, Op::Random(_)))?
            }
            Op::Coin(bias) => {
                let (bias, is_heads) = (self.term(bias)?, self.draws.pick(2) == 0);
                let chance = if is_heads { bias } else { Text(format!("(1 - {bias})")) };
                self.chances.push(either(&all(self.path.clone()), chance, Number(is_heads.into())));
                Truth(is_heads)
            }
            _ => return self.refuse(expr),
        })
    }

    fn refuse<T>(&self, expr: Expr) -> Result<T> {
        let help = "the export takes no comparison of sets, range that depends on a state, or choice after a draw";
        fail(self.at.program[expr].span, "this cannot be written for PRISM", help)
    }

    /// `None` if the condition is never met, since the expression may then have no meaning.
    fn under(&mut self, condition: &Term, expr: Expr) -> Result<Option<Term>> {
        self.path.push(condition.clone());
        let term = (*condition != Truth(false)).then(|| self.term(expr)).transpose();
        self.path.pop();
        term
    }

    /// `each` of the process that `process` is. Through `none` it is that of any process.
    fn of(
        &mut self,
        process: Expr,
        each: &mut dyn FnMut(&mut Self, usize) -> Result<Term>,
    ) -> Result<Term> {
        let cases = self.cases(process)?;
        cases.iter().rev().try_fold(each(self, cases[cases.len() - 1].1)?, |rest, (is, p)| {
            Ok(either(is, each(self, *p)?, rest))
        })
    }

    fn cases(&mut self, process: Expr) -> Result<Vec<(Term, usize)>> {
        let (program, network, term) =
            (self.at.program, &self.at.world.network, self.term(process)?);
        let candidates = match (&term, &program[program.bare(process)].op) {
            (&Number(p), _) => vec![p as usize % network.n()],
            (_, &Op::Read(owner, _)) if let Number(p) = self.term(owner)? => {
                network.neighbours(p as usize % network.n()).into()
            }
            _ => Vec::from_iter(0..network.n()),
        };
        Ok(candidates.into_iter().map(|p| (equal(&term, &Number(p as i64)), p)).collect())
    }

    fn items(&mut self, expr: Expr) -> Result<Items> {
        let (program, network) = (self.at.program, &self.at.world.network);
        let certain = |number: i64| (Truth(true), Number(number));
        let only_if = |items: Items, is: &Term| {
            Vec::from_iter(items.into_iter().map(|(c, x)| (all([is.clone(), c]), x)))
        };
        let mut items: Items = match program[program.bare(expr)].op {
            Op::Everyone => (0..network.n() as i64).map(certain).collect(),
            Op::Range { start, end, step } => {
                match [self.term(start)?, self.term(end)?, self.term(step)?] {
                    [Number(start), Number(end), Number(step)]
                        if step != 0 && start.abs_diff(end) < 1 << 16 =>
                    {
                        let numbers = (0..).map(|at| start + at * step);
                        numbers
                            .take_while(|x| (end - x).signum() == step.signum())
                            .map(certain)
                            .collect()
                    }
                    _ => return self.refuse(expr),
                }
            }
            Op::Place(process, Place::Neighbours) => {
                let near = |p| network.neighbours(p).iter().map(|&q| certain(q as i64)).collect();
                self.cases(process)?.iter().flat_map(|(is, p)| only_if(near(*p), is)).collect()
            }
            Op::If { condition, then, otherwise } => {
                let is = self.term(condition)?;
                [only_if(self.items(then)?, &is), only_if(self.items(otherwise)?, &not(&is))]
                    .concat()
            }
            Op::Set(ref items) => distinct(
                items.iter().map(|&x| Ok((Truth(true), self.term(x)?))).collect::<Result<_>>()?,
            ),
            Op::Union(a, b) => distinct([self.items(a)?, self.items(b)?].concat()),
            Op::Generator { ref clauses, item, distinct: is_set } => {
                let items = self.generate(clauses, item, Truth(true))?;
                if is_set { distinct(items) } else { items }
            }
            _ => return self.refuse(expr),
        };
        items.retain(|item| item.0 != Truth(false));
        Ok(items)
    }

    fn generate(&mut self, clauses: &[Clause], item: Expr, so_far: Term) -> Result<Items> {
        match clauses.split_first() {
            None => Ok(Vec::from_iter(self.under(&so_far, item)?.map(|item| (so_far, item)))),
            Some((&Clause::If(condition), rest)) => {
                let more = self.under(&so_far, condition)?;
                self.generate(rest, item, all([so_far].into_iter().chain(more)))
            }
            Some((&Clause::For { slot, items, .. }, rest)) => {
                let mut found = Vec::new();
                for (is_item, value) in self.items(items)? {
                    self.slots[slot] = value;
                    found.extend(self.generate(rest, item, all([so_far.clone(), is_item]))?);
                }
                Ok(found)
            }
        }
    }

    fn fold(&mut self, fold: Fold, items: Expr, default: Option<Expr>) -> Result<Term> {
        let items = self.items(items)?;
        let (present, items) =
            (Vec::from_iter(items.iter().map(|item| item.0.clone())), items.into_iter());
        let (name, absent) = if fold == Fold::Min { ("min", BIG) } else { ("max", -BIG) };
        let value = match fold {
            Fold::Any => any(items.map(|(is, x)| all([is, x]))),
            Fold::All => all(items.map(|(is, x)| any([not(&is), x]))),
            Fold::Count => count(present.clone()),
            Fold::Sum => joined(items.map(|(is, x)| either(&is, x, Number(0))), " + ", Number(0)),
            Fold::Min | Fold::Max => (items.map(|(is, x)| either(&is, x, Number(absent))))
                .reduce(|a, b| match (a, b) {
                    (Number(a), Number(b)) => {
                        Number(if fold == Fold::Min { a.min(b) } else { a.max(b) })
                    }
                    (a, b) => Text(format!("{name}({a}, {b})")),
                })
                .unwrap_or(Number(absent)),
        };
        let is_empty = not(&any(present));
        let default = default.map(|default| self.under(&is_empty, default)).transpose()?.flatten();
        Ok(default.into_iter().fold(value, |value, default| either(&is_empty, default, value)))
    }

    /// The item being tried. Where the expression is not evaluated, only the first one counts.
    fn pick(&mut self, items: Expr, draws: bool) -> Result<Term> {
        let (expr, items) = (items, self.items(items)?);
        if !draws && !self.chances.is_empty() {
            return self.refuse(expr);
        }
        let odometer = if draws { &mut self.draws } else { &mut self.at.choices };
        let (at, path) = (odometer.pick(items.len() as u64) as usize, all(self.path.clone()));
        let (is_item, item) = items.get(at).cloned().unwrap_or((Truth(false), Number(0)));
        if draws {
            let chance =
                Text(format!("(1 / max(1, {}))", count(items.into_iter().map(|item| item.0))));
            self.chances.push(either(
                &path,
                either(&is_item, chance, Number(0)),
                Number((at == 0).into()),
            ));
        } else {
            self.needs.push(either(&path, is_item, Truth(at == 0)));
        }
        Ok(item)
    }

    pub(super) fn name(&self, process: usize, variable: usize) -> String {
        let letter = |c: char| {
            if c.is_ascii_alphanumeric() || c == '_' {
                c.into()
            } else {
                format!("_{:x}", c as u32)
            }
        };
        format!(
            "v{process}_{}",
            String::from_iter(self.at.program.variables[variable].name.chars().map(letter))
        )
    }

    /// The least and the greatest value of a variable, and all of them if some between are missing.
    /// `none` is stored as the number after the greatest.
    pub(super) fn values(&self, process: usize, variable: usize) -> (i64, i64, Vec<usize>) {
        let listed = match self.at.world.domain(process, variable).values {
            Values::Range(low, high) => return (low, high, Vec::new()),
            Values::Symbols(own, _) | Values::Neighbours(own, _) => own,
        };
        let end = |end: Option<&usize>| end.map_or(0, |&end| end as i64);
        (end(listed.iter().min()), end(listed.iter().max()), listed.into())
    }

    pub(super) fn read(&self, process: usize, variable: usize) -> Term {
        let (stored, none) =
            (Text(self.name(process, variable)), self.values(process, variable).1 + 1);
        let is_none = all([
            Truth(self.at.program.variables[variable].or_none),
            equal(&stored, &Number(none)),
        ]);
        either(&is_none, Number(BIG), stored)
    }
}

fn constant(sort: Sort, value: i64) -> Term {
    match sort {
        _ if value == NONE => Number(BIG),
        Sort::Bool => Truth(value != 0),
        Sort::Fraction => Text(format!("({})", numbers::show(sort, value))),
        _ => Number(value),
    }
}

fn calculated(operator: Arithmetic, sort: Sort, a: Term, b: Term) -> Term {
    if let (Number(a), Number(b), Sort::Int) = (&a, &b, sort)
        && let Ok(value) = numbers::apply(operator, sort, *a, *b)
    {
        return Number(value);
    }
    Text(match (operator, &b) {
        (Arithmetic::Add, _) => format!("({a} + {b})"),
        (Arithmetic::Subtract, _) => format!("({a} - {b})"),
        (Arithmetic::Multiply, _) => format!("({a} * {b})"),
        (Arithmetic::Divide, _) => format!("({a} / {b})"),
        (Arithmetic::Quotient, _) => format!("floor({a} / {b})"),
        // The tools need not agree on the remainder of a negative number.
        (Arithmetic::Remainder, Number(1..)) if sort == Sort::Int => {
            format!("mod(mod({a}, {b}) + {b}, {b})")
        }
        (Arithmetic::Remainder, _) => format!("({a} - {b} * floor({a} / {b}))"),
    })
}

fn among(wanted: &Term, items: &[(Term, Term)]) -> Term {
    any(items.iter().map(|(is, item)| all([is.clone(), equal(item, wanted)])))
}

fn distinct(items: Items) -> Items {
    let first = |(at, (is, x)): (usize, &(Term, Term))| {
        (all([is.clone(), not(&among(x, &items[..at]))]), x.clone())
    };
    items.iter().enumerate().map(first).collect()
}
