//! From a configuration to silence.

use kgroup_model::{
    Algorithm, Counts, Execution, Id, Network, Scheduler, Step,
    grouping::{GROUP, Sparse, State},
};
use kgroup_properties::{
    catalog::Name,
    grouping::{bounds, labels},
    oracle::{Illegitimate, Oracle, partition},
};

use super::{
    Cut, Limits, Setup, States, Stream, diameter,
    phases::{Phases, Tracker},
};
use crate::{error::Exit, output::count};

/// Moves between two looks at the limits.
const POLL_EVERY: u64 = 128;

/// How a stage ended.
pub(super) enum Ending {
    Legitimate,
    Illegitimate(Illegitimate),
    TooManyGroups,
    /// Silent and legitimate, but only after more rounds than the bound.
    Late,
    /// Still moving after the rounds of the bound.
    Restless,
    Cut(Cut),
}

/// The measurements of one convergence.
pub(crate) struct Stage {
    pub(super) ending: Ending,
    pub(crate) diameter: u32,
    pub(crate) counts: Counts,
    pub(crate) round_bound: u64,
    pub(crate) phases: Phases,
    pub(crate) iterations: u64,
    /// The processes of each group, by least member. Empty unless silence was reached.
    pub(crate) groups: Vec<Vec<usize>>,
    /// The name of the group of each process, likewise.
    pub(super) labels: Vec<Id>,
    /// The sizes of all domains at the end, added up.
    pub(crate) entries: u64,
    /// The largest domain that any process had at any time.
    pub(crate) peak_domain: usize,
    pub(crate) peak_bits: u64,
}

impl Stage {
    pub(crate) fn exit(&self) -> Exit {
        match self.ending {
            Ending::Legitimate => Exit::Held,
            Ending::Cut(_) => Exit::Incomplete,
            _ => Exit::Violated,
        }
    }

    pub(super) fn holds(&self) -> bool {
        self.exit() == Exit::Held
    }

    pub(super) fn is_silent(&self) -> bool {
        !matches!(self.ending, Ending::Cut(_) | Ending::Restless)
    }

    pub(super) fn broken_claim(&self) -> Option<&'static str> {
        match self.ending {
            Ending::Illegitimate(_) => Some(Name::Legitimacy.text()),
            Ending::TooManyGroups => Some(Name::GroupCount.text()),
            Ending::Late | Ending::Restless => Some(Name::RoundBound.text()),
            Ending::Legitimate | Ending::Cut(_) => None,
        }
    }
}

fn domain_size(state: &State<Sparse>) -> usize {
    state.vars.domain().count()
}

impl Setup {
    /// Runs from `start` to silence or to a limit, and has the oracle judge the result.
    pub(crate) fn stabilize(
        &self,
        network: &Network,
        start: States,
        limits: &Limits,
    ) -> (Stage, States) {
        let (algorithm, k, diameter) = (self.rules.algorithm(), self.rules.k(), diameter(network));
        let round_bound = bounds::rounds(network.n(), diameter, k);
        let max_rounds = self.max_rounds.unwrap_or(round_bound);
        let mut peak_domain = start.iter().map(domain_size).max().unwrap_or(0);
        let mut tracker = Tracker::new(&algorithm.labels());
        let mut scheduler = self.daemon.scheduler(self.seed_of(Stream::Schedule));
        let mut run = Execution::new(algorithm.incremental(), network, start);
        let (mut step, mut resized) = (Step::new(), Vec::new());
        let (mut watch, mut next_poll) = (limits.watch(), 0);
        let cut = loop {
            let Counts { rounds, moves, .. } = run.counts();
            if run.is_terminal() {
                break None;
            } else if run.between_rounds() && rounds >= max_rounds {
                break Some(Cut::Rounds(max_rounds));
            } else if moves >= next_poll {
                next_poll = moves + POLL_EVERY;
                let status = || {
                    format!("round {}, {} moves, {}", count(rounds), count(moves), tracker.doing())
                };
                if let Some(cut) = watch.poll(status) {
                    break Some(cut);
                }
            }
            step.clear();
            scheduler.choose(&run, &mut step);
            let round = rounds + u64::from(run.between_rounds());
            for p in step.iter().map(|m| m.process) {
                if run.action(p).is_some_and(|action| tracker.note(p, action, round)) {
                    resized.push(p);
                }
            }
            run.step(&step);
            let sizes = resized.drain(..).map(|p| domain_size(&run.states()[p]));
            peak_domain = sizes.fold(peak_domain, usize::max);
        };
        limits.resident();

        let (counts, end) = (run.counts(), run.into_states());
        let labels = if cut.is_none() { labels(&end, GROUP) } else { Vec::new() };
        let mut groups: Vec<_> = partition(&labels).into_values().collect();
        groups.sort_unstable();
        let ending = if matches!(cut, Some(Cut::Rounds(spent)) if spent >= round_bound) {
            Ending::Restless
        } else if let Some(cut) = cut {
            Ending::Cut(cut)
        } else if let Err(why) = Oracle::new(network).legitimate(&labels, k) {
            Ending::Illegitimate(why)
        } else if groups.len() as u64 > bounds::groups(network.n(), k) {
            Ending::TooManyGroups
        } else if counts.rounds > round_bound {
            Ending::Late
        } else {
            Ending::Legitimate
        };
        let stage = Stage {
            ending,
            diameter,
            counts,
            round_bound,
            phases: tracker.phases(counts.rounds),
            iterations: tracker.iterations(),
            groups,
            labels,
            entries: end.iter().map(|state| domain_size(state) as u64).sum(),
            peak_domain,
            peak_bits: bounds::bits(self.rules, network, peak_domain),
        };
        (stage, end)
    }
}
