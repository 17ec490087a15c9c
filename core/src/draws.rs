//! Outcomes that chance picks.

use std::{collections::HashSet, ops::Range};

use rand::Rng as _;

use crate::{Action, Algorithm, Move, Network, Numbering, Rng, RuleError, Step, View};

/// For each choice of the daemon, the weights of the outcomes among which chance then draws. The
/// outcomes are numbered through all choices, and no weight is 0.
///
/// With `[[1, 2], [1]]` the daemon may take outcome 2, or have 0 drawn with probability 1/3 and 1
/// with probability 2/3.
pub type Odds = Vec<Vec<u64>>;

/// [`Algorithm::odds`], or a [`RuleError`] if they do not fit the outcomes.
pub fn checked_odds<A: Algorithm>(algorithm: &A, v: View<A::State>, action: Action) -> Odds {
    let (odds, outcomes) = (algorithm.odds(v, action), algorithm.outcomes(v, action));
    let is_draw = |weights: &Vec<u64>| !weights.is_empty() && !weights.contains(&0);
    if !odds.iter().all(is_draw) || odds.iter().map(Vec::len).sum::<usize>() != outcomes {
        RuleError::raise(format!(
            "the odds {odds:?} do not give each of {outcomes} outcomes a weight above 0, where {v:?}"
        ));
    }
    odds
}

/// The outcomes of the choice that `outcome` belongs to, and their weights.
fn choice_of(odds: &Odds, outcome: usize) -> (Range<usize>, &[u64]) {
    let mut end = 0;
    let mut choices = odds.iter().map(|weights| {
        end += weights.len();
        (end - weights.len()..end, &weights[..])
    });
    choices.find(|choice| choice.0.contains(&outcome)).expect("every outcome has odds")
}

/// An outcome of the same choice as `outcome`, drawn by the odds.
pub(crate) fn redrawn(odds: &Odds, outcome: usize, rng: &mut Rng) -> usize {
    let (outcomes, weights) = choice_of(odds, outcome);
    let mut rest = rng.random_range(0..weights.iter().map(|&w| u128::from(w)).sum::<u128>());
    let is_passed = |&&weight: &&u64| rest.checked_sub(weight.into()).map(|r| rest = r).is_some();
    outcomes.start + weights.iter().take_while(is_passed).count()
}

/// If each step of `cycle`, taken from its configuration in `visited`, leads to one of those
/// whatever is drawn: how many they are.
pub(crate) fn trap_size<A: Algorithm>(
    algorithm: &A,
    network: &Network,
    visited: &[Vec<A::State>],
    cycle: &[Step],
) -> Option<usize> {
    let mut known = Numbering::default();
    let mut number = |state| known.insert_full(state).0;
    let numbered: Vec<Vec<usize>> =
        visited.iter().map(|states| states.iter().cloned().map(&mut number).collect()).collect();
    size_if_closed(&numbered, cycle, &mut |at, Move { process, outcome }| {
        let view = View::new(network, &visited[at], process);
        let action = algorithm.enabled(view)?;
        let (drawn, _) = choice_of(&checked_odds(algorithm, view, action), outcome);
        Some(drawn.map(|outcome| number(algorithm.execute(view, action, outcome))).collect())
    })
}

/// As [`trap_size`], over numbered states. `draws` has those that a move of a step may lead to.
fn size_if_closed(
    visited: &[Vec<usize>],
    cycle: &[Step],
    draws: &mut dyn FnMut(usize, Move) -> Option<Vec<usize>>,
) -> Option<usize> {
    let inside: HashSet<&Vec<usize>> = visited.iter().collect();
    for (at, (states, step)) in visited.iter().zip(cycle).enumerate() {
        let mut targets = HashSet::from([states.clone()]);
        for &mover in step {
            let nexts = draws(at, mover)?;
            for mut target in std::mem::take(&mut targets) {
                for &next in &nexts {
                    target[mover.process] = next;
                    targets.insert(target.clone());
                }
            }
            (targets.len() <= inside.len()).then_some(())?;
        }
        targets.iter().all(|target| inside.contains(target)).then_some(())?;
    }
    Some(inside.len())
}
