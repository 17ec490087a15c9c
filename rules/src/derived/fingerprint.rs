//! A short name for one exact set of rules.

use std::{fmt::Debug, sync::LazyLock};

use super::{PROGRAM, Program, Rule};
use crate::{Switch, Switches, algebra::Term};

/// 32 hexadecimal digits that change with any formula, label, priority or switch. They do not
/// change with a comment, or with the names and the cutting up of helper functions.
pub fn fingerprint(printed: Switches) -> String {
    static RULES: LazyLock<Fnv> = LazyLock::new(|| Fnv::of(&PROGRAM));
    let mut hash = *RULES;
    hash.add((printed.to_string(), printed.priority()));
    format!("{:032x}", hash.0)
}

impl Rule {
    /// As [`fingerprint`], for this rule alone.
    pub fn digest(&self) -> u32 {
        let mut hash = Fnv::EMPTY;
        hash.add_rule(self);
        (hash.0 >> 64) as u32
    }
}

/// FNV-1a, which unlike the standard library's hash is the same in every release.
#[derive(Clone, Copy)]
struct Fnv(u128);

impl Fnv {
    const EMPTY: Self = Self(0x6c62_272e_07bb_0142_62b8_2175_6295_c58d);

    fn of(program: &Program) -> Self {
        let mut hash = Self::EMPTY;
        for line in program.election.iter().chain(&program.depth).chain(&program.lines) {
            hash.add((line.label, line.runs));
            hash.add_term(line.guard);
            for &(x, value) in &line.assignments {
                hash.add(x);
                hash.add_term(value);
            }
        }
        let reorders = |&&switch: &&Switch| Switches::from(switch).priority() != Default::default();
        hash.add(Switch::ALL.iter().filter(reorders).collect::<Vec<_>>());
        hash.add((&program.priority, program.election.len(), program.init.len()));
        program.rules().for_each(|rule| hash.add_rule(rule));
        hash.add_term(program.max_distance);
        hash.add_term(program.blanks_entries);
        hash.add_term(program.writes_distances);
        hash
    }

    fn add(&mut self, part: impl Debug) {
        for byte in format!("{part:?};").bytes() {
            self.0 = (self.0 ^ u128::from(byte)).wrapping_mul((1 << 88) + 0x13b);
        }
    }

    fn add_rule(&mut self, rule: &Rule) {
        let clauses: Vec<_> = rule.clauses.iter().map(|clause| clause.0.name()).collect();
        self.add((rule.label, rule.writes, rule.scope, clauses));
        self.add_term(rule.formula);
    }

    fn add_term(&mut self, term: Term) {
        self.add(term.op);
        term.args.iter().for_each(|&arg| self.add_term(arg));
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::{WRITTEN, algebra::Op};

    #[test]
    fn every_formula_and_every_switch_counts() {
        let mut formulas = 0;
        WRITTEN.map(|term| (formulas += 1, term).1);
        let edited = |wanted: usize| {
            let mut place = 0;
            Fnv::of(&Program::of(&WRITTEN.map(|term| {
                place += 1;
                match term.sort() {
                    _ if place != wanted => term,
                    crate::algebra::Sort::Ids => {
                        let (u, no) = (Term::fresh(crate::algebra::Sort::Num), Op::Truth(false));
                        Term::new(Op::Filter, [term, u, no.into()])
                    }
                    _ => Term::new(Op::If, [Op::Truth(false).into(), term, term]),
                }
            })))
            .0
        };
        assert_eq!((0..=formulas).map(edited).collect::<HashSet<_>>().len(), formulas + 1);
        let switched: HashSet<_> = Switch::ALL.iter().map(|&one| fingerprint(one.into())).collect();
        assert_eq!(switched.len(), Switch::ALL.len());
        assert!(!switched.contains(&fingerprint(Switches::default())));
    }

    #[test]
    fn the_names_of_helpers_do_not_count() {
        fn renamed(term: Term) -> Term {
            let term = term.map(renamed);
            let Op::Call(old) = term.op else { return term };
            let (parameters, body) = (old.parameters.clone(), renamed(old.body));
            let new = crate::algebra::Definition { name: "Other", parameters, body };
            Term::new(Op::Call(Box::leak(Box::new(new))), term.args.clone())
        }
        assert_eq!(Fnv::of(&Program::of(&WRITTEN.map(renamed))).0, Fnv::of(&PROGRAM).0);
    }
}
