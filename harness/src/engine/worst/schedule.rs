//! A schedule that fits any execution: some wishes, and a way to go on after them.

use std::sync::Arc;

use kgroup_core::{Daemon, Execution, Incremental, Move, Rng, Step};
use rand::Rng as _;
use rand::seq::{IndexedRandom, SliceRandom};

/// A move that the schedule asks for. It is passed over if the process cannot make it.
#[derive(Clone, Copy)]
pub(super) struct Wish {
    pub(super) chosen: Move,
    /// It belongs to the same step as the wish before it.
    pub(super) joins: bool,
}

pub(super) fn steps(wishes: &[Wish]) -> Vec<Step> {
    let steps = wishes.chunk_by(|_, next| next.joins);
    steps.map(|step| step.iter().map(|wish| wish.chosen).collect()).collect()
}

/// How a schedule goes on once its wishes are used up.
#[derive(Clone)]
pub(super) enum Tail {
    /// With the daemon's even-handed random choices.
    Random,
    Habit(Arc<Habit>),
    /// With a [`Staller`](kgroup_core::Staller) that dreads a line, which has the actions flagged.
    Stall(Option<String>, Vec<bool>),
}

/// A staller that dreads nothing, and one for each line: `L7:M1` and `L7:M2` both belong to `L7`.
pub(super) fn stallers(labels: &[String]) -> Vec<Tail> {
    let of_actions = Vec::from_iter(labels.iter().map(|label| label.split(':').next()));
    let mut lines = [&[None], &of_actions[..]].concat();
    lines.dedup();
    let dreaded = |line| of_actions.iter().map(|&own| own == line).collect();
    lines.into_iter().map(|line| Tail::Stall(line.map(Into::into), dreaded(line))).collect()
}

/// Adds `chosen` to the step if its process is enabled and the daemon allows it.
pub(super) fn admit<I: Incremental>(run: &Execution<I>, by: Daemon, chosen: Move, step: &mut Step) {
    crate::engine::walk::admit(run.network(), by, chosen, run.outcomes(chosen.process), step);
}

/// Preferences among processes and actions.
pub(super) struct Habit {
    /// How eager each process is to move.
    processes: Vec<f64>,
    /// How eagerly each action is run.
    actions: Vec<f64>,
    /// The chance that a further process joins the most eager one.
    company: f64,
    /// If not empty, eagerness is ignored: the processes take turns in this order.
    turns: Vec<usize>,
}

impl Habit {
    #[inline]
    pub(super) fn random(processes: usize, actions: usize, rng: &mut Rng) -> Self {
        let mut weights = |count: usize| {
            let spread = rng.random_range(0..6);
            (0..count).map(|_| rng.random_range(0.1..1.0f64).powi(spread)).collect()
        };
        let mut turns: Vec<usize> = (0..processes).collect();
        let (processes, actions) = (weights(processes), weights(actions));
        match rng.random_range(0..5) {
            0 => {}
            1 => turns.reverse(),
            2 => turns.shuffle(rng),
            _ => turns.clear(),
        }
        let company = *[0.0, 0.0, 0.3, 0.9, 1.0].choose(rng).expect("not empty");
        Self { processes, actions, company, turns }
    }

    pub(super) fn choose(
        &self,
        run: &Execution<impl Incremental>,
        daemon: Daemon,
        latest: Option<&Wish>,
        rng: &mut Rng,
        step: &mut Step,
    ) {
        let served = |&p: &usize| latest.is_some_and(|wish| wish.chosen.process == p);
        let (early, late) =
            self.turns.split_at(self.turns.iter().position(served).map_or(0, |at| at + 1));
        let in_turn = late.iter().chain(early).copied().find(|&p| run.action(p).is_some());
        let rated = run.enabled().iter().map(|&p| {
            let action = run.action(p).map_or(0.0, |action| self.actions[action]);
            (self.processes[p] * action * rng.random::<f64>(), p)
        });
        let first = in_turn.or_else(|| Some(rated.max_by(|a, b| a.0.total_cmp(&b.0))?.1));
        let others = run.enabled().iter().map(|&p| (self.company, p));
        for (chance, process) in first.map(|p| (1.0, p)).into_iter().chain(others) {
            if rng.random_bool(chance) {
                admit(run, daemon, Move { process, outcome: rng.random::<u16>().into() }, step);
            }
        }
    }
}
