//! The potential function in the proof of Lemma 22.

use kgroup_model::{Id, Network, grouping::*};

use super::{labels, layers::settle};
use crate::oracle::{Oracle, partition};

/// 2 · groups + prior groups + black groups, and whether some group has a candidate. A group is
/// black if neither it nor one of its candidates is prior.
pub fn potential(network: &Network, states: &[State], k: u32) -> (usize, bool) {
    let (oracle, groups) = (Oracle::new(network), partition(&labels(states, L)));
    let holds = |i: Id, x, u| network.process(i).is_some_and(|p| states[p].vars.is(bar(x), u));
    let (mut total, mut busy) = (2 * groups.len(), false);
    for (&i, members) in &groups {
        let candidates = groups.iter().filter(|&(&j, others)| {
            j != i && !holds(i, STAMP_ON, j) && oracle.near(members, others, k)
        });
        let priors: Vec<bool> = candidates.map(|(&j, _)| holds(j, PRIOR, j)).collect();
        busy |= !priors.is_empty();
        total += usize::from(holds(i, PRIOR, i) || priors.contains(&false));
    }
    (total, busy)
}

/// Judges the iteration that ends in `end`, and the next. `end` still holds its inputs.
pub(super) fn falls(rules: Grouping, network: &Network, end: &[State]) -> Result<(), String> {
    let (algorithm, k) = (rules.algorithm(), rules.k());
    let mut states = algorithm.copied(network, end);
    let ((first, busy), (second, _)) = (potential(network, end, k), potential(network, &states, k));
    if !settle(rules, MERGE, network, &mut states) {
        return Err("the second iteration does not end".into());
    }
    let (third, _) = potential(network, &algorithm.copied(network, &states), k);
    let course = format!("the potential goes from {first} to {second} to {third}");
    if second > first || third > second {
        Err(format!("{course}, and so rises"))
    } else if third < first {
        Ok(())
    } else if busy {
        Err(format!("{course}, although a group has a candidate"))
    } else if rules.printed().contains(Switch::PotentialTail) && !algorithm.is_goal(network, end) {
        Err(format!("{course}, although the first iteration ends outside Cgoal"))
    } else {
        Ok(())
    }
}
