//! Networks, options and rules written as closures.

use std::sync::Arc;

use kgroup_model::{Action, Algorithm, Daemon, Fairness, Network, Starts, View};
use kgroup_properties::{Property, Trace, Violation};
use kgroup_search::{Finding, Options, Verdict, search};

pub fn path(n: usize) -> Network {
    Network::new(n, (1..n).map(|p| (p - 1, p))).unwrap()
}

pub fn ring(n: usize) -> Network {
    Network::new(n, (0..n).map(|p| (p, (p + 1) % n))).unwrap()
}

pub fn clique(n: usize) -> Network {
    Network::new(n, (0..n).flat_map(|p| (0..p).map(move |q| (q, p)))).unwrap()
}

pub fn options(daemon: Daemon, fairness: Fairness) -> Options {
    Options { daemon, fairness, ..Options::default() }
}

/// The finding for one property, from a search that no limit stopped.
pub fn decide<A: Algorithm>(
    algorithm: &A,
    network: &Network,
    starts: &Starts<A::State>,
    property: Property<A::State>,
    options: &Options,
) -> Finding<A::State> {
    let mut outcome = search(algorithm, network, starts, &[property], options).unwrap();
    assert_eq!(outcome.cut_short, None);
    outcome.findings.remove(0)
}

pub fn violation<S>(finding: &Finding<S>) -> Option<(&Trace<S>, &Violation)> {
    match &finding.verdict {
        Verdict::Violated(trace, violation) => Some((trace, violation)),
        _ => None,
    }
}

type Outcomes = dyn Fn(View<u32>) -> Vec<u32> + Send + Sync;

/// An algorithm given by each process's possible next states.
#[derive(Clone)]
pub struct Rules(pub Arc<Outcomes>);

pub fn rules(outcomes: impl Fn(View<u32>) -> Vec<u32> + Send + Sync + 'static) -> Rules {
    Rules(Arc::new(outcomes))
}

impl Algorithm for Rules {
    type State = u32;

    fn labels(&self) -> Vec<String> {
        vec!["move".into()]
    }

    fn enabled(&self, v: View<u32>) -> Option<Action> {
        (!self.0(v).is_empty()).then_some(0)
    }

    fn outcomes(&self, v: View<u32>, _: Action) -> usize {
        self.0(v).len()
    }

    fn execute(&self, v: View<u32>, _: Action, outcome: usize) -> u32 {
        self.0(v)[outcome]
    }
}
