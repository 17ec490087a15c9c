//! A setup as the engines take it.

use std::sync::Arc;

use kgroup_core::{Action, Algorithm, Incremental, Network, Odds, Property, Rng, View, strategies};
use rand::Rng as _;
use serde::Deserialize;
use serde_json::Value as Json;

use super::{Piece, setup::States};
use crate::{Checkable, Instance, Setup, Spec, engine::rules::Erased};

impl<A: Algorithm> From<Setup<A>> for Instance {
    fn from(setup: Setup<A>) -> Self {
        let all = Arc::new(Erased(setup));
        let piece = Piece { rules: all.clone(), tools: Some(all.clone()), space: Some(all) };
        Self { pieces: vec![piece] }
    }
}

#[doc(hidden)]
impl<A: Algorithm> Algorithm for Setup<A> {
    type State = A::State;

    fn labels(&self) -> Vec<String> {
        self.rules.labels()
    }

    #[inline]
    fn enabled(&self, v: View<A::State>) -> Option<Action> {
        self.rules.enabled(v)
    }

    #[inline]
    fn outcomes(&self, v: View<A::State>, action: Action) -> usize {
        self.rules.outcomes(v, action)
    }

    #[inline]
    fn execute(&self, v: View<A::State>, action: Action, outcome: usize) -> A::State {
        self.rules.execute(v, action, outcome)
    }

    #[inline]
    fn action_of(&self, v: View<A::State>, action: Action, outcome: usize) -> Action {
        self.rules.action_of(v, action, outcome)
    }

    fn is_randomized(&self) -> bool {
        self.rules.is_randomized()
    }

    fn odds(&self, v: View<A::State>, action: Action) -> Odds {
        self.rules.odds(v, action)
    }

    fn is_turn(&self, action: Action) -> bool {
        self.rules.is_turn(action)
    }

    fn actors(&self) -> Option<&dyn kgroup_core::Actors<A::State>> {
        self.rules.actors()
    }

    fn incremental(&self) -> impl Incremental<State = A::State> + use<A> {
        self.rules.incremental()
    }
}

impl<A: Algorithm> Checkable for Setup<A> {
    /// Only the name: whoever built the setup adds the parameters to the cases that come of it.
    fn spec(&self) -> Spec {
        Spec::new(&self.name)
    }

    fn properties(&self) -> Vec<Property<A::State>> {
        self.claims.clone()
    }

    fn clean(&self, _: &Network) -> Vec<A::State> {
        self.clean.clone()
    }

    fn random(&self, network: &Network, rng: &mut Rng) -> Vec<A::State> {
        (0..self.clean.len()).map(|p| self.random_at(network, p, rng)).collect()
    }

    fn validate(&self, network: &Network, states: &[A::State]) -> Result<(), String> {
        (0..network.n()).try_for_each(|p| self.validate_at(network, p, &states[p]))
    }

    fn decode(&self, p: usize, state: &Json) -> Result<A::State, String> {
        let own = if let States::Typed(own) = &self.states { own.decode(p, state) } else { None };
        own.unwrap_or_else(|| A::State::deserialize(state).map_err(|why| why.to_string()))
    }

    fn list_at(&self, network: &Network, p: usize) -> Option<Vec<A::State>> {
        match &self.states {
            States::Listed(lists) => Some(lists[p].clone()),
            States::Typed(states) => Some(states.list(network, p)),
            States::Drawn(..) => None,
        }
    }

    fn random_at(&self, _: &Network, p: usize, rng: &mut Rng) -> A::State {
        match &self.states {
            States::Listed(lists) => lists[p][rng.random_range(0..lists[p].len())].clone(),
            States::Typed(states) => states.random(p, rng),
            States::Drawn(each, _) => strategies::draw(&each[p], rng.random()),
        }
    }

    fn validate_at(&self, network: &Network, p: usize, state: &A::State) -> Result<(), String> {
        let may_start = match &self.states {
            States::Listed(lists) => lists[p].contains(state),
            States::Typed(states) => states.check(p, state).is_ok(),
            States::Drawn(_, is_valid) => is_valid(p, state),
        };
        may_start
            .then_some(())
            .ok_or_else(|| format!("{}: {state:?} is out of range", network.title(p)))
    }

    fn heard(&self, link: (usize, usize), state: &A::State) -> Option<A::State> {
        if let States::Typed(states) = &self.states { states.heard(link, state) } else { None }
    }
}
