//! The rules in the form that the engines take, with what each of them reads.

use std::sync::LazyLock;

use super::expand::{and, expand, has_entry, not, or_else};
use crate::{
    BOTTOM, Clause, DOMAIN, Kind, Rules, Switches, Variable, WRITTEN,
    algebra::{Action, Conjunct, Field, Line, Op, Scope, Sort, Term},
    variable::{TREE, TRUE},
};

/// An action of Init or Merge, or a conjunct of E.
#[derive(Clone)]
pub struct Rule {
    pub label: &'static str,
    /// `None` for a conjunct.
    pub writes: Option<Variable>,
    pub scope: Scope,
    /// The value that an action stores, or whether a conjunct is broken.
    pub formula: Term,
    /// For each clause of a conjunct, whether it is broken.
    pub clauses: Vec<(Clause, Term)>,
}

/// Every rule, expanded.
pub type Program = Rules<Rule, Rule>;

/// [`WRITTEN`], expanded.
pub static PROGRAM: LazyLock<Program> = LazyLock::new(|| Program::of(&WRITTEN));

impl Program {
    pub fn of(rules: &Rules) -> Self {
        let max_distance = expand(rules.max_distance);
        let actions = |all: &[Action]| all.iter().map(|one| action(one, max_distance)).collect();
        let lines = |all: &[Line]| all.iter().map(line).collect();
        Self {
            election: lines(&rules.election),
            depth: lines(&rules.depth),
            lines: lines(&rules.lines),
            priority: rules.priority.clone(),
            init: actions(&rules.init),
            merge: actions(&rules.merge),
            error: rules.error.iter().map(conjunct).collect(),
            max_distance,
            blanks_entries: expand(rules.blanks_entries),
            writes_distances: expand(rules.writes_distances),
        }
    }

    /// Init, Merge and then E. The engines number rules in this order.
    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.init.iter().chain(&self.merge).chain(&self.error)
    }
}

fn line(line: &Line) -> Line {
    let assignments = line.assignments.iter().map(|&(x, value)| (x, expand(value))).collect();
    Line { guard: expand(line.guard), assignments, ..*line }
}

fn action(action: &Action, max_distance: Term) -> Rule {
    let value = expand(action.formula);
    let formula = match action.writes.kind() {
        Kind::Flag => or_else(value, Op::Number(TRUE).into(), BOTTOM),
        // The paper's f: a value outside the variable's range is stored as ⊥.
        Kind::Distance => or_else(Term::new(Op::Le, [value, max_distance]), value, BOTTOM),
        Kind::Identifier | Kind::Height => value,
    };
    let (label, writes, scope) = (action.label, Some(action.writes), action.scope());
    Rule { label, writes, scope, formula, clauses: Vec::new() }
}

fn conjunct(conjunct: &Conjunct) -> Rule {
    let applies = conjunct.among.map_or(Op::Truth(true).into(), has_entry);
    let holds: Vec<_> = conjunct.clauses.iter().map(|&(name, term)| (name, expand(term))).collect();
    let all = holds.iter().map(|clause| clause.1).fold(Op::Truth(true).into(), and);
    Rule {
        label: "E",
        writes: None,
        scope: conjunct.scope,
        formula: and(applies, not(all)),
        clauses: holds.into_iter().map(|(name, term)| (name, and(applies, not(term)))).collect(),
    }
}

/// The variables that a formula reads, as masks of [`Variable::bit`] and [`TREE`].
#[derive(Clone, Copy, Default)]
pub struct Reads {
    /// At the process itself.
    pub own: u32,
    /// At its neighbours.
    pub near: u32,
}

impl Reads {
    /// Under these switches, or with `None` under any.
    ///
    /// # Panics
    /// If the formula reads a variable of the loop, or one of the tree other than `parent`.
    pub fn of(term: Term, printed: Option<Switches>) -> Self {
        let bit = match term.op {
            Op::Get => term.array().bit(),
            Op::Scalar(x) => x.bit(),
            Op::Field(Field::Parent) => TREE,
            Op::Field(_) | Op::Ask(_) => panic!("Init, Merge and E cannot read {:?}", term.op),
            Op::Domain => DOMAIN.bit(),
            _ => 0,
        };
        let args = match (term.op, printed) {
            (Op::Repair(switch), Some(on)) => &term.args[usize::from(!on.contains(switch))..][..1],
            _ => &term.args[..],
        };
        let is_near = args.first().is_some_and(|w| matches!(w.op, Op::Var(_, Sort::Process)));
        let here = if is_near { Self { own: 0, near: bit } } else { Self { own: bit, near: 0 } };
        args.iter()
            .map(|&arg| Self::of(arg, printed))
            .fold(here, |a, b| Self { own: a.own | b.own, near: a.near | b.near })
    }

    /// The variables, wherever they are read.
    pub fn variables(self) -> impl Iterator<Item = Variable> {
        Variable::all().filter(move |x| (self.own | self.near) & x.bit() != 0)
    }
}

impl Rule {
    /// The indices other than u at which its formula reads the array `x`.
    pub fn other_entries(&self, x: Variable) -> Vec<Term> {
        fn collect(term: Term, x: Variable, found: &mut Vec<Term>) {
            if term.op == Op::Get && term.array() == x && term.args[2].op != Op::Entry {
                found.push(term.args[2]);
            }
            term.args.iter().for_each(|&arg| collect(arg, x, found));
        }
        let mut found = Vec::new();
        collect(self.formula, x, &mut found);
        found
    }

    /// What its formula reads, and the domains that give it its entries.
    pub fn reads(&self, printed: Option<Switches>) -> Reads {
        let Reads { own, near } = Reads::of(self.formula, printed);
        let domain_if = |read: bool| if read { DOMAIN.bit() } else { 0 };
        Reads {
            own: own | domain_if(self.scope != Scope::Once),
            near: near | domain_if(self.scope == Scope::Everyone),
        }
    }
}
