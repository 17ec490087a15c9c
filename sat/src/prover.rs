//! Poses one query and reads its answer.

use std::sync::{Mutex, PoisonError};

use kgroup_model::{
    Id, Network,
    grouping::{Clause, Dense, Grouping, STAMP_ON, Storage, bar},
};

use crate::{
    Error, Family, Split, Stop, Witness,
    actions::{Places, is_of_a_stamp},
    configuration::Configuration,
    facts::Proved,
    graph::Graph,
    logic::{Circuit, Model, Solver},
    terminal,
    witness::Replay,
};

/// What one query found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// Whether some configuration of the split meets the premise, as the executable rules confirm.
    pub premise_met: bool,
    /// One for each claim that fails in the split. The family's other claims hold there.
    pub witnesses: Vec<Witness>,
}

/// Answers queries about one set of identifiers, one k and one choice of switches.
pub struct Prover {
    names: Network,
    fixed_edges: bool,
    rules: Grouping,
    proved: Mutex<Option<Proved>>,
}

impl Prover {
    /// The most processes that leave room for the false identifiers of [`Self::new`].
    pub const MAX_N: usize = (Dense::MAX_UNIVERSE as usize - 1) / 2;

    /// Every connected graph on `n` processes, with a false identifier below the least real one,
    /// one between each two, and one above the greatest.
    pub fn new(n: usize, rules: Grouping) -> Result<Self, Error> {
        let unsupported =
            || Error::Unsupported(format!("SAT takes 2 to {} processes", Self::MAX_N));
        if n > Self::MAX_N {
            return Err(unsupported());
        }
        let ids = (0..n as Id).map(|p| 2 * p + 1).collect();
        let names = Network::new(n, (1..n).map(|p| (0, p)))
            .and_then(|star| star.with_ids(ids, 2 * n as Id + 1));
        Self::on_identifiers(names.map_err(|_| unsupported())?, rules)
    }

    /// Every connected graph on the processes of `network`, with its real and false identifiers.
    pub fn on_identifiers(network: Network, rules: Grouping) -> Result<Self, Error> {
        if network.universe() > Dense::MAX_UNIVERSE {
            let most = Dense::MAX_UNIVERSE;
            return Err(Error::Unsupported(format!("SAT takes at most {most} identifiers")));
        }
        Ok(Self { names: network, fixed_edges: false, rules, proved: Mutex::default() })
    }

    /// Only `network` itself.
    pub fn on_network(network: Network, rules: Grouping) -> Result<Self, Error> {
        Ok(Self { fixed_edges: true, ..Self::on_identifiers(network, rules)? })
    }

    /// Decides the claims of `family` within `split`. The answer depends on no earlier query.
    pub fn ask(&self, family: Family, split: &Split, stop: Stop) -> Result<Answer, Error> {
        if !split.fits(self.names.n()) {
            let rule = "a split must name a leader for each process, and each must lead itself";
            return Err(Error::Unsupported(rule.into()));
        }
        if let (Family::Goal, Split::Led(leaders)) = (family, split)
            && let Some(answer) = self.ask_in_short(split, leaders, stop)?
        {
            return Ok(answer);
        }
        let circuit = Circuit::new();
        let graph = Graph::new(&circuit, &self.names, self.fixed_edges);
        let mut configuration = Configuration::free(&circuit, &graph, self.rules);
        let mut solver = Solver::new(&circuit, stop);
        if !self.require_premise(family, split, &|_, _| true, &mut configuration, &mut solver)? {
            return Ok(Answer::default());
        }
        let decode = |model: Model| {
            let network = graph.decode(&model);
            (configuration.decode(&model, &network), network)
        };
        let example = decode(solver.model());
        let mut witnesses = Vec::new();
        for (claim, ways) in family.claims().iter().zip(family.violations(&configuration)) {
            let replay =
                Replay { claim, rules: self.rules, states: &example.0, network: &example.1 };
            if solver.allows_any(&ways)? {
                let (states, network) = &decode(solver.model());
                witnesses.push(Replay { states, network, ..replay }.confirm_violation()?);
            } else {
                replay.confirm_example()?;
            }
        }
        Ok(Answer { premise_met: true, witnesses })
    }

    /// Tries to prove the claims of [`Family::Goal`] from a part of their premise. `None` if that
    /// part allows a violation, or if the rules do not show that the whole can be met.
    pub(crate) fn ask_in_short(
        &self,
        split: &Split,
        leaders: &[usize],
        stop: Stop,
    ) -> Result<Option<Answer>, Error> {
        let (family, circuit) = (Family::Goal, Circuit::new());
        let graph = Graph::new(&circuit, &self.names, self.fixed_edges);
        let mut configuration = Configuration::free(&circuit, &graph, self.rules);
        let mut solver = Solver::new(&circuit, stop);
        let part: Places = &|x, place| terminal::matters(&self.names, leaders, x, place);
        if !self.require_premise(family, split, part, &mut configuration, &mut solver)? {
            return Ok(Some(Answer::default()));
        }
        let network = graph.decode(&solver.model());
        if solver.allows_any(&family.violations(&configuration).concat())? {
            return Ok(None);
        }
        let Some(states) = terminal::example(self.rules, &network, leaders) else {
            return Ok(None);
        };
        for claim in family.claims() {
            Replay { claim, rules: self.rules, network: &network, states: &states }
                .confirm_example()?;
        }
        Ok(Some(Answer { premise_met: true, witnesses: Vec::new() }))
    }

    /// Narrows a free configuration to those of `split` that meet the premise of `family`, and says
    /// whether there are any. Outside of `part`, actions may be enabled and stamps may be faulty.
    pub(crate) fn require_premise(
        &self,
        family: Family,
        split: &Split,
        part: Places,
        configuration: &mut Configuration,
        solver: &mut Solver,
    ) -> Result<bool, Error> {
        let no_error = family.assumes_no_error();
        let proved = if no_error { self.proved(solver.stop)? } else { Proved::default() };
        let in_split = configuration.graph.connected & split.narrow(configuration);
        proved.narrow(configuration);
        // Most splits that are empty contradict the initial partition already, whoever leads, and
        // nearly all others E. They end before the costlier parts are encoded.
        let is_due = |clause| no_error && !proved.replaces(clause);
        let early = !configuration.fails(&|_, clause, _| clause <= Clause::Group && is_due(clause));
        if !solver.circuit.allows_any(in_split, &[early], solver.stop)? {
            return Ok(false);
        }
        family.narrow(configuration);
        let counts = |clause, at| !is_of_a_stamp(clause) || part(bar(STAMP_ON), at);
        solver.require(
            in_split & !configuration.fails(&|_, clause, at| is_due(clause) && counts(clause, at)),
        );
        if !solver.allows(&[])? {
            return Ok(false);
        }
        solver.require(family.premise(configuration, &proved.spread, part));
        solver.allows(&[])
    }

    /// The facts that may be assumed. The first query to need them proves them.
    pub(crate) fn proved(&self, stop: Stop) -> Result<Proved, Error> {
        let mut known = self.proved.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(proved) = &*known {
            return Ok(proved.clone());
        }
        let circuit = Circuit::new();
        let graph = Graph::new(&circuit, &self.names, self.fixed_edges);
        let free = Configuration::free(&circuit, &graph, self.rules);
        Ok(known.insert(Proved::find(&circuit, &free, stop)?).clone())
    }
}
