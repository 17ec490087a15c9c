//! What one process sees, with every value left to the solver, and the formulas there.

use std::collections::HashMap;

use kgroup_rules::{
    algebra::{Field, Fold, Op, Sort, Term},
    arithmetic,
    variable::{ARRAYS, DOMAIN, Kind, TRUE, Value, Variable},
};

use super::logic::{Bit, Circuit, Number, all, any, greatest, least};

const NEIGHBOURS: usize = 3;
pub const IDENTIFIERS: Value = 6;
/// Levels and depths lie below this.
const LEVELS: Value = 6;

struct Process<'c> {
    /// Whether it is a neighbour. The process itself is always there.
    present: Bit<'c>,
    id: Number<'c>,
    /// In the order of [`Field`].
    tree: [Number<'c>; 6],
    /// By variable and entry. A scalar has one.
    variables: Vec<Vec<Number<'c>>>,
}

/// A process, number 0, and its neighbours.
pub struct Neighbourhood<'c> {
    k: Value,
    processes: Vec<Process<'c>>,
    /// The values of the numbered variables. The entry u is number 0.
    bound: [Value; Term::LAST_NUMBERED as usize + 1],
    built: HashMap<(Term, Vec<Value>), Number<'c>>,
}

/// A truth value as a flag is stored.
fn flag(truth: Bit) -> Number {
    Number::constant(TRUE).when(truth)
}

impl<'c> Process<'c> {
    fn free(circuit: &'c Circuit, present: Bit<'c>, k: Value, max_distance: Value) -> Self {
        let below = |end| Number::free(circuit, 0..end, false);
        let domain = Vec::from_iter((0..IDENTIFIERS).map(|_| circuit.input()));
        let entries = |x: Variable| {
            let value = || match x.kind() {
                Kind::Flag if x == DOMAIN => Number::constant(TRUE),
                Kind::Flag => flag(circuit.input()),
                Kind::Identifier => Number::free(circuit, 0..IDENTIFIERS, x.is_array()),
                Kind::Distance => Number::free(circuit, 0..max_distance + 1, true),
                Kind::Height => below(k / 2 + 1),
            };
            match x.index() < ARRAYS {
                true => domain.iter().map(|&known| value().when(known)).collect(),
                false => vec![value()],
            }
        };
        let [leader, par, level, status, depth] =
            [IDENTIFIERS, IDENTIFIERS, LEVELS, 3, LEVELS].map(below);
        let tree = [leader, par, level, status, depth, Number::free(circuit, 0..IDENTIFIERS, true)];
        Self {
            present,
            id: below(IDENTIFIERS),
            tree,
            variables: Variable::all().map(entries).collect(),
        }
    }
}

impl<'c> Neighbourhood<'c> {
    pub fn free(circuit: &'c Circuit, k: Value, max_distance: Value) -> Self {
        let present = |p| if p <= 1 { Bit::TRUE } else { circuit.input() };
        let processes =
            (0..=NEIGHBOURS).map(|p| Process::free(circuit, present(p), k, max_distance));
        Self { k, processes: processes.collect(), bound: Default::default(), built: HashMap::new() }
    }

