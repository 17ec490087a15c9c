//! Both engines against the brute force, on transition systems drawn at random.

use std::collections::BTreeSet;

use kgroup_model::{Algorithm, Daemon, Execution, Fairness, Network, Starts, derive_seed, seeded};
use kgroup_properties::{Property, Trace, Violation};
use kgroup_search::{Engine, Finding, Options, Verdict, search};
use rand::Rng;

use crate::{
    brute_force::{BruteForce, Truth},
    support::{Rules, clique, decide, options, path, rules, violation},
};

/// A number that looks random but depends only on its arguments.
fn scramble(seed: u64, values: impl IntoIterator<Item = u32>) -> u64 {
    values.into_iter().fold(seed, |hash, value| derive_seed(hash, &[value.into()]))
}

/// A predicate true of about one configuration in `rarity`.
pub fn one_in(rarity: u64, seed: u64) -> impl Fn(&Network, &[u32]) -> bool + Clone {
    move |_, states| scramble(seed, states.iter().copied()).is_multiple_of(rarity)
}

/// Rules that mostly count down, so that there are long executions as well as cycles. In 100 of
/// its neighbourhoods a process has about `wild` in which it may go anywhere below `values`.
fn random_rules(seed: u64, values: u32, wild: u64) -> Rules {
    rules(move |v| {
        let sight = v.neighbours().map(|w| *w.1).chain([v.id(), *v.state()]);
        let mut rng = seeded(scramble(seed, sight));
        let below = if rng.random_range(0..100) < wild { values } else { *v.state() };
        let outcomes = if below == 0 { 0 } else { [0, 1, 1, 1, 2][rng.random_range(0..5)] };
        (0..outcomes).map(|_| rng.random_range(below.saturating_sub(2)..below)).collect()
    })
}

/// Rules with many cycles, all unfair: a process counts down to 0, but may also wander for as long
/// as a greater neighbour has not finished.
fn restless_rules(seed: u64, values: u32) -> Rules {
    rules(move |v| {
        let mut rng = seeded(scramble(seed, v.neighbours().map(|w| *w.1).chain([*v.state()])));
        let restless = v.neighbours().any(|(id, &state)| id > v.id() && state > 0) && rng.random();
        let wander = restless.then(|| rng.random_range(0..values));
        wander.or(v.state().checked_sub(1)).into_iter().collect()
    })
}

fn random_property(rng: &mut impl Rng) -> Property<u32> {
    let mut property = match rng.random_range(0..3) {
        0 => Property::reaches("drawn", one_in(rng.random_range(2..9), rng.random())),
        1 => Property::reaches("drawn", |_, states| states.iter().filter(|&&s| s > 0).count() < 2),
        _ => Property::terminates("drawn"),
    };
    if rng.random_ratio(1, 3) {
        property = property.if_at_all();
    }
    if rng.random_ratio(1, 3) {
        property = property.assuming(one_in(3, rng.random()));
    }
    if rng.random_ratio(1, 3) {
        property = property.closed();
    }
    if rng.random_ratio(1, 3) {
        let limit = rng.random_range(0..7);
        property = property.within(move |_| limit);
    }
    if rng.random_ratio(1, 3) {
        let fails = one_in(6, rng.random());
        property =
            property.ensuring(move |n, s| if fails(n, s) { Err("no".into()) } else { Ok(()) });
    }
    property
}

struct Case {
    rules: Rules,
    network: Network,
    starts: Starts<u32>,
    properties: Vec<Property<u32>>,
    options: Options,
}

impl Case {
    fn new(seed: u64) -> Self {
        let rng = &mut seeded(seed);
        let shapes = [(2, 3), (2, 6), (3, 2), (3, 3), (3, 4), (4, 2), (4, 3), (5, 2)];
        let (n, values) = shapes[rng.random_range(0..shapes.len())];
        let starts = if rng.random() {
            // A product that leaves values out is not closed under the rules.
            Starts::Product(
                (0..n).map(|_| (rng.random_range(0..4) / 3..values).collect()).collect(),
            )
        } else {
            let start = |_| (0..n).map(|_| rng.random_range(0..values)).collect();
            Starts::List((0..3).map(start).collect())
        };
        let basic = options(Daemon::ALL[seed as usize % 4], Fairness::ALL[seed as usize / 4 % 2]);
        Self {
            rules: match [0, 5, 15, 50].get(rng.random_range(0..5)) {
                Some(&wild) => random_rules(rng.random(), values, wild),
                None => restless_rules(rng.random(), values),
            },
            network: if rng.random() { path(n) } else { clique(n) },
            starts,
            properties: vec![random_property(rng), random_property(rng)],
            options: Options { longest: true, keep_goals: 1000, parallel: false, ..basic },
        }
    }

