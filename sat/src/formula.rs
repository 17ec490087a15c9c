//! The circuit of a formula at one process. It knows the operations of the algebra, and no rule.

use kgroup_model::grouping::{BOTTOM, DOMAIN, Grouping, Value, Variable};
use kgroup_rules::{
    algebra::{Field, Fold, Op, Sort, Term},
    arithmetic,
};
use rustc_hash::FxHashMap;

use crate::{
    configuration::Place,
    logic::{Bit, Number, all, any, greatest, least},
};

/// The variables that [`by_cases`] binds are numbered from here.
const FIRST_CASE: u32 = 8;

/// Rewrites each equation that reads an entry chosen by the solver, as `x[t]` does, into a case for
/// each value of t, and likewise a value that depends on t and counts only if such a test passes.
/// The cases are far smaller than the lookup, and other formulas share them. The result is written
/// as a filter of t, which an expanded term has no other use for.
pub(crate) fn by_cases(term: Term) -> Term {
    fn chosen_index(term: Term) -> Option<Term> {
        match term.op {
            Op::Get if !term.args[2].args.is_empty() && term.args[2].op != Op::Id => {
                Some(term.args[2])
            }
            Op::Fold(_) => None,
            _ => term.args.iter().find_map(|&arg| chosen_index(arg)),
        }
    }
    fn replace(term: Term, old: Term, new: Term) -> Term {
        if term == old { new } else { term.map(|arg| replace(arg, old, new)) }
    }
    fn split(term: Term, next: u32) -> Term {
        let inner = |term: Term| term.map(|arg| split(arg, next));
        let index = match term.op {
            Op::If if term.args[2].op == Op::Number(BOTTOM) => chosen_index(term.args[0])
                .filter(|&index| index.op == Op::Get && term.args[1].has(&|part| part == index)),
            Op::Eq => chosen_index(term).filter(|&index| {
                !replace(term, index, Op::K.into()).has(&|part| part.binds().is_some())
            }),
            _ => None,
        };
        let Some(index) = index.filter(|_| next < Term::LAST_NUMBERED) else { return inner(term) };
        let case = Op::Var(next, Sort::Num).into();
        let body = replace(term, index, case);
        Term::new(Op::Filter, [split(index, next), case, split(body, next + 1)])
    }
    split(term, FIRST_CASE)
}

/// Some processes, and all that a formula can read of them.
pub(crate) trait Scene<'c> {
    fn rules(&self) -> Grouping;
    fn processes(&self) -> usize;
    /// Identifiers lie below this.
    fn universe(&self) -> Value;
    fn edge(&self, p: usize, q: usize) -> Bit<'c>;
    fn id(&self, p: usize) -> Number<'c>;
    fn field(&self, p: usize, x: Field) -> Number<'c>;
    fn is_parent(&self, parent: usize, child: usize) -> Bit<'c>;
    fn cell(&self, x: Variable, place: Place) -> &Number<'c>;
}

/// Builds circuits for one process.
pub(crate) struct Encoder<'a, 'c> {
    scene: &'a dyn Scene<'c>,
    process: usize,
    /// The value of each numbered variable; the entry u is number 0.
    bound: [Value; Term::LAST_NUMBERED as usize + 1],
    /// What was built, by term and by the values of its free variables.
    bits: FxHashMap<(Term, u128), Bit<'c>>,
    numbers: FxHashMap<(Term, u128), Number<'c>>,
}

impl<'a, 'c> Encoder<'a, 'c> {
    pub(crate) fn new(scene: &'a dyn Scene<'c>, process: usize) -> Self {
        let (bound, bits, numbers) = Default::default();
        Self { scene, process, bound, bits, numbers }
    }

    /// Sets the entry u.
    pub(crate) fn at(&mut self, u: Value) -> &mut Self {
        self.bound[0] = u;
        self
    }