    /// Identifiers differ, and `par` and `parent` name whom they may.
    pub fn is_valid(&self) -> Bit<'c> {
        let (own, around) = (&self.processes[0], &self.processes[1..]);
        let apart = around.iter().map(|w| !w.id.equals(&own.id));
        let ordered = around
            .windows(2)
            .map(|w| w[1].present.implies(w[0].present & !w[1].id.is_at_most(&w[0].id)));
        let is_neighbour =
            |id: &Number<'c>| any(around.iter().map(|w| w.present & w.id.equals(id)));
        let [par, parent] = [Field::Par, Field::Parent].map(|x| self.field(x));
        all(apart.chain(ordered))
            & (par.equals(&own.id) | is_neighbour(&par))
            & parent.is_set().implies(is_neighbour(&parent))
    }

    pub fn field(&self, x: Field) -> Number<'c> {
        self.processes[0].tree[x as usize].clone()
    }

    /// The process's own entry `x[u]`, or its scalar `x`.
    pub fn own(&self, x: Variable, u: Value) -> Number<'c> {
        self.processes[0].variables[x.index()][if x.is_array() { u as usize } else { 0 }].clone()
    }

    /// Whether u is the process, or is in its domain or in a neighbour's.
    pub fn is_heard_of(&self, u: Value) -> Bit<'c> {
        let knows = |w: &Process<'c>| w.present & w.variables[DOMAIN.index()][u as usize].is_set();
        self.processes[0].id.is(u) | any(self.processes.iter().map(knows))
    }

    /// A formula at the entry u. A truth value is given as a flag.
    pub fn at(&mut self, term: Term, u: Value) -> Number<'c> {
        self.bound[0] = u;
        self.number(term)
    }

    fn number(&mut self, term: Term) -> Number<'c> {
        let free = (0..self.bound.len()).filter(|at| term.free >> at & 1 != 0);
        let key = (term, free.map(|at| self.bound[at]).collect());
        self.built.get(&key).cloned().unwrap_or_else(|| {
            let number = self.build(term);
            self.built.entry(key).or_insert(number).clone()
        })
    }

    fn build(&mut self, term: Term) -> Number<'c> {
        let value = |variable: Term| self.bound[variable.free.trailing_zeros() as usize];
        let process = || match term.args[0].op {
            Op::Me => 0,
            _ => value(term.args[0]) as usize,
        };
        match term.op {
            Op::Number(number) | Op::Named(_, number) => Number::constant(number),
            Op::Truth(truth) => flag(truth.into()),
            Op::K => Number::constant(self.k),
            Op::Entry | Op::Var(..) => Number::constant(value(term)),
            Op::Id => self.processes[process()].id.clone(),
            Op::Field(x) => self.processes[process()].tree[x as usize].clone(),
            Op::Scalar(x) => self.processes[process()].variables[x.index()][0].clone(),
            Op::Get => {
                let (process, index) = (process(), self.number(term.args[2]));
                let array = &self.processes[process].variables[term.array().index()];
                index.cut_at(IDENTIFIERS).look_up(|u| array[u as usize].clone())
            }
            Op::Repair(_) => self.number(term.args[1]),
            Op::Fold(fold) => self.fold(fold, term),
            op => operation(op, &Vec::from_iter(term.args.iter().map(|&arg| self.number(arg)))),
        }
    }

    fn fold(&mut self, fold: Fold, term: Term) -> Number<'c> {
        let range: Vec<_> = match term.args[1].sort() {
            Sort::Process => {
                (0..).zip(&self.processes).skip(1).map(|(p, w)| (p, w.present)).collect()
            }
            _ => (0..IDENTIFIERS).map(|u| (u, self.own(DOMAIN, u).is_set())).collect(),
        };
        let each = range.into_iter().map(|(element, counts)| {
            self.bound[term.args[1].free.trailing_zeros() as usize] = element;
            (counts, self.number(term.args[2]))
        });
        match fold {
            Fold::Least | Fold::Any => least(each.map(|(counts, value)| value.when(counts))),
            Fold::Greatest => greatest(each.collect()),
            Fold::All => flag(all(each.map(|(counts, truth)| counts.implies(truth.is_set())))),
        }
    }
}

fn operation<'c>(op: Op, args: &[Number<'c>]) -> Number<'c> {
    let holds = |at: usize| args[at].is_set();
    match op {
        Op::Not => flag(!holds(0)),
        Op::And => flag(holds(0) & holds(1)),
        Op::Or => flag(holds(0) | holds(1)),
        Op::Implies => flag(holds(0).implies(holds(1))),
        Op::Eq => flag(args[0].equals(&args[1])),
        Op::Le => flag(args[0].is_at_most(&args[1])),
        Op::Lt => flag(!args[1].is_at_most(&args[0])),
        Op::If => Number::choose(holds(0), &args[1], &args[2]),
        Op::Min => least(args.iter().cloned()),
        _ => {
            let operation = arithmetic::of(op).expect("the term is expanded");
            args[0].look_up(|a| args[1].look_up(|b| Number::constant(operation(a, b))))
        }
    }
}
