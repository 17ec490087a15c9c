//! Shards, merging and resumption.

use std::{path::PathBuf, process::Stdio, time::Duration};

use serde_json::Value as Json;

use crate::Sandbox;

const SMALL: &str = "--n 3 --k 1 --part sampled --claim silence --json";

fn write_shards(sandbox: &Sandbox, search: &str, of: u32) {
    for index in 1..=of {
        let ran = sandbox.explore(&format!("{search} --shard {index}/{of}")).exits(0);
        sandbox.write(&format!("{index}.json"), ran.stdout);
    }
}

#[test]
fn merged_shards_equal_the_unsharded_report_at_five_processes() {
    let (sandbox, search) =
        (Sandbox::new(), "--n 5 --k 2 --part sampled,iterations,corruptions --json");
    write_shards(&sandbox, search, 3);
    let merged = sandbox.explore("merge 3.json 1.json 2.json --json").exits(0);
    assert_eq!(merged.json()["graphs"]["5"], 728);
    assert_eq!(merged.stdout, sandbox.explore(search).exits(0).stdout);

    let planned = |index: u32| -> u64 {
        let report: Json = serde_json::from_str(&sandbox.read(&format!("{index}.json"))).unwrap();
        report["rows"]
            .as_array()
            .unwrap()
            .iter()
            .map(|row| row["units_planned"].as_u64().unwrap())
            .sum()
    };
    assert!(planned(1).abs_diff(planned(2)) <= 1 && planned(2).abs_diff(planned(3)) <= 1);
}

#[test]
fn a_set_with_a_missing_shard_is_incomplete_until_that_shard_is_added() {
    let sandbox = Sandbox::new();
    write_shards(&sandbox, SMALL, 3);
    assert!(
        sandbox.explore("merge 1.json 3.json").exits(3).stdout.contains("Missing shards, of 3: 2.")
    );
    assert_eq!(sandbox.explore("merge 2.json --json").exits(3).json()["verdict"], "incomplete");
    sandbox.write("most.json", sandbox.explore("merge 1.json 3.json --json").exits(3).stdout);
    sandbox.explore("merge most.json 2.json").exits(0);
}

#[test]
fn mismatched_duplicate_and_damaged_shards_are_refused() {
    let sandbox = Sandbox::new();
    write_shards(&sandbox, SMALL, 2);
    sandbox.explore("merge 1.json 2.json 1.json").refuses("repeats shard 1/2");
    let good = sandbox.read("2.json");
    for (text, cause) in [
        (
            sandbox.explore(&format!("{SMALL} --shard 2/2 --seed 9")).stdout,
            "seed is 9 instead of 1",
        ),
        (sandbox.explore(&format!("{SMALL} --shard 2/3")).stdout, "split into 3 shards"),
        (good[..good.len() / 2].to_owned(), "line"),
        (good.replacen("\"version\": 2", "\"version\": 3", 1), "format version is 3"),
        (good.replace("\"simulation\"", "\"SAT\""), "damaged or edited"),
        ("[]".to_owned(), "not the --json output"),
    ] {
        sandbox.write("other.json", text);
        sandbox.explore("merge 1.json other.json").refuses(cause);
    }
}

#[test]
fn a_merge_works_out_the_verdict_for_itself() {
    let sandbox = Sandbox::new();
    let ran = sandbox.explore(&format!("{SMALL} --time-limit 0")).exits(3);
    sandbox.write("cut.json", ran.stdout.replace("\"incomplete\"", "\"holds\""));
    sandbox.explore("merge cut.json").exits(3);
}

#[test]
fn a_violation_in_one_shard_is_a_violation_of_the_merge() {
    let sandbox = Sandbox::new();
    let search = "--n 4 --part sampled --as-printed bottom-distance --json";
    sandbox.write("1.json", sandbox.explore(&format!("{search} --shard 1/2")).exits(1).stdout);
    let merged = sandbox.explore("merge 1.json --json").exits(1).json();
    assert!(sandbox.path(merged["counterexamples"][0].as_str().unwrap()).exists());
}

fn checkpoint(sandbox: &Sandbox) -> Option<PathBuf> {
    Some(std::fs::read_dir(sandbox.path("regressions/.checkpoints")).ok()?.next()?.ok()?.path())
}

#[test]
fn a_killed_search_resumes_to_the_same_report_without_repeating_work() {
    let (sandbox, search) = (Sandbox::new(), "--n 5 --from 5 --part sampled --json");
    let mut child =
        sandbox.command(search).args(["--threads", "1"]).stdout(Stdio::null()).spawn().unwrap();
    let lines = || {
        let text = checkpoint(&sandbox).and_then(|path| std::fs::read_to_string(path).ok());
        text.unwrap_or_default().matches('\n').count()
    };
    while lines() < 3 {
        assert!(child.try_wait().unwrap().is_none(), "the search ended before it could be killed");
        std::thread::sleep(Duration::from_millis(2));
    }
    child.kill().unwrap();
    child.wait().unwrap();

    // A kill or a full disk can tear the last line.
    let (path, kept) = (checkpoint(&sandbox).unwrap(), lines() - 1);
    let torn = std::fs::read_to_string(&path).unwrap() + "{\"row\":0,\"un";
    std::fs::write(&path, &torn).unwrap();
    let resumed = sandbox.explore(&format!("{search} --resume")).exits(0);
    assert!(
        resumed.stderr.contains(&format!("{kept} finished units are kept")),
        "{}",
        resumed.stderr
    );
    assert_eq!(checkpoint(&sandbox), None);
    assert_eq!(resumed.stdout, sandbox.explore(search).stdout);

    // A mark in a kept unit shows through, so that unit is not run again.
    let marked = torn.replacen("\"totals\":{}", "\"totals\":{\"mark\":7}", 1);
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(&path, marked).unwrap();
    assert_eq!(
        sandbox.explore(&format!("{search} --resume")).json()["rows"][0]["tally"]["totals"]["mark"],
        7
    );
}
