//! The only code of the native engine that sees an algorithm's types, and so is compiled for each.

use std::{
    borrow::Cow,
    hash::{Hash, Hasher},
    ops::Range,
};

use kgroup_core::{
    Algorithm, Fraction, Judgement, Network, Numbering, Odds, Property, Starts, Trace, TraceError,
    View, checked_odds, enabled_move,
};
use rustc_hash::{FxHashSet, FxHasher};

use crate::{
    graph::Origins,
    numbers::{Local, Node},
    options::Options,
    rules::NumberedRules,
    task::{Claim, Part},
};

#[derive(Clone)]
pub(crate) struct Numbered<'a, A: Algorithm> {
    pub(crate) algorithm: &'a A,
    network: &'a Network,
    pub(crate) properties: Cow<'a, [Property<A::State>]>,
    /// By process. The first so many are those of the starts.
    pub(crate) known: Vec<Numbering<A::State>>,
    listed: Vec<u32>,
    /// The configuration last asked about, so that only changed states are copied.
    loaded: Vec<Local>,
    states: Vec<A::State>,
}

impl<'a, A: Algorithm> Numbered<'a, A> {
    pub(crate) fn new(
        algorithm: &'a A,
        network: &'a Network,
        starts: &Starts<A::State>,
        properties: &'a [Property<A::State>],
    ) -> (Self, Origins) {
        let (mut known, mut locals) = (vec![Numbering::default(); network.n()], Vec::new());
        let mut number =
            |p: usize, state: &A::State| known[p].insert_full(state.clone()).0 as Local;
        match starts {
            Starts::Product(choices) => {
                for (p, own) in choices.iter().enumerate() {
                    own.iter().for_each(|state| _ = number(p, state));
                }
            }
            Starts::List(list) => {
                let states = list.iter().flat_map(|start| start.iter().enumerate());
                locals.extend(states.map(|(p, state)| number(p, state)));
            }
        }
        let listed = Vec::from_iter(known.iter().map(|own| own.len() as u32));
        let origins = match starts {
            Starts::Product(_) => Origins::Product(listed.clone()),
            Starts::List(_) => Origins::List(locals),
        };
        let states: Vec<_> = known.iter().filter_map(|own| own.first().cloned()).collect();
        let (properties, loaded) = (properties.into(), vec![0; states.len()]);
        (Self { algorithm, network, properties, known, listed, loaded, states }, origins)
    }

    pub(crate) fn claim(&self, position: usize) -> Claim {
        let draws = self.algorithm.is_randomized();
        Claim::new(position, &self.properties[position], self.network, draws)
    }

    pub(crate) fn configuration(&self, locals: &[Local]) -> Vec<A::State> {
        self.known.iter().zip(locals).map(|(own, &local)| own[local as usize].clone()).collect()
    }

    /// Each state that a process was given and does not have in any start.
    pub(crate) fn unlisted(&self) -> impl Iterator<Item = (usize, A::State)> {
        let beyond = |p: usize| self.known[p].iter().skip(self.listed[p] as usize);
        (0..self.known.len()).flat_map(move |p| beyond(p).map(move |state| (p, state.clone())))
    }

    #[inline]
    fn load(&mut self, locals: &[Local]) {
        let slots = self.states.iter_mut().zip(&mut self.loaded).zip(&self.known);
        for (((state, loaded), known), &local) in slots.zip(locals) {
            // Copying a small plain state is cheaper than a mispredicted branch.
            let plain = size_of::<A::State>() <= 32 && !std::mem::needs_drop::<A::State>();
            if plain || std::mem::replace(loaded, local) != local {
                state.clone_from(&known[local as usize]);
            }
        }
    }
}

impl<A: Algorithm> NumberedRules for Numbered<'_, A> {
    fn outcomes(
        &mut self,
        locals: &[Local],
        process: usize,
        may_number: bool,
        into: &mut Vec<Local>,
    ) -> bool {
        self.load(locals);
        let view = View::new(self.network, &self.states, process);
        let Some((action, outcomes)) = enabled_move(self.algorithm, view) else { return false };
        let known = &mut self.known[process];
        let before = known.len();
        for outcome in 0..outcomes {
            into.push(known.insert_full(self.algorithm.execute(view, action, outcome)).0 as Local);
            if !may_number && known.len() > before {
                known.pop();
                return true;
            }
        }
        known.len() > before
    }

    fn odds(&mut self, locals: &[Local], process: usize) -> Odds {
        self.load(locals);
        let view = View::new(self.network, &self.states, process);
        let action = self.algorithm.enabled(view);
        action.map_or_else(Vec::new, |action| checked_odds(self.algorithm, view, action))
    }

    fn meets(&mut self, claim: &Claim, part: Part, locals: &[Local]) -> bool {
        self.load(locals);
        part.holds(&self.properties[claim.property], self.network, &self.states)
    }

    fn potential(&mut self, claim: &Claim, locals: &[Local]) -> Option<Fraction> {
        self.load(locals);
        self.properties[claim.property].potential(self.network, &self.states)
    }

    fn goals_among(&self, claim: &Claim, mut locals: Vec<Local>, ranks: Range<Node>) -> Vec<Node> {
        let (property, mut goals) = (&self.properties[claim.property], Vec::new());
        let mut states = self.configuration(&locals);
        for rank in ranks {
            if property.is_goal(self.network, &states, false) {
                goals.push(rank);
            }
            for (p, local) in locals.iter_mut().enumerate() {
                *local = if *local + 1 < self.listed[p] { *local + 1 } else { 0 };
                states[p].clone_from(&self.known[p][*local as usize]);
                if *local > 0 {
                    break;
                }
            }
        }
        goals
    }

    fn judge(
        &self,
        claim: &Claim,
        trace: &Trace<Local>,
        options: &Options,
    ) -> Result<Judgement, TraceError> {
        let (start, property) =
            (self.configuration(&trace.start), &self.properties[claim.property]);
        let trace = Trace { start, steps: trace.steps.clone(), cycle: trace.cycle.clone() };
        trace.judge(self.algorithm, self.network, options.daemon, options.fairness, property)
    }

    fn with_goal(&mut self, claim: &Claim, stable: Option<FxHashSet<Vec<Local>>>) -> Claim {
        let (condition, known) = (self.properties[claim.property].clone(), self.known.clone());
        let parts = if stable.is_some() { condition.clone() } else { condition.clone().closed() };
        self.properties.to_mut().push(parts.with_goal(move |network, states| {
            let locals =
                known.iter().zip(states).map(|(own, s)| Some(own.get_index_of(s)? as Local));
            condition.is_goal(network, states, false)
                && stable.as_ref().is_none_or(|stable| {
                    locals.collect::<Option<Vec<_>>>().is_some_and(|at| stable.contains(&at))
                })
        }));
        self.claim(self.properties.len() - 1)
    }

    fn copy<'c>(&self) -> Box<dyn NumberedRules + 'c>
    where
        Self: 'c,
    {
        Box::new(self.clone())
    }

    fn forget(&mut self) {
        self.known.iter_mut().zip(&self.listed).for_each(|(own, &len)| own.truncate(len as usize));
        self.loaded.fill(Local::MAX);
    }

    fn known(&self, process: usize) -> usize {
        self.known[process].len()
    }

    fn digest(&self) -> u64 {
        let mut hasher = FxHasher::default();
        self.known.iter().for_each(|own| own.as_slice().hash(&mut hasher));
        hasher.finish()
    }
}
