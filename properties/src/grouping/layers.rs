//! Init and Merge as stacks of layers, each of which settles once those before it have.

use std::ops::Range;

pub use kgroup_model::grouping::{INIT, MERGE};
use kgroup_model::{Incremental, grouping::*};
use kgroup_rules::PROGRAM;

use crate::{prelude::*, tree};

/// I1 and I2 read each other's variables.
const JOINT: Range<usize> = 0..2;

/// The layers of these actions, in order: I1 with I2, and every other action alone.
pub fn split(actions: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let Range { start, end } = actions;
    let firsts = actions.filter(move |&first| first == start || first >= JOINT.end);
    firsts.map(move |first| first..JOINT.end.clamp(first + 1, end))
}

/// Runs these actions to their end, layer by layer with the processes taking turns. Returns
/// `false` if a layer does not end.
#[must_use]
pub fn settle(
    rules: Grouping,
    actions: Range<usize>,
    network: &Network,
    states: &mut [State],
) -> bool {
    let bits = |p| network.neighbours(p).iter().fold(0, |set, q| set | 1 << q);
    let around = Vec::from_iter((0..network.n()).map(bits));
    let patience = 8 * (network.n() + rules.k() as usize);
    split(actions).all(|layer| {
        if layer.len() == 1
            && let Some(ends) = rules.exhaust(layer.start, network, &around, states, patience)
        {
            return ends;
        }
        let mut memos: Vec<_> = states.iter().map(|_| Default::default()).collect();
        let layer = rules.only(layer);
        (0..patience).any(|_| {
            let mut silent = true;
            for p in 0..network.n() {
                let v = View::new(network, states, p);
                let Some(action) = layer.guard(v, &mut memos[p]) else { continue };
                let write = layer.prepare(v, &mut memos[p], action, 0);
                layer.apply(&mut states[p], &write);
                layer.invalidate(&mut memos[p], &write, true);
                for &q in network.neighbours(p) {
                    layer.invalidate(&mut memos[q], &write, false);
                }
                silent = false;
            }
            silent
        })
    })
}

/// Whether none of these actions is enabled anywhere.
pub(super) fn are_silent(
    rules: Grouping,
    actions: Range<usize>,
    network: &Network,
    states: &[State],
) -> bool {
    let layers = rules.only(actions);
    (0..network.n()).all(|p| layers.enabled(View::new(network, states, p)).is_none())
}

/// The lemma that says that these actions fall silent.
pub fn lemma(actions: &Range<usize>) -> &'static str {
    if INIT.contains(&actions.start) { Name::Lemma12.text() } else { Name::Lemma17.text() }
}

/// Lemma 12 or 17 for these actions alone, and that their result is unique, without the premise:
/// the caller vouches that there is no error and that the earlier layers are silent.
pub fn claims(rules: Grouping, actions: Range<usize>) -> [Property<State>; 2] {
    [Property::terminates(lemma(&actions)), unique_result(rules, actions)]
}

/// The premise of [`claims`].
pub(super) fn are_due(
    rules: Grouping,
    actions: &Range<usize>,
    network: &Network,
    states: &[State],
) -> bool {
    let (ready, first) = if INIT.contains(&actions.start) {
        (tree::is_built(network, states), INIT.start)
    } else {
        (rules.algorithm().error_free(network, states), MERGE.start)
    };
    // Half of the joint layer promises nothing.
    let whole = [actions.start, actions.end].iter().all(|&cut| cut != JOINT.start + 1);
    ready && whole && are_silent(rules, first..actions.start, network, states)
}

/// Every execution that ends computes what [`settle`] computes from blank values.
fn unique_result(rules: Grouping, actions: Range<usize>) -> Property<State> {
    let own = PROGRAM.rules().take(actions.end).skip(actions.start);
    let written: Vec<_> = own.filter_map(|rule| rule.writes).collect();
    let check = move |network: &Network, end: &[State]| {
        let mut afresh = end.to_vec();
        for vars in afresh.iter_mut().map(|state| &mut state.vars) {
            for &x in &written {
                match x.is_array() {
                    true => (0..network.universe()).for_each(|u| vars.set(x, u, BOTTOM)),
                    false => vars.set_scalar(x, 0),
                }
            }
        }
        if !settle(rules, actions.clone(), network, &mut afresh) {
            return Err("from blank values the same actions do not end".into());
        }
        for (p, id) in network.ids().iter().enumerate() {
            let (a, b) = (&end[p].vars, &afresh[p].vars);
            let differs = |&&x: &&Variable| match x {
                DOMAIN => a.entries(x) != b.entries(x),
                _ if x.is_array() => a.domain().any(|u| a.get(x, u) != b.get(x, u)),
                _ => a.scalar(x) != b.scalar(x),
            };
            if let Some(x) = written.iter().find(differs) {
                return Err(format!("{x:?} at process {id} ends otherwise than from blank values"));
            }
        }
        Ok(())
    };
    Property::terminates(Name::UniqueResult.text()).if_at_all().ensuring(check)
}

/// The claim `layering`, given what the formulas of the actions and of E read.
pub fn are_layered(signatures: &[Signature], error_reads: &[Variable]) -> Result<(), String> {
    if let Some(x) = error_reads.iter().find(|x| x.is_output()) {
        return Err(format!("E reads {x:?}, an output of Merge"));
    }
    for layer in split(0..signatures.len()) {
        let in_merge = MERGE.contains(&layer.start);
        for Signature { label, writes, reads, .. } in &signatures[layer.clone()] {
            if writes.is_output() != in_merge {
                return Err(format!("{label} writes {writes:?}, which is not its algorithm's"));
            }
            let clashes = |s: &&Signature| s.writes == *writes || reads.contains(&s.writes);
            if let Some(later) = signatures[layer.end..].iter().find(clashes) {
                let (x, writer) = (later.writes, later.label);
                return Err(format!("{label} depends on {x:?}, which the later {writer} writes"));
            }
        }
    }
    Ok(())
}
