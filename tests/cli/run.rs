use serde_json::json;

use crate::{Sandbox, explore, number};

#[test]
fn groups_carry_the_names_of_the_file() {
    let sandbox = Sandbox::new();
    sandbox.write("g.txt", "10 20\n20 30\n30 40\n");
    let report = sandbox.explore("run g.txt --k 1 --json").exits(0).json();
    assert_eq!(report["groups"], json!([["10", "20"], ["30", "40"]]));
    assert_eq!([&report["nodes"], &report["edges"], &report["seed"]], [4, 3, 1]);
    assert_eq!(report["legitimate"], true);
    // The pairs merge one after the other, and one more iteration finds nothing to do.
    assert!(number(&report, "iterations") >= 3);
    let phases = report["phases"].as_object().unwrap().values();
    assert_eq!(report["rounds"], phases.map(|rounds| rounds.as_u64().unwrap()).sum::<u64>());
    assert_eq!(report["phases"]["tree"], 0);
    assert_eq!([&report["peak_domain"], &report["table_entries"]], [4, 14]);
}

#[test]
fn the_clean_start_gives_one_partition_under_every_daemon() {
    let groups = ["synchronous", "central", "locally-central", "distributed"].map(|daemon| {
        let command = format!("run --family unit-disk --n 80 --k 3 --daemon {daemon} --json");
        explore(&command).exits(0).json()["groups"].clone()
    });
    assert!(groups.iter().all(|each| *each == groups[0]));
}

#[test]
fn a_random_start_has_false_identifiers_and_follows_its_seed() {
    let run = |seed| {
        let command = "run --family scale-free --n 300 --k 2 --start random --json";
        explore(&format!("{command} --seed {seed}")).exits(0).json()
    };
    let report = run(5);
    assert!(number(&report, "false_identifiers") > 0);
    assert!(number(&report["phases"], "tree") > 0);
    assert_eq!(report, run(5));
}

#[test]
fn a_run_that_is_cut_short_is_no_pass_and_writes_no_partition() {
    for limit in ["--max-rounds 5", "--time-limit 0"] {
        let sandbox = Sandbox::new();
        let command = format!("run --family ring --n 9 --k 2 --json --csv out.csv {limit}");
        let report = sandbox.explore(&command).exits(3).json();
        assert_eq!(report["verdict"], "incomplete");
        assert_eq!(report["legitimate"], false);
        assert!(!sandbox.path("out.csv").exists());
    }
}

#[test]
fn a_run_that_outlasts_the_round_bound_is_a_violation_with_a_file_that_replays() {
    let sandbox = Sandbox::new();
    sandbox.write("g.txt", "0 1\n0 3\n0 5\n2 3\n2 4\n4 5\n");
    let command = "run g.txt --k 2 --as-printed stamp-typo --daemon synchronous --json";
    let report = sandbox.explore(command).exits(1).json();
    assert_eq!([&report["silent"], &report["legitimate"]], [false, false]);
    assert_eq!(report["rounds"], report["round_bound"]);
    let file = &report["counterexamples"][0];
    let replayed = sandbox.explore(&format!("replay {file} --json")).exits(1).json();
    assert_eq!(replayed["claim"], "round-bound");
}

#[test]
fn an_illegitimate_partition_is_a_violation_with_a_file_that_replays() {
    let sandbox = Sandbox::new();
    let command = "run --family random --n 7 --k 2 --as-printed all --start random --json --seed";
    let mut runs = (1..20).map(|seed| sandbox.explore(&format!("{command} {seed}")));
    let report = runs.find(|ran| ran.code == 1).expect("the printed rules fail").json();
    assert_eq!(report["legitimate"], false);
    sandbox.explore(&format!("replay {}", report["counterexamples"][0])).exits(1);
}

#[test]
fn the_network_recovers_from_faults() {
    for seed in 0..5 {
        let faults = "--corrupt 2 --add-links 1 --remove-links 10";
        let command = format!("run --family grid --n 16 --k 2 --json --seed {seed} {faults}");
        let report = explore(&command).exits(0).json();
        let recovery = &report["recovery"];
        assert_eq!([&report["edges"], &recovery["edges"]], [24, 15]);
        assert_eq!(recovery["legitimate"], true);
        assert_eq!(recovery["corrupted"].as_array().unwrap().len(), 2);
        assert!(number(recovery, "rounds") > 0);
    }
}

#[test]
fn names_stay_text_in_every_export() {
    let sandbox = Sandbox::new();
    let names = ["=1+1", "say \"hi\"", "</script>"];
    let links = [0, 1].map(|at| json!({ "source": names[at], "target": names[at + 1] }));
    let nodes = names.map(|name| json!({ "id": name }));
    sandbox.write("g.json", json!({ "nodes": nodes, "links": links }).to_string());
    sandbox.explore("run g.json --k 2 --csv g.csv --dot new/g.dot --html g.html").exits(0);
    assert_eq!(sandbox.read("g.csv"), "node,group\n'=1+1,1\n\"say \"\"hi\"\"\",1\n</script>,1\n");
    assert_eq!(sandbox.explore("run new/g.dot --k 2 --json").json()["groups"], json!([names]));
    assert!(!sandbox.read("g.html").contains("\"</script>"));
}

#[test]
fn an_output_never_replaces_the_input_or_another_output() {
    let sandbox = Sandbox::new();
    sandbox.write("g.txt", "1 2\n");
    sandbox.explore("run g.txt --k 1 --csv new/../g.txt").refuses("is the input");
    sandbox.explore("run g.txt --k 1 --csv a --dot ./a").refuses("two outputs");
    sandbox.explore("run g.txt --k 1 --csv g.txt/a").refuses("cannot write");
    sandbox.explore("run g.txt --k 1 --html .").refuses("folder");
    assert_eq!(sandbox.read("g.txt"), "1 2\n");
}

#[test]
fn impossible_runs_are_refused_with_their_cause() {
    let sandbox = Sandbox::new();
    sandbox.write("g.txt", "1 2\n2 3\n8 9\n");
    sandbox.explore("run g.txt --k 1 --largest-component").exits(0);
    for (arguments, cause) in [
        ("g.txt --k 1", "--largest-component"),
        ("g.txt --k 1 --n 4", "--n"),
        ("--family path --n 4 --k 0", "k must be"),
        ("--family path --n 1 --k 1", "at least 2"),
        ("--family clique --n 99999 --k 1", "limits"),
        ("--family path --n 4 --k 1 --format gml", "do not apply"),
        ("--family path --n 4 --k 1 --corrupt 5", "--corrupt"),
        ("--family path --n 4 --k 1 --add-links 4", "at most 3"),
        ("--family ring --n 4 --k 1 --remove-links 2", "at most 1"),
        ("--family star --n 20000 --k 1 --memory-limit 1G", "400,000,000 table entries"),
    ] {
        sandbox.explore(&format!("run {arguments}")).refuses(cause);
    }
}
