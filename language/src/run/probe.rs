//! Evaluation on a configuration that is known only in part, for the symbolic engine.
//!
//! It comes to an answer, or names the first thing that it needs and lacks: a variable, or the total
//! of a generator. So the engine tabulates rules and claims by cases, and never interprets them.

#![allow(missing_docs)]

use std::{cell::Cell, cmp::Ordering, collections::HashMap, sync::Arc};

use super::{
    Instance, State, domain::Odometer, evaluator::Evaluator, numbers, state::Form, world::World,
};
use crate::{
    Error,
    error::{Result, fail},
    limits,
    typed::{Clause, Expr, Fold, Op, Place, Sort, Type},
};

/// One `for` of a generator, with the clauses after it, at one place of an evaluation.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Loop {
    generator: Expr,
    /// Without one, the total is the list of the items.
    fold: Option<Expr>,
    clause: usize,
    me: usize,
    outer_slots: Vec<i64>,
    pub items: Vec<i64>,
}

pub enum Question<'a> {
    Moves(usize),
    /// A part of a claim, and the process that `recurs` binds.
    Value(Expr, usize),
    /// What one item adds to the total.
    Share(&'a Loop, i64),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Answer {
    /// One value, or a total: none or one for a fold, any number for a list.
    Values(Vec<i64>),
    /// For each outcome and digit, the new rank, if it is assigned.
    Moves(Vec<Vec<Option<usize>>>),
    /// The evaluation raises an error.
    Fails,
}

pub enum Need {
    /// A process and one of its digits.
    Digit(usize, usize),
    Total(Loop),
}

/// What has been supposed so far.
#[derive(Default)]
pub struct Known {
    /// Each with its process, its digit and its rank.
    pub digits: Vec<(usize, usize, usize)>,
    pub totals: Vec<(Loop, Vec<i64>)>,
    missing: Cell<Option<Loop>>,
}

/// The states that differ from the plainest in one digit only, and the rank of each.
type Ranked = (Vec<State>, HashMap<State, usize>);

/// A digit of a state is a variable, or a set together with the arrays that it holds the keys of.
pub struct Probe {
    world: Arc<World>,
    /// The variable of each digit.
    digits: Vec<usize>,
    /// By process and digit.
    values: Vec<Vec<Ranked>>,
    /// Digits that are not known hold any value.
    states: Vec<State>,
}

impl Probe {
    pub fn new(instance: &Instance) -> std::result::Result<Self, Error> {
        let world = &instance.world;
        let (n, variables) = (world.network.n(), &world.program.variables);
        let digits = Vec::from_iter((0..variables.len()).filter(|&x| variables[x].keys.is_none()));
        let own = |p| digits.iter().map(|&x| world.ranked(p, x)).collect();
        let values = (0..n).map(own).collect::<std::result::Result<_, _>>()?;
        Ok(Self {
            world: world.clone(),
            digits,
            values,
            states: (0..n).map(|p| instance.plainest(p)).collect(),
        })
    }

    pub fn network(&self) -> &kgroup_core::Network {
        &self.world.network
    }

    /// Every process, from the root on, and on a ring or a path the way that values travel.
    pub fn downstream(&self) -> Vec<usize> {
        let World { program, network, root, .. } = &*self.world;
        let reads =
            |way| program.nodes.iter().any(|n| matches!(n.op, Op::Place(_, at) if at == way));
        let mut order = network.along();
        order.sort_by_key(|p| p != root);
        if reads(Place::Succ) && !reads(Place::Pred) {
            order[usize::from(program.network == crate::Shape::Ring)..].reverse();
        }
        order
    }

    /// How many values each digit of `process` has.
    pub fn counts(&self, process: usize) -> impl Iterator<Item = usize> {
        self.values[process].iter().map(|ranked| ranked.0.len())
    }

    /// The state whose digits have these ranks.
    pub fn state(&self, process: usize, ranks: impl Iterator<Item = usize>) -> State {
        let mut state = self.states[process].clone();
        for ((&x, ranked), rank) in self.digits.iter().zip(&self.values[process]).zip(ranks) {
            self.world.copy(x, &ranked.0[rank], &mut state);
        }
        state
    }