    fn key(&self, term: Term) -> (Term, u128) {
        let (mut free, mut key) = (term.free, 0);
        while free != 0 {
            key = key << 8 | u128::from(self.bound[free.trailing_zeros() as usize] as u8);
            free &= free - 1;
        }
        (term, key)
    }

    fn with<R>(&mut self, variable: Term, value: Value, build: impl FnOnce(&mut Self) -> R) -> R {
        let Op::Var(at, _) = variable.op else { unreachable!("only a variable is bound") };
        let old = std::mem::replace(&mut self.bound[at as usize], value);
        let built = build(self);
        self.bound[at as usize] = old;
        built
    }

    fn who(&self, term: Term) -> usize {
        if let Op::Var(at, _) = term.op { self.bound[at as usize] as usize } else { self.process }
    }

    /// The body of a fold at each element that may be in its range, with the condition that it is.
    fn each<R>(&mut self, fold: Term, build: fn(&mut Self, Term) -> R) -> Vec<(Bit<'c>, R)> {
        let (scene, p) = (self.scene, self.process);
        let range: Vec<_> = match fold.args[0].op {
            Op::Neighbours => {
                (0..scene.processes()).map(|q| (scene.edge(p, q), q as Value)).collect()
            }
            _ => (0..scene.universe()).map(|u| (scene.cell(DOMAIN, (p, u)).is_set(), u)).collect(),
        };
        let possible = range.into_iter().filter(|&(belongs, _)| belongs != Bit::FALSE);
        let at =
            |(belongs, one)| (belongs, self.with(fold.args[1], one, |e| build(e, fold.args[2])));
        possible.map(at).collect()
    }

