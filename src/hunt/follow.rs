//! From a fault in one layer on to a livelock or a wrong partition of the whole algorithm.

use kgroup_model::grouping::{Dense, Grouping, INIT, MERGE, State, Storage};
use kgroup_model::{Network, Rng};
use kgroup_properties::catalog::{Name, texts};
use kgroup_properties::{grouping::bounds, grouping::layers::settle, requirements::Composed};
use rand::{Rng as _, seq::SliceRandom};

use crate::sampling::{Trial, named};

pub(super) const CLAIMS: [&str; 3] = texts([Name::Silence, Name::Legitimacy, Name::GroupCount]);
/// The networks like the witness's that are tried.
const RELATIVES: usize = 20_000;

/// Runs the whole algorithm from the witness. A fault that E notices costs only a reset, unless Init
/// leads back to it, and that depends on the identifiers. So this also tries the clean start on the
/// same graph and on similar ones, under other names.
pub(super) fn on(trial: &mut Trial, rules: Grouping, network: &Network, start: &[State]) {
    let algorithm = rules.algorithm();
    let fails = |trial: &mut Trial, network: &Network, start: &[State]| {
        trial.run(&algorithm, network, start, named(&algorithm, &CLAIMS));
        let claims = &trial.findings.tally.claims;
        CLAIMS.iter().filter_map(|&name| claims.get(name)).any(|own| own.counterexample.is_some())
    };
    if !CLAIMS.iter().any(|claim| trial.request.wants(claim)) || fails(trial, network, start) {
        return;
    }
    for _ in 0..RELATIVES {
        if trial.is_cut() {
            return;
        }
        let Some(network) = &relative(network, &mut trial.rng) else { continue };
        if goes_astray(rules, network) && fails(trial, network, &rules.clean(network)) {
            return;
        }
    }
}

/// The graph under other names, after up to three edits: an edge less, an edge more, or a new leaf.
fn relative(network: &Network, rng: &mut Rng) -> Option<Network> {
    let (mut n, mut edges) = (network.n(), Vec::from_iter(network.edges()));
    for _ in 0..rng.random_range(0..=3) {
        match rng.random_range(0..4) {
            0 => drop(edges.swap_remove(rng.random_range(0..edges.len()))),
            1 => edges.push((rng.random_range(0..n), rng.random_range(0..n))),
            _ if n < Dense::MAX_UNIVERSE as usize => {
                edges.push((rng.random_range(0..n), n));
                n += 1;
            }
            _ => {}
        }
    }
    let mut name = Vec::from_iter(0..n);
    name.shuffle(rng);
    Network::new(n, edges.into_iter().map(|(p, q)| (name[p], name[q]))).ok()
}

/// Whether Init and the iterations of Merge miss a legitimate end. This skips the waves, and so is
/// much cheaper than a run.
fn goes_astray(rules: Grouping, network: &Network) -> bool {
    let (algorithm, mut states) = (rules.algorithm(), rules.clean(network));
    if !settle(rules, INIT, network, &mut states) {
        return true;
    }
    for _ in 0..bounds::iterations(network.n(), rules.k()) {
        if algorithm.erroneous(network, &states) || !settle(rules, MERGE, network, &mut states) {
            return true;
        }
        let copied = algorithm.copied(network, &states);
        if copied == states {
            let ends = named(&algorithm, &CLAIMS);
            return ends.iter().any(|end| end.check(network, &states).is_err());
        }
        states = copied;
    }
    true
}
