//! What the fingerprint depends on.

use std::collections::HashSet;

use kgroup_rules::{
    PROGRAM, Program, Switch, Switches, WRITTEN,
    algebra::{Definition, Op, Sort, Term},
    fingerprint,
};

/// The digest of the rules with `change` applied to every formula, in a fixed order.
fn digest(mut change: impl FnMut(Term) -> Term) -> u128 {
    let (mut rules, mut edit) = (WRITTEN.clone(), |term: &mut Term| *term = change(*term));
    for line in rules.election.iter_mut().chain(&mut rules.depth).chain(&mut rules.lines) {
        edit(&mut line.guard);
        line.assignments.iter_mut().for_each(|(_, value)| edit(value));
    }
    rules.init.iter_mut().chain(&mut rules.merge).for_each(|action| edit(&mut action.formula));
    for conjunct in &mut rules.error {
        conjunct.among.iter_mut().for_each(&mut edit);
        conjunct.clauses.iter_mut().for_each(|(_, holds)| edit(holds));
    }
    edit(&mut rules.max_distance);
    edit(&mut rules.blanks_entries);
    edit(&mut rules.writes_distances);
    Program::of(&rules).digest()
}

#[test]
fn every_formula_and_every_switch_counts() {
    let mut formulas = 0;
    digest(|term| (formulas += 1, term).1);
    let edited = |wanted: usize| {
        let (mut place, no) = (0, Op::Truth(false).into());
        digest(|term| {
            place += 1;
            match term.sort() {
                _ if place != wanted => term,
                Sort::Ids => Term::new(Op::Filter, [term, Term::fresh(Sort::Num), no]),
                _ => Term::new(Op::If, [no, term, term]),
            }
        })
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
        let new = Definition { name: "Other", parameters, body };
        Term::new(Op::Call(Box::leak(Box::new(new))), term.args.clone())
    }
    assert_eq!(digest(renamed), PROGRAM.digest());
}
