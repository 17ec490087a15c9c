//! The example of the guide.

use std::collections::BTreeMap;

use kgroup_harness::Exit;
use serde::Deserialize;
use serde_json::json;

use crate::{Folder, example::bfs_tree};

#[test]
fn the_tree_holds_on_every_graph_with_every_root() {
    let report = bfs_tree().check("--n 3", Folder::new().path()).unwrap();
    assert_eq!(report["graphs"], json!({ "2": 1, "3": 4 }));
    // Two roots with 2 x 2 starts, and at n = 3 three paths and the triangle with three roots each.
    assert_eq!(report["claims"][0]["premise_met"], 2 * 4 + 27 * (3 * (2 + 1 + 2) + 3 * 4));
    assert_eq!(report["claims"][0]["exhausted_from"], "all-starts");
}

#[test]
fn the_bug_is_shrunk_from_a_large_graph_to_three_processes() {
    for command in ["--family grid --n 5 --param root=3", "fuzz --n 12 --cases 1 --seed 3"] {
        let folder = Folder::new();
        let exit = folder.run(bfs_tree(), &format!("{command} --param bug=true --out DIR"));
        assert_eq!(exit.unwrap(), Exit::Violated, "{command}");
        let (name, file) = folder.only_file();
        assert_eq!(file["algorithm"]["bug"], true);
        assert_eq!(file["graph"]["nodes"], json!([0, 1, 2]));
        assert!(file["steps"].as_array().unwrap().len() <= 2, "{file}");
        let exit = folder.run(bfs_tree(), &format!("replay DIR/{name} --html DIR/page.html"));
        assert_eq!(exit.unwrap(), Exit::Violated);
        assert!(folder.read("page.html").contains(r#""scalars":["distance","parent"]"#));
    }
}

#[test]
fn a_test_wants_planted_bugs_reproduced_and_mended_ones_not() {
    let folder = Folder::new();
    assert!(
        folder.failure(bfs_tree(), "--n 3 --param bug=true").starts_with("bfs-tree is VIOLATED")
    );
    bfs_tree().assert_holds("--n 2", folder.path());
    // The search is too small to find it, and the file still does.
    assert!(folder.failure(bfs_tree(), "--n 2 --param bug=true").contains("still breaks bfs-tree"));

    let (name, mut file) = folder.only_file();
    file["algorithm"]["bug"] = json!(false);
    std::fs::write(folder.path().join(name), file.to_string()).unwrap();
    bfs_tree().assert_holds("--n 2", folder.path());
    assert!(folder.failure(bfs_tree(), "--n 2 --param bug=true").contains("no longer breaks"));
}

#[test]
fn the_longest_run_opens_in_the_itf_crate() {
    #[derive(Deserialize)]
    struct Vars {
        distance: u64,
    }
    #[derive(Deserialize)]
    struct Configuration {
        state: BTreeMap<u64, Vars>,
        moves: BTreeMap<u64, String>,
    }

    let folder = Folder::new();
    let exit = folder.run(bfs_tree(), "worst --family path --n 4 --runs 200 --out DIR");
    assert_eq!(exit.unwrap(), Exit::Held);
    let (name, file) = folder.only_file();
    folder.run(bfs_tree(), &format!("replay DIR/{name} --brief --itf DIR/run.itf")).unwrap();
    let trace = itf::trace_from_str::<Configuration>(&folder.read("run.itf")).unwrap();
    assert_eq!(trace.states.len(), file["steps"].as_array().unwrap().len() + 1);
    let (first, last) = (&trace.states[0].value, &trace.states.last().unwrap().value);
    assert_eq!(first.moves.values().next().unwrap(), "correct");
    assert_eq!(Vec::from_iter(last.state.values().map(|vars| vars.distance)), [0, 1, 2, 3]);
}

#[test]
fn bad_parameters_are_refused_by_name() {
    for (options, cause) in [
        ("--param bug", "NAME=VALUE"),
        ("--param bugs=true", "choose from: root, bug"),
        ("--param bug=maybe", "neither true nor false"),
        ("--param bug=true --param bug=false", "more than once"),
        ("--n 3 --param root=2", "root 2 is not among the 2 processes"),
        ("--claim tree", "bfs-tree has bfs-tree"),
        ("--deep", "--deep does not apply"),
    ] {
        let failure = Folder::new().failure(bfs_tree(), options);
        assert!(failure.contains(cause), "{options}: {failure}");
    }
}
