//! The algorithm under the links. This is all that is compiled for each one.

use std::sync::{Arc, Mutex};

use kgroup_core::{Action, Network, Odds, Property, Rng, View};
use serde_json::Value as Json;

use super::node::{Node, Value};
use crate::case::Checkable;

/// A process, and what it knows: its own state, then its copy of each neighbour's.
pub(super) type Knowledge<'a> = (usize, &'a [Value]);

/// An algorithm on one network, over [`Value`]s.
pub trait Base: Send + Sync {
    fn labels(&self) -> Vec<String>;
    fn is_randomized(&self) -> bool;
    fn enabled(&self, at: Knowledge) -> Option<Action>;
    fn outcomes(&self, at: Knowledge, action: Action) -> usize;
    fn odds(&self, at: Knowledge, action: Action) -> Odds;
    fn action_of(&self, at: Knowledge, action: Action, outcome: usize) -> Action;
    fn execute(&self, at: Knowledge, action: Action, outcome: usize) -> Value;
    /// What a link carries of the `state` of its sender.
    fn heard(&self, link: (usize, usize), state: &Value) -> Value;
    /// Its claims, which look at the processes only.
    fn claims(&self) -> Vec<Property<Node>>;
    fn clean(&self) -> Vec<Value>;
    fn list(&self, p: usize) -> Option<Vec<Value>>;
    fn random(&self, p: usize, rng: &mut Rng) -> Value;
    /// A state that `p` may start in.
    fn decode(&self, p: usize, state: &Json) -> Result<Value, String>;
}

pub(crate) fn erased(algorithm: impl Checkable, network: &Network) -> Arc<dyn Base> {
    Arc::new(Typed(algorithm, Arc::new(network.clone()), Mutex::default()))
}

/// With spare configurations, in which a process finds its copies where its neighbours would be.
struct Typed<A: Checkable>(A, Arc<Network>, Mutex<Vec<Vec<A::State>>>);

impl<A: Checkable> Typed<A> {
    fn ask<T>(&self, at: Knowledge, question: impl FnOnce(View<A::State>) -> T) -> T {
        let states = self.filled(at);
        let answer = question(View::new(&self.1, &states, at.0));
        self.put_back(states);
        answer
    }

    #[inline(never)]
    fn filled(&self, (p, known): Knowledge) -> Vec<A::State> {
        let spare = self.2.lock().expect("nothing panics while it is held").pop();
        let mut states = spare.unwrap_or_else(|| self.0.clean(&self.1));
        for (&q, value) in [p].iter().chain(self.1.neighbours(p)).zip(known) {
            states[q].clone_from(value.get());
        }
        states
    }

    #[inline(never)]
    fn put_back(&self, states: Vec<A::State>) {
        self.2.lock().expect("nothing panics while it is held").push(states);
    }
}

impl<A: Checkable> Base for Typed<A> {
    fn labels(&self) -> Vec<String> {
        self.0.labels()
    }

    fn is_randomized(&self) -> bool {
        self.0.is_randomized()
    }

    fn enabled(&self, at: Knowledge) -> Option<Action> {
        self.ask(at, |v| self.0.enabled(v))
    }

    fn outcomes(&self, at: Knowledge, action: Action) -> usize {
        self.ask(at, |v| self.0.outcomes(v, action))
    }

    fn odds(&self, at: Knowledge, action: Action) -> Odds {
        self.ask(at, |v| self.0.odds(v, action))
    }

    fn action_of(&self, at: Knowledge, action: Action, outcome: usize) -> Action {
        self.ask(at, |v| self.0.action_of(v, action, outcome))
    }

    fn execute(&self, at: Knowledge, action: Action, outcome: usize) -> Value {
        Value::new(self.ask(at, |v| self.0.execute(v, action, outcome)))
    }

    fn heard(&self, link: (usize, usize), state: &Value) -> Value {
        self.0.heard(link, state.get()).map_or_else(|| state.clone(), Value::new)
    }

    fn claims(&self) -> Vec<Property<Node>> {
        let own = |node: &Node| node.value().get::<A::State>().clone();
        self.0.properties().into_iter().map(|claim| claim.through(&self.1, own)).collect()
    }

    fn clean(&self) -> Vec<Value> {
        self.0.clean(&self.1).into_iter().map(Value::new).collect()
    }

    fn list(&self, p: usize) -> Option<Vec<Value>> {
        Some(self.0.list_at(&self.1, p)?.into_iter().map(Value::new).collect())
    }

    fn random(&self, p: usize, rng: &mut Rng) -> Value {
        Value::new(self.0.random_at(&self.1, p, rng))
    }

    fn decode(&self, p: usize, state: &Json) -> Result<Value, String> {
        let state = self.0.decode(p, state)?;
        self.0.validate_at(&self.1, p, &state).map(|()| Value::new(state))
    }
}
