//! What rules do.

use kgroup_language::Instance;
use serde_json::json;

use crate::{configuration, instance, moves, parse, path, with_params};

/// The moves of the middle of a path of 3, at which x is 1 and y is 2.
fn moves_of(rules: &str) -> Vec<String> {
    let instance = instance(&format!("var x, y : 0 .. 9\n{rules}"), &path(3));
    let states = json!([{"x": 5, "y": 0}, {"x": 1, "y": 2}, {"x": 7, "y": 0}]);
    moves(&instance, &path(3), &configuration(&instance, states), 1)
}

#[test]
fn right_sides_read_the_old_state() {
    assert_eq!(moves_of("rule Swap: true -> x := v.y, y := v.x"), ["Swap {x: 2, y: 1}"]);
}

#[test]
fn the_daemon_picks_among_rules_unless_they_have_priorities() {
    let rules = "rule A: false -> x := 0\nrule B: true -> x := 3\nrule C: true -> x := 4\n";
    assert_eq!(moves_of(rules), ["B {x: 3, y: 2}", "C {x: 4, y: 2}"]);
    assert_eq!(moves_of(&format!("{rules}priority")), ["B {x: 3, y: 2}"]);
    assert_eq!(moves_of(&format!("{rules}priority A, C, B")), ["C {x: 4, y: 2}"]);
    assert_eq!(moves_of(&format!("{rules}priority A, C, B unless n == 3")), ["B {x: 3, y: 2}"]);
}

#[test]
fn every_choice_is_an_outcome_once() {
    let both = moves_of(
        "rule R: true -> x := choose(w.x for w in v.neighbours), y := choose(i // 2 for i in range(4))",
    );
    assert_eq!(both, ["R {x: 5, y: 0}", "R {x: 5, y: 1}", "R {x: 7, y: 0}", "R {x: 7, y: 1}"]);
    let doubled = moves_of(
        "def twice(a) = a + a\ndef pick = choose({1, 2})\nrule R: true -> x := twice(pick)",
    );
    assert_eq!(doubled, ["R {x: 2, y: 2}", "R {x: 4, y: 2}"]);
    assert_eq!(moves_of("rule R: true -> x := choose(range(choose({1, 3})))").len(), 3);
}

#[test]
fn a_rule_without_a_guard_is_enabled_when_it_changes_something() {
    assert_eq!(moves_of("rule Same: x := 1\nrule Other: y := v.x"), ["Other {x: 1, y: 1}"]);
}

#[test]
fn a_rule_runs_a_layer() {
    let layers = "layer Idle\nrule I: false -> x := 0\nlayer Busy\nrule B: true -> x := 8\nrule C: true -> x := 9";
    let own = "rule S: enabled(Idle) -> run Idle\nrule T: enabled(Busy) -> run Busy, y := v.x";
    assert_eq!(moves_of(&format!("{own}\n{layers}")), ["T:B {x: 8, y: 1}", "T:C {x: 9, y: 1}"]);
    assert_eq!(moves_of(&format!("{own}\n{layers}\npriority")), ["T:B {x: 8, y: 1}"]);
    let own = "rule S: true -> run Idle, y := 0\nrule T: false -> run Busy";
    assert_eq!(moves_of(&format!("{own}\n{layers}")), ["S {x: 1, y: 0}"]);
}

#[test]
fn arrays_follow_their_keys() {
    let program = parse(
        "algorithm a\nvariant stale\nvar known : set of id, keeping entries if variant(stale)
var hops[known] : 0 .. 3 else none\nvar seen[known] : bool
def of(w, x, u) = w.x[u]
rule R: true -> hops[u] := 9 if u == v.id else 1 + of(v, hops, v.id), known := {w.id for w in v.neighbours} | {v.id}",
    );
    let blank = json!({"known": [], "hops": {}, "seen": {}});
    let own = json!({"known": [0, 2], "hops": {"0": 1, "2": 2}, "seen": {"0": true, "2": true}});
    for (stale, next) in [
        ("false", "R {known: [0, 1], hops: {1: 2}, seen: {0: true}}"),
        ("true", "R {known: [0, 1], hops: {1: 2, 2: 2}, seen: {0: true, 2: true}}"),
    ] {
        let instance =
            Instance::new(&program, &path(3), &with_params(&[("stale", stale)])).unwrap();
        let states = configuration(&instance, json!([own, blank, blank]));
        assert_eq!(moves(&instance, &path(3), &states, 0), [next]);
    }
}

#[test]
fn a_fold_inside_a_generator_is_kept_only_if_it_is_the_same_in_every_turn() {
    let after = |value: &str| moves_of(&format!("rule R: true -> x := {value}"));
    let same = "count(w for w in v.neighbours if w.x < max(u.x for u in v.neighbours))";
    assert_eq!(after(same), ["R {x: 1, y: 2}"]);
    let varying = "sum(count(u for u in v.neighbours if u.x <= w.x) for w in v.neighbours)";
    assert_eq!(after(varying), ["R {x: 3, y: 2}"]);
    assert_eq!(after("sum(max(choose({0, 1}), 0) for w in v.neighbours)").len(), 3);

    let highest = "var x : 0 .. 9\n\
        rule R: any(v.x == max(u.x for u in v.neighbours) + 1 for i in range(2)) -> x := 0\n\
        claim c: always all(enabled(p) == (p.x > 0) for p in V)";
    let (network, states) = (path(70), Vec::from_iter((0..70).map(|p| json!({"x": p % 2}))));
    let rules = instance(highest, &network);
    let states = configuration(&rules, states.into());
    assert_eq!(rules.property("c").unwrap().check(&network, &states), Ok(()));
}
