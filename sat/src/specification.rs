//! What the claims conclude, as circuits. Each function gives the ways for one to be false.

use kgroup_model::{
    Id,
    grouping::{GROUP, L, MERGE_D, STAMP_ON, TARGET, Variable, bar},
};
use kgroup_properties::grouping::bounds;

use crate::{
    configuration::Configuration,
    logic::{Bit, Number, any},
};

/// The processes under one label.
struct Group<'c> {
    label: Id,
    members: Vec<Bit<'c>>,
    exists: Bit<'c>,
}

impl<'c> Group<'c> {
    fn union(&self, other: &Self) -> Vec<Bit<'c>> {
        self.members.iter().zip(&other.members).map(|(&a, &b)| a | b).collect()
    }
}

/// The groups that the scalar `x` may form.
fn groups<'c>(configuration: &Configuration<'c>, x: Variable) -> Vec<Group<'c>> {
    let group = |label| {
        let members: Vec<_> = configuration.table(x).iter().map(|own| own.is(label)).collect();
        Group { label, exists: any(members.iter().copied()), members }
    };
    configuration.graph.identifiers().map(group).filter(|g| g.exists != Bit::FALSE).collect()
}

/// For every two groups, the same one twice included, whether they exist and pass `test`.
fn each_pair<'c>(
    groups: &[Group<'c>],
    test: &dyn Fn(&Group<'c>, &Group<'c>) -> Bit<'c>,
) -> Vec<Bit<'c>> {
    groups.iter().flat_map(|a| groups.iter().map(|b| a.exists & b.exists & test(a, b))).collect()
}

fn mergeable<'c>(configuration: &Configuration<'c>, a: &Group<'c>, b: &Group<'c>) -> Bit<'c> {
    let narrow = || configuration.graph.is_narrow(&a.union(b), configuration.rules.k());
    Bit::from(a.label != b.label).and_then(narrow)
}

/// Lemma 13: there are more than 2n/k + 1 groups.
pub(crate) fn too_many_groups<'c>(configuration: &Configuration<'c>) -> Bit<'c> {
    let tally =
        |count: Number<'c>, group: &Group<'c>| Number::choose(group.exists, &count.plus(1), &count);
    let count = groups(configuration, L).iter().fold(Number::constant(0), tally);
    !count.at_most(bounds::groups(configuration.graph.names.n(), configuration.rules.k()) as u32)
}

/// Lemma 14: a group has a stamp against one that it could merge with.
pub(crate) fn false_stamp<'c>(configuration: &Configuration<'c>) -> Vec<Bit<'c>> {
    each_pair(&groups(configuration, L), &|a, b| {
        let holds = |p| configuration.get(bar(STAMP_ON), (p, b.label)).is_set();
        let stamped = any(configuration.graph.processes().map(|p| a.members[p] & holds(p)));
        stamped & mergeable(configuration, a, b)
    })
}

/// Lemma 15: a member of a targeted group has a wrong distance to one of the group targeting it.
pub(crate) fn wrong_merge_distance<'c>(configuration: &Configuration<'c>) -> Vec<Bit<'c>> {
    let graph = configuration.graph;
    each_pair(&groups(configuration, L), &|a, b| {
        let Some(leader) = graph.names.process(a.label) else { return Bit::FALSE };
        let wrong_about = |u: usize| {
            let distances = graph.distances_within(&a.union(b), u);
            let known = |v| configuration.get(MERGE_D, (v, graph.names.id(u)));
            any(graph.processes().map(|v| b.members[v] & !known(v).equals(&distances[v])))
        };
        let targets = configuration.get(TARGET, (leader, a.label)).is(b.label);
        targets
            .and_then(|| any(graph.processes().map(|u| a.members[u].and_then(|| wrong_about(u)))))
    })
}

/// Lemma 21: the groups are not a minimal partition with diameter bound k.
pub(crate) fn illegitimate<'c>(configuration: &Configuration<'c>) -> Vec<Bit<'c>> {
    let (graph, groups) = (configuration.graph, groups(configuration, GROUP));
    let unfit = |group: &Group<'c>| {
        let false_name = Bit::from(graph.names.process(group.label).is_none());
        group.exists & (false_name | !graph.is_narrow(&group.members, configuration.rules.k()))
    };
    groups
        .iter()
        .map(unfit)
        .chain(each_pair(&groups, &|a, b| mergeable(configuration, a, b)))
        .collect()
}
