//! What engines and referees ask of a claim.

use super::{Fraction, Goal, Kind, Property};
use crate::{Cost, Network};

impl<S> Property<S> {
    /// Refuses a combination of parts that has no meaning, and says which.
    pub fn validate(&self) -> Result<(), String> {
        if !self.exemptions.is_empty() && self.kind() != Kind::Decreases {
            return Err(format!("the claim {} has `until`, which needs `decreases`", self.name));
        }
        let kind = match self.goal {
            Goal::FailsCheck => "`always`",
            Goal::AtOnce => "`holds_at_once`",
            Goal::Recurs(_) => "`recurs`",
            Goal::Decreases(_) => "`decreases`",
            Goal::Terminal | Goal::Predicate(_) | Goal::Stable(_) => return Ok(()),
        };
        let part = match (self.closed, &self.bounds[..]) {
            (true, _) => "`closed`",
            (_, [_, ..]) => "`within`",
            _ if self.kind() != Kind::Reaches && !self.checks.is_empty() => "`ensuring`",
            _ if self.kind() == Kind::Recurs && !self.must_reach => "`if_at_all`",
            _ => return Ok(()),
        };
        Err(format!(
            "the claim {} combines {kind} with {part}, which needs a goal; state that goal as \
             another claim, with `reaches`",
            self.name
        ))
    }

    /// The name of the claim.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it takes to decide it.
    pub fn kind(&self) -> Kind {
        match self.goal {
            Goal::Stable(_) => Kind::Stabilizes,
            Goal::Recurs(_) => Kind::Recurs,
            Goal::Decreases(_) => Kind::Decreases,
            _ => Kind::Reaches,
        }
    }

    /// Whether some starts may not count.
    pub fn has_premise(&self) -> bool {
        !self.premises.is_empty()
    }

    /// Whether this start counts.
    pub fn admits(&self, network: &Network, start: &[S]) -> bool {
        self.premises.iter().all(|premise| premise(network, start))
    }

    /// Whether the goal is "no process is enabled".
    pub fn goal_is_terminal(&self) -> bool {
        matches!(self.goal, Goal::Terminal)
    }

    /// Whether `states`, in which no process is enabled if `terminal`, meets the goal. For
    /// [`Kind::Stabilizes`] this is only its condition: see [`Self::for_runs`].
    #[inline]
    pub fn is_goal(&self, network: &Network, states: &[S], terminal: bool) -> bool {
        match &self.goal {
            Goal::Terminal => terminal,
            Goal::Predicate(goal) | Goal::Stable(goal) => goal(network, states),
            Goal::Recurs(_) | Goal::Decreases(_) => false,
            Goal::AtOnce => true,
            Goal::FailsCheck => self.check(network, states).is_err(),
        }
    }

    /// Whether `states` has what is to recur for `process`; `true` if nothing is.
    pub fn serves(&self, network: &Network, states: &[S], process: usize) -> bool {
        !matches!(&self.goal, Goal::Recurs(condition) if !condition(network, states, process))
    }

    /// The number that is to decrease, if one is.
    pub fn potential(&self, network: &Network, states: &[S]) -> Option<Fraction> {
        let Goal::Decreases(potential) = &self.goal else { return None };
        Some(potential(network, states))
    }

    /// Whether steps from `states` need not lower the potential: it meets every [`Self::until`].
    pub fn is_exempt(&self, network: &Network, states: &[S]) -> bool {
        !self.exemptions.is_empty() && self.exemptions.iter().all(|until| until(network, states))
    }

    /// Whether missing the goal for ever is a violation.
    pub fn must_reach(&self) -> bool {
        self.must_reach
    }

    /// Whether leaving the goal is a violation.
    pub fn is_closed(&self) -> bool {
        self.closed
    }

    /// The most rounds allowed before the goal.
    pub fn round_limit(&self, network: &Network) -> Option<u64> {
        self.limit(Cost::Rounds, network)
    }

    /// The least bound on `cost`.
    pub fn bound(&self, cost: Cost, network: &Network) -> Option<Fraction> {
        self.bounds.iter().filter(|bound| bound.0 == cost).map(|bound| bound.1(network)).min()
    }

    /// That bound, rounded down.
    pub fn limit(&self, cost: Cost, network: &Network) -> Option<u64> {
        Some(self.bound(cost, network)?.to_integer().clamp(0, u64::MAX.into()) as u64)
    }

    /// Whether it bounds any cost.
    pub fn has_bound(&self) -> bool {
        !self.bounds.is_empty()
    }

    /// Judges the first goal configuration.
    pub fn check(&self, network: &Network, states: &[S]) -> Result<(), String> {
        self.checks.iter().try_for_each(|check| check(network, states))
    }
}
