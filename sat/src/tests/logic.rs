//! Gates, numbers and the solver.

use std::cell::Cell;

use kgroup_model::grouping::{BOTTOM, plus_one};

use super::NEVER;
use crate::{
    Error,
    logic::{Bit, Circuit, Number, Solver, all, any, least},
};

#[test]
fn the_solver_is_forced_to_the_arithmetic_of_the_rules() {
    let circuit = Circuit::new();
    let [a, b] = [0..3, 1..4].map(|range| Number::free(&circuit, range, true));
    let mut solver = Solver::new(&circuit, NEVER);
    for (x, y) in [0, 1, 2, BOTTOM].into_iter().flat_map(|x| [1, 2, 3, BOTTOM].map(|y| (x, y))) {
        let pinned = a.equals(&Number::constant(x)) & b.equals(&Number::constant(y));
        let right = all([
            least([a.clone(), b.clone()]).equals(&Number::constant(x.min(y))),
            a.plus(1).equals(&b).iff((plus_one(x) == y).into()),
            b.cut_at(3).equals(&Number::constant(if y < 3 { y } else { BOTTOM })),
        ]);
        assert_eq!(solver.allows(&[pinned, !right]), Ok(false), "{x} {y}");
        assert_eq!(solver.allows(&[pinned]), Ok(true), "{x} {y}");
        assert_eq!([a.value(&solver.model()), b.value(&solver.model())], [x, y]);
    }
    assert_eq!(solver.allows_any(&[a.is(3), b.is(0), Bit::FALSE]), Ok(false));
}

#[test]
fn a_query_that_is_stopped_midway_has_no_answer() {
    let (circuit, polls) = (Circuit::new(), Cell::new(0));
    let stop = || polls.replace(polls.get() + 1) > 3;
    let mut solver = Solver::new(&circuit, &stop);
    // Twelve pigeons do not fit into eleven holes, which takes resolution long to show.
    let pigeons: Vec<Vec<_>> =
        (0..12).map(|_| (0..11).map(|_| circuit.input()).collect()).collect();
    for (index, pigeon) in pigeons.iter().enumerate() {
        solver.require(any(pigeon.iter().copied()));
        for other in &pigeons[..index] {
            solver.require(!any(pigeon.iter().zip(other).map(|(&a, &b)| a & b)));
        }
    }
    assert_eq!(solver.allows(&[]), Err(Error::CutOff));
}

#[test]
fn questions_share_an_answer_only_if_they_are_the_same_gate_for_gate() {
    let circuit = Circuit::new();
    let [a, b, c] = [(); 3].map(|()| circuit.input());
    let number = Number::free(&circuit, 0..2, true);
    let (low, high) = (number.at_most(0), number.at_most(1));
    for _ in 0..2 {
        let allows = |premise, bit| circuit.allows_any(premise, &[bit], NEVER).unwrap();
        assert!(allows(a & b, a) && !allows(a & b, !a) && allows(a & b, !c));
        assert!(allows(b & c, b) && !allows(b & c, !c) && allows(b | c, !c));
        assert!(allows(a, !b) && !allows(low, !high) && allows(high, !low));
    }
}