    /// Each property with its finding and the truth.
    fn results(&self) -> impl Iterator<Item = (&Property<u32>, Finding<u32>, Truth)> {
        let Self { rules, network, starts, properties, options } = self;
        let outcome = search(rules, network, starts, properties, options).unwrap();
        properties.iter().zip(outcome.findings).map(move |(property, finding)| {
            let brute = BruteForce { rules, network, daemon: options.daemon, property };
            (property, finding, brute.truth(starts))
        })
    }

    fn replay(&self, trace: &Trace<u32>) -> kgroup_model::Counts {
        let mut run = Execution::new(self.rules.incremental(), &self.network, trace.start.clone());
        trace.steps.iter().for_each(|step| run.try_step(self.options.daemon, step).unwrap());
        run.counts()
    }
}

fn assert_counts(finding: &Finding<u32>, truth: &Truth, seed: u64) {
    let found = (finding.states, finding.transitions, finding.starts, finding.goals);
    let expected = (truth.states, truth.transitions, truth.starts, truth.goals.len() as u64);
    assert_eq!(found, expected, "seed {seed}");
    let goals = BTreeSet::from_iter(finding.goal_configurations.clone().unwrap());
    assert_eq!(goals, truth.goals, "seed {seed}");
}

/// Each process counts up to 15. For two seeds in three it now and then falls back, and so cycles.
pub fn climbing_rules(seed: u64) -> Rules {
    rules(move |v| {
        let dice = scramble(seed, v.neighbours().map(|w| *w.1).chain([v.id(), *v.state()]));
        match *v.state() {
            state @ 2.. if !seed.is_multiple_of(3) && dice.is_multiple_of(40) => vec![state - 2],
            15 => vec![],
            state => vec![state + 1],
        }
    })
}

#[test]
fn the_native_engine_agrees_with_brute_force_on_thousands_of_systems() {
    let mut kinds = std::collections::BTreeMap::new();
    for seed in 0..3000 {
        let case = Case::new(seed);
        for (property, finding, truth) in case.results() {
            assert_counts(&finding, &truth, seed);
            let worst = (finding.worst_steps, finding.worst_rounds);
            assert_eq!(worst, (truth.worst_steps, truth.worst_rounds), "seed {seed}");
            let steps = finding.longest_by_steps.as_ref().map(|t| case.replay(t).steps);
            let rounds = finding.longest_by_rounds.as_ref().map(|t| case.replay(t).rounds);
            assert_eq!((steps, rounds), worst, "seed {seed}");

            // An execution is weakly fair exactly when it has endless rounds.
            let weak = case.options.fairness == Fairness::Weak;
            let cycles = if weak { worst.1.is_none() } else { worst.0.is_none() };
            let late = |limit| worst.1.is_none_or(|rounds| rounds > limit);
            let slow = (cycles && property.must_reach())
                || property.round_limit(&case.network).is_some_and(late);
            let holds = truth.starts == 0 || (truth.unsafe_after.is_none() && !slow);
            assert_eq!(finding.verdict == Verdict::Holds, holds, "seed {seed}");
            assert_eq!(violation(&finding).is_none(), holds, "seed {seed}");
            let kind = match violation(&finding) {
                None if worst.0.is_none() && worst.1.is_some() => "holds despite unfair cycles",
                None => "holds",
                Some((_, Violation::Cycle)) => "cycle",
                Some((_, Violation::Late(_))) => "late",
                Some((trace, unsafely)) => {
                    assert_eq!(Some(trace.steps.len()), truth.unsafe_after, "seed {seed}");
                    match unsafely {
                        Violation::Stuck => "stuck",
                        Violation::Escape => "escape",
                        _ => "check",
                    }
                }
            };
            *kinds.entry(kind).or_insert(0) += 1;
        }
    }
    assert!(kinds.len() == 7 && kinds.values().all(|&count| count >= 50), "{kinds:?}");
}

