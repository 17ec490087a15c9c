//! The adversaries of `worst`, each of which puts off one line, against the bounds on rounds.

use kgroup_harness::engine::worst::{Effort, Measure, Search};
use kgroup_harness::engine::{Start, rules::Erased, rules::Tools};
use kgroup_harness::{Result, family::Family, family::Order};
use kgroup_model::grouping::{Dense, Grouping, Sparse, Storage};
use kgroup_model::{Daemon, tree};
use kgroup_properties::catalog::{Name::*, texts};
use rand::{Rng as _, seq::IndexedRandom};

use crate::{params::Params, sampling::Trial};

const OF_INIT: &str = Lemma12.text();
const OF_TREE: &str = SpanningTree.text();
/// They take turns.
pub(super) const CLAIMS: [&str; 10] = texts([
    Lemma1,
    Lemma2,
    Lemma5,
    Lemma6,
    Lemma7,
    Lemma9,
    Lemma10,
    RoundBound,
    Lemma12,
    SpanningTree,
]);
/// Far more than any of these bounds allows at the sizes of the plan.
const MAX_STEPS: u64 = 1_000_000;

pub(super) fn attack(trial: &mut Trial, most: usize) -> Result<usize> {
    let wanted = Vec::from_iter(CLAIMS.into_iter().filter(|claim| trial.request.wants(claim)));
    let (claim, rng) = (wanted[trial.turn as usize % wanted.len()], &mut trial.rng);
    // Init runs alone only on the dense tables.
    let n = if claim == OF_INIT { most.min(Dense::MAX_UNIVERSE as usize - 1) } else { most };
    // The deeper the tree, the longer a wave can be held up.
    let family = [Family::Path, Family::Ring, Family::Tree, Family::Grid].choose(rng);
    let order = if rng.random() { Order::Built } else { Order::Shuffled };
    let graph = order.apply(family.expect("not empty").network(n, rng.random())?, rng.random());
    let (k, seed) = (rng.random_range(1..=n as u32), rng.random());
    let daemon = if rng.random_ratio(3, 4) { Daemon::Distributed } else { Daemon::Central };
    let network = &trial.with_false_ids(&graph);
    let search = Search {
        network,
        claim: Some(claim),
        daemon,
        measure: Measure::Rounds,
        start: Start::Random,
        seed,
        effort: Effort::AdversariesOnly,
        max_steps: MAX_STEPS,
        limits: trial.limits,
    };
    let request = trial.request;
    let found = match claim {
        OF_TREE => Erased(tree::SpanningTree::Whole).worst(search),
        OF_INIT => Erased(request.rules(k).init()).worst(search),
        _ if network.universe() <= Dense::MAX_UNIVERSE => {
            Erased(request.rules(k).algorithm()).worst(search)
        }
        _ => Erased(Grouping::<Sparse>::new(k, request.as_printed())?.algorithm()).worst(search),
    };
    if let (false, Some(mut found)) = (trial.is_cut(), found?) {
        let tally = &mut trial.findings.tally;
        tally.met(claim, 1);
        if found.violation.is_some() && request.wants(found.case.claim()) {
            found.case.seed = Some(request.seed);
            tally.fail(found.case);
        } else if !found.ended {
            tally.undecided(claim, "an adversary's run used up its steps");
        }
    }
    Ok(n)
}
