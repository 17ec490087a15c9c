//! From the typed tree of `k-grouping.rules` to terms.
//!
//! The compiled engines know fewer operations than the language, and have the variables and the shape
//! of the composition built in. What they cannot do as the file says is refused, never ignored.

mod built_in;
mod clauses;
mod formulas;

use std::sync::{Arc, LazyLock};

use formulas::Lowering;
use kgroup_language::{
    Error, Program,
    typed::{self, Clause, Span, Values},
};

use crate::{
    DOMAIN, TEXT, Variable,
    algebra::{Action, Field, Line, Op, Question, Rules, Run, Term},
    derived::expand,
    variable::DIST,
};

type Result<T> = std::result::Result<T, Error>;

/// The one statement of the rules. A mistake in it stops the build, which derives code from it.
pub static FILE: LazyLock<Arc<Program>> = LazyLock::new(|| {
    Program::parse("rules/k-grouping.rules", TEXT).unwrap_or_else(|error| panic!("{error}"))
});

/// The rules as they are written, with their functions and repairs.
pub static WRITTEN: LazyLock<Rules> =
    LazyLock::new(|| lower(&FILE).unwrap_or_else(|error| panic!("{error}")));

/// Each layer, with how the loop runs it and asks whether it is enabled.
const LAYERS: [(&str, Run, Question); 4] = [
    ("BFS", Run::Bfs, Question::BfsEnabled),
    ("Merge", Run::A, Question::AEnabled),
    ("Init", Run::P, Question::PEnabled),
    ("Copy", Run::Copy, Question::CopyDiffers),
];

/// The rules that `program` states.
pub fn lower(program: &Program) -> Result<Rules> {
    let mut lowering = Lowering::new(program);
    lowering.check_declarations()?;
    let [tree, merge, init, copy] = LAYERS.map(|(name, ..)| lowering.layer(name));
    let (own, init) = (&program.layers[0], init?);
    lowering.check_copy(copy?)?;
    let lines = lowering.lines(&own.rules, &Field::ALL[Field::Colour as usize..])?;
    let mut election = lowering.lines(tree?, &Field::ALL[..Field::Colour as usize])?;
    let sets_depth = |line: &Line| line.assignments.iter().any(|a| a.0 == Field::Depth);
    let depth = election.split_off(election.iter().position(sets_depth).unwrap_or(election.len()));
    let (first, writes_distances, distances) = lowering.domain_action(&init[0])?;
    let actions = [vec![first], lowering.actions(&init[1..])?].concat();
    if !actions.iter().any(|i2| i2.writes == DIST && expand(i2.formula) == expand(distances)) {
        return lowering.refuse(init[0].span, "let a later rule give `dist` the same value");
    }
    let (blanks_entries, max_distance) = lowering.storage()?;
    Ok(Rules {
        election,
        depth,
        lines,
        priority: lowering.priority(own)?,
        init: actions,
        error: lowering.error()?,
        merge: lowering.actions(merge?)?,
        max_distance,
        blanks_entries,
        writes_distances,
    })
}

/// A name that outlives its file, as terms do.
fn lasting(name: &str) -> &'static str {
    name.to_owned().leak()
}

impl Lowering<'_> {
    fn refuse<T>(&self, span: Span, help: &str) -> Result<T> {
        Err(self.program.error(span, "the compiled k-grouping cannot do this", help))
    }

    fn lines(&mut self, rules: &[typed::Rule], fields: &[Field]) -> Result<Vec<Line>> {
        let line = |rule: &typed::Rule| {
            let Some(guard) = rule.guard else { return self.refuse(rule.span, "give it a guard") };
            let assignments = rule.assignments.iter().map(|&(x, value)| match self.field(x) {
                Some(field) if fields.contains(&field) => Ok((field, self.term(value)?)),
                _ => self.refuse(rule.span, "assign only the variables of this layer"),
            });
            let assignments = assignments.collect::<Result<_>>()?;
            let runs = rule.runs.map(|layer| self.inner(layer).0);
            Ok(Line { label: lasting(&rule.name), guard: self.term(guard)?, runs, assignments })
        };
        rules.iter().map(line).collect()
    }

    fn actions(&mut self, rules: &[typed::Rule]) -> Result<Vec<Action>> {
        let action = |rule: &typed::Rule| match (rule.guard, &rule.assignments[..]) {
            (None, &[(x, value)]) if let Some(writes) = self.variable(x) => {
                Ok(Action { label: lasting(&rule.name), writes, formula: self.at_entry(0, value)? })
            }
            _ => self.refuse(rule.span, "assign one variable of Table 2, with no guard"),
        };
        rules.iter().map(action).collect()
    }

    /// I1, with whether it also writes the distances, and those.
    fn domain_action(&mut self, rule: &typed::Rule) -> Result<(Action, Term, Term)> {
        self.check_text(rule.span, built_in::I1)?;
        let program = self.program;
        let [domain, distances] = [0, 1].map(|at| &program[program.bare(rule.assignments[at].1)]);
        if let typed::Op::Generator { clauses, item, .. } = &domain.op
            && let [Clause::For { slot, items, .. }, Clause::If(test)] = &clauses[..]
            && self.is_everyone(*items)?
            && matches!(program[*item].op, typed::Op::Bound(bound) if bound == *slot)
            && let typed::Op::If { condition, then, .. } = distances.op
        {
            // Domain is given v and nothing else.
            self.arguments = vec![Op::Me.into()];
            let formula = self.at_entry(*slot, *test)?;
            let action = Action { label: lasting(&rule.name), writes: DOMAIN, formula };
            return Ok((action, self.term(condition)?, self.at_entry(0, then)?));
        }
        self.refuse(domain.span, "write `{u for u in Heard(v) if ...}`")
    }

    /// Whether entries outside the domain are blanked, and the greatest distance that is stored.
    fn storage(&mut self) -> Result<(Term, Term)> {
        let program = self.program;
        let values = |x: Variable| {
            let at = (0..program.variables.len()).find(|&at| self.variable(at) == Some(x));
            at.map(|at| &program.variables[at].values)
        };
        if let (Some(&Values::Ids(Some(keeps))), Some(&Values::Range(_, Some(most)))) =
            (values(DOMAIN), values(DIST))
            && let typed::Op::Not(blanks) = program[keeps].op
        {
            return Ok((self.term(blanks)?, self.term(most)?));
        }
        unreachable!("the declarations were checked")
    }
}
