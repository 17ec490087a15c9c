//! The spanning tree's claim.

use kgroup_model::{
    Algorithm, Network,
    tree::{
        SpanningTree::{self, Depth, Election, Whole},
        TreeState,
    },
};
use kgroup_properties::{Violation, tree};
use kgroup_search::{Finding, Options, Verdict};

use crate::{
    mutant::{altered, without},
    support::{clique, decide, path, ring, violation},
};

/// With a false identifier below all real ones, and levels and depths up to `highest`.
fn findings(
    rules: &impl Algorithm<State = TreeState>,
    layer: SpanningTree,
    network: Network,
    highest: u32,
) -> Vec<Finding<TreeState>> {
    let n = network.n() as u32;
    let network = network.with_ids((1..=n).collect(), n + 1).unwrap();
    let search = |starts| decide(rules, &network, &starts, tree::claim(layer), &Options::default());
    tree::starts(layer, &network, highest).into_iter().map(search).collect()
}

fn fails_its_check(findings: &[Finding<TreeState>]) -> bool {
    findings.iter().filter_map(violation).any(|(_, why)| matches!(why, Violation::Check(_)))
}

#[test]
fn the_election_takes_exactly_three_n_plus_d_rounds_at_worst() {
    for (network, rounds) in [(path(2), 7), (path(3), 11), (clique(3), 10)] {
        assert_eq!(tree::rounds(Election, &network), rounds);
        let finding = findings(&Election, Election, network, 2).remove(0);
        assert_eq!((finding.verdict, finding.worst_rounds), (Verdict::Holds, Some(rounds)));
    }
}

#[test]
fn the_depth_layer_mends_each_spanning_tree_that_the_election_can_leave() {
    for (network, trees, rounds) in [(clique(3), 3, 3), (ring(4), 4, 3)] {
        let findings = findings(&Depth, Depth, network, 3);
        assert_eq!(findings.len(), trees);
        assert!(findings.iter().all(|f| f.verdict == Verdict::Holds && f.starts > 0));
        assert_eq!(findings.iter().filter_map(|f| f.worst_rounds).max(), Some(rounds));
    }
}

#[test]
fn the_claim_fails_without_any_one_action() {
    assert_eq!(findings(&Whole, Whole, path(2), 1)[0].verdict, Verdict::Holds);
    for label in Whole.labels() {
        let layer = if matches!(&*label, "depth" | "parent") { Depth } else { Election };
        for layer in [layer, Whole] {
            let findings = findings(&without(&layer, &label), layer, path(2), 1);
            assert!(fails_its_check(&findings), "{layer:?} without {label}");
        }
    }
}

#[test]
fn a_bfs_tree_with_another_parent_than_the_least_is_rejected() {
    let content = altered(&Depth, |v, label, next| {
        let above = v.state().parent.and_then(|id| v.neighbour(id));
        next.filter(|_| label != "parent" || above.is_none_or(|u| u.depth + 1 != v.state().depth))
    });
    assert!(!fails_its_check(&findings(&content, Depth, clique(3), 1)));
    assert!(fails_its_check(&findings(&content, Depth, ring(4), 1)));
}

#[test]
fn a_depth_layer_that_counts_down_one_by_one_is_late() {
    let slow = altered(&Depth, |v, _, next| {
        next.map(|s| TreeState { depth: s.depth.max(v.state().depth.saturating_sub(1)), ..s })
    });
    let finding = findings(&slow, Depth, path(2), 5).remove(0);
    assert_eq!(violation(&finding).unwrap().1, &Violation::Late(3));
}
