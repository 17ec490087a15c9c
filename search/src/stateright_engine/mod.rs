//! stateright as the engine: an independent count of states, and a second opinion on safety.

mod erased;

use std::{
    sync::{
        Arc, Mutex, OnceLock,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
    time::Instant,
};

use kgroup_core::{Daemon, Kind, Move, RuleError, Step, Trace};
use rustc_hash::FxHashSet;
use stateright::{Checker, Model};

pub(crate) use self::erased::search;
use self::erased::{Configuration, Erased};
use crate::{
    answer::{Answer, Tally},
    graph::Origins,
    options::Options,
    outcome::{Limit, SearchError, Verdict},
    supervision::{Outset, Supervision},
    task::{Claim, Part, Task},
};

const SAFE: &str = "safe";
const REPORT_EVERY: u64 = 1 << 15;
/// What a start takes beside its states.
const START_BYTES: usize = 200;

/// A system that stops at the goal and flags each step that breaks the claim.
struct Watched {
    system: Arc<dyn Erased>,
    claim: Claim,
    options: Options,
    supervision: Supervision,
    outset: Outset,
    is_product: bool,
    /// The bytes of a step and its target; 0 where there can only be few.
    step_bytes: usize,
    findings: Findings,
}

#[derive(Default)]
struct Findings {
    limit: OnceLock<Limit>,
    /// stateright does not hand on what its threads raise.
    error: OnceLock<RuleError>,
    starts: AtomicU64,
    expanded: AtomicU64,
    transitions: AtomicU64,
    goals: Mutex<FxHashSet<Configuration>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Flagged {
    at: Configuration,
    /// Whether it meets a goal that is a predicate.
    goal: bool,
    broken: bool,
}

impl Watched {
    fn guarded<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        RuleError::catch(work).map_err(|error| self.findings.error.set(error)).ok()
    }

    fn enter(&self, at: Configuration, from_goal: bool) -> Flagged {
        let goal = self.system.meets(&self.claim, Part::Goal, &at);
        let broken = if from_goal { !goal } else { goal && !self.passes_check(&at) };
        Flagged { at, goal, broken }
    }

    /// Judged once a state rather than once a step, since it costs a look at the guards.
    fn ends_badly(&self, state: &Flagged) -> bool {
        let ends = || !state.goal && self.system.is_terminal(&state.at);
        if self.claim.goal_is_terminal {
            ends() && !self.passes_check(&state.at)
        } else {
            self.claim.must_reach && ends()
        }
    }

    fn passes_check(&self, goal: &Configuration) -> bool {
        self.findings.goals.lock().expect("no thread panicked").insert(goal.clone());
        self.system.meets(&self.claim, Part::Check, goal)
    }
}

impl Model for Watched {
    type State = Flagged;
    type Action = Step;

    fn init_states(&self) -> Vec<Flagged> {
        let mut starts = self.system.starts(&self.claim);
        self.findings.starts.store(starts.len() as u64, Relaxed);
        // stateright would expand a repeated start twice.
        let mut seen = FxHashSet::default();
        starts.retain(|start| seen.insert(start.clone()));
        starts.into_iter().map(|start| self.enter(start, false)).collect()
    }

    fn actions(&self, state: &Flagged, steps: &mut Vec<Step>) {
        let expanded = self.findings.expanded.fetch_add(1, Relaxed) + 1;
        if expanded.is_multiple_of(REPORT_EVERY) {
            self.supervision.report(self.outset, expanded, None, false);
        }
        if let Err(limit) = self.options.after(expanded) {
            self.findings.limit.get_or_init(|| limit);
        }
        if self.is_product && !self.system.is_listed(&state.at) {
            self.system.number(&state.at);
        }
        if state.goal && !self.claim.closed {
            return;
        }
        let enabled = if self.step_bytes > 0 { self.system.enabled(&state.at) } else { 0 };
        let most_steps = 2usize.saturating_pow(enabled as u32);
        if let Err(limit) = self.options.afford(self.step_bytes.saturating_mul(most_steps)) {
            self.findings.limit.get_or_init(|| limit);
            return;
        }
        self.guarded(|| self.system.steps(&state.at, steps));
        self.findings.transitions.fetch_add(steps.len() as u64, Relaxed);
    }

    fn next_state(&self, state: &Flagged, step: Step) -> Option<Flagged> {
        self.guarded(|| Some(self.enter(self.system.after(&state.at, step)?, state.goal)))?
    }

    fn properties(&self) -> Vec<stateright::Property<Self>> {
        // Reaching a limit is a discovery too, since only that stops the checker.
        let safe = |model: &Self, state: &Flagged| {
            let goes_on =
                model.findings.limit.get().is_none() && model.findings.error.get().is_none();
            goes_on && !state.broken && model.guarded(|| model.ends_badly(state)) == Some(false)
        };
        vec![stateright::Property::always(SAFE, safe)]
    }
}

/// There are so many `starts`, and a local state takes `state_bytes`.
fn check_each(
    system: Arc<dyn Erased>,
    task: Task,
    (starts, state_bytes): (u64, usize),
) -> Result<Vec<Answer>, SearchError> {
    let (options, n) = (task.options, task.network.n());
    let is_wide = n > 12 && !matches!(options.daemon, Daemon::Central | Daemon::Synchronous);
    let check = |claim: Claim, threads| {
        if claim.kind != Kind::Reaches {
            let verdict = Some(Verdict::Refused(vec!["the whole claim"]));
            return Ok(Answer { verdict, ..Answer::default() });
        }
        // stateright holds all starts at once, before any limit can be polled.
        let bytes = (starts as usize).saturating_mul(START_BYTES + n * state_bytes);
        if let Err(limit) = options.in_time().and_then(|()| options.afford(bytes)) {
            return Ok(Answer::cut_short(limit));
        }
        let model = Watched {
            system: system.clone(),
            claim,
            options: options.clone(),
            supervision: task.supervision.clone(),
            outset: Outset(Instant::now(), 0),
            is_product: matches!(task.origins, Origins::Product(_)),
            step_bytes: if is_wide { n * (size_of::<Move>() + state_bytes) } else { 0 },
            findings: Findings::default(),
        };
        answer(&model.checker().threads(threads).spawn_bfs().join())
    };
    let decide = |&claim: &Claim| {
        let answer = check(claim, options.threads())?;
        if options.threads() == 1 || answer.counterexample.is_none() {
            return Ok(answer);
        }
        // Which violation is met first must not depend on a race.
        let alone = check(claim, 1)?;
        Ok(if alone.limit.is_none() { alone } else { answer })
    };
    task.claims.iter().map(decide).collect()
}

/// What a finished checker shows.
fn answer(checker: &impl Checker<Watched>) -> Result<Answer, SearchError> {
    let Watched { system, claim, options, findings, .. } = checker.model();
    findings.error.get().cloned().map_or(Ok(()), Err)?;
    let goals = std::mem::take(&mut *findings.goals.lock().expect("no thread panicked"));
    let tally = Tally {
        states: checker.unique_state_count() as u64,
        transitions: findings.transitions.load(Relaxed),
        starts: findings.starts.load(Relaxed),
        goals: goals.len() as u64,
        ..Tally::default()
    };
    let counted = Answer { tally, limit: findings.limit.get().copied(), ..Answer::default() };
    if counted.limit.is_some() {
        return Ok(counted);
    }
    if let Some(path) = checker.discovery(SAFE) {
        let (states, steps): (Vec<_>, Vec<_>) = path.into_vec().into_iter().unzip();
        let trace =
            Trace::finite(system.number(&states[0].at), steps.into_iter().flatten().collect());
        return Ok(Answer { counterexample: Some(trace), ..counted });
    }
    let parts = [
        (claim.must_reach, "absence of cycles"),
        (claim.round_limit.is_some(), "round limit"),
        (claim.step_limit.is_some(), "step limit"),
        (claim.move_limit.is_some(), "move limit"),
    ];
    let refused: Vec<_> = parts.iter().filter(|part| part.0).map(|part| part.1).collect();
    let numbered = || goals.iter().map(|goal| system.number(goal)).collect();
    Ok(Answer {
        exhausted: true,
        holds: refused.is_empty(),
        verdict: (!refused.is_empty()).then_some(Verdict::Refused(refused)),
        goals: (goals.len() <= options.keep_goals).then(numbered),
        ..counted
    })
}
