//! The circuits against the executable rules and claims.

use std::{cell::RefCell, collections::BTreeSet};

use kgroup_model::{
    Algorithm, Network, Rng, View,
    grouping::{Clause, Grouping, L, MERGE, State, Switch, Switches, Variable},
    seeded,
};
use kgroup_properties::{Subject, graphs, grouping::labels};
use proptest::{
    prelude::any,
    test_runner::{Config, RngSeed, TestRunner},
};

use super::{NEVER, samples};
use crate::{
    Family, Prover, Split,
    configuration::Configuration,
    graph::Graph,
    logic::{Bit, Circuit, Number, Solver},
};

/// Runs `test` under every setting of the switches, and returns the names that it noted.
fn for_random_rules(
    cases: u32,
    max_n: usize,
    test: impl Fn(Grouping, &Network, &mut Rng, &mut BTreeSet<String>),
) -> BTreeSet<String> {
    let seen = RefCell::default();
    for (seed, switches) in (0..).zip(samples::switch_settings()) {
        println!("seed {seed}, as printed: {switches}");
        let rng_seed = RngSeed::Fixed(seed);
        let config = Config { cases, rng_seed, failure_persistence: None, ..Config::default() };
        let inputs = (3..=max_n, 1..=3u32, 0..3usize, any::<u64>());
        let run = TestRunner::new(config).run(&inputs, |(n, k, false_ids, seed)| {
            let rng = &mut seeded(seed);
            let names =
                graphs::with_false_ids(&graphs::connected(n).next().unwrap(), false_ids, rng);
            test(rules(k, switches), &names, rng, &mut seen.borrow_mut());
            Ok(())
        });
        run.unwrap();
    }
    seen.into_inner()
}

fn rules(k: u32, switches: Switches) -> Grouping {
    Grouping::new(k, switches).unwrap()
}

/// The conditions under which `configuration` is exactly `states` on `network`.
fn pins<'c>(
    configuration: &Configuration<'c>,
    network: &Network,
    states: &[State],
) -> Vec<Bit<'c>> {
    let graph = configuration.graph;
    let pairs = graph.processes().flat_map(|q| (0..q).map(move |p| (p, q)));
    let mut pins: Vec<_> =
        pairs.map(|(p, q)| graph.edge(p, q).iff(network.adjacent(p, q).into())).collect();
    for x in Variable::all() {
        pins.extend(configuration.places(x).into_iter().map(|(p, u)| {
            let value =
                if x.is_array() { states[p].vars.get(x, u) } else { states[p].vars.scalar(x) };
            configuration.get(x, (p, u)).equals(&Number::constant(value))
        }));
    }
    pins
}

/// The configuration after every enabled process has run this one action.
fn after_action(rules: Grouping, action: usize, network: &Network, states: &[State]) -> Vec<State> {
    // A circuit says what each action does to its own variable, so I1 must leave `dist` alone.
    let apart = rules.printed().iter().chain([Switch::StarvedDistance]).collect();
    let only = self::rules(rules.k(), apart).only(action..action + 1);
    let next = |p: usize| {
        let v = View::new(network, states, p);
        only.enabled(v).map_or_else(|| states[p].clone(), |action| only.execute(v, action, 0))
    };
    (0..network.n()).map(next).collect()
}

fn assert_same_vars(circuit: &[State], rules: &[State], what: &str) {
    circuit.iter().zip(rules).for_each(|(a, b)| assert_eq!(a.vars, b.vars, "{what}"));
}

