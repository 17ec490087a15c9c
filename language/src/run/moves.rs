//! Which rules are enabled at a process, and the states that they lead to.

use std::collections::HashSet;

use kgroup_core::Id;

use super::{NONE, State, evaluator::Evaluator, state::Form};
use crate::{
    Program,
    error::{Result, fail},
    limits,
    typed::{Expr, Rule, Sort},
};

/// One of the algorithm's own rules, and the rule of a layer that it runs, if any.
pub(super) type Choice = (usize, Option<usize>);

impl Program {
    /// The rules whose assignments a move makes, the inner one first.
    pub(super) fn rules_of(&self, (at, inner): Choice) -> impl Iterator<Item = &Rule> + Clone {
        let own = &self.layers[0].rules[at];
        own.runs
            .zip(inner)
            .map(|(layer, at)| &self.layers[layer].rules[at])
            .into_iter()
            .chain([own])
    }
}

impl Evaluator<'_> {
    #[inline]
    fn is_enabled(&mut self, rule: &Rule) -> Result<bool> {
        match rule.guard {
            Some(guard) => self.truth(guard),
            None => self.would_change(rule),
        }
    }

    fn would_change(&mut self, rule: &Rule) -> Result<bool> {
        let (me, layout, mut changes) = (self.me(), &self.world.layout, false);
        if rule.assignments.iter().all(|&(x, _)| layout[x].form == Form::One) {
            for &(x, value) in &rule.assignments {
                changes |= self.stored(x, value)? != self.state(me, x).cells[layout[x].cell];
            }
            return Ok(changes);
        }
        let mut next = self.states[me].clone();
        self.apply(rule.assignments.iter(), &mut next)?;
        // The comparison reads every variable that the rule assigns.
        for &(variable, _) in &rule.assignments {
            self.state(me, variable);
        }
        Ok(next != self.states[me])
    }

    /// The first enabled rule of a layer, or the next one that the daemon may pick `after` another.
    fn enabled_rule(&mut self, layer: usize, after: Option<usize>) -> Result<Option<usize>> {
        let (order, layer) = (&self.world.orders[layer], &self.program.layers[layer]);
        if after.is_none() || layer.priority.is_none() {
            // Without a priority, the order is that of the file.
            for &at in &order[after.map_or(0, |after| after + 1)..] {
                if self.is_enabled(&layer.rules[at])? {
                    return Ok(Some(at));
                }
            }
        }
        Ok(None)
    }

    pub(super) fn is_enabled_at(&mut self, process: Expr, layer: usize) -> Result<i64> {
        // A layer may be asked about inside a generator, whose slots its guards use too.
        let (process, slots) = (self.process(process)?, self.slots);
        self.act_as(process);
        let enabled = self.enabled_rule(layer, None)?;
        self.slots = slots;
        Ok(enabled.is_some().into())
    }

    /// The first thing that the daemon may pick, or the next `after` another.
    pub(super) fn choice(&mut self, after: Option<Choice>) -> Result<Option<Choice>> {
        let rules = &self.program.layers[0].rules;
        if let Some((at, inner @ Some(_))) = after
            && let Some(layer) = rules[at].runs
            && let Some(next) = self.enabled_rule(layer, inner)?
        {
            return Ok(Some((at, Some(next))));
        }
        let Some(at) = self.enabled_rule(0, after.map(|after| after.0))? else { return Ok(None) };
        Ok(Some((at, rules[at].runs.map_or(Ok(None), |layer| self.enabled_rule(layer, None))?)))
    }

    /// All that the daemon may pick.
    pub(super) fn all_choices(&mut self) -> Result<Vec<Choice>> {
        let mut choices = Vec::new();
        while let Some(choice) = self.choice(choices.last().copied())? {
            choices.push(choice);
        }
        Ok(choices)
    }

    /// How many different states a move may lead to, where `first` is the first choice. The mistake
    /// in an assignment may show only once the move is made.
    pub(super) fn count_outcomes(&mut self, first: Choice) -> Result<usize> {
        if !self.program.rules_of(first).any(|rule| rule.picks)
            && self.choice(Some(first))?.is_none()
        {
            return Ok(1);
        }
        Ok(self.outcomes(first, usize::MAX)?.len())
    }

    /// The first `most` of those states.
    pub(super) fn outcomes(&mut self, first: Choice, most: usize) -> Result<Vec<(Choice, State)>> {
        if self.program.draws {
            let all = self.lotteries()?.into_iter();
            let states = all.flat_map(|(by, own)| own.into_iter().map(move |one| (by, one.0)));
            return Ok(states.take(most).collect());
        }
        let (mut outcomes, mut others) = (Vec::<(Choice, State)>::new(), HashSet::new());
        let (mut choice, mut tried) = (Some(first), 0);
        while let Some(by) = choice {
            let next = self.next_state(by)?;
            if outcomes.first().is_none_or(|first| first.1 != next && others.insert(next.clone())) {
                outcomes.push((by, next));
            }
            tried += 1;
            if outcomes.len() == most {
                break;
            } else if tried > limits::OUTCOMES {
                return self.too_many_outcomes(by, "choose");
            } else if !self.choices.advance() {
                choice = self.choice(choice)?;
            }
        }
        Ok(outcomes)
    }

    pub(super) fn too_many_outcomes<T>(&self, (rule, _): Choice, verb: &str) -> Result<T> {
        let message = format!("one move has more than {} outcomes", limits::OUTCOMES);
        let help = format!("that is the limit; {verb} among fewer values");
        fail(self.program.layers[0].rules[rule].span, message, help)
    }

    /// Under the choices and draws that are being tried.
    pub(super) fn next_state(&mut self, choice: Choice) -> Result<State> {
        let mut next = self.states[self.me()].laid_out(&self.world.layout);
        self.apply(self.program.rules_of(choice).flat_map(|rule| &rule.assignments), &mut next)?;
        Ok(next)
    }

    /// Sets are assigned first, since an array is assigned at the keys that it has afterwards.
    fn apply<'r>(
        &mut self,
        assignments: impl Iterator<Item = &'r (usize, Expr)> + Clone,
        next: &mut State,
    ) -> Result<()> {
        let layout = &self.world.layout;
        for &(variable, value) in assignments.clone() {
            match layout[variable].form {
                Form::One => next.cells[layout[variable].cell] = self.stored(variable, value)?,
                Form::Set => self.assign_set(variable, value, next)?,
                Form::Array => {}
            }
        }
        for &(array, value) in assignments {
            let Some(set) = self.program.variables[array].keys else { continue };
            self.state(self.me(), set);
            for (key, _) in Vec::from_iter(next.entries_of(layout[set].cell)) {
                self.slots[0] = key.into();
                next.set_entry(&layout[array], key, self.stored(array, value)?);
            }
        }
        Ok(())
    }

    fn assign_set(&mut self, set: usize, value: Expr, next: &mut State) -> Result<()> {
        let (world, members) = (self.world, self.list(value)?);
        if members.contains(&NONE) {
            let help = "leave it out, with `if u != none`";
            return fail(self.program[value].span, "a set of identifiers cannot hold none", help);
        }
        let field = &world.layout[set];
        let arrays = Vec::from_iter(world.arrays_of(set).map(|array| world.layout[array].cell));
        next.entries.retain(|&((cell, key), _)| {
            let is_kept = world.keeps_entries[set] || !arrays.contains(&cell);
            cell != field.cell && (is_kept || members.contains(&key.into()))
        });
        members.into_iter().for_each(|member| next.set_entry(field, member as Id, 1));
        Ok(())
    }

    /// The value of `expr` as `variable` holds it.
    fn stored(&mut self, variable: usize, expr: Expr) -> Result<i64> {
        let (world, value, sort) = (self.world, self.value(expr)?, self.sort(expr));
        let stored = match sort {
            Sort::Process(_) if value != NONE => world.network.id(value as usize).into(),
            _ => value,
        };
        let declared = &self.program.variables[variable];
        match world.domain(self.me(), variable).contains(stored) {
            true => Ok(stored),
            false if declared.else_none => Ok(NONE),
            false => {
                let (value, ty) = (world.show(sort, value), world.show_type(self.me(), variable));
                let message = format!("`{}` would become {value}, outside {ty}", declared.name);
                fail(
                    self.program[expr].span,
                    message,
                    "widen the type, or keep the value inside it",
                )
            }
        }
    }
}
