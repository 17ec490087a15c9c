//! The native engine, over numbered local states.

mod longest;
mod pass;
mod rounds;
mod values;
mod walk;
mod witness;

use kgroup_model::Network;
use kgroup_properties::{Property, Trace};

use self::{pass::Pass, values::Values};
use crate::{
    Finding, Limit, Options,
    graph::{Graph, Origins},
    rules::{Local, Rules},
};

/// The shape of a [`Property`]; [`Rules`] evaluates its predicates.
#[derive(Clone, Copy)]
pub(crate) struct Claim {
    /// Its position among the properties.
    pub(crate) property: usize,
    pub(crate) has_premise: bool,
    pub(crate) goal_is_terminal: bool,
    name: &'static str,
    must_reach: bool,
    closed: bool,
    limit: Option<u64>,
}

impl Claim {
    pub(crate) fn new<S>(position: usize, property: &Property<S>, network: &Network) -> Self {
        Self {
            property: position,
            has_premise: property.has_premise(),
            goal_is_terminal: property.goal_is_terminal(),
            name: property.name(),
            must_reach: property.must_reach(),
            // Nothing leaves a terminal configuration.
            closed: property.is_closed() && !property.goal_is_terminal(),
            limit: property.round_limit(network),
        }
    }

    fn need_rounds(claims: &[Self], options: &Options) -> bool {
        options.rounds || claims.iter().any(|claim| claim.limit.is_some())
    }
}

/// What is known of one claim. The caller judges the counterexample and sets the verdict by it.
pub(crate) struct Answer {
    pub(crate) finding: Finding<Local>,
    pub(crate) counterexample: Option<Trace<Local>>,
    /// The limit that cut the work on it short.
    pub(crate) limit: Option<Limit>,
}

/// Why a walk ended early.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stop {
    Limit(Limit),
    /// Every claim is violated.
    Violated,
    /// One thread must start over: a move left the product, or a claim is violated.
    GoAlone,
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// The greatest value among the starts, and the last start that has it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Worst {
    value: u64,
    rank: u64,
}

impl Worst {
    #[inline]
    fn offer(&mut self, value: u64, rank: u64) {
        *self = Self { value, rank }.max(*self);
    }
}

#[derive(Default)]
struct Tally {
    states: u64,
    transitions: u64,
    starts: u64,
    goals: u64,
    /// As a mark of [`Values`].
    steps: Worst,
    rounds: Worst,
}

impl Tally {
    fn add(&mut self, other: &Self) {
        self.states += other.states;
        self.transitions += other.transitions;
        self.starts += other.starts;
        self.goals += other.goals;
        self.steps = self.steps.max(other.steps);
        self.rounds = self.rounds.max(other.rounds);
    }
}

/// How many threads have something to do. Each needs its own [`Rules`].
pub(crate) fn workers(origins: &Origins, options: &Options) -> usize {
    match origins.rankable().unwrap_or(0) / pass::BATCH {
        0 | 1 => 1,
        batches => options.threads().min(batches as usize),
    }
}

/// Answers each claim, in order. Local states are numbered as by the first of `rules`.
pub(crate) fn search<'a>(
    mut rules: Vec<&'a mut (dyn Rules + 'a)>,
    network: &Network,
    origins: &'a Origins,
    claims: &[Claim],
    options: &'a Options,
) -> Vec<Answer> {
    let bytes = Values::bytes_per_node(Claim::need_rounds(claims, options));
    let affordable = |count| options.afford((count as usize).saturating_mul(bytes)).is_ok();
    // Hashing costs more a node, but a premise or an early violation may leave it few nodes.
    let ranked = origins.rankable().is_some_and(affordable);
    if !ranked {
        rules.truncate(1);
    }
    let graph = |rules| Graph::new(rules, network, origins, ranked, options);
    let mut graphs: Vec<_> = rules.into_iter().map(graph).collect();

    let (alike, apart): (Vec<Claim>, Vec<Claim>) =
        claims.iter().partition(|claim| claim.goal_is_terminal && !claim.has_premise);
    let mut answers = Vec::new();
    for group in alike.chunks(usize::MAX).chain(apart.chunks(1)) {
        let mut pass = Pass::run(&mut graphs, group);
        for (at, claim) in group.iter().enumerate() {
            let mut answer = pass.answer(&mut graphs[0], at, claim);
            if let Some(Stop::Limit(limit)) = pass.stop {
                answer.limit = Some(limit);
            }
            answers.push((claim.property, answer));
        }
    }
    answers.sort_by_key(|&(property, _)| property);
    answers.into_iter().map(|(_, answer)| answer).collect()
}
