//! The guide's instance of loop composition, and three ways to break it.

use kgroup_model::composition::Local;

#[expect(dead_code, reason = "its `main` is for the command line")]
#[path = "../../examples/independent_set.rs"]
mod example;

use example::{Place, Vars, beside_a_member, greedy, independent_set};

#[test]
fn the_greedy_rule_meets_every_requirement_and_the_loop_stabilizes() {
    independent_set(greedy).assert_holds("--n 4", tempfile::tempdir().unwrap());
}

#[test]
fn each_broken_rule_fails_the_requirement_that_it_breaks() {
    let hasty = |v: Local<Vars>| if beside_a_member(v) { Place::Out } else { Place::In };
    let fickle = |v: Local<Vars>| if beside_a_member(v) { Place::Open } else { v.vars().now };
    let restless = |v: Local<Vars>| match v.vars().now {
        Place::Out => Place::Open,
        _ => greedy(v),
    };
    for (rule, claim) in [
        (hasty as fn(Local<Vars>) -> Place, "shiftable-convergence"),
        (restless, "loop-convergence"),
        (fickle, "correctness"),
        (fickle, "theorem-1"),
    ] {
        let (options, folder) = (format!("--n 3 --claim {claim}"), tempfile::tempdir().unwrap());
        let failure = independent_set(rule).check(&options, folder).unwrap_err().to_string();
        assert!(failure.starts_with(&format!("{claim} is VIOLATED")), "{failure}");
    }
}
