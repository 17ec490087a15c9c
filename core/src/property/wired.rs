//! A claim about processes, carried over to a network whose links are nodes too.

use std::sync::Arc;

use super::{Bound, Goal, Measure, Property};
use crate::{Cost, Network};

#[doc(hidden)]
impl<S: 'static> Property<S> {
    /// The same claim about the processes of `bare`, which are the first nodes of a larger network.
    /// `own` gives the state of each.
    pub fn through<T: 'static>(self, bare: &Arc<Network>, own: fn(&T) -> S) -> Property<T> {
        fn lift<S: 'static, T: 'static, R: 'static>(
            (bare, own): (&Arc<Network>, fn(&T) -> S),
            measure: Measure<S, R>,
        ) -> Measure<T, R> {
            let bare = bare.clone();
            Arc::new(move |_, all| measure(&bare, &Vec::from_iter(all[..bare.n()].iter().map(own))))
        }
        let (way, network) = ((bare, own), bare.clone());
        let goal = match self.goal {
            Goal::Terminal => Goal::Terminal,
            Goal::AtOnce => Goal::AtOnce,
            Goal::FailsCheck => Goal::FailsCheck,
            Goal::Predicate(goal) => Goal::Predicate(lift(way, goal)),
            Goal::Stable(goal) => Goal::Stable(lift(way, goal)),
            Goal::Decreases(potential) => Goal::Decreases(lift(way, potential)),
            Goal::Recurs(each) => Goal::Recurs(Arc::new(move |_, all: &[T], p| {
                let states = || Vec::from_iter(all[..network.n()].iter().map(own));
                p >= network.n() || each(&network, &states(), p)
            })),
        };
        let bound = |(cost, bound): (Cost, Bound)| {
            let bare = bare.clone();
            (cost, Arc::new(move |_: &Network| bound(&bare)) as Bound)
        };
        Property {
            goal,
            must_reach: self.must_reach,
            closed: self.closed,
            premises: self.premises.into_iter().map(|it| lift(way, it)).collect(),
            checks: self.checks.into_iter().map(|it| lift(way, it)).collect(),
            exemptions: self.exemptions.into_iter().map(|it| lift(way, it)).collect(),
            bounds: self.bounds.into_iter().map(bound).collect(),
            ..Property::terminates(self.name)
        }
    }

    #[must_use]
    pub fn unbounded(self) -> Self {
        Self { bounds: Vec::new(), ..self }
    }

    /// With `stabilizes` in place of `reaches`, `closed` and any bound.
    #[must_use]
    pub fn in_the_end(self) -> Self {
        let Goal::Predicate(goal) = &self.goal else { return self };
        Self { goal: Goal::Stable(goal.clone()), closed: false, ..self.unbounded() }
    }
}
