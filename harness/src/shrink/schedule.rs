//! Schedules: mended to fit a draft, and with fewer steps and fewer movers.

use kgroup_core::{Daemon, Move, Step, seeded};
use rand::Rng as _;

use super::Edit;
use crate::{Protocol, case::Case, engine::walk::Advice, error::guarded};

type Change = Box<dyn Fn(&mut Vec<Step>)>;

/// The length of a random schedule, for each process. The default schedule takes over after it.
const RANDOM_STEPS: usize = 30;
/// How many steps a rerun may take beyond those of its draft.
const EXTRA_STEPS: usize = 6_000;
/// Making and decoding the state of a process costs about as much as this many steps of it.
const SETUP: usize = 200;

/// The draft with a schedule that fits and breaks its claim, if following its own leads to one.
/// Adds to `work` about one for each process and step.
pub fn rerun(
    of: &Protocol,
    draft: Case,
    work: &mut usize,
    stop: &dyn Fn() -> bool,
) -> Option<Case> {
    let Case { ref network, ref steps, ref cycle, daemon, fairness, .. } = draft;
    let advice = Advice { network, daemon, fairness, steps, cycle, extra: EXTRA_STEPS, stop };
    let (found, taken) = match guarded(|| Ok(of.rules(&draft)?.refute(&draft, work))) {
        Ok(found @ Some(_)) => (found, 0),
        _ => {
            of.drive(&draft, |run| Ok((run.follow(advice), run.counts().steps))).unwrap_or_default()
        }
    };
    *work += network.n() * (SETUP + taken as usize);
    found.map(|(steps, cycle)| Case { steps, cycle, ..draft })
}

/// A sound case, begun after the first `count` steps before its cycle.
pub(super) fn advanced(protocol: &Protocol, case: &Case, count: usize) -> Case {
    let mut later = case.clone();
    let _ = protocol.drive(case, |run| {
        later.steps.drain(..count).for_each(|step| run.step(&step));
        later.start = (0..case.network.n()).map(|p| run.state(p)).collect();
        Ok(())
    });
    later
}

/// The first thing to try: a rerun ends at the failure, which cuts the steps after it.
pub(super) fn cut(_: &Protocol, _: &Case) -> Vec<Edit> {
    vec![Box::new(|_, case| vec![case.clone(), unscheduled(case)])]
}

/// With no advice, a rerun moves everyone in turn, or at once if the daemon allows it.
pub(super) fn unscheduled(case: &Case) -> Case {
    Case { steps: Vec::new(), cycle: Vec::new(), ..case.clone() }
}

/// The case with a schedule drawn from `seed`.
pub(super) fn rescheduled(case: &Case, seed: u64) -> Case {
    let (n, mut rng) = (case.network.n(), seeded(seed));
    let step = |_| match case.daemon {
        Daemon::Central => vec![rng.random_range(0..n).into()],
        _ => (0..n).filter(|_| rng.random()).map(Move::from).collect(),
    };
    Case { steps: (0..RANDOM_STEPS * n).map(step).collect(), ..unscheduled(case) }
}

/// Starts later, drops runs of steps from long to short, joins steps, and drops movers.
pub(super) fn edits(_: &Protocol, case: &Case) -> Vec<Edit> {
    let halves =
        |length| std::iter::successors(Some(length), |n| Some(n / 2)).take_while(|&n| n > 0);
    let mut edits = Vec::<Edit>::new();
    for count in halves(case.steps.len()) {
        edits.push(Box::new(move |protocol, case| vec![advanced(protocol, case, count)]));
    }
    let mut change = |in_cycle: bool, change: Change| {
        edits.push(Box::new(move |_, case| {
            let mut draft = case.clone();
            change(if in_cycle { &mut draft.cycle } else { &mut draft.steps });
            vec![draft]
        }));
    };
    // The synchronous daemon would take the same steps again.
    let parts = [(false, &case.steps), (true, &case.cycle)];
    let parts = &parts[..if case.daemon == Daemon::Synchronous { 0 } else { 2 }];
    for &(in_cycle, steps) in parts {
        for width in halves(steps.len()) {
            for from in (0..=steps.len() - width).step_by(width) {
                change(in_cycle, Box::new(move |steps| drop(steps.drain(from..from + width))));
            }
        }
    }
    for &(in_cycle, steps) in parts.iter().filter(|_| case.daemon != Daemon::Central) {
        for index in 1..steps.len() {
            let join = move |steps: &mut Vec<Step>| {
                let later = steps.remove(index);
                steps[index - 1].extend(later);
            };
            change(in_cycle, Box::new(join));
        }
        for (index, step) in steps.iter().enumerate().filter(|(_, step)| step.len() > 1) {
            for mover in 0..step.len() {
                change(in_cycle, Box::new(move |steps| _ = steps[index].remove(mover)));
            }
        }
    }
    edits
}
