//! `hunt`: every means of finding a violation on networks too large to exhaust, cheapest first. The
//! plan is fixed in work, so the seed alone decides the result.

mod adversaries;
mod follow;
pub(crate) mod fuzz;
mod runs;
mod slices;

use kgroup_harness::plan::{Batch, Campaign, Findings, Kind, Request, Table};
use kgroup_harness::{Result, case::Case, limits::Limits};
use kgroup_model::derive_seed;
use kgroup_properties::{Property, Subject, catalog, tree};

use crate::{errata, params::Params, sampling::AT_THE_END, sampling::Trial};

const KIND: Kind =
    Kind { format: "kgroup-hunt", verb: "Hunting", noun: "the hunt", select: Some(most_telling) };
const BY_MEANS: &str = "means";
const PASSES: usize = 5;

/// One way of attacking the rules.
struct Means {
    name: &'static str,
    /// The claims that it can show to be false.
    claims: fn() -> Vec<&'static str>,
    /// Runs one case on at most so many processes, and says how many it had.
    attack: fn(&mut Trial, usize) -> Result<usize>,
    /// The cases that one thread takes at a time.
    chunk: u64,
    /// For each pass, the most processes and the cases. Most faults show in any small case, so each
    /// pass tries every means, and the early passes are by far the cheapest.
    passes: [(usize, u64); PASSES],
}

/// The seeds of each derive from its place here.
static MEANS: [Means; 7] = [
    Means {
        name: "fuzz",
        claims: fuzz::claims,
        attack: fuzz::attack,
        chunk: 32,
        passes: [(6, 500), (9, 2_500), (12, 6_000), (14, 8_000), (16, 10_000)],
    },
    Means {
        name: "tree",
        claims: || vec![tree::CLAIM],
        attack: runs::tree,
        chunk: 128,
        passes: [(6, 1_500), (10, 6_000), (16, 10_000), (24, 8_000), (48, 4_000)],
    },
    Means {
        name: "waves",
        claims: runs::wave_claims,
        attack: runs::waves,
        chunk: 128,
        passes: [(5, 800), (8, 4_000), (12, 8_000), (14, 10_000), (16, 10_000)],
    },
    Means {
        name: "drift",
        claims: || claims_of(fuzz::any_rules().merge()),
        attack: runs::drift,
        chunk: 32,
        passes: [(8, 200), (11, 1_000), (14, 3_000), (16, 4_000), (16, 6_000)],
    },
    Means {
        name: "large",
        claims: || AT_THE_END.into(),
        attack: runs::large,
        chunk: 1,
        passes: [(12, 40), (16, 200), (24, 150), (40, 100), (64, 60)],
    },
    Means {
        name: "adversaries",
        claims: || adversaries::CLAIMS.into(),
        attack: adversaries::attack,
        chunk: 1,
        passes: [(6, 10), (12, 20), (14, 40), (16, 40), (24, 20)],
    },
    Means {
        name: "slices",
        claims: || [of_init_and_merge(), follow::CLAIMS.into()].concat(),
        attack: slices::attack,
        chunk: 1,
        passes: [(7, 56), (9, 312), (13, 156), (13, 312), (16, 78)],
    },
];

fn claims_of(algorithm: impl Subject) -> Vec<&'static str> {
    algorithm.properties().iter().map(Property::name).collect()
}

fn of_init_and_merge() -> Vec<&'static str> {
    [fuzz::any_rules().init(), fuzz::any_rules().merge()].map(claims_of).concat()
}

fn in_proof_order(claims: &[&str]) -> Vec<&'static str> {
    catalog::ALL.iter().map(|claim| claim.name).filter(|name| claims.contains(name)).collect()
}

/// Each pass of the means that can break a wanted claim.
pub(crate) fn plan(request: &Request) -> Result<Campaign> {
    let claims = in_proof_order(&MEANS.each_ref().map(|means| (means.claims)()).concat());
    let wanted = Vec::from_iter(claims.iter().copied().filter(|claim| request.wants(claim)));
    // A claim that the hunt does not check gets a better message from the harness.
    if !wanted.is_empty() {
        errata::require_effect(request.as_printed(), |_| wanted.clone())?;
    }
    let (mut batches, mut n, mut cases) = (Vec::new(), 0, 0);
    for pass in 0..PASSES {
        for (place, means) in (0..).zip(&MEANS) {
            if (means.claims)().iter().any(|claim| request.wants(claim)) {
                batches.push(means.batch(place, pass, cases + 1));
                (n, cases) = (n.max(means.passes[pass].0), cases + means.passes[pass].1);
            }
        }
    }
    let rows = MEANS.iter().map(|means| means.name.into()).collect();
    let tables = vec![Table { key: BY_MEANS, title: "Cases, by means", rows }, slices::table()];
    Ok(Campaign { kind: KIND, claims, tables, n, cases, batches: Box::new(batches.into_iter()) })
}

impl Means {
    /// One pass, whose cases are numbered from `first`.
    fn batch(&'static self, place: u64, pass: usize, first: u64) -> Batch {
        let (most, cases) = self.passes[pass];
        let earlier: u64 = self.passes[..pass].iter().map(|(_, cases)| cases).sum();
        let run = move |request: &Request, limits: &Limits, number, findings: &mut Findings| {
            // So that `--claim`, which leaves out some means, does not change the others.
            let turn = earlier + number - first;
            let seed = derive_seed(request.seed, &[place, turn]);
            let drawn = Trial::new(request, limits, findings, (turn, seed));
            let n = (self.attack)(&mut Trial { seed: request.seed, ..drawn }, most)?;
            // A case that is cut short does not count as run, unless it has found something.
            if findings.tally.cut.is_none() || findings.tally.failed() {
                findings.count(BY_MEANS, self.name, 1);
                findings.close(number, n);
            }
            Ok(())
        };
        let title = format!("{}, up to {most} processes", self.name);
        Batch { title, numbers: first..first + cases, chunk: self.chunk, run: Box::new(run) }
    }
}

/// One fault breaks many claims at once. For each algorithm that was run this keeps the earliest
/// layer that is wrong, or else the earliest claim of the proof.
fn most_telling(found: &mut Vec<(u64, Case)>) {
    found.sort_by_key(|(_, case)| {
        let place = catalog::ALL.iter().position(|claim| claim.name == case.claim());
        (case.algorithm.name.clone(), !case.claim().ends_with("-meaning"), place)
    });
    found.dedup_by_key(|(_, case)| case.algorithm.name.clone());
}
