//! Correct rules with one thing changed, for the claims to catch.

use std::sync::Arc;

use kgroup_model::{Action, Algorithm, LocalState, View};

type Next<S> = dyn Fn(View<S>) -> Option<S> + Send + Sync;

/// An algorithm given by each process's next state.
#[derive(Clone)]
pub struct Mutant<S>(Arc<Next<S>>);

/// `rules`, but `change` is shown each view, with the label and result of its move if there is one,
/// and says what happens instead.
pub fn altered<A: Algorithm>(
    rules: &A,
    change: impl Fn(View<A::State>, &str, Option<A::State>) -> Option<A::State> + Send + Sync + 'static,
) -> Mutant<A::State> {
    let (rules, labels) = (rules.clone(), rules.labels());
    Mutant(Arc::new(move |v| match rules.enabled(v) {
        Some(action) => change(v, &labels[action], Some(rules.execute(v, action, 0))),
        None => change(v, "", None),
    }))
}

/// `rules`, but a process does nothing where it would take the action `label`.
pub fn without<A: Algorithm>(rules: &A, label: &str) -> Mutant<A::State> {
    assert!(rules.labels().iter().any(|known| known == label), "no action {label}");
    let label = label.to_owned();
    altered(rules, move |_, taken, next| next.filter(|_| taken != label))
}

impl<S: LocalState> Algorithm for Mutant<S> {
    type State = S;

    fn labels(&self) -> Vec<String> {
        vec!["move".into()]
    }

    fn enabled(&self, v: View<S>) -> Option<Action> {
        self.0(v).map(|_| 0)
    }

    fn execute(&self, v: View<S>, _: Action, _: usize) -> S {
        self.0(v).expect("enabled")
    }
}
