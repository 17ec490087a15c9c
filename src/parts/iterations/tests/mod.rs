use std::collections::BTreeSet;

use kgroup_model::{
    Network,
    grouping::{
        BOTTOM, GROUP_D, GROUPS, Grouping, MERGE_D, STAMP_ON, State, Switch, Switches, TRUE,
    },
};
use kgroup_properties::{
    graphs,
    grouping::{
        Outline, Stamp,
        layers::{MERGE, settle},
        potential,
    },
    oracle::Oracle,
};
use kgroup_rules::{PROGRAM, Rule};

use super::{
    Choices,
    classes::Classes,
    every_outline,
    iteration::Setting,
    packed::{PackedOutline, members},
    shortcuts,
    starts::outlines,
};

/// Calls `test` for each of `networks` and each k.
fn each(networks: impl Iterator<Item = Network>, printed: Switches, test: impl Fn(&Setting)) {
    for network in networks {
        for k in 1..=network.n() as u32 {
            test(&Setting::new(Grouping::new(k, printed).unwrap(), &network).unwrap());
        }
    }
}

/// Every graph up to 4, and some with 5 and 6 processes, among which are those with stamps.
fn small_graphs() -> impl Iterator<Item = Network> {
    let sparse =
        |n, step| graphs::connected(n).filter(move |g| g.edges().count() == n).step_by(step);
    (2..=4).flat_map(graphs::connected).chain(sparse(5, 6)).chain(sparse(6, 120))
}

fn listed(at: &Setting, choices: Choices) -> Vec<PackedOutline> {
    every_outline(at.rules, at.network, &at.initialized, choices)
}

fn is_error_free(at: &Setting, outline: &Outline) -> bool {
    let states = outline.configuration(at.rules, at.network, &at.initialized).unwrap();
    !at.rules.algorithm().has_error(at.network, &states)
}

#[test]
fn the_partitions_listed_are_the_labellings_that_e_accepts() {
    for printed in [Switches::default(), Switch::DisconnectedGroup.into()] {
        each((2..=4).flat_map(graphs::connected), printed, |at| {
            let n = at.network.n();
            let digits = |code: usize| (0..n).map(|p| code / n.pow(p as u32) % n).collect();
            let all =
                (0..n.pow(n as u32)).map(|c| Outline { leaders: digits(c), ..Default::default() });
            let mut accepted: Vec<_> =
                all.filter(|o| is_error_free(at, o)).map(|o| o.leaders).collect();
            let bare = listed(at, Choices::Leaders).into_iter().filter(|s| !s.has_stamps());
            let mut bare: Vec<_> = bare.map(|outline| outline.unpacked(n).leaders).collect();
            accepted.sort();
            bare.sort();
            assert_eq!(bare, accepted, "{:?}, k = {}", at.network, at.rules.k());
        });
    }
}

#[test]
fn asking_e_lists_the_same_outlines() {
    each(small_graphs(), Switches::default(), |at| {
        let choices = Choices::LeadersAndPriors;
        let asked = outlines(at.rules, at.network, &at.initialized, choices, true);
        assert_eq!(asked, listed(at, choices), "{:?}", at.network);
    });
}

#[test]
fn the_stamps_listed_are_those_between_near_groups_that_e_accepts() {
    let stamps = std::cell::Cell::new(0);
    let ring = Network::new(5, [(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)]).unwrap();
    each(small_graphs().chain([ring]), Switches::default(), |at| {
        let (n, all) = (at.network.n(), listed(at, Choices::Leaders));
        assert_eq!(BTreeSet::from_iter(&all).len(), all.len());
        for bare in all.iter().filter(|outline| !outline.has_stamps()) {
            let group = |p| Vec::from_iter(members(bare.groups[bare.leader_of(p)]));
            for (finder, found) in (0..n * n).map(|pair| (pair / n, pair % n)) {
                let (a, b) = (group(finder), group(found));
                let outline = Outline { stamps: vec![Stamp { finder, found }], ..bare.unpacked(n) };
                let near = a != b && Oracle::new(at.network).near(&a, &b, at.rules.k());
                let accepted = near && is_error_free(at, &outline);
                let mut stamped = *bare;
                stamped.found[finder] = 1 << found;
                assert_eq!(all.contains(&stamped), accepted, "{:?}, {outline:?}", at.network);
                stamps.set(stamps.get() + usize::from(accepted));
            }
        }
    });
    assert!(stamps.get() > 0);
}

#[test]
fn sharing_iterations_within_a_class_changes_no_result() {
    let classes: Vec<_> = (0..=6).map(|_| Classes::new()).collect();
    each(small_graphs(), Switches::default(), |at| {
        for outline in listed(at, Choices::LeadersAndPriors) {
            let shared = classes[at.network.n()].iterate(at, &outline, u64::MAX);
            assert_eq!(
                shared,
                Some(at.iterate(&outline).unwrap()),
                "{:?}, {outline:?}",
                at.network
            );
        }
    });
}

#[test]
fn an_outline_says_all_that_the_next_iteration_depends_on() {
    each(small_graphs(), Switches::default(), |at| {
        let (algorithm, network) = (at.rules.algorithm(), at.network);
        let copied = |states: &[State]| algorithm.copied(network, states);
        for outline in listed(at, Choices::Leaders) {
            let (mut real, next) =
                (copied(&at.end(&outline).unwrap()), at.iterate(&outline).unwrap().next);
            assert_eq!(at.geometry.potential(&next), potential(network, &real, at.rules.k()));
            assert!(settle(at.rules, MERGE, network, &mut real));
            assert_eq!(copied(&real), copied(&at.end(&next).unwrap()));
        }
    });
}

#[test]
fn the_cheap_checks_notice_a_wrong_table() {
    let path = Network::new(3, [(0, 1), (1, 2)]).unwrap();
    let at = Setting::new(Grouping::new(1, Switches::default()).unwrap(), &path).unwrap();
    let singletons = listed(&at, Choices::Leaders)[0];
    let end = at.end(&singletons).unwrap();
    assert!(at.inspect(&singletons, &end).is_some());
    assert!(!at.geometry.is_legitimate(&singletons));
    for (x, value) in [(MERGE_D, 2), (GROUPS, 2), (GROUP_D, BOTTOM), (STAMP_ON, TRUE)] {
        let mut wrong = end.clone();
        wrong[1].vars.set(x, 0, value);
        assert_eq!(at.inspect(&singletons, &wrong), None, "{x:?}");
    }
}

#[test]
fn the_shortcuts_suit_the_rules_as_they_stand() {
    assert_eq!(Vec::from_iter(PROGRAM.rules().map(Rule::digest)), shortcuts::SUITED);
    assert!(shortcuts::suit_all() && shortcuts::suit_error());
}
