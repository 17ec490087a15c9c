//! Whether a mutant makes the same move as the paper's rules, whatever a process sees.

use std::collections::HashSet;

use kgroup_rules::{
    PROGRAM, Program,
    algebra::Question,
    waves::{CONTROL_STATES, Decision, Tables, derive, next_control},
};
use kgroup_sat::same_move::{groupings_agree, trees_agree};

use crate::{Result, catalogue::Mutant};

/// A kind of neighbour is four times its control state plus one of these.
const STRANGER: usize = 0;
const PARENT: usize = 1;
const CHILD: usize = 2;

/// For the loop this is exact, through its tables. For the rest it holds up to the solver's sizes.
pub fn holds(mutant: &Mutant) -> Result<bool> {
    let both = [&*PROGRAM, &Program::of(&mutant.rules)];
    Ok(match mutant.table {
        "loop" => loops_agree(both),
        "tree" => trees_agree(both)?,
        _ => groupings_agree(both)?,
    })
}

/// Whether both put BFS first, and make the same move on a finished tree. There every process has a
/// parent or a child, and no neighbour is both.
fn loops_agree(programs: [&Program; 2]) -> bool {
    let tables = programs.map(derive);
    let first = |program: &Program| program.lines[program.priority[0]].guard;
    first(programs[0]) == first(programs[1])
        && (0..CONTROL_STATES).all(|control| {
            let effect = |side: usize, facts: [usize; 2], answers| {
                let line =
                    &programs[side].lines[chosen(&tables[side], control, facts[side], answers)?];
                Some((line.runs, next_control(line, control)))
            };
            let is_same = |facts, answers| effect(0, facts, answers) == effect(1, facts, answers);
            neighbourhoods(&tables, control)
                .all(|facts| (0..32).all(|answers| is_same(facts, answers)))
        })
}

/// The facts, for either table, of every set of neighbours with at most one parent.
fn neighbourhoods(tables: &[Tables; 2], control: usize) -> impl Iterator<Item = [usize; 2]> {
    let witnessed =
        |kind: usize| tables.each_ref().map(|one| one.witnessed[control][kind] as usize);
    let kinds = |role| (0..CONTROL_STATES).map(move |other| witnessed(4 * other + role));
    let join = |a: [usize; 2], b: [usize; 2]| [a[0] | b[0], a[1] | b[1]];
    let mut all: HashSet<_> = kinds(PARENT).chain(kinds(CHILD)).collect();
    for further in kinds(STRANGER).chain(kinds(CHILD)) {
        all.extend(Vec::from_iter(all.iter().map(|&facts| join(facts, further))));
    }
    all.into_iter()
}

/// The line that runs, where bit q of `answers` answers question q.
fn chosen(tables: &Tables, control: usize, facts: usize, answers: usize) -> Option<usize> {
    let answer = |question: Question| answers >> question as usize & 1;
    let mut at = tables.roots[tables.offsets[control] + facts][0][answer(Question::BfsEnabled)];
    loop {
        match tables.decisions[at] {
            Decision::Idle => return None,
            Decision::Run(line) => return Some(line),
            Decision::Ask(question, yes, no) => at = [no, yes][answer(question)],
        }
    }
}
