//! The error predicate E, as labelled clauses under their quantifiers.

use kgroup_language::typed::{self, Connective, Expr, Span};

use super::{Lowering, Result};
use crate::algebra::{Conjunct, Op, Scope};

const SHAPE: &str = "write E as `not` of a conjunction of labelled clauses, \
                     each under at most one `all(... for u in ...)`";

impl Lowering<'_> {
    /// The conjuncts of the macro E, which the loop has asked about.
    pub(super) fn error(&mut self) -> Result<Vec<Conjunct>> {
        let Some(body) = self.error else {
            return self.refuse(Span::default(), "let the loop use `E(v)`");
        };
        let typed::Op::Not(clauses) = self.program[body].op else {
            return self.refuse(self.program[body].span, SHAPE);
        };
        let mut conjuncts = Vec::new();
        self.arguments = vec![Op::Me.into()];
        self.gather(clauses, &mut conjuncts, false)?;
        Ok(conjuncts)
    }

    /// Under a quantifier, clauses join the last conjunct.
    fn gather(
        &mut self,
        expr: Expr,
        conjuncts: &mut Vec<Conjunct>,
        is_quantified: bool,
    ) -> Result<()> {
        let node = &self.program[expr];
        match &node.op {
            &typed::Op::Logic(Connective::And, a, b) => {
                [a, b].into_iter().try_for_each(|part| self.gather(part, conjuncts, is_quantified))
            }
            typed::Op::Macro { args, body, .. } => {
                let arguments = self.terms(args)?;
                self.inside(arguments, |lowering| lowering.gather(*body, conjuncts, is_quantified))
            }
            typed::Op::Label(label, holds) => {
                let name = label
                    .parse()
                    .or_else(|unknown| self.refuse(node.span, &format!("{unknown}")))?;
                let clause = (name, self.term(*holds)?);
                match conjuncts.last_mut().filter(|_| is_quantified) {
                    Some(last) => last.clauses.push(clause),
                    None => conjuncts.push(Conjunct {
                        scope: Scope::Once,
                        among: None,
                        clauses: vec![clause],
                    }),
                }
                Ok(())
            }
            &typed::Op::Fold { fold: typed::Fold::All, items, .. }
                if !is_quantified
                    && let typed::Op::Generator { clauses, item, .. } = &self.program[items].op =>
            {
                let (scope, among) = match clauses[..] {
                    [typed::Clause::For { items, .. }] if self.is_everyone(items)? => {
                        (Scope::Everyone, None)
                    }
                    _ => (Scope::Domain, Some(self.filtered(clauses, node.span)?)),
                };
                if among.is_some_and(|set| set.sort() != crate::algebra::Sort::Ids) {
                    return self.refuse(node.span, SHAPE);
                }
                conjuncts.push(Conjunct { scope, among, clauses: Vec::new() });
                self.slots.insert(super::formulas::slot(clauses), Op::Entry.into());
                self.gather(*item, conjuncts, true)
            }
            _ => self.refuse(node.span, SHAPE),
        }
    }
}
