use crate::{Sandbox, explore};

const SMALL: &str = "study --family ring,tree --n 6,15 --k 1,3 --daemon distributed --ids shuffled";

#[test]
fn a_study_does_not_depend_on_the_thread_count() {
    let sandbox = Sandbox::new();
    let report = sandbox.explore(&format!("{SMALL} --threads 1 --out a --json")).exits(0).json();
    sandbox.explore(&format!("{SMALL} --threads 3 --out b")).exits(0);
    assert_eq!([&report["planned"], &report["legitimate"]], [8, 8]);
    for file in ["runs.csv", "rounds.svg", "iterations.svg", "groups.svg", "bits.svg"] {
        assert_eq!(sandbox.read(&format!("a/{file}")), sandbox.read(&format!("b/{file}")));
    }
    assert!(sandbox.read("a/minimum.svg").contains("<circle"));
}

#[test]
fn explore_run_repeats_any_row_of_a_study() {
    let sandbox = Sandbox::new();
    sandbox.explore(SMALL).exits(0);
    let mut table = csv::Reader::from_path(sandbox.path("study/runs.csv")).unwrap();
    let mut minima = Vec::new();
    for row in table.deserialize::<std::collections::HashMap<String, String>>() {
        let row = row.unwrap();
        let options = ["family", "n", "ids", "k", "start", "daemon", "seed"];
        let options = options.map(|option| format!("--{option} {}", row[option])).join(" ");
        let run = explore(&format!("run --json {options}")).exits(0).json();
        assert_eq!(run["moves"].to_string(), row["moves"]);
        minima.push(row["minimum_groups"].clone());
    }
    assert_eq!(minima[..4], ["3", "1", "", ""]);
}

#[test]
fn a_study_that_is_cut_short_is_no_pass() {
    let report = explore(&format!("{SMALL} --time-limit 0 --json")).exits(3).json();
    assert_eq!(report["verdict"], "incomplete");
}

#[test]
fn an_impossible_study_refuses() {
    explore("study --k 2,0").refuses("k must be");
    explore("study --n 8,1").refuses("at least 2");
    explore("study --samples 4000000000").refuses("at most");
}

#[test]
fn growth_tells_the_stalled_wave_from_the_repaired_one() {
    let growth = "study --growth --n 8,16,32 --json";
    let rises = |report: serde_json::Value| {
        let series = report["growth"].as_array().unwrap().iter();
        let rising = series.filter(|s| s["rise"].as_f64() > report["tolerated_rise"].as_f64());
        Vec::from_iter(rising.map(|s| format!("{} {}", s["claim"], s["k"]).replace('"', "")))
    };
    assert_eq!(rises(explore(growth).exits(0).json()), [""; 0]);
    let printed = explore(&format!("{growth} --as-printed stalled-wave")).exits(1).json();
    assert_eq!(printed["growth"][0]["verdict"], "holds", "with k = 1 a wave is slow, but O(D)");
    let printed = rises(printed);
    assert!(printed.contains(&"lemma-7 n/2".into()) && printed.contains(&"round-bound n/2".into()));
    explore(&format!("{growth} --time-limit 0")).exits(3);
    explore("study --growth --n 8,12").refuses("twice the one before");
    explore("study --as-printed stalled-wave").refuses("--growth");
}
