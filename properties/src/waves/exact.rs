//! Two toys for the loop whose copy is exact, as Section 3.1 of the paper demands.
//!
//! Each process has a counter, and all must end at [`LAST`]. E holds where two neighbours are apart,
//! and P then starts the count afresh. The toys differ in A: see [`Task`].

use kgroup_model::composition::{Component, ErrorPredicate, Local, Loop, Variables};
use kgroup_model::{Action, grouping::Switches, tree, tree::SpanningTree};
use serde::{Deserialize, Serialize};

use super::{Costs, Lemmas, Toy, Work, toy::reordering};
use crate::prelude::*;

pub const LOCKSTEP: &str = "lockstep-waves";
pub const SPINNING: &str = "exact-spinning-waves";
/// With two steps, A has work to do while the first copy wave is still returning.
pub const LAST: u8 = 2;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Counter {
    /// The output of A.
    pub next: u8,
    /// Its copy.
    pub count: u8,
}

impl Variables for Counter {
    fn copied(&self) -> Self {
        Self { count: self.next, ..*self }
    }
}

/// E
#[derive(Clone)]
pub struct Apart;

impl ErrorPredicate for Apart {
    type Vars = Counter;

    fn holds(&self, v: Local<Counter>, _: &mut ()) -> bool {
        v.neighbours().any(|(_, w)| w.count != v.vars().count)
    }
}

/// A and P.
#[derive(Clone, Copy, PartialEq)]
pub enum Task {
    /// All count together, by one in each iteration. Any slip of a wave leaves two neighbours apart,
    /// so a schedule that repeats the slip never ends.
    Advance,
    /// A process finishes after its parent, and until then passes a bit back and forth with the
    /// leaves below. So A ends only if every process gets its turn. It carries the undone repairs.
    Spin(Switches),
    Restart,
}

impl Component for Task {
    type Vars = Counter;

    fn labels(&self) -> Vec<String> {
        let label = match self {
            Self::Advance => "advance",
            Self::Spin(_) => "spin",
            Self::Restart => "restart",
        };
        vec![label.into()]
    }

    fn enabled(&self, v: Local<Counter>, memo: &mut ()) -> Option<Action> {
        (self.execute(v, memo, 0) != *v.vars()).then_some(0)
    }

    fn execute(&self, v: Local<Counter>, memo: &mut (), _: Action) -> Counter {
        let own = *v.vars();
        match self {
            Self::Advance if Apart.holds(v, memo) => Counter { next: 0, ..own },
            Self::Advance => Counter { next: LAST.min(own.count + 1), ..own },
            Self::Spin(_) => Counter { next: spun(v), ..own },
            Self::Restart => Counter { count: 0, ..own },
        }
    }
}

fn spun(v: Local<Counter>) -> u8 {
    let (own, above) = (v.vars().next, v.parent().map_or(LAST, |parent| parent.next));
    if own == LAST || above == LAST {
        LAST
    } else if v.children().next().is_none() {
        above
    } else {
        own ^ u8::from(v.children().all(|child| child.next == own))
    }
}

type State = LoopState<Counter>;

/// The loop around one of the toys.
pub type ExactToy = Loop<Task, Apart, Task>;

impl Task {
    /// The loop with this as A.
    pub fn algorithm(self) -> ExactToy {
        Loop::new(self, Apart, Self::Restart).with_priority(self.printed().priority())
    }

    fn printed(self) -> Switches {
        if let Self::Spin(printed) = self { reordering(printed) } else { Switches::default() }
    }
}

impl Subject for ExactToy {
    fn spec(&self) -> Spec {
        let name = if self.base().0 == Task::Advance { LOCKSTEP } else { SPINNING };
        Spec { as_printed: self.base().0.printed(), ..Spec::new(name) }
    }

    fn properties(&self) -> Vec<Property<State>> {
        let (task, counts) = (self.base().0, u64::from(LAST) + 1);
        let costs = move |network: &Network| {
            let sweep = u64::from(network.diameter()) + 1;
            let (base, iterations) =
                if task == Task::Advance { (counts, counts) } else { (sweep, 2) };
            Costs { init: 1, base, iterations, stall: 1 }
        };
        vec![Lemmas::new(self, costs).under(task.printed().priority()).theorem_1(|network, end| {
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
