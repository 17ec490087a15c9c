//! Lemmas 12 to 22, which speak of Init and Merge without the loop.

use std::ops::Range;

use kgroup_model::grouping::*;

use super::{bounds, labels, layers, meaning, potential, theorem};
use crate::oracle::{Oracle, partition};
use crate::{prelude::*, requirements};

/// The claims about Init, about Merge, or about some of their layers.
pub(super) fn of(rules: Grouping, actions: Range<usize>) -> Vec<Property<State>> {
    let [ends, unique_result] = layers::claims(rules, actions.clone()).map(|claim| {
        let actions = actions.clone();
        claim.assuming(move |network, start| layers::are_due(rules, &actions, network, start))
    });
    let mut claims = match actions {
        INIT => of_init(rules).into_iter().chain([meaning::of_init(rules)]).collect(),
        MERGE => of_merge(rules).into_iter().chain(meaning::of_merge(rules)).collect(),
        // Whole Merge has slack enough to hide `border-chain` on any network of this size.
        _ if actions == (MERGE.start..MERGE.start + 1) => {
            vec![ends.within(move |_| bounds::border_rounds(rules.k()))]
        }
        _ => vec![ends],
    };
    claims.push(unique_result);
    claims
}

fn of_init(rules: Grouping) -> Vec<Property<State>> {
    let lemma_12 = requirements::initialization(&rules.algorithm()).named(Name::Lemma12.text());
    vec![
        lemma_12.within(move |network| {
            if rules.printed().contains(Switch::InitRounds) {
                bounds::printed_init_rounds(rules.k())
            } else {
                bounds::init_rounds(network, rules.k())
            }
        }),
        Property::holds_at_once(Name::Layering.text(), move |_, _| {
            layers::are_layered(&rules.signatures(), &rules.error_reads())
        }),
    ]
}

fn of_merge(rules: Grouping) -> Vec<Property<State>> {
    let (algorithm, k) = (rules.algorithm(), rules.k());
    let error_free =
        move |network: &Network, states: &[State]| rules.algorithm().error_free(network, states);
    let after_copy = |name, conjunct: &'static str| {
        Property::terminates(name).if_at_all().assuming(error_free).ensuring(move |network, end| {
            survives_copy(rules, network, end, |clause| clause.name().starts_with(conjunct))
        })
    };
    vec![
        Property::holds_at_once(Name::Lemma13.text(), move |_, states| {
            theorem::few_groups(&labels(states, L), k)
        })
        .assuming(error_free),
        Property::holds_at_once(Name::Lemma14.text(), move |network, states| {
            stamps_are_true(network, states, k)
        })
        .assuming(error_free),
        Property::reaches(Name::Lemma15.text(), move |network, states| {
            layers::are_silent(rules, MERGE.start..MERGE.start + 4, network, states)
        })
        .if_at_all()
        .assuming(error_free)
        .ensuring(merge_distances_are_true),
        Property::terminates(Name::Lemma16.text())
            .assuming(error_free)
            .ensuring(move |network, end| survives_copy(rules, network, end, |_| true)),
        Property::terminates(Name::Lemma17.text())
            .assuming(error_free)
            .within(move |_| bounds::merge_rounds(k)),
        after_copy(Name::Lemma18.text(), "GrpsOK"),
        after_copy(Name::Lemma19.text(), "GrpDistOK"),
        after_copy(Name::Lemma20.text(), "StampOK"),
        requirements::correctness(&algorithm, move |network, states| {
            theorem::legitimate(network, states, k)
        })
        .named(Name::Lemma21.text()),
        requirements::loop_convergence(&algorithm, move |network| {
            bounds::iterations(network.n(), k)
        })
        .named(Name::Lemma22.text()),
        Property::terminates(Name::Potential.text())
            .if_at_all()
            .assuming(error_free)
            .ensuring(move |network, end| potential::falls(rules, network, end)),
    ]
}

/// Lemmas 16 and 18 to 20: after the copy, none of the `chosen` clauses of E fails.
fn survives_copy(
    rules: Grouping,
    network: &Network,
    end: &[State],
    chosen: impl Fn(Clause) -> bool,
) -> Result<(), String> {
    let copied = rules.algorithm().copied(network, end);
    for p in 0..network.n() {
        let broken = rules.broken_clauses(View::new(network, &copied, p));
        if let Some((clause, u)) = broken.into_iter().find(|&(clause, _)| chosen(clause)) {
            let entry = u.map_or(String::new(), |u| format!(" for u = {u}"));
            let id = network.id(p);
            return Err(format!("after the copy, {clause} fails at process {id}{entry}"));
        }
    }
    Ok(())
}

/// Lemma 14: a group with a stamp against another cannot be merged with it. Mergeable groups are
/// near, so the lemma's "near" needs no test.
fn stamps_are_true(network: &Network, states: &[State], k: u32) -> Result<(), String> {
    let (oracle, groups) = (Oracle::new(network), partition(&labels(states, L)));
    for (i, members) in &groups {
        for (&j, others) in groups.iter().filter(|(j, _)| *j != i) {
            let stamped = members.iter().any(|&p| states[p].vars.is(bar(STAMP_ON), j));
            if stamped && oracle.mergeable(members, others, k) {
                return Err(format!(
                    "group {i} has a stamp against group {j}, and could merge with it"
                ));
            }
        }
    }
    Ok(())
}

/// Lemma 15: if group i targets group j, each member of j knows its distance to each member of i
/// within their union.
fn merge_distances_are_true(network: &Network, states: &[State]) -> Result<(), String> {
    let (oracle, groups) = (Oracle::new(network), partition(&labels(states, L)));
    for (&i, members) in &groups {
        let target = network.process(i).map(|leader| states[leader].vars.get(TARGET, i));
        let Some(others) = target.and_then(|j| groups.get(&j)) else { continue };
        let union = [&members[..], others].concat();
        for &u in members {
            let distances = oracle.distances_within(&union, u);
            for &v in others {
                let known = states[v].vars.get(MERGE_D, network.id(u));
                if known != distances.get(&v).copied().unwrap_or(BOTTOM) {
                    let (v, u) = (network.id(v), network.id(u));
                    return Err(format!("mergeD[{u}] at process {v} is not their distance"));
                }
            }
        }
    }
    Ok(())
}
