//! A program on a network, as an algorithm.

use std::sync::Arc;

use kgroup_core::{
    Action, Algorithm, Finite, Incremental, Network, Odds, Property, Rng, RuleError, View,
};
use rand::Rng as _;

use super::{
    Setting, State,
    cached::Cached,
    claims::{self, or_raise},
    domain::Odometer,
    evaluator::Evaluator,
    moves::Choice,
    world::World,
};
use crate::{
    Error, Program,
    error::{Result as Checked, suggest},
    limits,
    typed::Goal,
};

/// A [`Program`] on one network. Give its methods only views of that network, and only states that
/// it made or has [validated](Self::validate).
///
/// A mistake that shows only in some state, such as a division by 0, raises a [`RuleError`].
#[derive(Clone)]
pub struct Instance {
    pub(super) world: Arc<World>,
    /// The action of each of the algorithm's own rules. Those of the layer that it runs follow it.
    actions: Arc<[Action]>,
}

impl Instance {
    /// Works out the parameters and the types.
    pub fn new(
        program: &Arc<Program>,
        network: &Network,
        setting: &Setting,
    ) -> Result<Self, Error> {
        let actions = program.layers[0].rules.iter().scan(0, |next, rule| {
            let inner = rule.runs.map_or(0, |layer| program.layers[layer].rules.len());
            Some(std::mem::replace(next, *next + 1 + inner))
        });
        Ok(Self {
            world: Arc::new(World::new(program, network, setting)?),
            actions: actions.collect(),
        })
    }

    /// The file that it runs.
    pub fn program(&self) -> &Arc<Program> {
        &self.world.program
    }

    /// The value of each parameter, and `true` for each variant that is on.
    pub fn params(&self) -> Vec<(String, String)> {
        self.world.show_params()
    }

    /// How many states `process` has, or `None` if they are unbounded or overflow the count.
    pub fn count(&self, process: usize) -> Option<u128> {
        self.world.count_states(process)
    }

    /// The state in which every variable is none, or else has its first value.
    pub fn plainest(&self, process: usize) -> State {
        self.world.build_state(process, |_| 0)
    }

    /// A state with each variable drawn from its whole type, or from the first 4n values of a
    /// counter with no bound.
    pub fn random(&self, process: usize, rng: &mut Rng) -> State {
        self.world.build_state(process, |values| rng.random_range(0..values))
    }

    /// Whether there is a state for each process, with every variable in its type.
    pub fn validate(&self, states: &[State]) -> Result<(), String> {
        let network = &self.world.network;
        if states.len() != network.n() {
            return Err(format!("there are {} states for {} processes", states.len(), network.n()));
        }
        states.iter().enumerate().try_for_each(|(p, state)| {
            self.world
                .validate(p, state)
                .map_err(|why| format!("at process {}, {why}", network.id(p)))
        })
    }

    /// Whether every variable of `state` is in its type at `process`.
    pub fn validate_state(&self, process: usize, state: &State) -> Result<(), String> {
        self.world.validate(process, state)
    }

    /// What a link from one process to another has to carry of the sender's `state`: the variables
    /// that a rule may read there. The result serves only as a neighbour's state in a view.
    #[doc(hidden)]
    pub fn heard(&self, link: (usize, usize), state: &State) -> State {
        self.world.heard(link, state)
    }

    /// The claim of this name.
    pub fn property(&self, name: &str) -> Result<Property<State>, Error> {
        let program = self.program();
        let Some(claim) = program.claims.iter().find(|claim| claim.name == name) else {
            let help = suggest(name, program.claims.iter().map(|claim| claim.name));
            let name = name.escape_debug();
            return Err(Error::plain(format!("{} has no claim `{name}`; {help}", program.name)));
        };
        claims::property(&self.world, claim)
    }

    /// If `states` is outside the goal of a `reaches` claim: the part that is false, and for whom.
    pub fn why_not(&self, claim: &str, states: &[State]) -> Option<String> {
        match self.program().claims.iter().find(|other| other.name == claim)?.goal {
            Goal::Reaches(goal) | Goal::Stabilizes(goal) => self.world.why_not(goal, states),
            _ => None,
        }
    }

    pub(super) fn at<T>(&self, v: View<State>, work: impl Fn(&mut Evaluator) -> Checked<T>) -> T {
        or_raise(self.world.attempt(v.configuration(), Some(v.process()), |at| {
            // An error also shows what the guards read.
            if at.reads.is_some() {
                at.choice(None)?;
            }
            work(at)
        }))
    }

    pub(super) fn action(&self, (rule, inner): Choice) -> Action {
        self.actions[rule] + inner.map_or(0, |inner| 1 + inner)
    }

    pub(super) fn choice(&self, action: Action) -> Choice {
        let rule = self.actions.partition_point(|&first| first <= action) - 1;
        (rule, (action - self.actions[rule]).checked_sub(1))
    }

    fn outcome(&self, v: View<State>, action: Action, outcome: usize) -> (Choice, State) {
        let first = self.choice(action);
        if outcome == 0 && !self.program().draws {
            return (first, self.at(v, |evaluator| evaluator.next_state(first)));
        }
        self.at(v, |evaluator| evaluator.outcomes(first, outcome + 1)).swap_remove(outcome)
    }
}

/// Without `priority`, the action is the first enabled rule, and its outcomes are those of all.
impl Algorithm for Instance {
    type State = State;

    fn labels(&self) -> Vec<String> {
        self.program().actions().into_iter().map(|(label, _)| label).collect()
    }

    fn enabled(&self, v: View<State>) -> Option<Action> {
        self.at(v, |evaluator| evaluator.choice(None)).map(|choice| self.action(choice))
    }

    fn outcomes(&self, v: View<State>, action: Action) -> usize {
        self.at(v, |evaluator| evaluator.outcomes(self.choice(action), usize::MAX)).len()
    }

    fn execute(&self, v: View<State>, action: Action, outcome: usize) -> State {
        self.outcome(v, action, outcome).1
    }

    fn is_randomized(&self) -> bool {
        self.program().draws
    }

    fn odds(&self, v: View<State>, _: Action) -> Odds {
        let lotteries = self.at(v, |evaluator| evaluator.lotteries());
        lotteries.iter().map(|(_, lottery)| lottery.iter().map(|one| one.1).collect()).collect()
    }

    fn incremental(&self) -> impl Incremental<State = State> + use<> {
        Cached(self.clone())
    }

    fn action_of(&self, v: View<State>, action: Action, outcome: usize) -> Action {
        if outcome == 0 { action } else { self.action(self.outcome(v, action, outcome).0) }
    }
}

impl Finite for Instance {
    /// The plainest comes first. If there are too many to list, it raises a [`RuleError`].
    fn states(&self, _: &Network, process: usize) -> Vec<State> {
        if self.count(process).is_none_or(|count| count > limits::LISTED_STATES) {
            let count = |&x: &usize| self.world.domain(process, x).count().unwrap_or(u64::MAX);
            let variables = &self.program().variables;
            let widest = (0..variables.len()).max_by_key(count);
            let span = widest.map(|x| variables[x].span).unwrap_or_default();
            let help = "narrow the types, or try random starts with `explore fuzz`";
            let message = "a process has too many states to search them all";
            RuleError::raise(self.program().error(span, message, help).to_string());
        }
        let (mut odometer, mut states) = (Odometer::default(), Vec::new());
        loop {
            states.push(self.world.build_state(process, |values| odometer.pick(values)));
            if !odometer.advance() {
                return states;
            }
        }
    }
}