#[test]
fn circuit_and_rules_agree_on_each_clause_each_action_and_the_copy() {
    let seen = for_random_rules(5, 5, |rules, names, rng, seen| {
        let circuit = Circuit::new();
        let graph = Graph::new(&circuit, names, false);
        let mut before = Configuration::free(&circuit, &graph, rules);
        before.drop_stale_entries();
        let (checks, copied) = (before.checks(), before.copied());
        let act = |action: usize| {
            let mut after = before.clone();
            let silent = after.settle(action..action + 1, &[], &|_, _| true);
            after.drop_stale_entries();
            (after, silent)
        };
        let actions: Vec<_> = (0..MERGE.end).map(act).collect();
        let network = &samples::network(names, rng);
        let mut solver = Solver::new(&circuit, NEVER);
        for states in samples::configurations(rules, network, rng) {
            assert_eq!(solver.allows(&pins(&before, network, &states)), Ok(true));
            let model = solver.model();
            for p in 0..network.n() {
                let here = checks.iter().filter(|c| c.process == p && model.holds(c.broken));
                let broken = BTreeSet::from_iter(here.map(|check| (check.clause, check.entry)));
                seen.extend(broken.iter().map(|(clause, _)| clause.name().into()));
                let expected = rules.broken_clauses(View::new(network, &states, p));
                assert_eq!(Vec::from_iter(broken), expected, "at process {p}");
            }
            for (action, signature) in rules.signatures().iter().enumerate() {
                let (after, silent) = &actions[action];
                let expected = after_action(rules, action, network, &states);
                assert_same_vars(&after.decode(&model, network), &expected, signature.label);
                assert_eq!(model.holds(*silent), expected == states, "{}", signature.label);
                seen.extend((expected != states).then(|| signature.label.into()));
            }
            let expected = rules.algorithm().copied(network, &states);
            assert_same_vars(&copied.decode(&model, network), &expected, "the copy");
        }
    });
    assert_eq!(seen.len(), Clause::ALL.len() + MERGE.end, "only these fired: {seen:?}");
}

/// For each executable claim of `family`: its name, whether `states` meets its premise, and whether
/// its conclusion is false there.
fn executable(
    rules: Grouping,
    family: Family,
    network: &Network,
    states: &[State],
) -> Vec<(&'static str, bool, bool)> {
    let part = if family == Family::Init { rules.init() } else { rules.merge() };
    let terminal = (0..network.n()).all(|p| part.enabled(View::new(network, states, p)).is_none());
    let properties = family.claims().iter().filter_map(|name| part.property(name));
    let judge = |property: kgroup_properties::Property<State>| {
        let met = property.admits(network, states) && property.is_goal(network, states, terminal);
        (property.name(), met, property.check(network, states).is_err())
    };
    properties.map(judge).collect()
}

#[test]
fn circuit_and_claims_agree_on_each_conclusion() {
    let seen = for_random_rules(3, 5, |rules, names, rng, seen| {
        let circuit = Circuit::new();
        let graph = Graph::new(&circuit, names, false);
        let mut free = Configuration::free(&circuit, &graph, rules);
        free.drop_stale_entries();
        let violations = Family::ALL.map(|family| (family, family.violations(&free)));
        let network = &samples::network(names, rng);
        let mut solver = Solver::new(&circuit, NEVER);
        for states in samples::configurations(rules, network, rng) {
            assert_eq!(solver.allows(&pins(&free, network, &states)), Ok(true));
            let model = solver.model();
            for (family, ways) in &violations {
                for ((claim, _, broken), ways) in
                    executable(rules, *family, network, &states).into_iter().zip(ways)
                {
                    assert_eq!(ways.iter().any(|&way| model.holds(way)), broken, "{claim}");
                    seen.insert(format!("{claim} {broken}"));
                }
            }
        }
    });
    assert_eq!(seen.len(), 2 * 9, "some claim was not seen both true and false: {seen:?}");
}

#[test]
fn a_query_covers_exactly_the_configurations_that_meet_its_premise() {
    let seen = for_random_rules(1, 4, |rules, names, rng, seen| {
        let prover = Prover::on_identifiers(names.clone(), rules).unwrap();
        let network = &samples::network(names, rng);
        let samples = samples::configurations(rules, network, rng);
        let split_of = |states: &[State]| {
            let map: Option<_> = labels(states, L).iter().map(|&l| network.process(l)).collect();
            map.map(Split::Led).filter(|split| split.fits(network.n())).unwrap_or(Split::Rest)
        };
        for family in Family::ALL {
            for alike in samples.chunk_by(|a, b| split_of(a) == split_of(b)) {
                let circuit = Circuit::new();
                let graph = Graph::new(&circuit, names, false);
                let mut narrowed = Configuration::free(&circuit, &graph, rules);
                let mut solver = Solver::new(&circuit, NEVER);
                let split = split_of(&alike[0]);
                let possible = prover.require_premise(
                    family,
                    &split,
                    &|_, _| true,
                    &mut narrowed,
                    &mut solver,
                );
                for states in alike {
                    let (claim, met, _) = executable(rules, family, network, states)[0];
                    let covered = possible == Ok(true)
                        && solver.allows(&pins(&narrowed, network, states)) == Ok(true);
                    assert_eq!(covered, met, "{claim}");
                    seen.insert(format!("{claim} {met}"));
                }
            }
        }
    });
    assert_eq!(seen.len(), 2 * Family::ALL.len(), "some premise was never met: {seen:?}");
}
