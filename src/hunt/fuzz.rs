//! The cases of `fuzz`: scenarios made to get past E, run on the whole algorithm or on Merge or Init alone.

use std::sync::LazyLock;

use kgroup_harness::plan::{Campaign, Request, Table};
use kgroup_harness::{Protocol, Result, fuzz::growing};
use kgroup_model::grouping::{Clause, Grouping, State};
use kgroup_model::{Algorithm, View, derive_seed, tree};
use kgroup_properties::grouping::{bounds, spare_last_false_id};
use kgroup_properties::strategies::{self, Origin, Scenario};
use kgroup_properties::{Subject, catalog::Name, requirements::Composed};
use rand::Rng as _;

use super::{claims_of, in_proof_order, of_init_and_merge};
use crate::{errata, params::Params, sampling::Trial};

/// The space claim looks at every configuration, which costs more than the run itself.
const SPACE_EVERY: u64 = 31;

pub(super) fn any_rules() -> Grouping {
    Grouping::new(1, Default::default()).expect("1 is a diameter bound")
}

/// The actions of the whole algorithm.
static LABELS: LazyLock<Vec<String>> = LazyLock::new(|| any_rules().algorithm().labels());

/// The claims that fuzzing checks, in the order of the proof.
pub(super) fn claims() -> Vec<&'static str> {
    in_proof_order(&[of_init_and_merge(), claims_of(any_rules().algorithm())].concat())
}

pub(crate) fn plan(_: &Protocol, request: &Request, cases: u64) -> Result<Campaign> {
    let wanted = Vec::from_iter(claims().into_iter().filter(|claim| request.wants(claim)));
    errata::require_effect(request.as_printed(), |_| wanted.clone())?;
    let clauses = Clause::ALL.iter().map(|clause| clause.name().into()).collect();
    let title = "Runs in which a clause of E was failing at the first reset";
    let tables = vec![
        Table { key: "starts", title: "Cases, by kind of start", rows: Vec::new() },
        Table { key: "actions", title: "Moves, by action", rows: LABELS.clone() },
        Table { key: "clauses", title, rows: clauses },
    ];
    Ok(growing((request.n, cases), claims(), tables, |request, limits, n, number, findings| {
        let seed = derive_seed(request.seed, &[number]);
        let mut scenario = strategies::draw(&strategies::scenario(n, request.k()), seed);
        scenario.schedule.daemon = request.daemon.unwrap_or(scenario.schedule.daemon);
        run(&mut Trial::new(request, limits, findings, (number, request.seed)), &scenario);
        findings.close(number, scenario.network.n());
        Ok(())
    }))
}

/// A case for the hunt, which takes none whose graph is made to hold a certain pair of groups.
pub(super) fn attack(trial: &mut Trial, n: usize) -> Result<usize> {
    let any = strategies::scenario(n, None);
    let mut drawn = std::iter::repeat_with(|| strategies::draw(&any, trial.rng.random()));
    let scenario = drawn.find(|drawn| drawn.origin != Origin::NearGroups).expect("endless");
    run(trial, &scenario);
    Ok(scenario.network.n())
}

/// Where several algorithms suit the start, the cases take turns.
fn run(trial: &mut Trial, scenario: &Scenario) {
    let (Scenario { network, k, schedule, origin, .. }, request) = (scenario, trial.request);
    let rules = scenario.rules(request.as_printed());
    let (algorithm, mut start) = (rules.algorithm(), scenario.start(rules));
    let mut of_whole = request.wanted(algorithm.properties());
    if of_whole.len() > 1 && !trial.turn.is_multiple_of(SPACE_EVERY) {
        of_whole.retain(|property| property.name() != Name::Space);
    }
    let error_free = algorithm.error_free(network, &start);
    let (part, label) = if error_free { (rules.merge(), "L7:M1") } else { (rules.init(), "L8:I1") };
    let of_part = request.wanted(part.properties());
    let part_has_turn = match origin {
        _ if error_free => !trial.turn.is_multiple_of(3),
        Origin::Clean => false,
        _ => trial.turn.is_multiple_of(4),
    };
    let runs_part = !of_part.is_empty() && (part_has_turn || of_whole.is_empty());

    let place = |label: &str| LABELS.iter().position(|known| known == label).expect("a label");
    let (first_action, on_error) = (if runs_part { place(label) } else { 0 }, place("L5"));
    let (mut moves, mut broken) = (vec![0; LABELS.len()], Vec::new());
    let watch = |states: &[State], actions: &mut dyn Iterator<Item = usize>| {
        actions.for_each(|action| moves[first_action + action] += 1);
        if moves[on_error] > 0 && broken.is_empty() {
            let at = |p| rules.broken_clauses(View::new(network, states, p));
            broken.extend((0..network.n()).flat_map(at).map(|(clause, _)| clause));
        }
    };
    trial.schedule = Some((schedule.daemon, schedule.scheduler()));
    trial.patience = bounds::rounds(network.n(), network.diameter(), *k) + 1;
    if runs_part {
        start.iter_mut().zip(tree::built(network)).for_each(|(state, tree)| state.tree = tree);
        trial.run_watching(&part, network, &start, of_part, watch);
    } else if !of_whole.is_empty() {
        if of_whole.iter().any(|property| property.name() == Name::Space) {
            spare_last_false_id(network, &mut start);
        }
        trial.run_watching(&algorithm, network, &start, of_whole, watch);
    }

    let findings = &mut *trial.findings;
    findings.count("starts", origin.name(), 1);
    LABELS.iter().zip(moves).for_each(|(label, moves)| findings.count("actions", label, moves));
    let fired = Clause::ALL.iter().filter(|clause| broken.contains(clause));
    fired.for_each(|clause| findings.count("clauses", clause.name(), 1));
}