#[test]
fn stateright_agrees_on_counts_and_safety_and_refuses_the_rest() {
    for seed in 0..300 {
        let mut case = Case::new(seed);
        case.options.engine = Engine::Stateright;
        for (property, finding, truth) in case.results() {
            assert_eq!(violation(&finding).is_some(), truth.unsafe_after.is_some(), "seed {seed}");
            if truth.unsafe_after.is_none() {
                assert_counts(&finding, &truth, seed);
                let liveness =
                    property.must_reach() || property.round_limit(&case.network).is_some();
                assert_eq!(matches!(finding.verdict, Verdict::Refused(_)), liveness, "seed {seed}");
            }
        }
    }
}

#[test]
fn ranking_and_threads_change_nothing() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap();
    for seed in 0..32 {
        let rules = match [0, 1, 10].get(seed as usize / 4 % 4) {
            Some(&wild) => random_rules(seed, 10, wild),
            None => restless_rules(seed, 11),
        };
        let product = Starts::Product(vec![(seed as u32 % 5 / 4..11).collect(); 4]);
        let property = match seed % 3 {
            0 => Property::terminates("silence"),
            _ => Property::reaches("rare", one_in(50, seed)).if_at_all(),
        };
        let basic = options(Daemon::ALL[seed as usize % 4], Fairness::Weak);
        let options = Options { longest: true, keep_goals: 1000, ..basic };
        let run = |starts, parallel| {
            let options = Options { parallel, ..options.clone() };
            pool.install(|| decide(&rules, &path(4), starts, property.clone(), &options))
        };
        let (ranked, listed) = (run(&product, false), Starts::List(product.iter().collect()));
        assert_eq!(run(&product, true), ranked, "seed {seed}");
        assert_eq!(run(&listed, false), ranked, "seed {seed}");
        assert_eq!(run(&listed, true), ranked, "seed {seed}");
    }
}

#[test]
fn threads_that_share_one_start_agree_with_one_thread() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap();
    let mut kinds = BTreeSet::new();
    for seed in 0..12 {
        let (rules, start) = (climbing_rules(seed), Starts::List(vec![vec![0; 4]]));
        let property = Property::terminates("silence");
        let property = if seed % 2 == 0 { property } else { property.if_at_all() };
        let daemon = [Daemon::Central, Daemon::Distributed][seed as usize / 6];
        let run = |parallel| {
            let options = Options { parallel, longest: true, ..options(daemon, Fairness::Weak) };
            pool.install(|| decide(&rules, &path(4), &start, property.clone(), &options))
        };
        let alone = run(false);
        assert!(alone.states > 30_000, "seed {seed}: too small to be shared");
        assert_eq!(run(true), alone, "seed {seed}");
        kinds.insert((alone.worst_steps.is_some(), violation(&alone).is_some()));
    }
    assert_eq!(kinds.len(), 3, "no cycles, harmless cycles and a violation: {kinds:?}");
}

/// A process that is above a neighbour falls by one or by half, which may be the same.
fn forking_rules() -> Rules {
    rules(|v| {
        let is_above = v.neighbours().any(|w| w.1 < v.state());
        if is_above { vec![v.state() - 1, v.state() / 2] } else { vec![] }
    })
}

#[test]
fn peeling_agrees_with_the_walk() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    let mut bounded = 0;
    for seed in 0..48 {
        let (rules, sizes) = match seed % 4 {
            0 => (climbing_rules(seed), [16; 4]),
            // Some moves leave this product.
            1 => (climbing_rules(seed), [16, 8, 16, 16]),
            2 => (forking_rules(), [5, 7, 3, 90]),
            _ => (restless_rules(seed, 11), [11; 4]),
        };
        let product = Starts::Product(sizes.map(|size| (0..size).collect()).into());
        let property = match seed / 12 {
            0 => Property::terminates("silence"),
            1 => Property::reaches("rare", one_in(50, seed)).if_at_all(),
            2 => Property::reaches("common", one_in(3, seed)).if_at_all(),
            _ => Property::terminates("bad end").ensuring(|_, _| Err("no end is good".into())),
        };
        // A search that measures rounds is not peeled.
        let run = |rounds, parallel| {
            let options = Options { rounds, parallel, ..options(Daemon::Central, Fairness::Weak) };
            let decided = || decide(&rules, &path(4), &product, property.clone(), &options);
            let mut finding = pool.install(decided);
            finding.worst_rounds = None;
            finding
        };
        let walked = run(true, false);
        assert_eq!(run(false, false), walked, "seed {seed}");
        assert_eq!(run(false, true), walked, "seed {seed}");
        bounded += u32::from(walked.worst_steps.is_some());
    }
    assert!((6..42).contains(&bounded), "{bounded}");
}
