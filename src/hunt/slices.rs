//! Asks the solver about one slice of the rules, and tries its solution on the executable rules.

use std::sync::LazyLock;

use kgroup_harness::{Result, plan::Findings, plan::Request, plan::Table};
use kgroup_model::grouping::{Grouping, INIT, State};
use kgroup_model::{Network, seeded};
use kgroup_properties::{Subject, grouping::layers::settle};
use kgroup_sat::{Error, Query, Slice, SliceAnswer};
use rand::{Rng as _, seq::IndexedRandom};

use super::follow;
use crate::{params::Params, sampling::Trial};

const TABLE: &str = "queries";
const REFUTED: &str = "no solution";
const OPEN: &str = "given up";
const CONFIRMED: &str = "confirmed";
const UNCONFIRMED: &str = "not confirmed";

/// Finding a solution is far cheaper than excluding one, so many short queries beat a few long ones.
const CONFLICTS: u32 = 1_000;
/// An open-ended slice is asked this many times as often, and for this many conflicts.
const OPEN_ENDED: (usize, u32) = (12, 5_000);
/// Up to this size, even those get no more conflicts.
const SMALL: usize = 10;
/// The further queries about a slice whose solution the executable rules do not confirm.
const RETRIES: usize = 100;
/// The completions of one solution that are run.
const COMPLETIONS: usize = 100;

/// They take turns.
static SLICES: LazyLock<Vec<Slice>> = LazyLock::new(|| {
    let again = Slice::all().into_iter().filter(Slice::is_open_ended).collect::<Vec<_>>();
    [Slice::all(), vec![again; OPEN_ENDED.0 - 1].concat()].concat()
});

pub(super) fn table() -> Table {
    let rows = [REFUTED, OPEN, CONFIRMED, UNCONFIRMED].map(Into::into).into();
    Table { key: TABLE, title: "Slices, by the solver's answer", rows }
}

pub(super) fn attack(trial: &mut Trial, n: usize) -> Result<usize> {
    let slice = SLICES[trial.turn as usize % SLICES.len()].clone();
    // A greater k leaves too few processes for two groups that cannot merge.
    let greatest = n as u32 / 3;
    let k = *[2, greatest - 1, greatest - 1, greatest].choose(&mut trial.rng).expect("not empty");
    let rules = trial.request.rules(k.max(2));
    let conflicts = if slice.is_open_ended() && n > SMALL { OPEN_ENDED.1 } else { CONFLICTS };
    let mut query =
        Query { slice, rules, n, seed: trial.rng.random(), fits_tree: false, conflicts };
    let mut answer = ask(trial, &query)?;
    // A slice of correct rules has no solution at all, so one that has is worth more work.
    for retry in 1..=RETRIES {
        if answer != UNCONFIRMED || trial.is_cut() {
            break;
        }
        (query.seed, query.fits_tree) = (trial.rng.random(), retry % 4 != 0);
        if ask(trial, &query)? == CONFIRMED {
            answer = CONFIRMED;
        }
    }
    trial.findings.count(TABLE, answer, 1);
    Ok(n)
}

fn ask(trial: &mut Trial, query: &Query) -> Result<&'static str> {
    let solution = match query.solve(&|| trial.limits.halt().is_some()) {
        Ok(SliceAnswer::Solved(solution)) => solution,
        Ok(SliceAnswer::Refuted) => return Ok(REFUTED),
        Ok(SliceAnswer::Open) => return Ok(OPEN),
        Err(Error::CutOff) if trial.is_cut() => return Ok(OPEN),
        Err(error) => return Err(error.into()),
    };
    for (network, start) in solution.completions().take(COMPLETIONS) {
        if is_confirmed(trial, query.rules, &network, &start) {
            follow::on(trial, query.rules, &network, &start);
            return Ok(CONFIRMED);
        }
    }
    Ok(UNCONFIRMED)
}

/// Whether it breaks any claim. One that was not asked for may still lead on to one that was.
fn is_confirmed(trial: &mut Trial, rules: Grouping, network: &Network, start: &[State]) -> bool {
    replay(trial, rules, network, start);
    if trial.findings.tally.failed() {
        return true;
    }
    let request = &Request { claims: Vec::new(), ..trial.request.clone() };
    let (findings, rng) = (&mut Findings::default(), seeded(trial.rng.random()));
    replay(&mut Trial { request, findings, rng, schedule: None, ..*trial }, rules, network, start);
    findings.tally.failed()
}

/// Runs Merge from `start`, and unless that fails, Init and then Merge.
fn replay(trial: &mut Trial, rules: Grouping, network: &Network, start: &[State]) {
    let (init, merge, mut initialized) = (rules.init(), rules.merge(), start.to_vec());
    trial.run(&merge, network, start, merge.properties());
    if !trial.findings.tally.failed() {
        trial.run(&init, network, start, init.properties());
    }
    if !trial.findings.tally.failed() && settle(rules, INIT, network, &mut initialized) {
        trial.run(&merge, network, &initialized, merge.properties());
    }
}
