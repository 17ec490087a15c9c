//! The circuit of each kind of slice. The formulas come from the rules, and the rest from the meanings.

use std::ops::Range;

use kgroup_model::{Id, grouping::*};
use kgroup_properties::grouping::meaning::{Meaning, World, is_fixed_by_error, names_any_member};
use kgroup_rules::{PROGRAM, algebra::Scope};

use super::{Slice, world::SliceWorld};
use crate::{
    configuration::{Configuration, Place},
    logic::{Bit, Circuit, Number, all, any},
};

/// A configuration, and what the solver must make true of it.
type Question<'c> = (Configuration<'c>, Bit<'c>);

pub(super) fn written(actions: Range<usize>) -> Vec<Variable> {
    PROGRAM.rules().take(actions.end).skip(actions.start).filter_map(|rule| rule.writes).collect()
}

/// Whether the meaning of these actions fixes their values.
pub(super) fn has_one_meaning(actions: &Range<usize>) -> bool {
    !written(actions.clone()).into_iter().any(names_any_member)
}

/// Whether E is meant to hold what these actions write to its meaning.
pub(super) fn is_guarded(actions: &Range<usize>) -> bool {
    written(actions.clone()).into_iter().all(is_fixed_by_error)
}

fn is_read_by(conjunct: usize, x: Variable) -> bool {
    PROGRAM.error[conjunct].reads(None).variables().any(|read| read == x)
}

impl<'c> SliceWorld<'c> {
    /// The slice at the first of `entries` that it has anything to ask about.
    pub(super) fn pose(&self, circuit: &'c Circuit, slice: &Slice, entries: &[Id]) -> Question<'c> {
        let until = slice.actions().map_or(MERGE.end, |actions| actions.end).max(MERGE.start);
        let merged = self.with_meanings(written(MERGE.start..until));
        let ask = |&u: &Id| match slice {
            Slice::Settles(actions) | Slice::Stays(actions) | Slice::Accepted(actions) => {
                self.layer(circuit, slice, merged.clone(), actions, u)
            }
            Slice::Copied(conjunct) => self.after_copy(merged.clone(), *conjunct, u),
            Slice::Stamps => self.false_stamp(circuit, u),
        };
        let mut questions = entries.iter().map(ask).filter(|question| question.1 != Bit::FALSE);
        questions.next().unwrap_or_else(|| (self.inputs.clone(), Bit::FALSE))
    }

    /// Whether what these actions write at entry u can be wrong in the first group. Unless the
    /// slice asks what they would write next, the solver chooses the entry.
    fn layer(
        &self,
        circuit: &'c Circuit,
        slice: &Slice,
        mut configuration: Configuration<'c>,
        actions: &Range<usize>,
        u: Id,
    ) -> Question<'c> {
        let (rules, graph) = (configuration.rules, configuration.graph);
        let (variables, is_free) = (written(actions.clone()), !matches!(slice, Slice::Stays(_)));
        // The layers before the one that writes l know of no groups.
        let has_groups = written(0..actions.end).contains(&L);
        let members =
            if has_groups { self.partition.groups[0].clone() } else { graph.processes().collect() };
        let place = |x: Variable, p| (p, if x.is_array() { u } else { 0 });
        for &x in variables.iter().filter(|_| is_free) {
            for &p in &members {
                let any_value = Number::free(circuit, rules.range(graph.names, x), x.is_array());
                configuration.write(x, place(x, p), &any_value);
            }
            if x == DOMAIN {
                configuration.drop_stale_entries();
            }
        }
        // The meaning of a scalar of the tree depends on its value at other processes.
        let world = Self { inputs: configuration.clone(), ..*self };
        let (meaning, mut disabled, mut wrong) = (Meaning::new(&world), Vec::new(), Vec::new());
        let is_asked = |x, at: Place| members.contains(&at.0) && at == place(x, at.0);
        for action in actions.clone() {
            let (x, effect) = configuration.effect(action, &is_asked);
            for (at, value) in effect {
                let (live, held) = (configuration.is_live(x, at), configuration.get(x, at));
                disabled.push(live.implies(held.equals(&value)));
                let judged = if is_free { held } else { &value };
                wrong.push(live & meaning.is_wrong(x, at.0, at.1, judged));
            }
        }
        let mut scalars = vec![HEIGHT, INIT_GROUP, L];
        scalars.retain(|x| written(0..actions.end).contains(x));
        scalars.retain(|x| !is_free || !variables.contains(x));
        let premise = || match slice.is_about_init() {
            true => world.is_on_tree(&scalars),
            false => self.is_narrow(),
        };
        let unnoticed = match slice {
            Slice::Stays(_) => Bit::TRUE,
            Slice::Accepted(_) => {
                let has_entry = |number: usize| PROGRAM.error[number].scope != Scope::Once;
                !configuration.fails(&|number, _, (p, entry)| {
                    let is_there = members.contains(&p) && (entry == u || !has_entry(number));
                    is_there && variables.iter().any(|&x| is_read_by(number, x))
                })
            }
            _ => all(disabled),
        };
        let asked = any(wrong).and_then(premise) & unnoticed;
        (configuration, asked)
    }

    fn after_copy(&self, merged: Configuration<'c>, conjunct: usize, u: Id) -> Question<'c> {
        let has_entry = PROGRAM.error[conjunct].scope != Scope::Once;
        let is_asked = |number, _, (p, entry): Place| {
            number == conjunct
                && self.partition.groups[0].contains(&p)
                && (entry == u || !has_entry)
        };
        let broken = merged.copied().fails(&is_asked);
        let on_tree = || match [HEIGHT, INIT_GROUP].iter().any(|&x| is_read_by(conjunct, x)) {
            true => self.is_on_tree(&[HEIGHT, INIT_GROUP]) & self.follows_tree(),
            false => Bit::TRUE,
        };
        (merged, broken.and_then(|| self.is_narrow() & on_tree()))
    }

    /// Frees the stamps between the first group and group u.
    fn false_stamp(&self, circuit: &'c Circuit, u: Id) -> Question<'c> {
        let (mut configuration, partition) = (self.inputs.clone(), self.partition);
        let Some(theirs) =
            partition.groups[1..].iter().find(|group| partition.label(group[0]) == u)
        else {
            return (configuration, Bit::FALSE);
        };
        let ours = &partition.groups[0];
        let places = ours.iter().map(|&p| (p, u));
        let places =
            Vec::from_iter(places.chain(theirs.iter().map(|&p| (p, partition.label(ours[0])))));
        for x in [STAMP_ON, STAMP1, STAMP2, STAMP_D].map(bar) {
            for &place in &places {
                let range = configuration.rules.range(&partition.names, x);
                configuration.write(x, place, &Number::free(circuit, range, true));
            }
        }
        let noticed = configuration
            .fails(&|number, _, at| places.contains(&at) && is_read_by(number, bar(STAMP_ON)));
        let stamped = any(places.iter().map(|&at| configuration.get(bar(STAMP_ON), at).is_set()));
        let union = self.set(&[&ours[..], theirs].concat());
        let mergeable = configuration.graph.is_narrow(&union, self.k());
        (configuration, self.is_narrow() & stamped & mergeable & !noticed)
    }
}
