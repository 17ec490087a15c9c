//! One formula in the paper's notation.

use super::functions::Names;
use crate::{
    BOTTOM, DOMAIN, L, Switches, Variable,
    algebra::{Definition, Fold, Op, Sort, Term},
};

/// Prints formulas, and gathers a remark for each repair that it meets.
pub(super) struct Printer {
    pub(super) printed: Switches,
    pub(super) remarks: Vec<String>,
}

/// The paper's x̄ is written x'.
pub(super) fn variable(x: Variable) -> String {
    x.name().replace("_copy", "'")
}

/// A function with these arguments. v comes first, unless it is a subscript.
pub(super) fn call(definition: &Definition, args: impl Iterator<Item = String>) -> String {
    let own = (!definition.name.ends_with("_v")).then(|| "v".to_owned());
    match own.into_iter().chain(args).collect::<Vec<_>>().join(", ") {
        none if none.is_empty() => definition.name.into(),
        args => format!("{}({args})", definition.name),
    }
}

/// The questions of the loop, in the order of their type.
const QUESTIONS: [&str; 5] =
    ["BFS-Enabled(v)", "E(v)", "A-Enabled(v)", "P-Enabled(v)", "(∃x ∈ O_A: v.x' ≠ v.x)"];

/// How tightly an operation binds its operands.
fn strength(term: Term) -> u8 {
    match term.op {
        Op::If | Op::Fold(Fold::All | Fold::Any) if emptiness(term).is_none() => 0,
        Op::Implies => 1,
        Op::Or | Op::And if one_of(term).is_none() => 2,
        Op::Mod => 4,
        Op::Add | Op::Sub | Op::Union => 5,
        Op::Not if is_relation(term.args[0]) => 3,
        _ if is_relation(term) => 3,
        _ => 6,
    }
}

fn is_relation(term: Term) -> bool {
    matches!(term.op, Op::Eq | Op::Lt | Op::Le | Op::Member)
        || term.op == Op::Is && term.args[1].op == Op::Array(DOMAIN)
        || one_of(term).is_some()
        || emptiness(term).is_some()
}

/// x and the list, if the term is x = a ∨ x = b ∨ ... for constants.
fn one_of(term: Term) -> Option<(Term, Vec<Term>)> {
    let cases = term.operands(Op::Or);
    let x = *cases[0].args.first().filter(|_| term.op == Op::Or)?;
    let fits = |c: &Term| c.op == Op::Eq && c.args[0] == x && matches!(c.args[1].op, Op::Number(_));
    cases.iter().all(fits).then(|| (x, cases.iter().map(|case| case.args[1]).collect()))
}

/// The set, if the term says that it has a member.
fn emptiness(term: Term) -> Option<Term> {
    (term.op == Op::Fold(Fold::Any) && term.args[2].op == Op::Truth(true)).then(|| term.args[0])
}

impl Printer {
    /// `term`, in brackets unless it binds more tightly than `around`.
    fn inside(&mut self, term: Term, around: u8, names: &Names) -> String {
        let text = self.term(term, names);
        if strength(term) > around { text } else { format!("({text})") }
    }

    /// A relation, or its negation.
    fn relation(&mut self, term: Term, holds: bool, names: &Names) -> String {
        let pick = |yes: &'static str, no: &'static str| if holds { yes } else { no };
        if let Some(set) = emptiness(term) {
            return format!("{} {} ∅", self.term(set, names), pick("≠", "="));
        }
        if let Some((x, list)) = one_of(term) {
            let list: Vec<_> = list.into_iter().map(|one| self.term(one, names)).collect();
            return format!("{} {} {{{}}}", self.term(x, names), pick("∈", "∉"), list.join(", "));
        }
        let mut arg = |at: usize| self.inside(term.args[at], 3, names);
        let symbol = match term.op {
            Op::Is => return format!("{} {} {}.domain", arg(2), pick("∈", "∉"), arg(0)),
            Op::Eq if term.args[0].sort() == Sort::Bool => pick("⇔", "⇎"),
            Op::Eq => pick("=", "≠"),
            Op::Lt => pick("<", "≥"),
            Op::Le => pick("≤", ">"),
            _ => pick("∈", "∉"),
        };
        format!("{} {symbol} {}", arg(0), arg(1))
    }

