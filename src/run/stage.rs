//! From a configuration to silence.

use std::{cell::Cell, collections::HashSet};

use kgroup_harness::engine::course::{Course, End, Stage};
use kgroup_harness::{Exit, case::Case, limits::Cut, output::count};
use kgroup_model::Id;
use kgroup_model::grouping::{GROUP, Grouping, Sparse};
use kgroup_properties::catalog::Name;
use kgroup_properties::grouping::{bounds, labels};
use kgroup_properties::oracle::{Illegitimate, Oracle, partition};
use serde_json::{Value as Json, json};

use super::phases::{Tracker, domain_size};
use super::{States, diameter};

/// The groups that a stage ended with. There are none unless it reached silence.
pub(super) struct Partition {
    /// A recovery takes them, since they may fill most of the memory.
    pub(super) states: Cell<States>,
    /// The processes of each group, by least member.
    groups: Vec<Vec<usize>>,
    /// For each process the number of its group, from 1 as in the text, and its leader.
    numbers: Vec<usize>,
    leaders: Vec<usize>,
}

impl End for Partition {
    fn shown(&self, p: usize) -> Option<Json> {
        Some(json!({ "group": self.numbers.get(p)? }))
    }

    fn drawing(&self) -> Option<Json> {
        Some(json!({ "groups": self.leaders, "numbers": self.numbers }))
    }
}

impl Partition {
    fn new(course: &Course, states: States, labels: &[Id]) -> Self {
        let mut groups: Vec<_> = partition(labels).into_values().collect();
        groups.sort_unstable();
        let (mut numbers, mut leaders) = (vec![0; labels.len()], vec![0; labels.len()]);
        for (number, group) in (1..).zip(&groups) {
            let leader = course.network.process(labels[group[0]]).unwrap_or(group[0]);
            group.iter().for_each(|&p| (numbers[p], leaders[p]) = (number, leader));
        }
        Self { states: states.into(), groups, numbers, leaders }
    }

    /// How many processes are in a group that did not exist `before`.
    fn regrouped(&self, before: &Self) -> u64 {
        let before: HashSet<_> = before.groups.iter().collect();
        self.groups.iter().filter(|group| !before.contains(group)).map(|it| it.len() as u64).sum()
    }
}

