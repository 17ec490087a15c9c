//! What some units of work found.

use std::collections::BTreeMap;

use dashu_int::UBig;
use serde::{Deserialize, Serialize};

use super::costs::Costs;
use crate::{Case, Limits, Spec};

/// Counts and findings. Tallies add up, so units and shards can be joined.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    /// Graphs covered. A graph that spans several units is counted in one of them.
    pub graphs: u64,
    /// Sums, such as "runs", "states" or "queries".
    pub totals: BTreeMap<String, u64>,
    /// Maxima, such as "rounds" or "iterations".
    pub worst: BTreeMap<String, u64>,
    pub claims: BTreeMap<String, ClaimTally>,
    /// A state that the rules reached and the starts do not list, in words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unlisted: Option<String>,
    /// The configurations of the searches that the symbolic engine made, in decimal.
    #[serde(default, skip_serializing_if = "Option::is_none", deserialize_with = "decimal")]
    pub configurations: Option<String>,
    /// Why the unit stopped before its end, if it did.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cut: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ClaimTally {
    /// How often the claim's premise was met, so that there was something to check.
    pub premise_met: u64,
    /// If it has a premise: the starts that met it, and all that were tried.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) starts: Option<(u64, u64)>,
    /// Why some of those cases got no answer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub undecided: Option<String>,
    /// The engine cannot decide this kind of claim.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub refused: bool,
    /// The first counterexample.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<Case>,
    /// If the claim bounds rounds, the longest run that kept to it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) longest: Option<Timed>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) costs: Option<Costs>,
}

/// The rounds of a run, and those that a claim allows it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Timed {
    pub(crate) rounds: u64,
    pub(crate) allowed: u64,
}

impl Timed {
    /// Of two equally long runs, the one nearer to its bound is the worse.
    pub(crate) fn rank(&self) -> impl Ord + use<> {
        (self.rounds, std::cmp::Reverse(self.allowed))
    }
}

fn decimal<'de, D: serde::Deserializer<'de>>(from: D) -> Result<Option<String>, D::Error> {
    let number = String::deserialize(from)?.parse::<UBig>().map_err(serde::de::Error::custom)?;
    Ok(Some(number.to_string()))
}

/// The entry for `name`, without allocating when it exists. A crate needs only one copy of it.
#[inline(never)]
pub(super) fn slot<'a, V: Default>(map: &'a mut BTreeMap<String, V>, name: &str) -> &'a mut V {
    if !map.contains_key(name) {
        map.insert(name.into(), V::default());
    }
    map.get_mut(name).expect("just inserted")
}

impl ClaimTally {
    /// Adds the premises and starts of `other`.
    pub(crate) fn count(&mut self, other: &Self) {
        self.premise_met = self.premise_met.saturating_add(other.premise_met);
        other.starts.inspect(|&(met, tried)| self.admit(met, tried));
    }

    /// So many more starts `met` its premise, of so many that were `tried`.
    pub(crate) fn admit(&mut self, met: u64, tried: u64) {
        let starts = self.starts.get_or_insert_default();
        *starts = (starts.0.saturating_add(met), starts.1.saturating_add(tried));
    }

    /// A run kept to it. Its bound is worked out only if no run here has been as long.
    pub(crate) fn time(&mut self, rounds: u64, bound: &dyn Fn() -> Option<u64>) {
        if self.longest.is_none_or(|longest| longest.rounds < rounds) {
            self.longest = bound().map(|allowed| Timed { rounds, allowed });
        }
    }

    fn absorb(&mut self, later: Self) {
        self.count(&later);
        later.costs.into_iter().for_each(|costs| self.costs.get_or_insert_default().absorb(costs));
        self.refused |= later.refused;
        self.longest = self.longest.into_iter().chain(later.longest).max_by_key(Timed::rank);
        self.undecided = self.undecided.take().or(later.undecided);
        self.counterexample = self.counterexample.take().or(later.counterexample);
    }
}

