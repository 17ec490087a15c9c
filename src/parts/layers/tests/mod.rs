use kgroup_model::grouping::{Dense, Grouping, Switch, Switches};
use kgroup_properties::{
    graphs,
    grouping::{WHOLE, layers},
};

use super::kinds::{KINDS, Kind};
use crate::{
    params::Params,
    plan::{Context, Request, Tally},
};

/// What one kind finds on each graph with 3 processes, for k = 1 and 2.
fn tallies(labels: &'static [&str], as_printed: Switches, shares_searches: bool) -> Vec<Tally> {
    let mut spec = kgroup_properties::Spec::new(WHOLE);
    spec.as_printed = as_printed;
    let request = &Request { n: 3, from: 3, ..Request::new(&spec.into()) };
    let context = Context::unlimited(request);
    let kind = Kind::new(labels, shares_searches);
    let cases = graphs::connected(3).flat_map(|network| [(network.clone(), 1), (network, 2)]);
    let tally = |(network, k)| {
        let mut tally = Tally::default();
        kind.check(request.rules(k), network, &context, &mut tally).unwrap();
        tally
    };
    cases.map(tally).collect()
}

#[test]
fn every_layer_is_of_exactly_one_kind() {
    let signatures = Grouping::<Dense>::new(1, Switches::default()).unwrap().signatures();
    let last = |layer: std::ops::Range<usize>| signatures[layer.end - 1].label;
    let mut all: Vec<_> = layers::split(0..signatures.len()).map(last).collect();
    let mut of_a_kind = KINDS.map(|kind| kind.1).concat();
    all.sort_unstable();
    of_a_kind.sort_unstable();
    assert_eq!(all, of_a_kind);
}

#[test]
fn sharing_searches_within_a_shape_changes_no_verdict_and_no_worst_rounds() {
    let printed = [Switch::BottomDistance, Switch::StaleEntry].map(Switches::from);
    let mut failures = 0;
    for as_printed in [Switches::default()].into_iter().chain(printed) {
        for (name, labels) in KINDS {
            let summary = |shares_searches| -> Vec<_> {
                let rounds = |t: &Tally| (!t.failed()).then(|| t.worst["rounds"]);
                tallies(labels, as_printed, shares_searches).iter().map(rounds).collect()
            };
            let plain = summary(false);
            assert_eq!(summary(true), plain, "{name} {as_printed}");
            assert!(!as_printed.is_empty() || !plain.contains(&None), "{name}");
            failures += usize::from(plain.contains(&None));
        }
    }
    assert!(failures >= 2);
}
