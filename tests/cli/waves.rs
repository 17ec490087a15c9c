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

#[test]
fn the_ledger_shows_the_longest_run_of_a_claim_beside_its_bound() {
    let ledger = explore("--n 2 --part waves,layers --claim lemma-7,lemma-12 --verbose").exits(0);
    let (_, table) = ledger.stdout.split_once("Longest runs").unwrap();
    let rows = Vec::from_iter(table.lines().map(|row| Vec::from_iter(row.split_whitespace())));
    let of = |part| &rows.iter().find(|row| row.get(3) == Some(&part)).unwrap()[..3];
    assert_eq!(of("waves"), ["lemma-7", "2", "2"], "D + 1 is reached");
    let [claim, rounds, bound] = of("layers/init") else { unreachable!() };
    assert_eq!((*claim, *bound), ("lemma-12", "21"), "2D + 4k + 11 with k = 2");
    assert!((5..=21).contains(&rounds.parse::<u64>().unwrap()));
}
