//! A toy for the loop in which every process must take each copy wave, and none may compute from
//! inputs of which some are copied and some are not.
//!
//! All count to [`LAST`] together, by one in each iteration. Any slip of a wave leaves two neighbours
//! apart, so E holds and P starts the count afresh. A schedule that repeats the slip never ends.

use kgroup_model::{
    Action, Algorithm, Network, Rng, View,
    composition::{Component, ErrorPredicate, Local, Loop, LoopState, Variables},
    tree::{self, SpanningTree},
};
use kgroup_properties::{
    Property, Spec, Subject,
    waves::{Costs, Lemmas, Toy, Work},
};
use rand::Rng as _;
use serde::{Deserialize, Serialize};

pub(crate) const NAME: &str = "lockstep-waves";
/// With two steps, A has work to do while the first copy wave is still returning.
const LAST: u8 = 2;
const COSTS: Costs =
    Costs { init: 1, base: LAST as u64 + 1, iterations: LAST as u64 + 1, stall: 1 };

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Counter {
    /// The output of A.
    next: u8,
    /// Its copy.
    count: u8,
}

impl Variables for Counter {
    fn copied(&self) -> Self {
        Self { count: self.next, ..*self }
    }
}

/// E
#[derive(Clone)]
struct Apart;

impl ErrorPredicate for Apart {
    type Vars = Counter;

    fn holds(&self, v: Local<Counter>, _: &mut ()) -> bool {
        v.neighbours().any(|(_, w)| w.count != v.vars().count)
    }
}

/// A and P.
#[derive(Clone)]
enum Task {
    Advance,
    Restart,
}

impl Component for Task {
    type Vars = Counter;

    fn labels(&self) -> Vec<String> {
        vec![if matches!(self, Self::Advance) { "advance" } else { "restart" }.into()]
    }

    fn enabled(&self, v: Local<Counter>, memo: &mut ()) -> Option<Action> {
        (self.execute(v, memo, 0) != *v.vars()).then_some(0)
    }

    fn execute(&self, v: Local<Counter>, memo: &mut (), _: Action) -> Counter {
        let own = *v.vars();
        match self {
            Self::Advance if Apart.holds(v, memo) => Counter { next: 0, ..own },
            Self::Advance => Counter { next: LAST.min(own.count + 1), ..own },
            Self::Restart => Counter { count: 0, ..own },
        }
    }
}

type State = LoopState<Counter>;

/// The whole toy.
#[derive(Clone)]
pub(crate) struct Lockstep(Loop<Task, Apart, Task>);

impl Lockstep {
    pub(crate) fn new() -> Self {
        Self(Loop::new(Task::Advance, Apart, Task::Restart))
    }
}

impl Algorithm for Lockstep {
    type State = State;

    fn labels(&self) -> Vec<String> {
        self.0.labels()
    }

    fn enabled(&self, v: View<State>) -> Option<Action> {
        self.0.enabled(v)
    }

    fn execute(&self, v: View<State>, action: Action, outcome: usize) -> State {
        self.0.execute(v, action, outcome)
    }
}

impl Subject for Lockstep {
    fn spec(&self) -> Spec {
        Spec::new(NAME)
    }

    fn properties(&self) -> Vec<Property<State>> {
        vec![Lemmas::new(&self.0, |_| COSTS).theorem_1(|network, end| {
            let behind = end.iter().position(|state| state.vars.count != LAST);
            behind.map_or(Ok(()), |p| {
                Err(format!("process {} has not counted to {LAST}", network.id(p)))
            })
        })]
    }

    fn clean(&self, network: &Network) -> Vec<State> {
        let start = |tree| LoopState::clean(tree, Counter::default());
        tree::built(network).into_iter().map(start).collect()
    }

    fn random(&self, network: &Network, rng: &mut Rng) -> Vec<State> {
        let counting = Toy::new(Work::Count(1)).algorithm().random(network, rng);
        let redraw = |LoopState { tree, colour, mode, reset, .. }| {
            let [next, count] = [(); 2].map(|()| rng.random_range(0..=LAST));
            LoopState { tree, colour, mode, reset, vars: Counter { next, count } }
        };
        counting.into_iter().map(redraw).collect()
    }

    fn validate(&self, network: &Network, states: &[State]) -> Result<(), String> {
        SpanningTree::Whole.validate(network, &Vec::from_iter(states.iter().map(|s| s.tree)))?;
        let beyond = states.iter().position(|state| state.vars.next.max(state.vars.count) > LAST);
        beyond.map_or(Ok(()), |p| Err(format!("process {} counts beyond {LAST}", network.id(p))))
    }
}
