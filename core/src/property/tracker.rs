//! Goals that a long run can judge by looking only around the movers.

use std::sync::Arc;

use crate::{Move, Network, Property, View};

/// Is shown each configuration of one execution, with the step that led to it: none at the start.
/// It says whether the goal may hold, and never denies one that does.
pub type GoalTracker<S> = Box<dyn FnMut(&Network, &[S], &[Move]) -> bool>;

impl<S> Property<S> {
    /// Every execution reaches a configuration in which `count`, added up over all processes, is
    /// `total`: one token, say, or no conflict. Unlike [`Self::reaches`], a run on a large network
    /// judges this only around the processes that move.
    pub fn reaches_count(
        name: &'static str,
        total: usize,
        count: impl Fn(View<S>) -> usize + Clone + Send + Sync + 'static,
    ) -> Self {
        let own = count.clone();
        let goal = move |network: &Network, states: &[S]| {
            let mut counts = (0..states.len()).map(|p| own(View::new(network, states, p)));
            counts.try_fold(total, usize::checked_sub) == Some(0)
        };
        Self::reaches(name, goal).tracked(move || {
            let (count, mut counts, mut sum) = (count.clone(), Vec::new(), 0u128);
            Box::new(move |network, states, step| {
                let unseen = counts.len()..states.len();
                counts.resize(states.len(), 0);
                let around =
                    |m: &Move| network.neighbours(m.process).iter().copied().chain([m.process]);
                for p in unseen.chain(step.iter().flat_map(around)) {
                    let now = count(View::new(network, states, p)) as u128;
                    sum = sum + now - std::mem::replace(&mut counts[p], now);
                }
                sum == total as u128
            })
        })
    }

    /// With a way to follow its goal along an execution.
    #[doc(hidden)]
    #[must_use]
    pub fn tracked(mut self, begin: impl Fn() -> GoalTracker<S> + Send + Sync + 'static) -> Self {
        self.tracker = Some(Arc::new(begin));
        self
    }

    /// A tracker that has seen nothing yet, if the goal has one.
    #[doc(hidden)]
    pub fn tracker(&self) -> Option<GoalTracker<S>> {
        self.tracker.as_ref().map(|begin| begin())
    }
}
