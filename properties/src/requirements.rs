//! What loop composition requires of A, E and P (Section 3.1 of the paper), for any instance.
//!
//! [`initialization`] is a claim about `algorithm.init()`, and the others about `algorithm.base()`.
//! Each assumes a finished tree. Add a round bound with [`Property::within`].

use kgroup_model::composition::{Component, ErrorPredicate, Loop, Store};
use kgroup_model::{Daemon, Execution};

use crate::{prelude::*, tree};

/// Loop(A, E, P) for any A, E and P.
pub trait Composed: Algorithm<State = LoopState<Self::Vars>> {
    /// The variables of A and P.
    type Vars: Store;

    /// As [`Loop::has_error`].
    fn erroneous(&self, network: &Network, states: &[Self::State]) -> bool;

    /// As [`Loop::is_goal`].
    fn at_goal(&self, network: &Network, states: &[Self::State]) -> bool;

    /// As [`Loop::copied`].
    fn shifted(&self, network: &Network, states: &[Self::State]) -> Vec<Self::State>;

    /// Whether A, or P, is enabled at some process.
    fn is_busy(&self, mode: Mode, network: &Network, states: &[Self::State]) -> bool;

    /// Runs A to its end under the synchronous daemon; `None` if `max_rounds` do not suffice.
    fn iterate(
        &self,
        network: &Network,
        states: Vec<Self::State>,
        max_rounds: u64,
    ) -> Option<Vec<Self::State>>;

    /// Whether the tree is finished and E holds nowhere.
    fn error_free(&self, network: &Network, states: &[Self::State]) -> bool {
        tree::is_built(network, states) && !self.erroneous(network, states)
    }
}

impl<V, A, E, P> Composed for Loop<A, E, P>
where
    V: Store,
    A: Component<Vars = V>,
    E: ErrorPredicate<Vars = V>,
    P: Component<Vars = V>,
{
    type Vars = V;

    fn erroneous(&self, network: &Network, states: &[Self::State]) -> bool {
        self.has_error(network, states)
    }

    fn at_goal(&self, network: &Network, states: &[Self::State]) -> bool {
        self.is_goal(network, states)
    }

    fn shifted(&self, network: &Network, states: &[Self::State]) -> Vec<Self::State> {
        self.copied(network, states)
    }

    fn is_busy(&self, mode: Mode, network: &Network, states: &[Self::State]) -> bool {
        let mut views = (0..network.n()).map(|p| View::new(network, states, p));
        match mode {
            Mode::A => views.any(|v| self.base().enabled(v).is_some()),
            Mode::P => views.any(|v| self.init().enabled(v).is_some()),
        }
    }

    fn iterate(
        &self,
        network: &Network,
        states: Vec<Self::State>,
        max_rounds: u64,
    ) -> Option<Vec<Self::State>> {
        let mut run = Execution::new(self.base(), network, states);
        run.finish(&mut Daemon::Synchronous.scheduler(0), max_rounds).then(|| run.into_states())
    }
}

/// An iteration that takes longer than this counts as one that does not end.
const PATIENCE: u64 = 10_000;

/// Every execution of P ends, in a configuration without error.
pub fn initialization<L: Composed>(algorithm: &L) -> Property<L::State> {
    let algorithm = algorithm.clone();
    Property::terminates(Name::Initialization.text()).assuming(tree::is_built).ensuring(
        move |network, end| {
            let fine = !algorithm.erroneous(network, end);
            fine.then_some(()).ok_or_else(|| "the initialization ends with an error".into())
        },
    )
}

/// Every execution of A from a configuration without error ends, and copying makes no error.
pub fn shiftable_convergence<L: Composed>(algorithm: &L) -> Property<L::State> {
    let (before, after) = (algorithm.clone(), algorithm.clone());
    Property::terminates(Name::ShiftableConvergence.text())
        .assuming(move |network, start| before.error_free(network, start))
        .ensuring(move |network, end| {
            let fine = !after.erroneous(network, &after.shifted(network, end));
            fine.then_some(()).ok_or_else(|| "E holds after the copy".into())
        })
}

/// From a configuration without error, one of the first `iterations` executions of A ends in Cgoal.
///
/// The engine chooses the schedule of the first execution; the later ones are synchronous. That
/// loses nothing if what A computes does not depend on the schedule, and otherwise an engine that
/// starts from every configuration without error still covers each iteration under every schedule.
pub fn loop_convergence<L: Composed>(
    algorithm: &L,
    iterations: impl Fn(&Network) -> u64 + Send + Sync + 'static,
) -> Property<L::State> {
    let (before, after) = (algorithm.clone(), algorithm.clone());
    Property::terminates(Name::LoopConvergence.text())
        .assuming(move |network, start| before.error_free(network, start))
        .ensuring(move |network, end| {
            let (limit, mut end) = (iterations(network), end.to_vec());
            for iteration in 1..=limit {
                if after.at_goal(network, &end) {
                    return Ok(());
                }
                end = (after.iterate(network, after.shifted(network, &end), PATIENCE))
                    .ok_or_else(|| format!("iteration {} does not end", iteration + 1))?;
            }
            Err(format!("Cgoal is not reached in {limit} iterations"))
        })
}

/// Every configuration in Cgoal passes `legitimate`.
pub fn correctness<L: Composed>(
    algorithm: &L,
    legitimate: impl Fn(&Network, &[L::State]) -> Result<(), String> + Send + Sync + 'static,
) -> Property<L::State> {
    let algorithm = algorithm.clone();
    Property::holds_at_once(Name::Correctness.text(), legitimate).assuming(
        move |network, states| {
            tree::is_built(network, states) && algorithm.at_goal(network, states)
        },
    )
}
