//! Claims as properties, and why one fails.

use std::sync::Arc;

use kgroup_core::{Cost, Fraction, Network, Property, RuleError};

use super::{State, evaluator::Evaluator, numbers, tracker::tracker, world::World};
use crate::{
    Error,
    error::{Result, fail},
    typed::{Claim, Clause, Connective, Expr, Fold, Goal, Op, Type, Unit},
};

pub(super) fn or_raise<T>(result: std::result::Result<T, Error>) -> T {
    result.unwrap_or_else(|error| RuleError::raise(error.to_string()))
}

pub(super) fn property(
    world: &Arc<World>,
    claim: &Claim,
) -> std::result::Result<Property<State>, Error> {
    let holds = |condition: Expr| {
        let world = world.clone();
        move |_: &Network, states: &[State]| world.is_true(condition, states)
    };
    let check = |condition: Expr| {
        let world = world.clone();
        move |_: &Network, states: &[State]| world.why_not(condition, states).map_or(Ok(()), Err)
    };
    let mut property = match claim.goal {
        Goal::Terminates => Property::terminates(claim.name),
        Goal::Reaches(goal) => Property::reaches(claim.name, holds(goal)),
        Goal::Always(condition) => Property::always(claim.name, check(condition)),
        Goal::Stabilizes(condition) => Property::stabilizes(claim.name, holds(condition)),
        Goal::Recurs(condition) => {
            let world = world.clone();
            Property::recurs(claim.name, move |_, states, p| {
                or_raise(world.attempt(states, None, |evaluator| {
                    evaluator.slots[0] = p as i64;
                    evaluator.truth(condition)
                }))
            })
        }
        Goal::Decreases(number) => {
            let world = world.clone();
            Property::decreases_exactly(claim.name, move |_, states| {
                or_raise(world.attempt(states, None, |at| at.number(number)))
            })
        }
    };
    for &(bound, unit) in &claim.within {
        let cost = match unit {
            Unit::Rounds => Cost::Rounds,
            Unit::Steps => Cost::Steps,
            Unit::Moves => Cost::Moves,
        };
        let limit = world.attempt(&[], None, |evaluator| evaluator.limit(bound))?;
        property = property.bounding(cost, move |_| limit);
    }
    property = claim.until.iter().fold(property, |all, &more| all.until(holds(more)));
    let tracked = match claim.goal {
        Goal::Reaches(goal) | Goal::Stabilizes(goal) => Some((goal, true)),
        Goal::Always(condition) if claim.ensuring.is_empty() => Some((condition, false)),
        _ => None,
    };
    if let Some((condition, truth)) = tracked {
        let world = world.clone();
        property = property.tracked(move || tracker(world.clone(), condition, truth));
    }
    property = claim.assuming.iter().fold(property, |all, &more| all.assuming(holds(more)));
    property = claim.ensuring.iter().fold(property, |all, &more| all.ensuring(check(more)));
    Ok(if claim.closed { property.closed() } else { property })
}

impl World {
    fn is_true(&self, condition: Expr, states: &[State]) -> bool {
        or_raise(self.attempt(states, None, |at| self.code(condition).defined(condition, at))) != 0
    }

    pub(super) fn why_not(&self, condition: Expr, states: &[State]) -> Option<String> {
        let explain = || self.attempt(states, None, |evaluator| evaluator.explain(condition));
        (!self.is_true(condition, states)).then(|| or_raise(explain()))
    }
}

impl Evaluator<'_> {
    fn number(&mut self, expr: Expr) -> Result<Fraction> {
        let (top, bottom) = numbers::ratio(self.sort(expr), self.defined(expr)?);
        Ok(Fraction::new_raw(top, bottom))
    }

    fn limit(&mut self, bound: Expr) -> Result<Fraction> {
        let limit = self.number(bound)?;
        if limit < 0.into() {
            let help = "no execution is that short; write `max(0, ...)`";
            return fail(self.program[bound].span, format!("the bound is {limit}"), help);
        }
        Ok(limit)
    }

    /// Follows a false condition down to the part that decides it.
    fn explain(&mut self, condition: Expr) -> Result<String> {
        let (program, mut labels, mut names) = (self.program, String::new(), Vec::new());
        let (mut expr, mut truth) = (condition, false);
        // Passing through a macro or a `not` tells nothing, unless a part inside it is to blame.
        let mut blamed = (expr, truth, 0);
        loop {
            let part = match &program[expr].op {
                &Op::Not(operand) => {
                    (expr, truth) = (operand, !truth);
                    continue;
                }
                &Op::Argument(_, value) => {
                    expr = value;
                    continue;
                }
                Op::Macro { index, args, body } => {
                    for (name, &arg) in program.macros[*index].parameters.iter().zip(args) {
                        if let Op::Bound(slot) = program[program.bare(arg)].op {
                            let value = self.world.show(self.sort(arg), self.slots[slot]);
                            names.push(format!("{name} = {value}"));
                        }
                    }
                    expr = *body;
                    continue;
                }
                Op::Label(label, part) => {
                    labels += &format!("{label}: ");
                    *part
                }
                _ => match self.deciding_part(expr, truth, &mut names)? {
                    Some(part) => part,
                    None => break,
                },
            };
            (expr, blamed) = (part, (part, truth, names.len()));
        }
        let (span, source) = (program[blamed.0].span, &program.source);
        let mut text = format!(
            "{labels}`{}` (line {}) is {}",
            source.quote(span),
            source.line(span),
            blamed.1
        );
        names.truncate(blamed.2);
        names.dedup();
        if !names.is_empty() {
            text += &format!(" for {}", names.join(", "));
        }
        if let Op::Compare(left, links) = &program[expr].op
            && let ([(_, right)], Type::One(_)) = (&links[..], program[*left].ty)
        {
            let (a, b) = (self.value(*left)?, self.value(*right)?);
            let [a, b] =
                [(*left, a), (*right, b)].map(|(side, x)| self.world.show(self.sort(side), x));
            text += &format!(": it compares {a} with {b}");
        }
        Ok(text)
    }

    /// The part that alone gives `expr` this truth. The names that it binds are added to `names`.
    fn deciding_part(
        &mut self,
        expr: Expr,
        truth: bool,
        names: &mut Vec<String>,
    ) -> Result<Option<Expr>> {
        let program = self.program;
        Ok(match (&program[expr].op, truth) {
            (&Op::Logic(Connective::And, a, b), false)
            | (&Op::Logic(Connective::Or, a, b), true) => {
                Some(if self.truth(a)? == truth { a } else { b })
            }
            (&Op::Logic(Connective::Implies, _, conclusion), false) => Some(conclusion),
            (&Op::If { condition, then, otherwise }, _) => {
                Some(if self.truth(condition)? { then } else { otherwise })
            }
            (&Op::Fold { fold: Fold::All, items, .. }, false)
            | (&Op::Fold { fold: Fold::Any, items, .. }, true) => {
                let Op::Generator { clauses, item, distinct: false } =
                    &program[program.bare(items)].op
                else {
                    return Ok(None);
                };
                self.each(items, &mut |_, item| Ok(item != i64::from(truth)))?;
                for clause in clauses {
                    if let Clause::For { slot, name, items } = clause {
                        let value = self.world.show(self.sort(*items), self.slots[*slot]);
                        names.push(format!("{name} = {value}"));
                    }
                }
                Some(*item)
            }
            _ => None,
        })
    }
}
