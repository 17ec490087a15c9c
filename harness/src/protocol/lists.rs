//! What is worked out from the lists of states that the processes may start in.

use kgroup_core::{Algorithm, Daemon, Kind, Network, Property, RuleError, View, enabled_move};
use rustc_hash::FxHashMap;

use crate::{Cut, Limits};

/// Configurations between two looks at the limits.
const POLL_EVERY: usize = 1 << 12;

pub(super) struct Lists<'a, A: Algorithm> {
    pub(super) rules: &'a A,
    pub(super) network: &'a Network,
    pub(super) lists: &'a [Vec<A::State>],
    pub(super) limits: &'a Limits,
}

impl<A: Algorithm> Lists<'_, A> {
    /// Where each state stands in the list of `p`.
    pub(super) fn places(&self, p: usize) -> FxHashMap<A::State, usize> {
        self.lists[p].iter().cloned().zip(0..).collect()
    }

    fn poll(&self, count: usize) -> Result<(), Cut> {
        count.is_multiple_of(POLL_EVERY).then(|| self.limits.halt()).flatten().map_or(Ok(()), Err)
    }

    /// Shows `look` each combination of the states of the `varied` processes, until it finds
    /// something. The first varies fastest.
    fn find<T>(
        &self,
        varied: &[usize],
        mut look: impl FnMut(&[A::State]) -> Option<T>,
    ) -> Result<Option<T>, Cut> {
        let mut states = Vec::from_iter(self.lists.iter().map(|list| list[0].clone()));
        let (mut at, mut count) = (vec![0; states.len()], 0);
        loop {
            self.poll(count)?;
            count += 1;
            let found = look(&states);
            let advance = |&p: &usize| {
                at[p] = (at[p] + 1) % self.lists[p].len();
                states[p].clone_from(&self.lists[p][at[p]]);
                at[p] > 0
            };
            if found.is_some() || !varied.iter().any(advance) {
                return Ok(found);
            }
        }
    }

    /// A process, and a state outside its list that one move gives it. Every neighbourhood is tried;
    /// no process has more of them than there are starts.
    pub(super) fn unlisted(&self) -> Result<Option<(usize, A::State)>, Cut> {
        let Self { rules, network, .. } = *self;
        for p in 0..network.n() {
            let around = (0..network.n()).filter(|&q| q == p || network.adjacent(p, q));
            let listed = self.places(p);
            let found = self.find(&Vec::from_iter(around), |states| {
                let v = View::new(network, states, p);
                let (action, outcomes) = enabled_move(rules, v)?;
                let mut results = (0..outcomes).map(|outcome| rules.execute(v, action, outcome));
                Some((p, results.find(|state| !listed.contains_key(state))?))
            })?;
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// `claim` with the premise that at most so many `faults` keep the start from being legitimate.
    /// If it has no goal of its own, it takes that of the first of `all` claims that has one.
    pub(super) fn near_goal(
        &self,
        claim: Property<A::State>,
        all: &[Property<A::State>],
        (faults, daemon): (usize, Daemon),
    ) -> Result<Property<A::State>, Cut> {
        let has_goal = |claim: &&Property<_>| claim.must_reach() && claim.kind() != Kind::Recurs;
        let Some(goal) = [&claim].into_iter().chain(all).find(has_goal) else {
            RuleError::raise("--faults needs a claim with a goal, to say what is legitimate")
        };
        let goal = goal.for_runs(self.rules, daemon);
        let (distance, most) = (self.distances(&goal)?, faults.min(self.network.n()));
        if goal.is_unsettled() {
            let advice = "state it with `reaches` and `closed`";
            RuleError::raise(format!("--faults cannot list the goal of {}; {advice}", goal.name()));
        }
        let axes = self.lists.iter().enumerate().map(|(p, list)| (list.len(), self.places(p)));
        let axes = Vec::from_iter(axes);
        Ok(claim.assuming(move |_, states| {
            let mut digits = states.iter().zip(&axes).rev();
            let rank =
                digits.try_fold(0, |rank, (it, (size, own))| Some(rank * size + own.get(it)?));
            rank.is_some_and(|rank| usize::from(distance[rank]) <= most)
        }))
    }

    /// For each configuration by rank: in how few processes it differs from one that is in the goal
    /// of `claim` and passes its checks.
    fn distances(&self, claim: &Property<A::State>) -> Result<Vec<u8>, Cut> {
        let Self { rules, network, lists, limits } = *self;
        let total = lists.iter().try_fold(1, |total, list| list.len().checked_mul(total));
        let total = total.filter(|&total| limits.has_room(total as u64)).ok_or(Cut::Memory)?;
        let mut distance = Vec::with_capacity(total);
        self.find(&Vec::from_iter(0..network.n()), |states| {
            let is_idle = |p| rules.enabled(View::new(network, states, p)).is_none();
            let terminal = claim.goal_is_terminal() && (0..network.n()).all(is_idle);
            let is_goal = claim.is_goal(network, states, terminal);
            distance.push(if is_goal && claim.check(network, states).is_ok() {
                0
            } else {
                u8::MAX
            });
            None::<()>
        })?;
        // With nothing legitimate every start counts, so that the network does not pass unsearched.
        if !distance.contains(&0) {
            distance.fill(0);
        }
        // Each process in turn may be corrupted, which leads anywhere along its own axis.
        let mut stride = 1;
        for list in lists {
            let span = stride * list.len();
            for line in 0..total / list.len() {
                self.poll(line)?;
                let first = line / stride * span + line % stride;
                let ranks = (first..first + span).step_by(stride);
                let least = ranks.clone().map(|rank| distance[rank]).min().unwrap_or(u8::MAX);
                ranks.for_each(|rank| distance[rank] = distance[rank].min(least.saturating_add(1)));
            }
            stride = span;
        }
        Ok(distance)
    }
}
