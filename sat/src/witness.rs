//! Solutions of a circuit, and what the executable rules make of them.

use kgroup_model::{
    Algorithm, Daemon, Execution, Fairness, Network,
    grouping::{Grouping, State},
};
use kgroup_properties::{Property, Spec, Subject, Trace, Violation};

use crate::Error;

/// A configuration that breaks a claim without a single step, confirmed on the executable rules.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// The claim that it breaks.
    pub claim: &'static str,
    /// The algorithm that the claim is about.
    pub spec: Spec,
    /// The graph and the identifiers.
    pub network: Network,
    /// The configuration.
    pub states: Vec<State>,
    /// What the claim's own check says is wrong.
    pub violation: Violation,
}

/// Replays one solution against one claim.
pub(crate) struct Replay<'a> {
    pub(crate) claim: &'static str,
    pub(crate) rules: Grouping,
    pub(crate) network: &'a Network,
    pub(crate) states: &'a [State],
}

impl Replay<'_> {
    /// Confirms that the solution meets the claim's premise and breaks the claim.
    pub(crate) fn confirm_violation(&self) -> Result<Witness, Error> {
        if !self.is_final() {
            let why = "the loop goes on from a configuration of Cgoal that is not legitimate; \
                       check the claim lemma-21 instead";
            return Err(Error::Unsupported(why.into()));
        }
        self.judge()?.ok_or_else(|| self.disagreement("the witness breaks nothing".into()))
    }

    /// Confirms that the solution meets the premise of a claim that was proved, and does not break it.
    pub(crate) fn confirm_example(&self) -> Result<(), Error> {
        if !self.is_final() {
            return Ok(());
        }
        self.judge()?.map_or(Ok(()), |found| Err(self.disagreement(found.violation.to_string())))
    }

    /// The circuit has neither the tree's rules nor the loop's, and other parts check that they
    /// stop in Cgoal. If an edit makes them go on, a solution says nothing of `legitimacy`.
    fn is_final(&self) -> bool {
        let whole = self.rules.algorithm();
        let run = || Execution::new(whole.incremental(), self.network, self.states.to_vec());
        whole.property(self.claim).is_none() || run().is_terminal()
    }

    fn judge(&self) -> Result<Option<Witness>, Error> {
        let verdict = (self.judge_as(&self.rules.init()))
            .or_else(|| self.judge_as(&self.rules.merge()))
            .or_else(|| self.judge_as(&self.rules.algorithm()));
        let verdict = verdict.unwrap_or_else(|| Err("there is no such claim".into()));
        verdict.map_err(|how| self.disagreement(how))
    }

    fn disagreement(&self, how: String) -> Error {
        Error::Disagreement { claim: self.claim, how }
    }

    /// `None` if the claim is not one of this algorithm's.
    fn judge_as<A: Subject<State = State>>(
        &self,
        algorithm: &A,
    ) -> Option<Result<Option<Witness>, String>> {
        Some(self.replay(algorithm, &algorithm.property(self.claim)?))
    }

    fn replay<A: Subject<State = State>>(
        &self,
        algorithm: &A,
        property: &Property<State>,
    ) -> Result<Option<Witness>, String> {
        let Self { claim, network, states, .. } = *self;
        algorithm.validate(network, states)?;
        let terminal =
            Execution::new(algorithm.incremental(), network, states.to_vec()).is_terminal();
        if !property.admits(network, states) || !property.is_goal(network, states, terminal) {
            return Err("the solution does not meet the premise".into());
        }
        let judgement = Trace::finite(states.to_vec(), Vec::new())
            .judge(algorithm, network, Daemon::Distributed, Fairness::Weak, property)
            .map_err(|why| why.to_string())?;
        Ok(judgement.violation.map(|violation| Witness {
            claim,
            spec: algorithm.spec(),
            network: network.clone(),
            states: states.to_vec(),
            violation,
        }))
    }
}
