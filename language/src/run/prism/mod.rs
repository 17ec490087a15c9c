//! An instance as a model for PRISM and Storm: a module for each process.

mod terms;

use kgroup_core::Daemon;

use self::terms::{BIG, Term, Translator, all, any, count, either, equal, joined, not};
use super::{Instance, evaluator::Evaluator};
use crate::{
    Error,
    error::{Result, fail},
    typed::{Goal, Op, Rule, Values},
};

impl Instance {
    /// The model in the PRISM language, under the central or the synchronous daemon. Every
    /// configuration is initial. It does not report the language's run-time errors.
    pub fn to_prism(&self, daemon: Daemon) -> std::result::Result<String, Error> {
        let program = self.program();
        if !matches!(daemon, Daemon::Central | Daemon::Synchronous) {
            let help = "pass --daemon central or --daemon synchronous";
            return Err(Error::plain(format!(
                "PRISM's modules cannot follow the {daemon} daemon; {help}"
            )));
        } else if program.layers.len() > 1 || program.none_is_greatest {
            return Err(Error::plain(
                "the export takes neither layers nor `none is greatest`".into(),
            ));
        }
        let mut translator = Translator::new(Evaluator::new(&self.world, &[], 0));
        let lines = translator.model(daemon == Daemon::Synchronous);
        Ok(lines.map_err(|mistake| program.source.error(&mistake))?.join("\n") + "\n")
    }
}

