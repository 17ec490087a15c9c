use kgroup_model::{Algorithm, grouping::Clause};

use super::*;

#[test]
fn every_action_and_clause_of_the_paper_has_words() {
    let rules: Grouping = Grouping::new(1, Default::default()).unwrap();
    for label in rules.algorithm().labels() {
        assert!(WORDS["actions"].contains_key(label.rsplit(':').next().unwrap()), "{label}");
    }
    assert!(Clause::ALL.iter().all(|clause| WORDS["clauses"].contains_key(clause.name())));
}