    pub(super) fn term(&mut self, term: Term, names: &Names) -> String {
        if is_relation(term) {
            return self.relation(term, true, names);
        }
        let (args, own) = (&term.args, strength(term));
        let mut arg = |at: usize| self.term(args[at], names);
        match term.op {
            Op::Number(BOTTOM) => "⊥".into(),
            Op::Number(number) => number.to_string(),
            Op::Named(name, _) => name.into(),
            Op::Truth(truth) => truth.to_string(),
            Op::K => "k".into(),
            Op::Me => "v".into(),
            Op::Entry | Op::Var(..) => names.of(term).into(),
            Op::Array(x) => variable(x),
            Op::Ask(question) => QUESTIONS[question as usize].into(),
            Op::Id => arg(0),
            Op::Scalar(L) => format!("l_{}", arg(0)),
            Op::Scalar(x) => format!("{}.{}", arg(0), variable(x)),
            Op::Field(x) => format!("{}.{}", arg(0), x.name()),
            Op::Get | Op::Is => format!("{}.{}[{}]", arg(0), arg(1), arg(2)),
            Op::Min => format!("min{{{}, {}}}", arg(0), arg(1)),
            Op::Max => format!("max{{{}, {}}}", arg(0), arg(1)),
            Op::Neighbours => "N_v".into(),
            Op::Parent => "Par(v)".into(),
            Op::Children => "Chi(v)".into(),
            Op::Domain => "v.domain".into(),
            Op::Call(definition) => call(definition, (0..args.len()).map(arg)),
            Op::Not if is_relation(args[0]) => self.relation(args[0], false, names),
            Op::Not => format!("¬{}", self.inside(args[0], 5, names)),
            Op::Div => {
                format!("⌊{}/{}⌋", self.inside(args[0], 5, names), self.inside(args[1], 5, names))
            }
            Op::If => {
                let then = self.inside(args[1], 0, names);
                let condition = self.term(args[0], names);
                let rest = if args[2].op == Op::If { "" } else { "otherwise " };
                format!("{then} if {condition}; {rest}{}", self.term(args[2], names))
            }
            Op::Repair(switch) => {
                let [printed, repaired] = [arg(0), arg(1)];
                let (used, remark) = match self.printed.contains(switch) {
                    true => (printed, format!("as printed; the repair {switch} has {repaired}")),
                    false if args[0].op == Op::Truth(true) => {
                        (repaired, format!("the repair {switch}; the paper has no such condition"))
                    }
                    false => (repaired, format!("the repair {switch}; the paper has {printed}")),
                };
                self.remarks.push(format!("⟦ ⟧ is {remark}"));
                format!("⟦{used}⟧")
            }
            Op::Filter | Op::Fold(_) => {
                let (set, inner) = (arg(0), names.binding(args[1]));
                let (name, body) = (inner.of(args[1]), self.term(args[2], &inner));
                match term.op {
                    Op::Fold(Fold::Least) if args[2] == args[1] => format!("min {set}"),
                    Op::Fold(Fold::Least) => format!("min{{{body} | {name} ∈ {set}}}"),
                    Op::Fold(Fold::Greatest) => format!("max{{{body} | {name} ∈ {set}}}"),
                    Op::Fold(Fold::All) => format!("∀{name} ∈ {set}: {body}"),
                    Op::Fold(Fold::Any) => format!("∃{name} ∈ {set}: {body}"),
                    _ => format!("{{{name} ∈ {set} | {body}}}"),
                }
            }
            op => {
                let (symbol, operands, around) = match op {
                    Op::And => (" ∧ ", term.operands(op), own),
                    Op::Or => (" ∨ ", term.operands(op), own),
                    Op::Add => (" + ", term.operands(op), own),
                    Op::Union => (" ∪ ", term.operands(op), own),
                    Op::Implies => (" ⇒ ", args.clone(), own),
                    Op::Sub => (" - ", args.clone(), own),
                    _ => (" mod ", args.clone(), 5),
                };
                let texts = operands.into_iter().map(|one| self.inside(one, around, names));
                texts.collect::<Vec<_>>().join(symbol)
            }
        }
    }
}