// What every sampled run calls is inlined, and so optimised along with its caller.
impl Tally {
    #[inline]
    pub(crate) fn claim(&mut self, name: &str) -> &mut ClaimTally {
        slot(&mut self.claims, name)
    }

    /// Adds to a sum.
    #[inline]
    pub fn add(&mut self, name: &str, amount: u64) {
        let total = slot(&mut self.totals, name);
        *total = total.saturating_add(amount);
    }

    /// Raises a maximum.
    #[inline]
    pub fn max(&mut self, name: &str, value: u64) {
        let worst = slot(&mut self.worst, name);
        *worst = value.max(*worst);
    }

    /// The premise of `claim` was met, and the claim checked, this many more times.
    #[inline]
    pub fn met(&mut self, claim: &str, times: u64) {
        let met = &mut self.claim(claim).premise_met;
        *met = met.saturating_add(times);
    }

    /// The symbolic engine has searched so many more configurations, in decimal.
    pub(crate) fn add_configurations(&mut self, more: &str) {
        let terms = self.configurations.as_deref().into_iter().chain([more]);
        let sum: UBig = terms.map(|term| term.parse::<UBig>().expect("it is decimal")).sum();
        self.configurations = Some(sum.to_string());
    }

    /// How a stored tally shows a run that breaks a bound, and yet no counterexample.
    pub(crate) fn contradiction(&self) -> Option<String> {
        let mut runs = self.claims.iter().filter_map(|(name, claim)| Some((name, claim.longest?)));
        let (name, Timed { rounds, allowed }) = runs.find(|(_, run)| run.rounds > run.allowed)?;
        Some(format!("it takes a run of {rounds} rounds to keep {name}, which allows {allowed}"))
    }

    /// Records a counterexample. A unit may return at once: its row is not continued.
    pub fn fail(&mut self, case: Case) {
        self.claim(case.claim()).counterexample.get_or_insert(case);
    }

    /// Says which algorithm, with which parameters, its counterexamples and worst starts are about.
    pub(crate) fn name_algorithm(&mut self, spec: &Spec) {
        for ClaimTally { counterexample, costs, .. } in self.claims.values_mut() {
            counterexample.iter_mut().for_each(|case| case.algorithm = spec.clone());
            for worst in costs.iter_mut().flat_map(|costs| &mut costs.expected).flatten() {
                worst.start.parameters.get_or_insert_with(|| spec.facts());
            }
        }
    }

    /// Some case of `claim` got no answer, and trying again would not help.
    pub fn undecided(&mut self, claim: &str, why: impl Into<String>) {
        self.claim(claim).undecided.get_or_insert(why.into());
    }

    /// A limit or an interrupt stopped the unit. It does not count as done, and `--resume` repeats it.
    pub fn cut(&mut self, why: impl Into<String>) {
        self.cut.get_or_insert(why.into());
    }

    /// Whether it holds a counterexample.
    #[inline]
    pub fn failed(&self) -> bool {
        self.claims.values().any(|claim| claim.counterexample.is_some())
    }

    /// Whether the unit should return now, having failed or been cut short.
    #[inline]
    pub fn is_over(&self) -> bool {
        self.cut.is_some() || self.failed()
    }

    /// The same, after a look at the limits.
    #[inline]
    pub fn must_stop(&mut self, limits: &Limits) -> bool {
        limits.halt().inspect(|cut| self.cut(cut.why()));
        self.is_over()
    }

    /// Adds a later tally to this one.
    #[inline]
    pub fn absorb(&mut self, later: Self) {
        self.graphs = self.graphs.saturating_add(later.graphs);
        later.totals.iter().for_each(|(name, &amount)| self.add(name, amount));
        later.worst.iter().for_each(|(name, &value)| self.max(name, value));
        later.claims.into_iter().for_each(|(name, own)| self.claim(&name).absorb(own));
        later.configurations.inspect(|more| self.add_configurations(more));
        self.cut = self.cut.take().or(later.cut);
        self.unlisted = self.unlisted.take().or(later.unlisted);
    }
}
