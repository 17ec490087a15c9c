//! One test for each fault that other checkers have shipped.

use kgroup_model::{
    Daemon::{Central, Distributed},
    Fairness, Starts,
};
use kgroup_properties::{Property, Trace, Violation};
use kgroup_search::{Engine, Finding, Options, Verdict};

use crate::support::{Rules, decide, options, path, rules, violation};

/// Two processes, given by the next states of each in each configuration.
fn pair(next: fn(u32, [u32; 2]) -> Vec<u32>) -> Rules {
    rules(move |v| {
        let (own, other) = (*v.state(), *v.neighbours().next().unwrap().1);
        next(v.id(), if v.id() == 0 { [own, other] } else { [other, own] })
    })
}

fn from_zeros(rules: &Rules, property: Property<u32>, options: &Options) -> Finding<u32> {
    decide(rules, &path(2), &Starts::List(vec![vec![0, 0]]), property, options)
}

fn weakly_fair(rules: &Rules, property: Property<u32>) -> Finding<u32> {
    from_zeros(rules, property, &options(Central, Fairness::Weak))
}

fn silence() -> Property<u32> {
    Property::terminates("silence")
}

fn lasso(finding: &Finding<u32>) -> &Trace<u32> {
    let (trace, violation) = violation(finding).expect("a violation");
    assert_eq!(violation, &Violation::Cycle);
    trace
}

fn movers(trace: &Trace<u32>) -> Vec<usize> {
    trace.cycle.iter().flatten().map(|m| m.process).collect()
}

#[test]
fn a_cycle_that_avoids_the_goal_fails_and_stateright_does_not_pass_it() {
    let may_stop = pair(|p, [a, _]| if p == 0 && a < 2 { vec![1 - a, 2] } else { vec![] });
    assert_eq!(movers(lasso(&weakly_fair(&may_stop, silence()))), [0, 0]);
    let stateright = Options { engine: Engine::Stateright, ..Options::default() };
    let refused = from_zeros(&may_stop, silence().within(|_| 9), &stateright).verdict;
    assert_eq!(refused, Verdict::Refused(vec!["absence of cycles", "round limit"]));
}

#[test]
fn fairness_is_judged_on_the_part_outside_the_goal_not_on_the_enclosing_component() {
    // The whole graph is one fair component, but process 1 moves only into and out of the goal.
    let both_flip = pair(|p, states| vec![1 - states[p as usize]]);
    let goal = || Property::reaches("second is set", |_, states: &[u32]| states[1] == 1);
    let fair = weakly_fair(&both_flip, goal());
    assert_eq!(
        (fair.verdict, fair.worst_steps, fair.worst_rounds),
        (Verdict::Holds, None, Some(1))
    );
    let unfair = from_zeros(&both_flip, goal(), &options(Central, Fairness::None));
    assert_eq!(movers(lasso(&unfair)), [0, 0]);
}

#[test]
fn fairness_is_judged_on_who_moves_not_on_the_states_passed() {
    // Both systems loop on the same one state with both processes enabled.
    let second_idles = pair(|_, _| vec![0]);
    assert_eq!(movers(lasso(&weakly_fair(&second_idles, silence()))), [0, 1]);
    let second_leaves = pair(|p, [_, b]| if b == 0 { vec![p] } else { vec![] });
    assert_eq!(weakly_fair(&second_leaves, silence()).verdict, Verdict::Holds);
}

#[test]
fn a_process_that_is_disabled_now_and_then_may_be_starved() {
    let blinking = pair(|p, [a, b]| match (p, a, b) {
        (0, _, 0) => vec![1 - a],
        (1, 0, 0) => vec![1],
        _ => vec![],
    });
    assert_eq!(movers(lasso(&weakly_fair(&blinking, silence()))), [0, 0]);
}

#[test]
fn a_component_is_reported_as_a_real_cycle_even_when_no_simple_one_is_fair() {
    // A figure of eight: each loop through (0, 0) moves one process and leaves the other enabled.
    let eight = pair(|p, states| match (states[p as usize], states[1 - p as usize]) {
        (own, 0) if own < 2 => vec![1 - own],
        (0, 1) => vec![2],
        _ => vec![],
    });
    let finding = weakly_fair(&eight, silence().if_at_all().within(|_| 3));
    assert_eq!(violation(&finding).unwrap().1, &Violation::Late(3));
    let goal = Property::reaches("someone left", |_, states: &[u32]| states.contains(&2));
    assert_eq!(movers(lasso(&weakly_fair(&eight, goal))), [0, 0, 1, 1]);
}

#[test]
fn a_terminal_configuration_outside_the_goal_is_never_dismissed_as_unfair() {
    let stops = pair(|p, [a, _]| if p == 0 && a == 0 { vec![1] } else { vec![] });
    let finding = weakly_fair(&stops, Property::reaches("never", |_, _| false));
    let (trace, violation) = violation(&finding).unwrap();
    assert_eq!((trace.steps.len(), violation), (1, &Violation::Stuck));
}

#[test]
fn symmetric_configurations_are_kept_apart() {
    // The process that is behind overtakes, and the other may always quit. With the two sorted by
    // who is behind, the one ahead would never move, and the cycle would look unfair.
    let handover = pair(|p, states| match (states[p as usize], states[1 - p as usize]) {
        (3, _) | (_, 3) => vec![],
        (own, other) if (own + 1) % 3 == other => vec![(other + 1) % 3],
        _ => vec![3],
    });
    let starts = Starts::List(vec![vec![0, 1]]);
    let finding =
        decide(&handover, &path(2), &starts, silence(), &options(Central, Fairness::Weak));
    assert_eq!(movers(lasso(&finding)), [0, 1, 0, 1, 0, 1]);
}

#[test]
fn a_long_chain_and_a_long_cycle_need_no_deep_stack() {
    const LENGTH: u32 = 100_000;
    let run = || {
        let options = Options { longest: true, ..options(Distributed, Fairness::Weak) };
        let chain = pair(|p, [a, _]| if p == 0 && a < LENGTH { vec![a + 1] } else { vec![] });
        let finding = from_zeros(&chain, silence(), &options);
        assert_eq!(finding.worst_steps, Some(LENGTH.into()));
        assert_eq!(finding.longest_by_rounds.unwrap().steps.len(), LENGTH as usize);
        let ring = pair(|p, [a, _]| if p == 0 { vec![(a + 1) % LENGTH] } else { vec![] });
        assert_eq!(lasso(&from_zeros(&ring, silence(), &options)).cycle.len(), LENGTH as usize);
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(run).unwrap().join().unwrap();
}
