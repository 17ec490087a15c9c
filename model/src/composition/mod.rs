//! Loop composition (Table 1 of the paper): run A again and again, and P whenever E finds an error.
//!
//! [`Loop`] knows nothing of what A, E and P compute. To use it, give a type of [`Variables`], two
//! [`Component`]s and an [`ErrorPredicate`].

mod alone;
mod lines;
mod moves;
mod parts;
mod state;

pub use alone::Alone;
pub use kgroup_rules::Priority;
pub use parts::{Component, ErrorPredicate, Local, Store, Variables};
pub use state::{LoopState, Mode};

use crate::{Action, Algorithm, Incremental, Network, View, tree};
use lines::{LINES, Line, Numbering};

/// Loop(A, E, P).
#[derive(Clone, Debug)]
pub struct Loop<A, E, P> {
    base: A,
    error: E,
    init: P,
    numbering: Numbering,
    priority: Priority,
}

impl<V, A, E, P> Loop<A, E, P>
where
    V: Store,
    A: Component<Vars = V>,
    E: ErrorPredicate<Vars = V>,
    P: Component<Vars = V>,
{
    /// Composes the base algorithm, the error predicate and the initialization.
    pub fn new(base: A, error: E, init: P) -> Self {
        let inner = [tree::ACTIONS, base.count(), init.count()];
        let numbering = Numbering::new(|line| line.inner().map_or(1, |at| inner[at]));
        Self { base, error, init, numbering, priority: Priority::default() }
    }

    /// The same lines in this order. Actions keep their numbers and labels.
    pub fn with_priority(self, priority: Priority) -> Self {
        Self { priority, ..self }
    }

    /// A by itself.
    pub fn base(&self) -> Alone<A> {
        Alone(self.base.clone())
    }

    /// P by itself.
    pub fn init(&self) -> Alone<P> {
        Alone(self.init.clone())
    }

    /// Whether E holds at some process.
    pub fn has_error(&self, network: &Network, states: &[LoopState<V>]) -> bool {
        let at = |p| Local::new(View::new(network, states, p));
        (0..network.n()).any(|p| self.error.holds(at(p), &mut V::Memo::default()))
    }

    /// Whether the configuration is in Cgoal: no error, nothing to copy, and A is silent.
    pub fn is_goal(&self, network: &Network, states: &[LoopState<V>]) -> bool {
        (0..network.n()).all(|p| {
            let (v, memo) = (Local::new(View::new(network, states, p)), &mut V::Memo::default());
            !V::copy_differs(v, memo)
                && !self.error.holds(v, memo)
                && self.base.enabled(v, memo).is_none()
        })
    }

    /// The configuration in which every process has copied each output of A to its input.
    pub fn copied(&self, network: &Network, states: &[LoopState<V>]) -> Vec<LoopState<V>> {
        let copy = |p: usize| {
            let (v, mut state) = (Local::new(View::new(network, states, p)), states[p].clone());
            state.vars.apply(&V::copy(v, &mut V::Memo::default()));
            state
        };
        (0..network.n()).map(copy).collect()
    }
}

impl<V, A, E, P> Algorithm for Loop<A, E, P>
where
    V: Store,
    A: Component<Vars = V>,
    E: ErrorPredicate<Vars = V>,
    P: Component<Vars = V>,
{
    type State = LoopState<V>;

    /// L1, L7 and L8 appear once for each action they run, as in `L7:M3`.
    fn labels(&self) -> Vec<String> {
        let inner = [tree::SpanningTree::Whole.labels(), self.base.labels(), self.init.labels()];
        let of_line = |line: &Line| match line.inner() {
            Some(at) => inner[at].iter().map(|label| format!("{}:{label}", line.label)).collect(),
            None => vec![line.label.to_owned()],
        };
        LINES.iter().flat_map(of_line).collect()
    }

    fn enabled(&self, v: View<Self::State>) -> Option<Action> {
        self.guard(v, &mut Default::default())
    }

    fn execute(&self, v: View<Self::State>, action: Action, _: usize) -> Self::State {
        kgroup_core::successor(self, v, action)
    }

    fn incremental(&self) -> impl Incremental<State = Self::State> + use<V, A, E, P> {
        self.clone()
    }
}