impl Translator<'_> {
    fn model(&mut self, is_synchronous: bool) -> Result<Vec<String>> {
        let (program, network) = (self.at.program, &self.at.world.network);
        let layer = &program.layers[0];
        let has_choice = !is_synchronous
            || layer.rules.len() > 1 && layer.priority.is_none()
            || program.nodes.iter().any(|node| matches!(node.op, Op::Choose(_)));
        let mut lines = vec![format!(
            "// {}, on {} processes. vP_x is x at process P.",
            program.name,
            network.n()
        )];
        lines.extend(
            program
                .symbols
                .iter()
                .enumerate()
                .map(|(at, name)| format!("// {at} stands for {name}")),
        );
        lines.push(if has_choice { "mdp" } else { "dtmc" }.into());
        let mut starts = Vec::new();
        for p in 0..network.n() {
            self.at.act_as(p);
            let mut module = vec![format!("module process{p}")];
            for variable in 0..program.variables.len() {
                module.push(self.declaration(variable, &mut starts)?);
            }
            let (label, mut guards) = (if is_synchronous { "[step]" } else { "[]" }, Vec::new());
            for rule in self.at.world.orders[0].iter().map(|&at| &layer.rules[at]) {
                let (guard, preferred) =
                    (self.guard(rule)?, layer.priority.as_ref().map(|_| not(&any(guards.clone()))));
                for command in
                    self.commands(rule, all(preferred.into_iter().chain([guard.clone()])))?
                {
                    module.push(format!("  {label} {command}; // {}", rule.name));
                }
                guards.push(guard);
            }
            module.extend(is_synchronous.then(|| format!("  [step] !enabled{p} -> true;")));
            lines.push(format!(
                "\nformula enabled{p} = {};\n{}\nendmodule",
                any(guards),
                module.join("\n")
            ));
        }
        let enabled = Vec::from_iter((0..network.n()).map(|p| Term::Text(format!("enabled{p}"))));
        let moves = if is_synchronous { count(enabled.clone()) } else { Term::Number(1) };
        lines.push(format!("\ninit {} endinit", all(starts)));
        lines.push(format!(
            "rewards \"steps\" true : 1; endrewards\nrewards \"moves\" true : {moves}; endrewards"
        ));
        self.labels(&not(&any(enabled)), &mut lines)?;
        Ok(lines)
    }

    /// Adds to `starts` what its range leaves unsaid.
    fn declaration(&self, variable: usize, starts: &mut Vec<Term>) -> Result<String> {
        let (declared, name) =
            (&self.at.program.variables[variable], self.name(self.at.me(), variable));
        let ((low, high, listed), is_bool) =
            (self.values(self.at.me(), variable), matches!(declared.values, Values::Bool));
        let is_plain = declared.keys.is_none()
            && !declared.else_none
            && !matches!(declared.values, Values::Ids(_));
        if !is_plain || is_bool && declared.or_none || low <= -BIG || high >= BIG - 1 {
            let help = "the export takes no set, array, `else none`, `bool or none`, or number of over 9 digits";
            return fail(
                declared.span,
                format!("`{}` cannot be written for PRISM", declared.name),
                help,
            );
        }
        let is = |value: i64| equal(&Term::Text(name.clone()), &Term::Number(value));
        let held =
            listed.iter().map(|&value| value as i64).chain(declared.or_none.then_some(high + 1));
        starts.extend((!listed.is_empty()).then(|| any(held.map(is))));
        let values = if is_bool {
            "bool".into()
        } else {
            format!("[{low}..{}]", high + i64::from(declared.or_none))
        };
        Ok(format!("  {name} : {values};"))
    }

    fn guard(&mut self, rule: &Rule) -> Result<Term> {
        if let Some(guard) = rule.guard {
            return self.term(guard);
        }
        let changes =
            |&(x, value): &_| Ok(not(&equal(&self.term(value)?, &self.read(self.at.me(), x))));
        Ok(any(rule.assignments.iter().map(changes).collect::<Result<Vec<_>>>()?))
    }

    /// One for each choice of the daemon, with a branch for each draw.
    fn commands(&mut self, rule: &Rule, guard: Term) -> Result<Vec<String>> {
        let (mut commands, mut branches) = (Vec::new(), Vec::new());
        if guard == Term::Truth(false) {
            return Ok(commands);
        }
        loop {
            self.at.choices.rewind();
            let mut updates = Vec::new();
            for &(x, value) in &rule.assignments {
                let (value, none) = (self.term(value)?, self.values(self.at.me(), x).1 + 1);
                let is_none = all([
                    Term::Truth(self.at.program.variables[x].or_none),
                    equal(&value, &Term::Number(BIG)),
                ]);
                updates.push(format!(
                    "({}' = {})",
                    self.name(self.at.me(), x),
                    either(&is_none, Term::Number(none), value)
                ));
            }
            branches.push(format!(
                "{} : {}",
                joined(self.chances.drain(..), " * ", Term::Number(1)),
                updates.join(" & ")
            ));
            let needs = all([guard.clone()].into_iter().chain(self.needs.drain(..)));
            if commands.len() + branches.len() > crate::limits::OUTCOMES {
                return fail(
                    rule.span,
                    "this rule has too many outcomes for PRISM",
                    "choose and draw among fewer values",
                );
            } else if !self.draws.advance() {
                commands.push(format!("{needs} -> {}", std::mem::take(&mut branches).join(" + ")));
                if !self.at.choices.advance() {
                    break;
                }
            }
        }
        Ok(commands)
    }

    /// For each claim but `decreases`: `start_NAME`, `ensuring_NAME`, and its condition as `goal_NAME`.
    fn labels(&mut self, terminal: &Term, lines: &mut Vec<String>) -> Result<()> {
        for claim in &self.at.program.claims {
            let name = claim.name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
            let mut label = |kind: &str, suffix: &str, term: Term| {
                lines.push(format!("label \"{kind}_{name}{suffix}\" = {term};"))
            };
            match claim.goal {
                Goal::Terminates => label("goal", "", terminal.clone()),
                Goal::Reaches(goal) | Goal::Stabilizes(goal) | Goal::Always(goal) => {
                    label("goal", "", self.term(goal)?)
                }
                Goal::Recurs(goal) => {
                    for p in 0..self.at.world.network.n() {
                        self.slots[0] = Term::Number(p as i64);
                        label("goal", &format!("_{p}"), self.term(goal)?);
                    }
                }
                Goal::Decreases(_) => continue,
            }
            for (kind, conditions) in [("start", &claim.assuming), ("ensuring", &claim.ensuring)] {
                label(
                    kind,
                    "",
                    all(conditions
                        .iter()
                        .map(|&one| self.term(one))
                        .collect::<Result<Vec<_>>>()?),
                );
            }
        }
        Ok(())
    }
}
