//! The parts `tree` and `waves`.

use crate::explore;

#[test]
fn the_tree_and_the_waves_hold_with_every_premise_met() {
    let report = explore("--n 2 --part tree --part waves --json").exits(0).json();
    let claims = report["claims"].as_array().unwrap();
    assert_eq!(claims.len(), 13);
    for claim in claims {
        assert!(claim["verdict"] == "holds" && claim["premise_met"] != 0, "{claim}");
    }
}
