//! The exact worst case of one claim, or the worst that is to be expected.

use serde::{Serialize, Serializer};
use serde_json::{Map, Value as Json, json};

use super::Row;
use crate::output::{count, joined, plain};
use crate::plan::{UNBOUNDED, costs::Costs, costs::Expected, costs::rounded};

#[derive(Default)]
pub(super) struct WorstCase {
    steps: Option<u64>,
    rounds: Option<u64>,
    costs: Costs,
    only_fairness_bounds_steps: bool,
}

impl WorstCase {
    /// Over these rows of state searches. There is none unless they all ran to their end, and
    /// none on the symbolic engine.
    pub(super) fn of<'a>(claim: &str, rows: impl Iterator<Item = &'a Row>) -> Self {
        let (mut worst, mut starts) = (Self::default(), 0u64);
        for row @ Row { scope, tally, .. } in rows {
            if !row.is_complete() || tally.configurations.is_some() {
                return Self::default();
            } else if let Some(own) = tally.claims.get(claim) {
                starts = starts.saturating_add(own.premise_met);
                worst.costs.absorb(own.costs.clone().unwrap_or_default());
            }
            let of = if scope.claims.len() > 1 { format!(" of {claim}") } else { String::new() };
            let key = |name| format!("{name}{of}");
            worst.steps = worst.steps.max(tally.worst.get(&key("steps")).copied());
            worst.rounds = worst.rounds.max(tally.worst.get(&key("rounds")).copied());
            worst.only_fairness_bounds_steps |= tally.totals.contains_key(&key(UNBOUNDED));
        }
        let steps = worst.steps.filter(|_| !worst.only_fairness_bounds_steps);
        let costs = if worst.costs.starts == starts { worst.costs } else { Costs::default() };
        Self { steps, costs, ..worst }
    }

    pub(super) fn in_words(&self) -> Option<String> {
        let figures = [("steps", self.steps), ("rounds", self.rounds), ("moves", self.costs.moves)];
        let known = figures.iter().filter_map(|&(what, n)| Some(format!("{what} {}", count(n?))));
        let open = self.only_fairness_bounds_steps.then(|| "only fairness bounds the steps".into());
        Some(joined(known.chain(open), ", ")).filter(|words| !words.is_empty())
    }

    /// The expected steps and moves, and the start with the most steps.
    pub(super) fn expectation_in_words(&self) -> Option<String> {
        let both @ [Expected { interval, start }, _] = self.costs.expected.as_ref()?;
        let states = joined(&start.states, " ").replace('"', "");
        let edges = joined(start.edges.iter().map(|(p, q)| format!("{p}-{q}")), " ");
        let mut from = format!("from {states} on the edges {edges}");
        from.extend(start.parameters.iter().flatten().map(|(name, it)| format!(", {name} = {it}")));
        let [steps, moves] =
            both.each_ref().map(|it| match it.interval.unwrap_or([f64::INFINITY; 2]) {
                [low, high] if high - low > 1e-6 * low => format!("between {low} and {high}"),
                [low, high] => rounded(low.midpoint(high), 6).to_string(),
            });
        let endless = "infinite, as the daemon can put the goal off for as long as it likes";
        Some(plain(match interval {
            None => format!("{endless}; {from}"),
            Some(_) => format!("steps {steps}, moves {moves}; the most steps are {from}"),
        }))
    }
}

impl Serialize for WorstCase {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let own = [("worst_steps", self.steps), ("worst_rounds", self.rounds)];
        let own = own.map(|(key, most)| (key.to_owned(), json!(most)));
        to.collect_map(own.into_iter().chain(keys(&self.costs)))
    }
}

/// The keys of the moves and the expectations, over several claims.
pub(super) fn costs_of_all<'a>(claims: impl Iterator<Item = &'a WorstCase>) -> Map<String, Json> {
    let (mut all, mut counts_moves) = (Costs::default(), true);
    for WorstCase { steps, costs, only_fairness_bounds_steps, .. } in claims {
        all.absorb(costs.clone());
        counts_moves &= costs.moves.is_some() || steps.is_none() && !only_fairness_bounds_steps;
    }
    keys(&Costs { moves: all.moves.filter(|_| counts_moves), ..all })
}

fn keys(Costs { moves, expected, .. }: &Costs) -> Map<String, Json> {
    let mut keys = Map::from_iter([("worst_moves".into(), json!(moves))]);
    for (Expected { interval, start }, cost) in expected.iter().flatten().zip(["steps", "moves"]) {
        let middle = interval.map(|[low, high]| rounded(low.midpoint(high), 12));
        keys.insert(format!("expected_{cost}"), json!(middle));
        keys.insert(format!("expected_{cost}_interval"), json!(interval));
        keys.insert(format!("expected_{cost}_infinite"), json!(interval.is_none()));
        keys.insert(format!("expected_{cost}_start"), json!(start));
    }
    keys
}
