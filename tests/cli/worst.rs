use crate::{Sandbox, explore};

const K_STATE: &str = "worst --algorithm dijkstra-k-state --family ring --n 6";

#[test]
fn the_guided_search_reaches_the_exact_worst_case_of_the_k_state_ring() {
    let sandbox = Sandbox::new();
    let report = sandbox.explore(&format!("{K_STATE} --json")).exits(0).json();
    assert_eq!(report["lower_bound"], 38);
    assert!(report["baseline"].as_u64() < Some(38));
    let file = report["file"].as_str().unwrap();
    assert!(sandbox.read(file).contains("lower bound"));
    assert_eq!(sandbox.explore(&format!("replay {file} --json")).exits(0).json()["steps"], 38);
}

#[test]
fn the_guided_search_beats_random_runs_of_k_grouping_on_any_number_of_threads() {
    let search = "worst --family path --n 4 --k 1 --measure rounds --runs 1000 --json";
    let report = explore(&format!("{search} --threads 1")).exits(0).json();
    assert_eq!(report["random_runs"], 1000);
    assert!(report["rounds"].as_u64() > report["baseline"].as_u64());
    assert_eq!(report, explore(&format!("{search} --threads 3")).json());
}

#[test]
fn a_run_without_an_end_is_no_pass() {
    let command = format!("{K_STATE} --modulus 2 --daemon synchronous --max-steps 500 --json");
    assert_eq!(explore(&command).exits(3).json()["verdict"], "incomplete");
}

#[test]
fn options_that_do_not_fit_the_algorithm_are_refused() {
    explore(&format!("{K_STATE} --k 2")).refuses("--k does not apply");
    explore("worst --family path --n 4").refuses("--k");
    explore("worst --family path --n 99 --k 1").refuses("up to 60");
    explore("worst --algorithm dijkstra-3-state --family star --n 5").refuses("ring");
}