/// Runs from `start` to silence or to a limit. A recovery is told the partition `before` the faults.
pub(super) fn stabilize(
    rules: Grouping<Sparse>,
    course: &Course,
    start: States,
    before: Option<&Partition>,
) -> Stage {
    let (algorithm, network, k) = (rules.algorithm(), course.network, rules.k());
    let diameter = diameter(network);
    let (round_bound, group_bound) =
        (bounds::rounds(network.n(), diameter, k), bounds::groups(network.n(), k));
    let (mut tracker, opening) =
        (Tracker::new(&algorithm, &start), course.opening(&algorithm, &start));
    let (states, counts, cut) = course.follow(&algorithm, start, round_bound, &mut tracker);

    let entries: u64 = states.iter().map(|state| domain_size(state) as u64).sum();
    let labels = if cut.is_none() { labels(&states, GROUP) } else { Vec::new() };
    let end = Partition::new(course, states, &labels);
    let flaw = cut.is_none().then(|| Oracle::new(network).legitimate(&labels, k).err()).flatten();
    let (groups, is_legitimate) = (end.groups.len() as u64, cut.is_none() && flaw.is_none());
    let broken = match (cut, flaw) {
        (Some(Cut::Rounds(spent)), _) if spent >= round_bound => {
            let bound = count(round_bound);
            Some((Name::RoundBound, format!("not silent within the bound of {bound} rounds")))
        }
        (Some(_), _) => None,
        (_, Some(flaw)) => Some((Name::Legitimacy, in_words(course, flaw))),
        _ if groups > group_bound => {
            Some((Name::GroupCount, "there are more than 2n/k + 1 groups".into()))
        }
        _ => (counts.rounds > round_bound)
            .then(|| (Name::RoundBound, "silence took more rounds than the bound".into())),
    };
    let verdict = match (&broken, cut) {
        (Some((_, why)), _) => (Exit::Violated, format!("VIOLATED: {why}")),
        (_, Some(cut)) => (Exit::Incomplete, format!("INCOMPLETE: not silent when {cut}")),
        _ => (Exit::Held, "silent and legitimate".into()),
    };

    let named = |group: &Vec<usize>| Vec::from_iter(group.iter().map(|&p| &*course.names[p]));
    let members = Vec::from_iter(end.groups.iter().map(named));
    let regrouped = before.map(|before| end.regrouped(before));
    let (phases, iterations, domain) =
        (tracker.phases(counts.rounds), tracker.iterations(), tracker.peak_domain);
    let bits = bounds::bits(rules, network, domain);
    let mut stage = course.stage(verdict, counts, Box::new(end));
    let claim = broken.map(|(claim, _)| claim.text().into());
    stage.counterexample = opening.filter(|_| claim.is_some()).map(|case| Case { claim, ..case });
    for (number, group) in (1..).zip(&members) {
        let names = Vec::from_iter(group.iter().copied().map(shown));
        stage.listing += &format!("group {number}: {}\n", names.join(" "));
    }
    let keys = [
        ("diameter", json!(diameter)),
        ("silent", json!(cut.is_none())),
        ("legitimate", json!(is_legitimate)),
        ("round_bound", json!(round_bound)),
        ("phases", json!(phases)),
        ("iterations", json!(iterations)),
        ("table_entries", json!(entries)),
        ("peak_domain", json!(domain)),
        ("peak_bits", json!(bits)),
        ("group_bound", json!(group_bound)),
        ("groups", json!(members)),
    ];
    let own = match regrouped {
        Some(regrouped) => vec![("regrouped", json!(regrouped))],
        None => vec![("k", json!(k)), ("as_printed", json!(rules.printed()))],
    };
    own.into_iter().chain(keys).for_each(|(key, value)| stage.keys[key] = value);

    let [tree, init, merge, closing, bits, entries] =
        [phases.tree, phases.init, phases.merge, phases.closing, bits, entries].map(count);
    let lines = &mut stage.lines;
    lines[0].1 += &format!(", diameter {diameter}");
    lines[1].1 += &format!(" (tree {tree}, Init {init}, Merge {merge}, closing {closing})");
    lines.extend([
        ("iterations", iterations.to_string()),
        ("peak bits", format!("{bits} at one process, for {domain} table entries")),
        ("tables", format!("{entries} entries at all processes together")),
    ]);
    if groups > 0 {
        let [groups, bound] = [groups, group_bound].map(count);
        lines.push(("groups", format!("{groups} (2n/k + 1 allows {bound})")));
        lines.extend(regrouped.map(|all| ("regrouped", format!("{} processes", count(all)))));
    }
    if before.is_none() && !rules.printed().is_empty() {
        lines.insert(0, ("as printed", rules.printed().to_string()));
    }
    stage
}

fn in_words(course: &Course, flaw: Illegitimate) -> String {
    let name = |id| match course.network.process(id) {
        Some(p) => shown(&course.names[p]),
        None => "a false identifier".into(),
    };
    match flaw {
        Illegitimate::Disconnected(id) => format!("the group of {} is in pieces", name(id)),
        Illegitimate::TooWide(id, d) => format!("the group of {} has diameter {d}", name(id)),
        Illegitimate::Mergeable(a, b) => {
            format!("the groups of {} and {} could be merged", name(a), name(b))
        }
        _ => "a group is named after no process".into(),
    }
}

/// A name as it stands in a list separated by spaces.
fn shown(name: &str) -> String {
    let plain = |c: char| c.is_alphanumeric() || c.is_ascii_graphic() && c != '"';
    if !name.is_empty() && name.chars().all(plain) { name.into() } else { format!("{name:?}") }
}