    pub(crate) fn bit(&mut self, term: Term) -> Bit<'c> {
        let key = self.key(term);
        self.bits.get(&key).copied().unwrap_or_else(|| {
            let bit = self.new_bit(term);
            *self.bits.entry(key).or_insert(bit)
        })
    }

    fn new_bit(&mut self, term: Term) -> Bit<'c> {
        let args = &term.args;
        match term.op {
            Op::Truth(truth) => truth.into(),
            Op::Not => !self.bit(args[0]),
            Op::And => self.bit(args[0]).and_then(|| self.bit(args[1])),
            Op::Or => !(!self.bit(args[0])).and_then(|| !self.bit(args[1])),
            Op::Implies => !self.bit(args[0]).and_then(|| !self.bit(args[1])),
            Op::If => {
                let condition = self.bit(args[0]);
                condition.and_then(|| self.bit(args[1]))
                    | (!condition).and_then(|| self.bit(args[2]))
            }
            Op::Repair(_) => self.bit(self.in_force(term)),
            Op::Eq if args[0].sort() == Sort::Bool => self.bit(args[0]).iff(self.bit(args[1])),
            Op::Eq if (args[0].op, args[1].op) == (Op::Field(Field::Parent), Op::Id) => {
                let [child, parent] = [0, 1].map(|at| self.who(args[at].args[0]));
                self.scene.is_parent(parent, child)
            }
            Op::Eq => self.number(args[0]).equals(&self.number(args[1])),
            Op::Le => self.number(args[0]).is_at_most(&self.number(args[1])),
            Op::Lt => !self.number(args[1]).is_at_most(&self.number(args[0])),
            Op::Fold(Fold::Any) => any(self.each(term, Self::bit).into_iter().map(|(a, b)| a & b)),
            Op::Fold(_) => all(self.each(term, Self::bit).into_iter().map(|(a, b)| a.implies(b))),
            Op::Filter => {
                let index = self.number(args[0]);
                let mut case = |value| self.with(args[1], value, |encoder| encoder.bit(args[2]));
                index.satisfies(&mut case) | (!index.is_set()).and_then(|| case(BOTTOM))
            }
            op => unreachable!("{op:?} is no truth value of the tree, Init, Merge or E"),
        }
    }

    pub(crate) fn number(&mut self, term: Term) -> Number<'c> {
        if !matches!(term.op, Op::Fold(_) | Op::If | Op::Add | Op::Filter) {
            return self.new_number(term);
        }
        let key = self.key(term);
        self.numbers.get(&key).cloned().unwrap_or_else(|| {
            let number = self.new_number(term);
            self.numbers.entry(key).or_insert(number).clone()
        })
    }

    fn new_number(&mut self, term: Term) -> Number<'c> {
        let (args, scene) = (&term.args, self.scene);
        match term.op {
            Op::Number(value) | Op::Named(_, value) => Number::constant(value),
            Op::K => Number::constant(scene.rules().k()),
            Op::Entry => Number::constant(self.bound[0]),
            Op::Var(at, _) => Number::constant(self.bound[at as usize]),
            Op::Id => scene.id(self.who(args[0])),
            Op::Scalar(x) => scene.cell(x, (self.who(args[0]), 0)).clone(),
            Op::Field(x) => scene.field(self.who(args[0]), x),
            Op::Get => {
                let (q, index) = (self.who(args[0]), self.number(args[2]));
                let entry = |u| scene.cell(term.array(), (q, u)).clone();
                index.cut_at(scene.universe()).look_up(entry)
            }
            Op::Repair(_) => self.number(self.in_force(term)),
            Op::If => self.choice(args[0], args[1], args[2]),
            Op::Min => least([self.number(args[0]), self.number(args[1])]),
            Op::Max => greatest(args.iter().map(|&arg| (Bit::TRUE, self.number(arg))).collect()),
            Op::Fold(Fold::Least) => {
                let each = self.each(term, Self::guarded).into_iter();
                least(each.map(|(belongs, (counts, x))| x.when(belongs & counts)))
            }
            Op::Filter => {
                let index = self.number(args[0]);
                let values = (0..index.end()).map(|value| (index.is(value), value));
                least(values.chain([(!index.is_set(), BOTTOM)]).map(|(is_it, value)| {
                    Number::given(is_it, || self.with(args[1], value, |e| e.number(args[2])))
                }))
            }
            Op::Fold(_) => greatest(self.each(term, Self::number)),
            op => {
                let (a, b) = (self.number(args[0]), self.number(args[1]));
                let operation =
                    arithmetic::of(op).expect("it is a number of the tree, Init, Merge or E");
                match b.known() {
                    Some(b) if op == Op::Add && b != BOTTOM => a.plus(b),
                    _ => a.look_up(|a| b.look_up(|b| Number::constant(operation(a, b)))),
                }
            }
        }
    }

    /// A number that is ⊥ unless the bit holds. Joining conditions first saves a gate for each value.
    fn guarded(&mut self, term: Term) -> (Bit<'c>, Number<'c>) {
        if term.op != Op::If || term.args[2].op != Op::Number(BOTTOM) {
            return (Bit::TRUE, self.number(term));
        }
        match self.bit(term.args[0]) {
            never if never == Bit::FALSE => (never, Number::BOTTOM),
            counts => (counts, self.number(term.args[1])),
        }
    }

    fn choice(&mut self, condition: Term, then: Term, otherwise: Term) -> Number<'c> {
        if (condition.op, otherwise.op) == (Op::Le, Op::Number(BOTTOM))
            && condition.args[0] == then
            && let Some(limit) = self.number(condition.args[1]).known()
        {
            return self.number(then).cut_at(limit.saturating_add(1));
        }
        match self.bit(condition) {
            always if always == Bit::TRUE => self.number(then),
            never if never == Bit::FALSE => self.number(otherwise),
            // The usual way to write "the least of these, and of this one too if it counts".
            condition if then.op == Op::Min && then.args[1] == otherwise => {
                least([self.number(then.args[0]).when(condition), self.number(otherwise)])
            }
            condition => Number::choose(condition, &self.number(then), &self.number(otherwise)),
        }
    }

    fn in_force(&self, repair: Term) -> Term {
        let Op::Repair(switch) = repair.op else { return repair };
        repair.args[usize::from(!self.scene.rules().printed().contains(switch))]
    }
}
