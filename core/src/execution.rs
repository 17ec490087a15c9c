//! One execution, with exact counts of steps, moves and rounds.

use crate::{Action, Daemon, Incremental, Move, Network, Rng, RuleError, Step, View};

/// The length of an execution so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// Transitions.
    pub steps: u64,
    /// Actions executed, over all processes.
    pub moves: u64,
    /// Rounds begun: a last partial round counts as one.
    pub rounds: u64,
}

/// A measure of an execution's length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cost {
    /// See [`Counts::rounds`].
    Rounds,
    /// See [`Counts::steps`].
    Steps,
    /// See [`Counts::moves`].
    Moves,
}

impl Cost {
    /// The three measures.
    pub const ALL: [Self; 3] = [Self::Rounds, Self::Steps, Self::Moves];

    /// Its name in claims and reports.
    pub fn name(self) -> &'static str {
        ["rounds", "steps", "moves"][self as usize]
    }
}

/// Picks the steps of an execution.
pub trait Scheduler {
    /// Adds to the empty `step` at least one enabled process. Never called when none is enabled.
    fn choose<I: Incremental>(&mut self, execution: &Execution<I>, step: &mut Step);
}

/// Why a step cannot be taken.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StepError {
    /// A mover is no process of the network.
    #[error("the network has no process number {0}")]
    Unknown(usize),
    /// A mover has no enabled action.
    #[error("process {0} is not enabled")]
    Disabled(crate::Id),
    /// A mover is listed more than once.
    #[error("process {0} moves twice in one step")]
    Repeated(crate::Id),
    /// A mover's action lacks the outcome asked for.
    #[error("the action of process {0} has no outcome {1}")]
    Outcome(crate::Id, usize),
    /// The daemon cannot pick this set.
    #[error("the {0} daemon cannot move this set of processes")]
    Daemon(Daemon),
}

/// How many reads of memory a processor can have under way, roughly.
const IN_FLIGHT: usize = 16;

/// The fields are in this order so that the small ones share a cache line with the memo's first.
#[derive(Default)]
#[repr(C)]
struct Slot<M> {
    action: Option<Action>,
    /// The place in the list of enabled processes.
    position: usize,
    /// The first round that has yet to see this process move or become disabled.
    owes_from: u64,
    touched: bool,
    memo: M,
}

impl<M> Slot<M> {
    /// Writes `p` to the end of a list, and says by how much that grows: each process is listed once,
    /// without a branch that could be mispredicted.
    #[inline(always)]
    fn touch(&mut self, p: usize, end: &mut usize) -> usize {
        *end = p;
        usize::from(!std::mem::replace(&mut self.touched, true))
    }
}

/// A configuration that advances step by step. A step costs work only around its movers.
pub struct Execution<'a, I: Incremental> {
    rules: I,
    network: &'a Network,
    states: Vec<I::State>,
    slots: Vec<Slot<I::Memo>>,
    enabled: Vec<usize>,
    /// How many processes the current round still waits for.
    owing: usize,
    counts: Counts,
    step: Step,
    updates: Vec<I::Update>,
    touched: Vec<usize>,
}

impl<'a, I: Incremental> Execution<'a, I> {
    /// Starts `rules` (see [`crate::Algorithm::incremental`]) with one state per process.
    pub fn new(rules: I, network: &'a Network, states: Vec<I::State>) -> Self {
        assert_eq!(states.len(), network.n(), "a configuration has one state per process");
        let mut execution = Self {
            rules,
            network,
            slots: states.iter().map(|_| Slot::default()).collect(),
            states,
            enabled: Vec::new(),
            owing: 0,
            counts: Counts::default(),
            step: Step::new(),
            updates: Vec::new(),
            touched: (0..=network.n()).collect(),
        };
        execution.refresh_touched(network.n());
        execution
    }

