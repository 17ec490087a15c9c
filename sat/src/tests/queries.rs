//! Whole queries, with known answers.

use std::collections::BTreeSet;

use kgroup_model::{
    Network,
    grouping::{Grouping, L, Switch, Switches},
};

use super::NEVER;
use crate::{
    Error, Family, Prover, Split,
    configuration::Configuration,
    facts::Proved,
    graph::Graph,
    logic::{Circuit, Number, Solver, all},
};

fn prover(n: usize, k: u32, switches: impl Into<Switches>) -> Prover {
    Prover::new(n, Grouping::new(k, switches.into()).unwrap()).unwrap()
}

/// The claims that fail. Some split must meet the premise.
fn broken(n: usize, k: u32, switches: impl Into<Switches>, family: Family) -> Vec<&'static str> {
    let prover = prover(n, k, switches);
    let ask = |split: &Split| prover.ask(family, split, NEVER).unwrap();
    let answers: Vec<_> = family.splits(n).iter().map(ask).collect();
    assert!(answers.iter().any(|answer| answer.premise_met));
    let claims = answers.iter().flat_map(|answer| &answer.witnesses).map(|witness| witness.claim);
    BTreeSet::from_iter(claims).into_iter().collect()
}

#[test]
fn the_repaired_rules_pass_every_query_on_three_processes() {
    for (k, family) in (1..=3).flat_map(|k| Family::ALL.map(|family| (k, family))) {
        assert_eq!(broken(3, k, Switches::default(), family), [""; 0], "k = {k}");
    }
}

#[test]
fn a_disconnected_group_is_terminal_on_four_processes_and_not_on_three() {
    assert_eq!(broken(3, 1, Switch::DisconnectedGroup, Family::Goal), [""; 0]);
    assert_eq!(broken(4, 1, Switch::DisconnectedGroup, Family::Goal), ["legitimacy", "lemma-21"]);
}

#[test]
fn bottom_distances_leave_an_illegitimate_terminal_configuration() {
    assert_eq!(broken(3, 2, Switch::BottomDistance, Family::Goal), ["legitimacy", "lemma-21"]);
}

#[test]
fn a_double_stamp_does_not_survive_the_copy() {
    assert_eq!(broken(3, 1, Switch::DoubleStamp, Family::Copy), ["lemma-16", "lemma-20"]);
}

#[test]
fn a_stamp_can_outgrow_the_printed_range() {
    let ends =
        [[0, 0, 0, 1, 1, 2, 2, 3, 3, 3, 4, 5, 5, 6], [4, 6, 7, 4, 7, 6, 7, 4, 5, 7, 7, 6, 7, 7]];
    let network = Network::new(8, ends[0].into_iter().zip(ends[1])).unwrap();
    let broken = |switches| {
        let prover = Prover::on_network(network.clone(), Grouping::new(2, switches).unwrap());
        let split = Split::Led(vec![0, 1, 5, 1, 1, 5, 5, 0]);
        let answer = prover.unwrap().ask(Family::Copy, &split, NEVER).unwrap();
        assert!(answer.premise_met);
        answer.witnesses.iter().map(|witness| witness.claim).collect::<Vec<_>>()
    };
    assert_eq!(broken(Switch::StampRange.into()), ["lemma-16", "lemma-19", "lemma-20"]);
    assert_eq!(broken(Switches::default()), [""; 0]);
}

#[test]
fn a_fact_that_fails_as_printed_is_not_assumed() {
    let repaired = prover(3, 1, Switches::default()).proved(NEVER).unwrap();
    assert_eq!((repaired.facts, repaired.spread.len()), (2, 4));
    let stale = prover(4, 1, Switch::StaleEntry).proved(NEVER);
    assert_eq!(stale, Ok(Proved { facts: 1, spread: Vec::new() }));
}

#[test]
fn a_part_of_the_premise_settles_the_terminal_query_as_the_whole_does() {
    for k in 1..=3 {
        let (prover, rules) =
            (prover(4, k, Switches::default()), Grouping::new(k, Switches::default()).unwrap());
        let star = Network::new(4, [(0, 1), (0, 2), (0, 3)]).unwrap();
        let names = star.with_ids(vec![1, 3, 5, 7], 9).unwrap();
        for split in Family::Goal.splits(4) {
            let Split::Led(leaders) = &split else { continue };
            let circuit = Circuit::new();
            let graph = Graph::new(&circuit, &names, false);
            let (free, solver) = (
                &mut Configuration::free(&circuit, &graph, rules),
                &mut Solver::new(&circuit, NEVER),
            );
            let whole = prover.require_premise(Family::Goal, &split, &|_, _| true, free, solver);
            let short = prover.ask_in_short(&split, leaders, NEVER).unwrap();
            assert_eq!(short.map(|answer| answer.premise_met), Some(whole.unwrap()), "{split:?}");
        }
    }
}

#[test]
fn there_is_one_split_for_each_partition_with_leaders_and_one_more() {
    assert_eq!([2, 3, 4, 5, 6].map(|n| Split::by_leaders(n).len() - 1), [3, 10, 41, 196, 1057]);
}

#[test]
fn every_labelling_lies_in_some_split() {
    let names = Network::new(4, [(0, 1), (1, 2), (2, 3)]).unwrap();
    let (names, circuit) = (names.with_ids(vec![1, 2, 4, 5], 7).unwrap(), Circuit::new());
    let graph = Graph::new(&circuit, &names, true);
    let free =
        Configuration::free(&circuit, &graph, Grouping::new(1, Switches::default()).unwrap());
    let mut solver = Solver::new(&circuit, NEVER);
    for split in Split::by_leaders(4) {
        assert_eq!(solver.allows(&[]), Ok(true), "{split:?} adds nothing");
        let mut narrowed = free.clone();
        let condition = split.narrow(&mut narrowed);
        let labels = free.table(L).iter().zip(narrowed.table(L));
        solver.require(!(condition & all(labels.map(|(a, b)| Number::equals(a, b)))));
    }
    assert_eq!(solver.allows(&[]), Ok(false));
}

#[test]
fn a_stopped_query_is_no_pass_and_spoils_no_later_one() {
    let (prover, split) = (prover(3, 2, Switch::BottomDistance), Split::Led(vec![0, 1, 1]));
    assert_eq!(prover.ask(Family::Goal, &split, &|| true), Err(Error::CutOff));
    let answer = prover.ask(Family::Goal, &split, NEVER).unwrap();
    assert_eq!(answer.witnesses.len(), 2);
    assert_eq!(prover.ask(Family::Goal, &split, NEVER), Ok(answer));
}

#[test]
fn sizes_and_splits_that_do_not_fit_are_refused() {
    let rules = Grouping::new(1, Switches::default()).unwrap();
    for n in [0, 1, Prover::MAX_N + 1] {
        assert!(matches!(Prover::new(n, rules), Err(Error::Unsupported(_))));
    }
    for leaders in [vec![0, 0], vec![0, 0, 3], vec![1, 0, 2]] {
        let answer = Prover::new(3, rules).unwrap().ask(Family::Goal, &Split::Led(leaders), NEVER);
        assert!(matches!(answer, Err(Error::Unsupported(_))));
    }
}
