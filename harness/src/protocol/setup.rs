//! Rules with their starts and their claims.

use std::sync::Arc;

use kgroup_core::{Algorithm, Network, Property, Rng};
use proptest::strategy::{SBoxedStrategy, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use crate::{Error, Result, Setting, bail};

/// An algorithm on one network, the states that its processes may start in, and its claims.
#[derive(Clone)]
pub struct Setup<A: Algorithm> {
    pub(super) rules: A,
    pub(super) name: String,
    pub(super) states: States<A::State>,
    /// For each process its plainest state, which shrinking moves towards.
    pub(super) clean: Vec<A::State>,
    pub(super) claims: Vec<Property<A::State>>,
    pub(super) listed_to: usize,
    pub(super) max_rounds: Option<u64>,
    pub(super) part: Option<&'static str>,
    pub(super) starts: &'static str,
    /// Whether its lists hold every state that the claims are about.
    pub(super) lists_all: bool,
    /// Whether its states come from a list, which a move may leave.
    pub(crate) is_users_list: bool,
    /// The same rules with no loss of messages, which the native search takes.
    pub(crate) lossless: Option<A>,
}

type Test<S> = Arc<dyn Fn(usize, &S) -> bool + Send + Sync>;

#[derive(Clone)]
pub(super) enum States<S> {
    Listed(Vec<Vec<S>>),
    Drawn(Vec<SBoxedStrategy<S>>, Test<S>),
    Typed(Arc<dyn Typed<S>>),
}

/// The states of each process, as types describe them. They are listed only for a search.
pub trait Typed<S>: Send + Sync {
    /// `None` if they are too many to count.
    fn count(&self, p: usize) -> Option<u128>;
    fn list(&self, network: &Network, p: usize) -> Vec<S>;
    fn plainest(&self, p: usize) -> S;
    fn random(&self, p: usize, rng: &mut Rng) -> S;
    fn check(&self, p: usize, state: &S) -> std::result::Result<(), String>;

    /// See [`Checkable::heard`](crate::case::Checkable::heard).
    fn heard(&self, _link: (usize, usize), _: &S) -> Option<S> {
        None
    }

    /// The state of `p` in a file, if serde cannot read it alone.
    fn decode(&self, _p: usize, _: &serde_json::Value) -> Option<std::result::Result<S, String>> {
        None
    }
}

impl<A: Algorithm> Setup<A> {
    /// Process `p`, counted from 0 in order of identifier, may start in any of `states(p)`. The
    /// first is its plainest state, which shrinking moves towards. A search takes every combination.
    pub fn listed<I: IntoIterator<Item = A::State>>(
        at: &Setting,
        rules: A,
        states: impl Fn(usize) -> I,
    ) -> Result<Self> {
        let lists = Vec::from_iter((0..at.network.n()).map(|p| Vec::from_iter(states(p))));
        if let Some(p) = lists.iter().position(Vec::is_empty) {
            bail!("{}: process {p} has no state to start in", at.spec.name);
        }
        let clean = lists.iter().map(|list| list[0].clone()).collect();
        Ok(Self::new(at, rules, States::Listed(lists), clean))
    }

    /// For states too many to list: those of process `p` are drawn from `strategy(p)`, so a search
    /// only samples. Shrinking keeps to the states that pass `is_valid`, as all drawn ones must.
    pub fn drawn<S: Strategy<Value = A::State> + Send + Sync + 'static>(
        at: &Setting,
        rules: A,
        strategy: impl Fn(usize) -> S,
        is_valid: impl Fn(usize, &A::State) -> bool + Send + Sync + 'static,
    ) -> Result<Self> {
        let strategies = Vec::from_iter((0..at.network.n()).map(|p| strategy(p).sboxed()));
        let simplest = |of: &SBoxedStrategy<A::State>| {
            let mut tree = of.new_tree(&mut TestRunner::deterministic()).map_err(Error::new)?;
            while tree.simplify() {}
            Ok(tree.current())
        };
        let clean = strategies.iter().map(simplest).collect::<Result<_>>()?;
        Ok(Self::new(at, rules, States::Drawn(strategies, Arc::new(is_valid)), clean))
    }

    #[doc(hidden)]
    pub fn typed(at: &Setting, rules: A, states: impl Typed<A::State> + 'static) -> Self {
        let clean = (0..at.network.n()).map(|p| states.plainest(p)).collect();
        Self::new(at, rules, States::Typed(Arc::new(states)), clean)
    }

    fn new(at: &Setting, rules: A, states: States<A::State>, clean: Vec<A::State>) -> Self {
        Self {
            is_users_list: matches!(states, States::Listed(_)),
            rules,
            name: at.spec.name.clone(),
            states,
            clean,
            claims: Vec::new(),
            listed_to: usize::MAX,
            max_rounds: None,
            part: None,
            starts: "every configuration",
            lists_all: true,
            lossless: None,
        }
    }

    /// Adds a claim.
    #[must_use]
    pub fn claim(mut self, claim: Property<A::State>) -> Self {
        self.claims.push(claim);
        self
    }

    /// On more than `n` processes, a search samples the starts instead of taking them all.
    #[must_use]
    pub fn exhaust_to(self, n: usize) -> Self {
        Self { listed_to: n, ..self }
    }

    /// A sampled run is given up after this many rounds. By default that is 4n² + 50, or just past
    /// the greatest bound of a claim if that is more.
    #[must_use]
    pub fn max_rounds(self, rounds: u64) -> Self {
        Self { max_rounds: Some(rounds), ..self }
    }

    /// As one of several pieces, whose starts these words describe.
    #[doc(hidden)]
    #[must_use]
    pub fn part(self, name: &'static str, starts: &'static str) -> Self {
        Self { part: Some(name), starts, ..self }
    }

    /// As [`Self::part`], where the lists hold only some of the states.
    pub(crate) fn only(self, name: &'static str, starts: &'static str) -> Self {
        Self { lists_all: false, ..self.part(name, starts) }
    }
}
