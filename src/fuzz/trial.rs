//! One case: a scenario, run on the whole algorithm or on Merge or Init alone.

use std::{collections::BTreeMap, sync::LazyLock};

use kgroup_model::{
    Algorithm, View,
    grouping::{Clause, Grouping, State},
    tree,
};
use kgroup_properties::{
    Property, Subject, catalog,
    grouping::{bounds, spare_last_false_id},
    requirements::Composed,
    strategies::{Origin, Scenario},
};

use super::Campaign;
use crate::{case::Case, check::Tally, simulate::Simulation};

/// The space claim looks at every configuration, which costs more than the run itself.
const SPACE_EVERY: u64 = 31;

fn any_rules() -> Grouping {
    Grouping::new(1, Default::default()).expect("1 is a diameter bound")
}

/// The actions of the whole algorithm.
pub(super) static LABELS: LazyLock<Vec<String>> =
    LazyLock::new(|| any_rules().algorithm().labels());

/// The claims that fuzzing checks, in the order of the proof.
pub(super) fn claims() -> Vec<&'static str> {
    let rules = any_rules();
    let all =
        [rules.init().properties(), rules.merge().properties(), rules.algorithm().properties()];
    let has = |name: &&str| all.iter().flatten().any(|property| property.name() == *name);
    catalog::ALL.iter().map(|claim| claim.name).filter(has).collect()
}

/// What some cases showed.
#[derive(Default)]
pub(super) struct Findings {
    /// Without the counterexamples.
    pub(super) tally: Tally,
    /// Each with the number of its case.
    pub(super) counterexamples: Vec<(u64, Case)>,
    /// The cases of each size.
    pub(super) graphs: BTreeMap<usize, u64>,
    /// The cases with each kind of start.
    pub(super) starts: BTreeMap<&'static str, u64>,
    /// The moves of each of [`LABELS`].
    pub(super) actions: BTreeMap<usize, u64>,
    /// The runs in which each clause was failing somewhere when E was first acted on.
    pub(super) clauses: BTreeMap<Clause, u64>,
}

impl Findings {
    pub(super) fn absorb(&mut self, later: Self) {
        self.tally.absorb(later.tally);
        self.counterexamples.extend(later.counterexamples);
        add(&mut self.graphs, later.graphs);
        add(&mut self.starts, later.starts);
        add(&mut self.actions, later.actions);
        add(&mut self.clauses, later.clauses);
    }
}

fn add<K: Ord>(sums: &mut BTreeMap<K, u64>, counts: impl IntoIterator<Item = (K, u64)>) {
    counts.into_iter().for_each(|(key, count)| *sums.entry(key).or_default() += count);
}

/// Runs case `number`. Where several subjects suit the start, the cases take turns.
pub(super) fn run(campaign: &Campaign, scenario: &Scenario, number: u64, findings: &mut Findings) {
    let (network, rules) = (&scenario.network, scenario.rules(campaign.as_printed));
    let mut start = scenario.start(rules);
    add(&mut findings.graphs, [(network.n(), 1)]);
    add(&mut findings.starts, [(scenario.origin.name(), 1)]);

    let wanted = |mut properties: Vec<Property<State>>| {
        properties.retain(|property| campaign.wants(property.name()));
        properties
    };
    let mut whole = wanted(rules.algorithm().properties());
    if whole.len() > 1 && !number.is_multiple_of(SPACE_EVERY) {
        whole.retain(|property| property.name() != "space");
    }
    let error_free = rules.algorithm().error_free(network, &start);
    let part = if error_free { rules.merge() } else { rules.init() };
    let of_part = wanted(part.properties());
    let part_has_turn = match scenario.origin {
        _ if error_free => !number.is_multiple_of(3),
        Origin::Clean => false,
        _ => number.is_multiple_of(4),
    };
    let trial = Trial { campaign, scenario, rules, number };
    if !of_part.is_empty() && (part_has_turn || whole.is_empty()) {
        start.iter_mut().zip(tree::built(network)).for_each(|(state, tree)| state.tree = tree);
        trial.run(&part, if error_free { "L7:M1" } else { "L8:I1" }, &start, &of_part, findings);
    } else if !whole.is_empty() {
        if whole.iter().any(|property| property.name() == "space") {
            spare_last_false_id(network, &mut start);
        }
        trial.run(&rules.algorithm(), &LABELS[0], &start, &whole, findings);
    }
}

struct Trial<'a> {
    campaign: &'a Campaign,
    scenario: &'a Scenario,
    rules: Grouping,
    number: u64,
}

impl Trial<'_> {
    /// `first_label` is what the whole algorithm calls the first action of `algorithm`.
    fn run<A: Subject<State = State>>(
        &self,
        algorithm: &A,
        first_label: &str,
        start: &[State],
        properties: &[Property<State>],
        findings: &mut Findings,
    ) {
        let Scenario { network, k, schedule, .. } = self.scenario;
        let place = |label: &str| LABELS.iter().position(|known| known == label).expect("a label");
        let (offset, on_error) = (place(first_label), place("L5"));
        let (mut moves, mut broken) = (vec![0; LABELS.len()], Vec::new());
        let watch = |states: &[State], actions: &mut dyn Iterator<Item = usize>| {
            actions.for_each(|action| moves[offset + action] += 1);
            if moves[on_error] > 0 && broken.is_empty() {
                let at = |p| self.rules.broken_clauses(View::new(network, states, p));
                broken.extend((0..network.n()).flat_map(at).map(|(clause, _)| clause));
            }
        };
        let max_rounds = bounds::rounds(network.n(), network.diameter(), *k) + 1;
        let simulation = Simulation { algorithm, network, daemon: schedule.daemon, max_rounds };
        let sample = simulation.sample_watching(start, schedule.scheduler(), properties, watch);

        findings.tally.sampled(&simulation, properties, &sample, self.campaign.seed);
        let failed = findings.tally.claims.values_mut().filter_map(|c| c.counterexample.take());
        findings.counterexamples.extend(failed.map(|case| (self.number, case)));
        add(&mut findings.actions, moves.into_iter().enumerate());
        let fired = Clause::ALL.iter().filter(|clause| broken.contains(clause));
        add(&mut findings.clauses, fired.map(|&clause| (clause, 1)));
    }
}
