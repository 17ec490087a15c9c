//! Hsu and Huang's maximal matching.

use crate::{Action, Algorithm, Finite, Id, Network, View};

/// A process points at a neighbour or at nothing. The daemon picks among equal candidates.
#[derive(Clone, Copy, Debug)]
pub struct HsuHuang;

const ACCEPT: Action = 0;
const PROPOSE: Action = 1;
const WITHDRAW: Action = 2;

/// The neighbours that the process may point at when it accepts or proposes.
fn candidates(v: View<Option<Id>>, action: Action) -> impl Iterator<Item = Id> {
    let pointer = (action == ACCEPT).then_some(v.id());
    v.neighbours().filter(move |w| *w.1 == pointer).map(|w| w.0)
}

impl Algorithm for HsuHuang {
    type State = Option<Id>;

    fn labels(&self) -> Vec<String> {
        vec!["accept".into(), "propose".into(), "withdraw".into()]
    }

    fn enabled(&self, v: View<Option<Id>>) -> Option<Action> {
        match *v.state() {
            None => [ACCEPT, PROPOSE].into_iter().find(|&a| candidates(v, a).next().is_some()),
            Some(target) => v.neighbour(target)?.filter(|&third| third != v.id()).map(|_| WITHDRAW),
        }
    }

    fn outcomes(&self, v: View<Option<Id>>, action: Action) -> usize {
        if action == WITHDRAW { 1 } else { candidates(v, action).count() }
    }

    fn execute(&self, v: View<Option<Id>>, action: Action, outcome: usize) -> Option<Id> {
        if action == WITHDRAW { None } else { candidates(v, action).nth(outcome) }
    }
}

impl Finite for HsuHuang {
    fn states(&self, network: &Network, process: usize) -> Vec<Option<Id>> {
        let pointers = network.neighbours(process).iter().map(|&q| Some(network.id(q)));
        std::iter::once(None).chain(pointers).collect()
    }
}
