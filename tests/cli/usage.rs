//! Bad usage of a search.

use crate::{Sandbox, explore};

#[test]
fn bad_options_are_refused_with_their_cause() {
    for (arguments, cause) in [
        ("--k 0", "--k must be between 1 and"),
        ("--n 1", "at least 2 processes"),
        ("--n 0 --family ring", "at least 2 processes"),
        ("--n 9", "too many graphs to enumerate"),
        ("--n 3 --from 4", "--from"),
        ("--n 1000 --family path", "up to 60 processes"),
        ("--claim lemma-23", "lemma-22"),
        ("--as-printed typo", "stamp-typo"),
        ("--daemon lazy", "locally-central"),
        ("--fairness strong", "weak, none"),
        ("--algorithm paxos", "hsu-huang"),
        ("--family ring", "--n"),
        ("--shard 0/2", "I/M"),
        ("--shard 3/2", "I/M"),
        ("--threads 0", "--threads"),
        ("--time-limit soon", "expected a time"),
        ("--memory-limit lots", "expected a size"),
        ("--graph missing.txt", "missing.txt"),
    ] {
        explore(arguments).refuses(cause);
    }
}

#[test]
fn an_option_that_does_not_apply_is_an_error() {
    for (arguments, cause) in [
        ("--modulus 3", "--modulus does not apply"),
        ("--algorithm unison --k 2", "--k does not apply"),
        ("--algorithm unison --as-printed all", "--as-printed does not apply"),
        ("--algorithm hsu-huang --modulus 3", "--modulus does not apply"),
        ("--algorithm dijkstra-k-state --family path --n 4", "--family ring"),
        ("--algorithm unison --claim silence", "nothing checks the claim silence"),
        ("--claim stabilization", "nothing checks the claim stabilization"),
        ("--part sampled --engine stateright", "no state search"),
        ("--part tree,waves --k 2", "--k does not apply"),
        ("--part sat --daemon central", "--daemon does not apply"),
        ("--part sat --fairness none", "--fairness does not apply"),
        ("--part sampled --fairness none", "the part sampled has nothing to check"),
        ("--family path --n 5 --fairness none --claim silence,layering", "the claim silence"),
        ("--claim layering --k 2", "--k does not apply"),
        ("--part sat --claim lemma-12 --as-printed init-rounds", "init-rounds does not apply"),
        ("--claim lemma-17 --as-printed starved-wave", "starved-wave does not apply"),
        ("--part tree --as-printed stamp-typo", "stamp-typo does not apply"),
        ("--part tree --as-printed all", "does not apply"),
        ("--claim silence --as-printed stamp-typo,init-rounds", "the statement of lemma-12"),
        ("fuzz --claim lemma-20 --as-printed busy-wave", "busy-wave does not apply"),
        ("run --family path --n 2 --k 1 --as-printed large-k-rounds", "does not apply"),
        ("--format dot", "only with --graph"),
        ("--n 3 claims", "claims"),
    ] {
        explore(arguments).refuses(cause);
    }
}

#[test]
fn a_disconnected_graph_is_refused_unless_its_largest_component_is_asked_for() {
    let sandbox = Sandbox::new();
    sandbox.write("two.txt", "0 1\n1 2\n7 8\n");
    sandbox.explore("--graph two.txt").refuses("--largest-component");
    let ran = sandbox.explore("--graph two.txt --largest-component --k 1 --part sampled --json");
    assert_eq!(ran.exits(0).json()["graphs"], serde_json::json!({ "3": 1 }));
}

#[test]
fn an_unwritable_folder_is_refused_before_any_work_and_left_as_it_was() {
    let sandbox = Sandbox::new();
    sandbox.write("taken", "precious");
    sandbox.explore("--n 6 --out taken").refuses("cannot write the checkpoint");
    assert_eq!(sandbox.read("taken"), "precious");
}

#[test]
fn the_graph_at_fault_is_named_when_a_file_holds_several() {
    let sandbox = Sandbox::new();
    sandbox.write("two.g6", "Bw\nB?\n");
    sandbox.explore("--graph two.g6").refuses("graph 2 of 2: the graph is disconnected");
}

#[test]
fn a_named_claim_is_checked_on_every_given_graph_or_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("mixed.g6", "A_\nKOC?ZG?RIDAK\n");
    sandbox.explore("--graph mixed.g6 --claim lemma-16").refuses("graphs with 12 processes");
    sandbox.explore("--graph mixed.g6 --part tree,waves").refuses("graphs with 12 processes");
}

#[test]
fn the_help_is_short_and_says_what_n_and_threads_mean() {
    let help = explore("--help").exits(0).stdout;
    assert!(help.lines().count() <= 80, "{help}");
    assert!(help.contains("but with --family") && help.contains("How many threads"), "{help}");
    let ran = explore("--family path --n 2 --part tree").exits(0);
    assert!(ran.stderr.contains("that one size"), "{}", ran.stderr);
}
