//! Verdicts, limits and engines of a search of k-grouping.

use serde_json::{Value as Json, json};

use crate::{Sandbox, explore};

fn claim<'a>(report: &'a Json, name: &str) -> &'a Json {
    let mut claims = report["claims"].as_array().unwrap().iter();
    claims.find(|claim| claim["name"] == name).unwrap_or_else(|| panic!("no claim {name}"))
}

fn names(object: &Json) -> Vec<&str> {
    object["claims"].as_array().unwrap().iter().map(|c| c["name"].as_str().unwrap()).collect()
}

#[test]
fn a_search_has_a_line_for_every_claim_about_k_grouping_and_leaves_no_files() {
    let sandbox = Sandbox::new();
    let (report, listed) =
        (sandbox.explore("--n 3 --json").exits(0).json(), explore("claims --json").json());
    let mut expected = names(&listed);
    expected.retain(|&name| name != "stabilization");
    assert_eq!(names(&report), expected);
    for number in 1..=22 {
        assert_eq!(
            claim(&report, &format!("lemma-{number}"))["verdict"],
            "holds",
            "lemma {number}"
        );
    }
    assert_eq!((&report["verdict"], &report["counterexamples"]), (&json!("holds"), &json!([])));
    assert_eq!(report["graphs"], json!({ "2": 1, "3": 4 }));
    assert_eq!(std::fs::read_dir(sandbox.path("")).unwrap().count(), 0);
}

#[test]
fn sampling_is_never_reported_as_exhaustion() {
    let report = explore("--n 3 --part sampled --claim silence --json").exits(0).json();
    assert_eq!(names(&report), ["silence"]);
    let silence = claim(&report, "silence");
    assert_eq!((&silence["exhausted_to"], &silence["sampled_to"]), (&Json::Null, &json!(3)));
}

#[test]
fn both_engines_reach_the_same_configurations_from_the_clean_start() {
    // The counts under these switches were pinned before the rules were stated once.
    let earlier = " --as-printed stalled-wave,border-chain,starved-distance";
    for (n, switches, states) in
        [(2, "", 789), (3, "", 32_524), (2, earlier, 865), (3, earlier, 36_099)]
    {
        for engine in ["native", "stateright"] {
            let options = format!("--family path --n {n} --k 1 --engine {engine}{switches}");
            let ran =
                explore(&format!("{options} --part clean-schedules --claim legitimacy --json"));
            assert_eq!(ran.exits(0).json()["states"], states);
        }
    }
}

#[test]
fn stateright_refuses_silence_by_name_and_the_search_does_not_pass() {
    let ran = explore("--n 2 --engine stateright --part clean-schedules").exits(3);
    assert!(ran.stdout.contains("cannot decide: silence, round-bound"), "{}", ran.stdout);
    assert!(ran.stdout.ends_with("Verdict: incomplete\n"));
}

#[test]
fn a_misprint_that_needs_six_processes_is_found_with_its_claim_graph_and_seed() {
    let sandbox = Sandbox::new();
    let ran = sandbox
        .explore("--n 6 --from 6 --k 2 --part sampled --claim silence --as-printed stamp-typo")
        .exits(1);
    assert!(ran.stdout.contains("silence is VIOLATED (sampled, n = 6)"), "{}", ran.stdout);
    let found = ran.stdout.lines().find(|line| line.starts_with("  found")).unwrap();
    assert!(found.contains("0-") && found.contains("seed"), "{found}");
    let replay =
        ran.stdout.lines().find_map(|line| line.strip_prefix("  replay  explore ")).unwrap();
    sandbox.explore(replay).exits(1);
}

#[test]
fn results_do_not_depend_on_the_thread_count() {
    for (search, code) in
        [("--n 3 --part sampled", 0), ("--n 4 --part sampled --as-printed bottom-distance", 1)]
    {
        let [one, five] =
            [1, 5].map(|t| explore(&format!("{search} --json --threads {t}")).exits(code).stdout);
        assert_eq!(one, five);
    }
}

#[test]
fn a_time_limit_makes_the_search_incomplete() {
    let report = explore("--n 7 --time-limit 0 --json").exits(3).json();
    assert_eq!(report["verdict"], "incomplete");
    let silence = claim(&report, "silence");
    assert_eq!(
        (&silence["verdict"], &silence["exhausted_to"]),
        (&json!("incomplete"), &Json::Null)
    );
}

#[test]
fn a_memory_limit_makes_the_search_incomplete() {
    let ran =
        explore("--algorithm dijkstra-k-state --family ring --n 9 --memory-limit 50M").exits(3);
    assert!(ran.stdout.contains("the memory limit was reached"), "{}", ran.stdout);
    assert!(!ran.stdout.contains("exhausted: "), "{}", ran.stdout);
}

#[test]
fn graphs_from_a_file_of_many_are_all_searched() {
    let sandbox = Sandbox::new();
    // The six connected graphs on four nodes, up to isomorphism.
    sandbox.write("four.g6", "CF\nCU\nCV\nC]\nC^\nC~\n");
    let report = sandbox.explore("--graph four.g6 --k 2 --part sampled --json").exits(0).json();
    assert_eq!(report["graphs"], json!({ "4": 6 }));
}

#[test]
fn a_claim_in_pieces_is_exhausted_only_where_every_piece_is() {
    let exhausted = |name: &str, options: &str| {
        let report = explore(&format!("--claim {name} --json {options}")).exits(0).json();
        claim(&report, name)["exhausted_to"].as_u64()
    };
    assert_eq!(exhausted("lemma-12", "--n 2"), Some(2));
    assert_eq!(exhausted("lemma-12", "--n 2 --part sat"), None);
    assert_eq!(exhausted("lemma-12", "--n 2 --part layers"), None);
    assert_eq!(exhausted("spanning-tree", "--n 2"), Some(2));
    assert_eq!(exhausted("spanning-tree", "--family path --n 4 --deep"), None);
}

#[test]
fn the_ledger_says_where_a_part_checks_less_than_the_claim() {
    let text = explore("--n 2 --claim lemma-17 --verbose").exits(0).stdout;
    assert!(
        text.contains("layers exhausts that Merge ends, and not its bound on rounds"),
        "{text}"
    );
}

#[test]
fn a_claim_is_not_exhausted_at_a_size_where_it_fails() {
    let report = explore("--n 2 --claim silence --fairness none --json").exits(1).json();
    assert_eq!(claim(&report, "silence")["exhausted_to"], Json::Null);
}
