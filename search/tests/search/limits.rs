//! Limits cut a search short without ever turning it into a pass, and bad input is refused.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicU32, Ordering::Relaxed},
    },
    time::Instant,
};

use kgroup_model::{Daemon, Starts};
use kgroup_properties::{Property, Violation};
use kgroup_search::{Engine, Limit, Limits, Options, Outcome, SearchError, Verdict, search};

use crate::support::{Rules, path, rules, violation};

const ENGINES: [Engine; 2] = [Engine::Native, Engine::Stateright];

/// The first process counts for ever, or drops out to `u32::MAX`.
fn endless() -> Rules {
    rules(|v| match (v.id(), *v.state()) {
        (0, count) if count < u32::MAX => vec![u32::MAX, count + 1],
        _ => vec![],
    })
}

fn count_for_ever(properties: &[Property<u32>], options: &Options) -> Outcome<u32> {
    search(&endless(), &path(2), &Starts::List(vec![vec![0, 0]]), properties, options).unwrap()
}

/// Options that interrupt the search at its first report of progress.
fn interrupted_soon(engine: Engine) -> Options {
    let flag = Arc::new(AtomicBool::new(false));
    let limits = Limits { interrupt: Some(flag.clone()), ..Limits::default() };
    let progress = Arc::new(move |_| flag.store(true, Relaxed));
    Options { engine, limits, progress: Some(progress), ..Options::default() }
}

fn assert_cut_short(outcome: &Outcome<u32>, limit: Limit) {
    assert_eq!(outcome.cut_short, Some(limit));
    let finding = &outcome.findings[0];
    assert_eq!((&finding.verdict, finding.exhausted), (&Verdict::Incomplete, false));
    assert_eq!((finding.worst_steps, finding.worst_rounds), (None, None));
}

#[test]
fn each_limit_stops_each_engine_and_nothing_is_said_to_hold() {
    let safe = [Property::terminates("safe").if_at_all()];
    for engine in ENGINES {
        let with =
            |limits| count_for_ever(&safe, &Options { engine, limits, ..Options::default() });
        let late = with(Limits { deadline: Some(Instant::now()), ..Limits::default() });
        assert_cut_short(&late, Limit::Time);
        assert_cut_short(&with(Limits { memory: Some(1), ..Limits::default() }), Limit::Memory);
        let interrupted = count_for_ever(&safe, &interrupted_soon(engine));
        assert_cut_short(&interrupted, Limit::Interrupt);
        assert!(interrupted.states > 1000);
    }
}

#[test]
fn what_was_decided_before_a_limit_is_kept() {
    let properties = [
        Property::terminates("open"),
        Property::terminates("broken").ensuring(|_, _| Err("dropped out".into())),
    ];
    let outcome = count_for_ever(&properties, &interrupted_soon(Engine::Native));
    assert_cut_short(&outcome, Limit::Interrupt);
    let (_, violation) = violation(&outcome.findings[1]).unwrap();
    assert_eq!(violation, &Violation::Check("dropped out".into()));
}

#[test]
fn a_violation_ends_the_search_of_an_endless_space() {
    let broken = Property::terminates("broken").ensuring(|_, _| Err("dropped out".into()));
    let outcome = count_for_ever(&[broken], &Options { rounds: false, ..Options::default() });
    let finding = &outcome.findings[0];
    assert_eq!((outcome.cut_short, finding.exhausted), (None, false));
    assert_eq!(violation(finding).unwrap().0.steps.len(), 1);
}

#[test]
fn too_many_starts_or_steps_for_the_memory_are_reported_not_allocated() {
    let flip = rules(|v| vec![1 - v.state()]);
    let silence = [Property::terminates("silence")];
    let limits = Limits { memory: Some(1), ..Limits::default() };
    for engine in ENGINES {
        let options = Options { engine, limits: limits.clone(), ..Options::default() };
        for starts in [Starts::Product(vec![vec![0, 1]; 40]), Starts::List(vec![vec![0; 40]])] {
            let outcome = search(&flip, &path(40), &starts, &silence, &options).unwrap();
            assert_cut_short(&outcome, Limit::Memory);
        }
    }
}

#[test]
fn input_that_cannot_be_searched_is_an_error() {
    let error = |n, starts| search(&endless(), &path(n), &starts, &[], &Options::default()).err();
    assert_eq!(error(3, Starts::List(vec![vec![0; 2]])), Some(SearchError::StartSize(3)));
    assert_eq!(error(65, Starts::List(vec![])), Some(SearchError::TooManyProcesses(65)));
    assert_eq!(error(64, Starts::Product(vec![vec![0, 1]; 64])), Some(SearchError::TooManyStarts));
}

#[test]
fn no_start_at_all_is_reported_as_a_premise_never_met() {
    for starts in [Starts::List(vec![]), Starts::Product(vec![vec![], vec![0]])] {
        let silence = [Property::terminates("silence")];
        let outcome = search(&endless(), &path(2), &starts, &silence, &Options::default()).unwrap();
        let finding = &outcome.findings[0];
        assert_eq!((finding.starts, finding.states, finding.worst_steps), (0, 0, None));
    }
}

#[test]
fn a_counterexample_that_does_not_replay_is_an_error_not_a_verdict() {
    let calls = AtomicU32::new(0);
    let fickle = Property::terminates("fickle").ensuring(move |_, _| {
        if calls.fetch_add(1, Relaxed) == 0 { Err("only once".into()) } else { Ok(()) }
    });
    let options = Options { daemon: Daemon::Central, ..Options::default() };
    let starts = Starts::List(vec![vec![u32::MAX, 0]]);
    let result = search(&endless(), &path(2), &starts, &[fickle], &options);
    assert!(matches!(result, Err(SearchError::Unconfirmed { property: "fickle", .. })));
}
