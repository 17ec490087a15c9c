//! The cases of `fuzz`: scenarios made to get past E, run on the whole algorithm or on Merge or Init alone.

use std::sync::LazyLock;

use kgroup_harness::{
    Result,
    engine::simulate::Simulation,
    plan::{Findings, Request, Table},
    protocol::Fuzzer,
};
use kgroup_model::{
    Algorithm, View, derive_seed,
    grouping::{Clause, Grouping, State},
    tree,
};
use kgroup_properties::{
    Property, Subject,
    catalog::{self, Name},
    grouping::{bounds, spare_last_false_id},
    requirements::Composed,
    strategies::{self, Origin, Scenario},
};

use crate::{errata, params::Params};

/// The space claim looks at every configuration, which costs more than the run itself.
const SPACE_EVERY: u64 = 31;

pub(crate) fn any_rules() -> Grouping {
    Grouping::new(1, Default::default()).expect("1 is a diameter bound")
}

/// The actions of the whole algorithm.
static LABELS: LazyLock<Vec<String>> = LazyLock::new(|| any_rules().algorithm().labels());

/// The claims that fuzzing checks, in the order of the proof.
pub(crate) fn claims() -> Vec<&'static str> {
    let rules = any_rules();
    let all =
        [rules.init().properties(), rules.merge().properties(), rules.algorithm().properties()];
    let has = |name: &&str| all.iter().flatten().any(|property| property.name() == *name);
    catalog::ALL.iter().map(|claim| claim.name).filter(has).collect()
}

pub(crate) struct Scenarios;

impl Fuzzer for Scenarios {
    fn claims(&self, request: &Request) -> Result<Vec<&'static str>> {
        let wanted = Vec::from_iter(claims().into_iter().filter(|claim| request.wants(claim)));
        errata::require_effect(request.as_printed(), |_| wanted.clone())?;
        Ok(claims())
    }

    fn tables(&self, _: &Request) -> Vec<Table> {
        let clauses = Clause::ALL.iter().map(|clause| clause.name().into()).collect();
        vec![
            Table { key: "starts", title: "Cases, by kind of start", rows: Vec::new() },
            Table { key: "actions", title: "Moves, by action", rows: LABELS.clone() },
            Table {
                key: "clauses",
                title: "Runs in which a clause of E was failing at the first reset",
                rows: clauses,
            },
        ]
    }

    fn run(&self, request: &Request, n: usize, number: u64, findings: &mut Findings) -> Result<()> {
        let seed = derive_seed(request.seed, &[number]);
        let mut scenario = strategies::draw(&strategies::scenario(n, request.k()), seed);
        scenario.schedule.daemon = request.daemon.unwrap_or(scenario.schedule.daemon);
        run(request, &scenario, number, findings);
        findings.close(number, scenario.network.n());
        Ok(())
    }
}

/// Runs case `number`. Where several subjects suit the start, the cases take turns.
pub(crate) fn run(request: &Request, scenario: &Scenario, number: u64, findings: &mut Findings) {
    let (network, rules) = (&scenario.network, scenario.rules(request.as_printed()));
    let mut start = scenario.start(rules);
    findings.count("starts", scenario.origin.name(), 1);
    let wanted = |mut properties: Vec<Property<State>>| {
        properties.retain(|property| request.wants(property.name()));
        properties
    };
    let mut whole = wanted(rules.algorithm().properties());
    if whole.len() > 1 && !number.is_multiple_of(SPACE_EVERY) {
        whole.retain(|property| property.name() != Name::Space);
    }
    let error_free = rules.algorithm().error_free(network, &start);
    let part = if error_free { rules.merge() } else { rules.init() };
    let of_part = wanted(part.properties());
    let part_has_turn = match scenario.origin {
        _ if error_free => !number.is_multiple_of(3),
        Origin::Clean => false,
        _ => number.is_multiple_of(4),
    };
    let trial = Trial { request, scenario, rules };
    if !of_part.is_empty() && (part_has_turn || whole.is_empty()) {
        start.iter_mut().zip(tree::built(network)).for_each(|(state, tree)| state.tree = tree);
        trial.run(&part, if error_free { "L7:M1" } else { "L8:I1" }, &start, &of_part, findings);
    } else if !whole.is_empty() {
        if whole.iter().any(|property| property.name() == Name::Space) {
            spare_last_false_id(network, &mut start);
        }
        trial.run(&rules.algorithm(), &LABELS[0], &start, &whole, findings);
    }
}

struct Trial<'a> {
    request: &'a Request,
    scenario: &'a Scenario,
    rules: Grouping,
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

        findings.tally.sampled(&simulation, properties, &sample, self.request.seed);
        LABELS.iter().zip(moves).for_each(|(label, moves)| findings.count("actions", label, moves));
        let fired = Clause::ALL.iter().filter(|clause| broken.contains(clause));
        fired.for_each(|clause| findings.count("clauses", clause.name(), 1));
    }
}
