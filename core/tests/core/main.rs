//! The atomic-state model, on algorithms small enough to follow on paper.

use kgroup_core::{Action, Algorithm, Network, View};

mod daemons;
mod layout;
mod ring;
mod rounds;

fn path(n: usize) -> Network {
    Network::new(n, (1..n).map(|p| (p - 1, p))).unwrap()
}

/// Counts down to 0, whatever the neighbours do.
#[derive(Clone)]
struct Countdown;

impl Algorithm for Countdown {
    type State = u8;

    fn labels(&self) -> Vec<String> {
        vec!["decrement".into()]
    }

    fn enabled(&self, v: View<u8>) -> Option<Action> {
        (*v.state() > 0).then_some(0)
    }

    fn execute(&self, v: View<u8>, _: Action, _: usize) -> u8 {
        v.state() - 1
    }
}

/// Copies the first neighbour that differs.
#[derive(Clone)]
struct Imitate;

impl Algorithm for Imitate {
    type State = u8;

    fn labels(&self) -> Vec<String> {
        vec!["imitate".into()]
    }

    fn enabled(&self, v: View<u8>) -> Option<Action> {
        v.neighbours().any(|(_, w)| w != v.state()).then_some(0)
    }

    fn execute(&self, v: View<u8>, _: Action, _: usize) -> u8 {
        *v.neighbours().find(|(_, w)| *w != v.state()).unwrap().1
    }
}
