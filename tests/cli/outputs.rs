//! Outputs are checked before the work, and work survives what happens around it.

use serde_json::json;

use crate::Sandbox;

#[test]
fn every_command_refuses_a_file_for_its_folder_before_it_works() {
    let sandbox = Sandbox::new();
    sandbox.write("taken", "precious");
    for command in [
        "fuzz --as-printed bottom-distance",
        "run --family path --n 4 --k 1",
        "worst --family path --n 4 --k 1",
        "errata",
    ] {
        sandbox.explore(&format!("{command} --out taken")).refuses("cannot write into taken");
    }
    assert_eq!(sandbox.read("taken"), "precious");
}

#[test]
fn a_counterexample_that_cannot_be_saved_is_printed() {
    let (sandbox, search) = (Sandbox::new(), "--algorithm hsu-huang --n 3 --from 3 --json");
    let report = sandbox.explore(search).exits(1).json();
    // A folder takes the file's name.
    let path = sandbox.path(report["counterexamples"][0].as_str().unwrap());
    std::fs::remove_file(&path).and_then(|()| std::fs::create_dir(&path)).unwrap();
    let ran = sandbox.explore(search).exits(1);
    assert_eq!(ran.json()["counterexamples"], json!([]));
    sandbox.write("rescued.json", &ran.stderr[ran.stderr.find('{').unwrap()..]);
    sandbox.explore("replay rescued.json").exits(1);
}

#[cfg(unix)]
#[test]
fn a_hangup_stops_a_search_unless_it_is_ignored() {
    use std::{
        os::unix::process::CommandExt,
        process::{Command, Stdio},
    };

    let cases = [(libc::SIG_IGN, "the time limit was reached"), (libc::SIG_DFL, "interrupted")];
    for (handler, cause) in cases {
        let sandbox = Sandbox::new();
        let search = "--n 7 --from 7 --part sampled --threads 1 --time-limit 3";
        let mut command = sandbox.command(search);
        // Both are set, since under `nohup` the tests inherit an ignored hangup.
        let set_handler = move || {
            // SAFETY: `signal` is given one of its two standard handlers.
            unsafe { libc::signal(libc::SIGHUP, handler) };
            Ok(())
        };
        // SAFETY: `signal` may be called between fork and exec.
        let mut child =
            unsafe { command.pre_exec(set_handler) }.stdout(Stdio::piped()).spawn().unwrap();
        // The checkpoint is opened after the handler is set.
        while !sandbox.path("regressions/.checkpoints").exists() {
            assert!(child.try_wait().unwrap().is_none());
            std::thread::sleep(std::time::Duration::from_millis(2));
        }
        Command::new("sh").args(["-c", &format!("kill -HUP {}", child.id())]).status().unwrap();
        let text = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
        assert!(text.contains(cause), "{text}");
    }
}

#[test]
fn different_names_stay_different_in_csv_and_dot() {
    let sandbox = Sandbox::new();
    let names = ["=a", "'=a", "'b", "c\0", "c\\0"];
    let links = [0, 1, 2, 3].map(|at| json!({ "source": names[at], "target": names[at + 1] }));
    let nodes = names.map(|name| json!({ "id": name }));
    sandbox.write("g.json", json!({ "nodes": nodes, "links": links }).to_string());
    sandbox.explore("run g.json --k 4 --csv g.csv --dot g.dot").exits(0);
    assert!(sandbox.read("g.csv").starts_with("node,group\n'=a,1\n''=a,1\n'b,1\n"));
    let dot = sandbox.read("g.dot");
    assert!(!dot.contains('\0') && dot.contains("label=\"c␀\""), "{dot}");
    assert!(dot.contains(r#""c\0" -- "c\\0""#), "{dot}");
}
