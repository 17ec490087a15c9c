//! The named functions that formulas use.

use crate::algebra::{Definition, Op, Term};

/// Adds to `found` the functions that `term` calls, each after those that it calls in turn.
pub(super) fn collect(term: Term, found: &mut Vec<&'static Definition>) {
    term.args.iter().for_each(|&arg| collect(arg, found));
    if let Op::Call(definition) = term.op
        && !found.contains(&definition)
    {
        collect(definition.body, found);
        found.push(definition);
    }
}

/// The names of the variables in scope.
#[derive(Clone, Default)]
pub(super) struct Names(Vec<(Term, String)>);

impl Names {
    /// At the top of a rule, where u is the entry.
    pub(super) fn of_rule() -> Self {
        Self(vec![(Op::Entry.into(), "u".into())])
    }

    pub(super) fn of_function(definition: &Definition) -> Self {
        Self(definition.parameters.iter().map(|&(name, term)| (term, name.into())).collect())
    }

    /// With a name for `variable` that hides no other.
    pub(super) fn binding(&self, variable: Term) -> Self {
        let first = usize::from(variable.sort() == crate::algebra::Sort::Process);
        let letters = ["u", "w", "y", "z"][first..].iter().map(|&letter| letter.into());
        let mut names = letters.chain((1..).map(|number| format!("z{number}")));
        let name = names.find(|name| self.0.iter().all(|(_, taken)| taken != name));
        Self(self.0.iter().cloned().chain(name.map(|name| (variable, name))).collect())
    }

    pub(super) fn of(&self, variable: Term) -> &str {
        let found = self.0.iter().rfind(|(term, _)| *term == variable);
        &found.expect("a variable is used inside its binder").1
    }
}
