//! Asks the solver for a neighbourhood in which two trees, or two of Init, Merge and E, move apart.

use std::ops::RangeInclusive;

use kgroup_rules::{
    Program, Rule,
    algebra::{Field, Line, Scope},
    variable::{DIST, DOMAIN, Value},
};

use super::{
    circuit::{IDENTIFIERS, Neighbourhood},
    logic::{Bit, Circuit, Number, Solver, all, any},
};
use crate::Result;

const KS: RangeInclusive<Value> = 1..=4;
const FIELDS: [Field; 6] =
    [Field::Leader, Field::Par, Field::Level, Field::Status, Field::Depth, Field::Parent];

fn is_possible<'c>(circuit: &'c Circuit, seen: &Neighbourhood<'c>, bit: Bit<'c>) -> Result<bool> {
    let mut solver = Solver::new(circuit, &|| false);
    solver.require(seen.is_valid() & bit);
    Ok(solver.allows(&[])?)
}

pub fn trees_agree(programs: [&Program; 2]) -> Result<bool> {
    let circuit = Circuit::new();
    let mut seen = Neighbourhood::free(&circuit, 1, 0);
    let [(enabled, after), (also, instead)] = programs.map(|program| {
        let idle = (Bit::FALSE, FIELDS.map(|x| seen.field(x)));
        let lines = program.election.iter().chain(&program.depth);
        lines.rfold(idle, |(later, otherwise), Line { guard, assignments, .. }| {
            let guard = seen.at(*guard, 0).is_set();
            let after = FIELDS.map(|x| {
                let value = assignments.iter().find(|assignment| assignment.0 == x);
                let value = value.map_or(seen.field(x), |&(_, value)| seen.at(value, 0));
                Number::choose(guard, &value, &otherwise[x as usize])
            });
            (guard | later, after)
        })
    });
    let same = enabled.iff(also) & all(after.iter().zip(&instead).map(|(a, b)| a.equals(b)));
    Ok(!is_possible(&circuit, &seen, !same)?)
}

pub fn groupings_agree(programs: [&Program; 2]) -> Result<bool> {
    let [paper, mutant] = programs;
    let storage = |p: &Program| (p.max_distance, p.blanks_entries, p.writes_distances);
    if storage(paper) != storage(mutant) {
        return Ok(false);
    }
    for k in KS {
        let circuit = Circuit::new();
        let max_distance = Neighbourhood::free(&circuit, k, 0).at(paper.max_distance, 0).known();
        let seen = &mut Neighbourhood::free(&circuit, k, max_distance.ok_or("no range")?);
        let errors = programs.map(|p| any(p.error.iter().map(|rule| fires(seen, rule))));
        // Where E holds, L5 outranks Merge.
        let apart = !errors[0].iff(errors[1])
            | move_apart(seen, &paper.init, &mutant.init)
            | !errors[0] & move_apart(seen, &paper.merge, &mutant.merge);
        if is_possible(&circuit, seen, apart)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Each entry that a rule may be evaluated at, and whether it is.
fn entries<'c>(seen: &Neighbourhood<'c>, scope: Scope) -> Vec<(Value, Bit<'c>)> {
    match scope {
        Scope::Once => vec![(0, Bit::TRUE)],
        Scope::Domain => (0..IDENTIFIERS).map(|u| (u, seen.own(DOMAIN, u).is_set())).collect(),
        Scope::Everyone => (0..IDENTIFIERS).map(|u| (u, seen.is_heard_of(u))).collect(),
    }
}

fn fires<'c>(seen: &mut Neighbourhood<'c>, rule: &Rule) -> Bit<'c> {
    any(entries(seen, rule.scope).into_iter().map(|(u, meant)| {
        let value = seen.at(rule.formula, u);
        meant & rule.writes.map_or(value.is_set(), |x| !value.equals(&seen.own(x, u)))
    }))
}

/// Whether two formulas differ in an action that no earlier one outranks.
fn move_apart<'c>(seen: &mut Neighbourhood<'c>, ours: &[Rule], theirs: &[Rule]) -> Bit<'c> {
    let (mut apart, mut due) = (Bit::FALSE, Bit::TRUE);
    for (a, b) in ours.iter().zip(theirs) {
        // I1 carries out I2 as well, on the new domain.
        let (scope, runs) =
            if a.writes == Some(DIST) { (Scope::Everyone, Bit::TRUE) } else { (a.scope, due) };
        for (u, meant) in entries(seen, scope) {
            apart = apart | runs & meant & !seen.at(a.formula, u).equals(&seen.at(b.formula, u));
        }
        due = due & !fires(seen, a);
    }
    apart
}