    /// The network it runs on.
    pub fn network(&self) -> &'a Network {
        self.network
    }

    /// The current configuration.
    pub fn states(&self) -> &[I::State] {
        &self.states
    }

    /// The current configuration, ending the execution.
    pub fn into_states(self) -> Vec<I::State> {
        self.states
    }

    /// Steps, moves and rounds so far.
    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// The enabled processes, in no particular order.
    pub fn enabled(&self) -> &[usize] {
        &self.enabled
    }

    /// Whether no process is enabled.
    pub fn is_terminal(&self) -> bool {
        self.enabled.is_empty()
    }

    /// Whether the next step begins a new round.
    pub fn between_rounds(&self) -> bool {
        self.owing == 0
    }

    /// Whether the current round cannot end before `p` moves or becomes disabled.
    pub fn owes(&self, p: usize) -> bool {
        let slot = &self.slots[p];
        slot.action.is_some() && (self.between_rounds() || slot.owes_from <= self.counts.rounds)
    }

    /// The action that `p` would run.
    pub fn action(&self, p: usize) -> Option<Action> {
        self.slots[p].action
    }

    /// How many outcomes the action of `p` has; 0 if it is disabled.
    #[inline(always)]
    pub fn outcomes(&self, p: usize) -> usize {
        let view = View::new(self.network, &self.states, p);
        self.slots[p].action.map_or(0, |action| match self.rules.choices(view, action) {
            0 => RuleError::raise(format!(
                "action number {action} is enabled at process {} and has 0 outcomes",
                view.id()
            )),
            outcomes => outcomes,
        })
    }

    /// Keeps the daemon's choices in `step`, and lets chance pick what is left to chance.
    pub fn draw(&self, step: &mut [Move], rng: &mut Rng) {
        for Move { process, outcome } in step {
            let view = View::new(self.network, &self.states, *process);
            if let Some(odds) = self.action(*process).and_then(|a| self.rules.draws(view, a)) {
                *outcome = crate::draws::redrawn(&odds, *outcome, rng);
            }
        }
    }

    /// Takes a step from an untrusted source, or says why `daemon` could not take it.
    pub fn try_step(&mut self, daemon: Daemon, step: &[Move]) -> Result<(), StepError> {
        for &Move { process, outcome } in step {
            let id = *self.network.ids().get(process).ok_or(StepError::Unknown(process))?;
            match self.outcomes(process) {
                0 => return Err(StepError::Disabled(id)),
                outcomes if outcome >= outcomes => return Err(StepError::Outcome(id, outcome)),
                _ => {}
            }
        }
        let mut movers: Vec<usize> = step.iter().map(|m| m.process).collect();
        movers.sort_unstable();
        if let Some(pair) = movers.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(StepError::Repeated(self.network.id(pair[0])));
        }
        if !daemon.allows(self.network, self.enabled.len(), &movers) {
            return Err(StepError::Daemon(daemon));
        }
        self.step(step);
        Ok(())
    }

    /// Moves distinct enabled processes together: all of them read the old configuration.
    ///
    /// # Panics
    /// If a mover is disabled.
    pub fn step(&mut self, step: &[Move]) {
        if self.between_rounds() {
            self.counts.rounds += 1;
            self.owing = self.enabled.len();
        }
        self.counts.steps += 1;
        self.counts.moves += step.len() as u64;
        self.updates.clear();
        let is_large = step.len() > IN_FLIGHT;
        for (at, &Move { process, outcome }) in step.iter().enumerate() {
            if is_large && at % IN_FLIGHT == 0 {
                self.warm(step[at..].iter().take(IN_FLIGHT).map(|m| m.process));
            }
            let slot = &mut self.slots[process];
            let action = slot.action.expect("only an enabled process moves");
            let view = View::new(self.network, &self.states, process);
            self.updates.push(self.rules.prepare(view, &mut slot.memo, action, outcome));
            self.discharge(process);
        }
        let mut touched = 0;
        for (at, (mover, update)) in step.iter().zip(&self.updates).enumerate() {
            if is_large && at % (IN_FLIGHT / 2) == 0 {
                let movers = step[at..].iter().take(IN_FLIGHT / 2);
                self.warm(movers.flat_map(|m| self.network.neighbours(m.process)).copied());
            }
            let (slots, list) = (&mut self.slots[..], &mut self.touched[..]);
            self.rules.apply(&mut self.states[mover.process], update);
            self.rules.invalidate(&mut slots[mover.process].memo, update, true);
            touched += slots[mover.process].touch(mover.process, &mut list[touched]);
            for &q in self.network.neighbours(mover.process) {
                self.rules.invalidate(&mut slots[q].memo, update, false);
                touched += slots[q].touch(q, &mut list[touched]);
            }
        }
        if touched <= IN_FLIGHT {
            touched = self.keep_outdated(touched);
        }
        self.refresh_touched(touched);
    }

    /// Takes the step that `scheduler` picks and returns it; `None` in a terminal configuration.
    pub fn advance(&mut self, scheduler: &mut impl Scheduler) -> Option<&[Move]> {
        if self.is_terminal() {
            return None;
        }
        let mut step = std::mem::take(&mut self.step);
        step.clear();
        scheduler.choose(self, &mut step);
        self.step(&step);
        self.step = step;
        Some(&self.step)
    }

    /// Runs until no process is enabled (`true`) or `max_rounds` rounds are complete (`false`).
    #[must_use]
    pub fn finish(&mut self, scheduler: &mut impl Scheduler, max_rounds: u64) -> bool {
        while !(self.between_rounds() && self.counts.rounds >= max_rounds)
            && self.advance(scheduler).is_some()
        {}
        self.is_terminal()
    }

    /// Takes back moves that were only tried out. The counts mean nothing afterwards.
    pub(crate) fn restore(&mut self, states: Vec<(usize, I::State)>) {
        let mut touched = Vec::new();
        for (p, state) in states {
            self.states[p] = state;
            touched.extend_from_slice(self.network.neighbours(p));
            touched.push(p);
        }
        touched.sort_unstable();
        touched.dedup();
        for p in touched {
            self.slots[p].memo = I::Memo::default();
            self.refresh(p);
        }
    }

    /// Reads the slots of these processes together, so that the waits for memory overlap.
    #[inline(never)]
    fn warm(&self, processes: impl Iterator<Item = usize>) {
        let ends = |p: usize| self.slots[p].action.is_some() ^ self.slots[p].touched;
        std::hint::black_box(processes.fold(false, |all, p| all ^ ends(p)));
    }

    #[inline]
    fn discharge(&mut self, p: usize) {
        let slot = &mut self.slots[p];
        self.owing -= usize::from(slot.owes_from <= self.counts.rounds);
        slot.owes_from = self.counts.rounds + 1;
    }

    /// Of the first `count` touched processes, keeps those whose action may have changed.
    #[inline]
    fn keep_outdated(&mut self, count: usize) -> usize {
        let mut kept = 0;
        for at in 0..count {
            let p = self.touched[at];
            self.touched[kept] = p;
            self.slots[p].touched = false;
            kept += usize::from(!self.rules.is_current(&self.slots[p].memo));
        }
        kept
    }

    /// Finds the actions of the first `count` touched processes.
    fn refresh_touched(&mut self, count: usize) {
        for at in 0..count {
            if count > IN_FLIGHT && at % IN_FLIGHT == 0 {
                self.warm(self.touched[at..count].iter().take(IN_FLIGHT).copied());
            }
            self.refresh(self.touched[at]);
        }
    }

    #[inline(always)]
    fn refresh(&mut self, p: usize) {
        let slot = &mut self.slots[p];
        slot.touched = false;
        let action = self.rules.guard(View::new(self.network, &self.states, p), &mut slot.memo);
        match (std::mem::replace(&mut slot.action, action), action) {
            (None, Some(_)) => {
                slot.position = self.enabled.len();
                slot.owes_from = self.counts.rounds + 1;
                self.enabled.push(p);
            }
            (Some(_), None) => {
                let position = slot.position;
                self.enabled.swap_remove(position);
                if let Some(&moved) = self.enabled.get(position) {
                    self.slots[moved].position = position;
                }
                self.discharge(p);
            }
            _ => {}
        }
    }
}
