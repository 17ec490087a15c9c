//! Rules, and the layers that they form.

use super::{Checker, Context, past_limit, twice};
use crate::{
    error::{Result, fail, unknown},
    limits,
    source::Span,
    syntax::{self, Assignment, Declaration, Name},
    typed::{Expr, Priority, Reach, Rule, Sort, Type},
};

impl<'a> Checker<'a> {
    pub(super) fn layer_named(&self, name: &Name) -> Result<usize> {
        let names = self.program.layers.iter().map(|layer| layer.name.as_str());
        let found = names.clone().position(|layer| layer == name.text);
        found.map_or_else(|| unknown("layer", name, names.skip(1)), Ok)
    }

    /// A layer that the rule at hand runs or asks about.
    pub(super) fn inner_layer(&self, name: &Name) -> Result<usize> {
        if self.layer != 0 && !self.context.sees_everyone() {
            let help = "only the rules before the first `layer` line run layers, or ask about them";
            return fail(name.span, "layers do not nest", help);
        }
        self.layer_named(name)
    }

    pub(super) fn rule(&mut self, rule: &'a syntax::Rule) -> Result<()> {
        if self.program.layers[self.layer].rules.iter().any(|other| other.name == rule.name.text) {
            return twice(&rule.name);
        }
        self.context = Context::Guard;
        let guard = rule.guard.as_ref().map(|guard| self.expect(guard, Sort::Bool)).transpose()?;
        let runs = rule.runs.as_ref().map(|layer| self.inner_layer(layer)).transpose()?;
        // Without a guard, the values decide whether the rule is enabled.
        if guard.is_some() {
            self.context = Context::Statement;
        }
        let (first, mut assignments) = (self.program.nodes.len(), Vec::<(usize, Expr)>::new());
        for assignment in &rule.assignments {
            let name = &assignment.variable;
            let variable = self.variable_named(name)?;
            if assignments.iter().any(|earlier| earlier.0 == variable) {
                let help = "all right sides read the old state, so keep one assignment";
                return fail(name.span, format!("`{name}` is assigned twice"), help);
            }
            assignments.push((variable, self.assigned(variable, assignment)?));
        }
        let (name, span) = (rule.name.text.clone(), rule.span);
        let picks = self.program.nodes[first..].iter().any(|node| node.op.is_pick());
        let rule = Rule { name, span, guard, runs, assignments, picks };
        self.program.layers[self.layer].rules.push(rule);
        Ok(())
    }

    fn assigned(&mut self, variable: usize, assignment: &'a Assignment) -> Result<Expr> {
        let Assignment { variable: name, key, value } = assignment;
        self.check_indexing(variable, name, key.is_some())?;
        let expr = self.scoped(|checker| {
            key.iter().try_for_each(|key| checker.bind(key, Sort::Id).map(drop))?;
            checker.expression(value)
        })?;
        let wanted = self.type_of_variable(variable, Reach::Far);
        let fits = match (wanted, self.program[expr].ty) {
            (Type::One(_), Type::One(Sort::None)) if !self.program.variables[variable].or_none => {
                let help = format!("end the type of `{name}` in `or none`");
                return fail(value.span, format!("`{name}` cannot hold none"), help);
            }
            (Type::One(wanted), Type::One(given)) | (Type::Many(wanted), Type::Many(given)) => {
                given != Sort::Fraction && wanted.may_equal(given)
            }
            _ => false,
        };
        if fits { Ok(expr) } else { self.mismatch(expr, wanted) }
    }

    /// What can be checked only when all rules are known.
    pub(super) fn arrange_layers(&mut self, syntax: &'a [Declaration]) -> Result<()> {
        self.layer = 0;
        for declaration in syntax {
            match declaration {
                Declaration::Layer(name) => {
                    self.layer = self.layer_named(name)?;
                    self.check_is_run(name)?;
                }
                Declaration::Priority { span, order, unless } => {
                    self.context = Context::Constant;
                    let order = self.order(*span, order)?;
                    let unless = unless.as_ref().map(|u| self.expect(u, Sort::Bool)).transpose()?;
                    let priority = &mut self.program.layers[self.layer].priority;
                    if priority.replace(Priority { order, unless }).is_some() {
                        return fail(*span, "`priority` is stated twice", "remove one");
                    }
                }
                _ => {}
            }
        }
        let Some(Declaration::Algorithm(name)) = syntax.first() else {
            let help = "put `algorithm NAME` first";
            return fail(Span::default(), "the file does not begin with its name", help);
        };
        let layers = &self.program.layers;
        let inner = layers[0].rules.iter().filter_map(|rule| rule.runs);
        if inner.map(|layer| layers[layer].rules.len()).sum::<usize>() > limits::DECLARATIONS {
            return past_limit(name.span, limits::DECLARATIONS, "rules are reached through `run`");
        }
        if layers[0].rules.is_empty() {
            let help = "add one, such as `rule Lower: v.x > 0 -> x := v.x - 1`";
            return fail(name.span, "the algorithm has no rule", help);
        }
        Ok(())
    }

    fn check_is_run(&self, name: &Name) -> Result<()> {
        let (own, inner) = (&self.program.layers[0].rules, &self.program.layers[self.layer].rules);
        let callers = Vec::from_iter(own.iter().filter(|rule| rule.runs == Some(self.layer)));
        if callers.is_empty() {
            let help =
                format!("before the first layer, add `rule R: enabled({name}) -> run {name}`");
            return fail(name.span, format!("no rule runs the layer `{name}`"), help);
        }
        let written = Vec::from_iter(inner.iter().flat_map(|rule| &rule.assignments).map(|a| a.0));
        for &(variable, value) in callers.iter().flat_map(|rule| &rule.assignments) {
            if written.contains(&variable) {
                let variable = &self.program.variables[variable].name;
                let help = format!("the layer `{name}`, which this rule runs, assigns it too");
                let span = self.program[value].span;
                return fail(span, format!("`{variable}` is assigned twice"), help);
            }
        }
        Ok(())
    }

    fn order(&self, span: Span, names: &[Name]) -> Result<Vec<usize>> {
        let rules = self.program.layers[self.layer].rules.iter().map(|rule| rule.name.as_str());
        if names.is_empty() {
            return Ok((0..rules.len()).collect());
        }
        let mut order = Vec::new();
        for name in names {
            match rules.clone().position(|rule| rule == name.text) {
                Some(at) if order.contains(&at) => {
                    return fail(name.span, format!("`{name}` is listed twice"), "remove one");
                }
                Some(at) => order.push(at),
                None => return unknown("rule", name, rules),
            }
        }
        match rules.enumerate().find(|(at, _)| !order.contains(at)) {
            Some((_, rule)) => fail(span, format!("the order lacks `{rule}`"), "list every rule"),
            None => Ok(order),
        }
    }
}
