//! Poses one query and reads its answer.

use std::sync::{Mutex, PoisonError};

use kgroup_model::{
    Id, Network,
    grouping::{Dense, Grouping, Storage},
};

use crate::{
    Error, Family, Split, Stop, Witness,
    configuration::Configuration,
    facts::Proved,
    graph::Graph,
    logic::{Bit, Circuit, Solver, any},
    rules::fails,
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
        let unsupported = || Error::Unsupported(format!("SAT takes 2 to {} processes", Self::MAX_N));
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
        let circuit = Circuit::new();
        let graph = Graph::new(&circuit, &self.names, self.fixed_edges);
        let mut solver = Solver::new(&circuit, stop);
        let mut configuration = Configuration::free(&circuit, &graph, self.rules);
        solver.require(self.narrow(&mut configuration, family, split, stop)?);
        // Many splits end here, before the costlier part of the circuit is built.
        if !solver.allows(&[])? {
            return Ok(Answer::default());
        }
        solver.require(family.premise(&mut configuration));
        if !solver.allows(&[])? {
            return Ok(Answer::default());
        }
        for claim in family.claims() {
            Replay::new(claim, &configuration, &solver.model())?.judge()?;
        }
        let violations = family.violations(&configuration);
        solver.require(any(violations.iter().copied()));
        let mut witnesses = Vec::new();
        if solver.allows(&[])? {
            for (claim, violation) in family.claims().iter().zip(violations) {
                if solver.allows(&[violation])? {
                    witnesses.push(Replay::new(claim, &configuration, &solver.model())?.confirm()?);
                }
            }
        }
        Ok(Answer { premise_met: true, witnesses })
    }

    /// Narrows a free configuration to `split` and, if `family` assumes so, to those without
    /// error. The caller must require the answer.
    pub(crate) fn narrow<'c>(
        &self,
        configuration: &mut Configuration<'c>,
        family: Family,
        split: &Split,
        stop: Stop,
    ) -> Result<Bit<'c>, Error> {
        if !split.fits(self.names.n()) {
            let rule = "a split must name a leader for each process, and each must lead itself";
            return Err(Error::Unsupported(rule.into()));
        }
        let within = configuration.graph.connected & split.narrow(configuration);
        if !family.assumes_no_error() {
            configuration.drop_stale_entries();
            return Ok(within);
        }
        let proved = self.proved(stop)?;
        proved.assume(configuration);
        Ok(within & !fails(&configuration.checks(), |clause| !proved.replaces(clause)))
    }

    /// The facts that may be assumed. The first query to need them proves them.
    pub(crate) fn proved(&self, stop: Stop) -> Result<Proved, Error> {
        let mut known = self.proved.lock().unwrap_or_else(PoisonError::into_inner);
        match *known {
            Some(proved) => Ok(proved),
            None => Ok(*known.insert(Proved::find(&self.names, self.fixed_edges, self.rules, stop)?)),
        }
    }
}