    pub fn ask(&mut self, question: &Question, known: &Known) -> std::result::Result<Answer, Need> {
        for &(p, digit, rank) in &known.digits {
            self.world.copy(
                self.digits[digit],
                &self.values[p][digit].0[rank],
                &mut self.states[p],
            );
        }
        let mut evaluator = Evaluator::new(&self.world, &self.states, 0);
        (evaluator.reads, evaluator.known) = (Some(Vec::new()), Some(known));
        let answer = match *question {
            Question::Moves(process) => self.moves(&mut evaluator, process),
            Question::Value(expr, process) => {
                evaluator.slots[0] = process as i64;
                evaluator.defined(expr).map(|value| Answer::Values(vec![value]))
            }
            Question::Share(of, item) => {
                let slot = of.outer_slots.len();
                evaluator.slots[..slot].copy_from_slice(&of.outer_slots);
                evaluator.slots[slot] = item;
                evaluator.act_as(of.me);
                evaluator.gather(of.generator, of.fold, of.clause + 1).map(Answer::Values)
            }
        };
        let missing = known.missing.take();
        let mut reads = evaluator.reads.iter().flatten().map(|&(p, x)| (p, self.digit_of(x)));
        match (reads.find(|&read| known.digits.iter().all(|k| (k.0, k.1) != read)), missing) {
            (Some((process, digit)), _) => Err(Need::Digit(process, digit)),
            (None, Some(total)) => Err(Need::Total(total)),
            (None, None) => Ok(answer.unwrap_or(Answer::Fails)),
        }
    }

    fn digit_of(&self, variable: usize) -> usize {
        let owner = self.world.program.variables[variable].keys.unwrap_or(variable);
        self.digits.partition_point(|&x| x < owner)
    }

    fn moves(&self, evaluator: &mut Evaluator, process: usize) -> Result<Answer> {
        let mut is_assigned = vec![false; self.digits.len()];
        evaluator.act_as(process);
        let choices = evaluator.all_choices()?;
        for rule in choices.iter().flat_map(|&choice| self.world.program.rules_of(choice)) {
            for &(x, _) in &rule.assignments {
                is_assigned[self.digit_of(x)] = true;
                // Another rule may leave it as it is, and a set keeps some of its old entries.
                evaluator.state(process, x);
            }
        }
        let row = |next: &State| {
            let digits = self.digits.iter().zip(&self.values[process]).zip(&is_assigned);
            let ranks = digits.map(|((&x, (states, ranks)), &is_assigned)| {
                let mut alone = states[0].clone();
                self.world.copy(x, next, &mut alone);
                is_assigned.then(|| ranks[&alone])
            });
            ranks.collect()
        };
        let outcomes = choices.first().map(|&first| evaluator.outcomes(first, usize::MAX));
        Ok(Answer::Moves(outcomes.transpose()?.iter().flatten().map(|o| row(&o.1)).collect()))
    }

    /// The total of some items, and then of `more`.
    pub fn join(&self, of: &Loop, total: &Answer, more: &Answer) -> Answer {
        let program = &self.world.program;
        let fold = of.fold.map(|expr| (expr, fold_of(&program[expr].op)));
        let Answer::Values(values) = total else { return Answer::Fails };
        match (fold, &values[..], more) {
            (Some((_, Fold::Any)), [1], _) | (Some((_, Fold::All)), [0], _) => total.clone(),
            (Some((expr, fold)), _, Answer::Values(more)) => {
                let (at, mut total) =
                    (Evaluator::new(&self.world, &[], 0), values.first().copied());
                let merged =
                    more.iter().try_for_each(|&x| at.merge(expr, fold, &mut total, x).map(drop));
                merged.map_or(Answer::Fails, |()| Answer::Values(Vec::from_iter(total)))
            }
            (None, _, Answer::Values(more)) => {
                let mut list = [&values[..], more].concat();
                if let Op::Generator { distinct: true, .. } = program[of.generator].op {
                    list = super::generators::distinct(list);
                }
                Answer::Values(list)
            }
            _ => Answer::Fails,
        }
    }

    /// Evaluates a [`Question::Value`] on a whole configuration, to raise its error.
    pub fn evaluate(&self, expr: Expr, process: usize, states: &[State]) {
        super::claims::or_raise(self.world.attempt(states, None, |evaluator| {
            evaluator.slots[0] = process as i64;
            evaluator.defined(expr)
        }));
    }

