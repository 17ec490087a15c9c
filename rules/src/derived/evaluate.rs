//! The value of one expanded formula, to fill the loop's tables and to name the clauses of E that fail.

use crate::{
    BOTTOM, Switches, Value, Variable,
    algebra::{Field, Fold, Op, Sort, Term},
    arithmetic,
};

/// What one process can see. Process 0 is itself, and the others are its neighbours. A world of the
/// loop alone leaves out what only Init, Merge and E read.
pub trait World {
    fn neighbours(&self) -> usize;
    fn id(&self, process: usize) -> Value;
    fn field(&self, process: usize, x: Field) -> Value;

    fn k(&self) -> Value {
        unreachable!("the loop does not read k")
    }

    fn printed(&self) -> Switches {
        unreachable!("the loop's lines have no repairs")
    }

    fn scalar(&self, process: usize, x: Variable) -> Value {
        self.get(process, x, 0)
    }

    fn get(&self, _process: usize, x: Variable, _u: Value) -> Value {
        unreachable!("the loop does not read {x:?}")
    }

    fn domain(&self) -> Vec<Value> {
        unreachable!("the loop does not read the domain")
    }
}

/// The value of `term`, with 1 and 0 for true and false. `bound` gives its free variables.
///
/// # Panics
/// If the term is not expanded, or has another free variable or a question of the loop.
pub fn evaluate(term: Term, world: &dyn World, bound: &[(Term, Value)]) -> Value {
    let arg = |at: usize| evaluate(term.args[at], world, bound);
    let (holds, process) = (|at| arg(at) != 0, || arg(0) as usize);
    match term.op {
        Op::Number(value) | Op::Named(_, value) => value,
        Op::Truth(truth) => truth.into(),
        Op::K => world.k(),
        Op::Me => 0,
        Op::Entry | Op::Var(..) => bound.iter().rfind(|b| b.0 == term).expect("it is bound").1,
        Op::Id => world.id(process()),
        Op::Scalar(x) => world.scalar(process(), x),
        Op::Field(x) => world.field(process(), x),
        Op::Get => world.get(process(), term.array(), arg(2)),
        Op::Eq => (arg(0) == arg(1)).into(),
        Op::Lt => (arg(0) < arg(1)).into(),
        Op::Le => (arg(0) <= arg(1)).into(),
        Op::Not => (!holds(0)).into(),
        Op::And => (holds(0) && holds(1)).into(),
        Op::Or => (holds(0) || holds(1)).into(),
        Op::Implies => (!holds(0) || holds(1)).into(),
        Op::If => arg(if holds(0) { 1 } else { 2 }),
        Op::Repair(switch) => arg(usize::from(!world.printed().contains(switch))),
        Op::Fold(fold) => {
            let range = match term.args[1].sort() {
                Sort::Process => (1..=world.neighbours() as Value).collect(),
                _ => world.domain(),
            };
            let at = |one| evaluate(term.args[2], world, &[bound, &[(term.args[1], one)]].concat());
            let values = range.into_iter().map(at);
            match fold {
                Fold::Least => values.min().unwrap_or(BOTTOM),
                Fold::All => values.min().unwrap_or(1),
                Fold::Greatest | Fold::Any => values.max().unwrap_or(0),
            }
        }
        op => arithmetic::of(op).expect("the term is expanded")(arg(0), arg(1)),
    }
}