    /// The order of two values of the number `expr`.
    pub fn compare(&self, expr: Expr, a: i64, b: i64) -> Ordering {
        let is_fraction = self.world.program[expr].ty == Type::One(Sort::Fraction);
        numbers::compare(if is_fraction { Sort::Fraction } else { Sort::Int }, a, b)
    }
}

fn fold_of(op: &Op) -> Fold {
    let &Op::Fold { fold, .. } = op else { unreachable!("it is a fold") };
    fold
}

impl World {
    fn ranked(&self, process: usize, x: usize) -> std::result::Result<Ranked, Error> {
        if self.count_values(process, x).is_none_or(|count| count > limits::PROBED_VALUES) {
            let variable = &self.program.variables[x];
            let message = format!(
                "`{}` has more than {} values, which is too many for the symbolic engine",
                variable.name,
                limits::PROBED_VALUES
            );
            let help = "narrow the type, or try random starts with `explore fuzz`";
            return Err(self.program.error(variable.span, &message, help));
        }
        let (mut odometer, mut states) = (Odometer::default(), Vec::new());
        while states.is_empty() || odometer.advance() {
            let mut state = self.build_state(process, |_| 0);
            for variable in [x].into_iter().chain(self.arrays_of(x)) {
                self.fill(&mut state, process, variable, |values| odometer.pick(values));
            }
            states.push(state);
        }
        Ok((states.clone(), states.into_iter().zip(0..).collect()))
    }

    /// Copies the digit of the variable `x`.
    fn copy(&self, x: usize, from: &State, to: &mut State) {
        let cell = self.layout[x].cell;
        to.cells[cell] = from.cells[cell];
        if self.layout[x].form == Form::Set {
            let is_own = |at| at == cell || self.arrays_of(x).any(|y| self.layout[y].cell == at);
            to.entries.retain(|entry| !is_own(entry.0.0));
            to.entries.extend(from.entries.iter().filter(|entry| is_own(entry.0.0)));
            to.entries.sort_unstable();
        }
    }
}

impl Evaluator<'_> {
    /// Under a probe, the supposed total of `items`, if they are a generator that can be split.
    #[inline]
    pub(super) fn supposed(&mut self, items: Expr, fold: Option<Expr>) -> Result<Option<Vec<i64>>> {
        if self.known.is_none() {
            return Ok(None);
        }
        let (program, generator) = (self.program, self.program.bare(items));
        let Op::Generator { ref clauses, item, distinct } = program[generator].op else {
            return Ok(None);
        };
        let Clause::For { items: first, .. } = clauses[0] else { return Ok(None) };
        // The nodes of the later clauses and of the item lie between these two.
        let inside = &program.nodes[first.0 as usize + 1..generator.0 as usize];
        if (distinct && fold.is_some() && !self.picks_neighbours(clauses, item))
            || inside.iter().any(|node| matches!(node.op, Op::Choose(_)))
        {
            return Ok(None);
        }
        self.gather(generator, fold, 0).map(Some)
    }

    /// The total of a generator, from one of its clauses on.
    fn gather(&mut self, generator: Expr, fold: Option<Expr>, from: usize) -> Result<Vec<i64>> {
        let (program, known) = (self.program, self.known.expect("it is probed"));
        let Op::Generator { ref clauses, item, .. } = program[generator].op else { unreachable!() };
        for (clause, kind) in clauses.iter().enumerate().skip(from) {
            let (slot, items) = match *kind {
                Clause::If(condition) if self.truth(condition)? => continue,
                Clause::If(_) => return Ok(Vec::new()),
                Clause::For { slot, items, .. } => (slot, self.list(items)?),
            };
            let outer_slots = self.slots[..slot].to_vec();
            let wanted = Loop { generator, fold, clause, me: self.me(), outer_slots, items };
            if let Some((_, total)) = known.totals.iter().find(|total| total.0 == wanted) {
                return Ok(total.clone());
            }
            known.missing.set(Some(wanted));
            return fail(program[generator].span, "", "");
        }
        let (value, mut total) = (self.value(item)?, None);
        let Some(fold) = fold else { return Ok(vec![value]) };
        self.take(fold, fold_of(&program[fold].op), &mut total, value)?;
        Ok(Vec::from_iter(total))
    }
}
