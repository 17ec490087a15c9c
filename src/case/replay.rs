//! From a case back to the rules.

use kgroup_properties::{Judgement, Property, Subject, Trace, Visitor};
use serde::Deserialize;

use super::Case;
use crate::error::{Error, Result, bail};

impl Case {
    /// Builds the algorithm and hands it to `visitor`, which can then call [`Self::trace`].
    pub(crate) fn visit<V: Visitor>(&self, visitor: V) -> Result<V::Output> {
        let visited = self.algorithm.visit(&self.network, visitor);
        visited.map_err(|why| Error::new(format!("algorithm: {why}")))
    }

    /// The execution with its start decoded and in range. The schedule is not yet checked.
    pub(crate) fn trace<A: Subject>(&self, algorithm: &A) -> Result<Trace<A::State>> {
        let mut start = Vec::new();
        for (state, id) in self.start.iter().zip(self.network.ids()) {
            match A::State::deserialize(state) {
                Ok(state) => start.push(state),
                Err(why) => bail!("start: process {id}: {why}"),
            }
        }
        if let Err(why) = algorithm.validate(&self.network, &start) {
            bail!("start: {why}");
        }
        Ok(Trace { start, steps: self.steps.clone(), cycle: self.cycle.clone() })
    }

    /// The claim as `algorithm` states it, with the stored bound. That of a plain recording cannot
    /// fail.
    pub(crate) fn property<A: Subject>(&self, algorithm: &A) -> Result<Property<A::State>> {
        let property = match &self.claim {
            None => Property::terminates("").if_at_all(),
            Some(claim) => algorithm.property(claim).ok_or_else(|| {
                let known: Vec<_> = algorithm.properties().iter().map(Property::name).collect();
                let (name, known) = (&self.algorithm.name, known.join(", "));
                Error::new(format!("claim: {name} has no claim {claim:?}; it has: {known}"))
            })?,
        };
        match self.round_limit {
            None => Ok(property),
            Some(_) if property.round_limit(&self.network).is_none() => {
                bail!("round_limit: the file has no claim that bounds rounds")
            }
            Some(limit) => Ok(property.within(move |_| limit)),
        }
    }

    /// The rounds that the claim allows today, if it bounds them.
    pub(crate) fn current_limit(&self) -> Option<u64> {
        self.visit(CurrentLimit(self)).ok()?
    }

    /// Replays every step on the rules. An error means that this is no execution at all.
    pub(crate) fn judge(&self) -> Result<Judgement> {
        self.visit(Judge { case: self, replay: true })?
    }

    /// Whether the algorithm, the claim and the start make sense together.
    pub(super) fn validate(&self) -> Result<()> {
        self.visit(Judge { case: self, replay: false })?.map(drop)
    }
}

struct CurrentLimit<'a>(&'a Case);

impl Visitor for CurrentLimit<'_> {
    type Output = Option<u64>;

    fn visit<A: Subject>(self, algorithm: A) -> Option<u64> {
        algorithm.property(self.0.claim())?.round_limit(&self.0.network)
    }
}

struct Judge<'a> {
    case: &'a Case,
    replay: bool,
}

impl Visitor for Judge<'_> {
    type Output = Result<Judgement>;

    fn visit<A: Subject>(self, algorithm: A) -> Result<Judgement> {
        let Case { network, daemon, fairness, .. } = self.case;
        let (built, named) = (algorithm.spec(), &self.case.algorithm);
        for (field, unused) in [
            ("k", built.k != named.k),
            ("modulus", built.modulus != named.modulus),
            ("watched", built.watched != named.watched),
            ("as_printed", built.as_printed != named.as_printed),
        ] {
            if unused {
                bail!("algorithm: {field} does not apply to {}", named.name);
            }
        }
        let (trace, property) = (self.case.trace(&algorithm)?, self.case.property(&algorithm)?);
        if !self.replay {
            return Ok(Judgement { violation: None, steps: 0 });
        }
        Ok(trace.judge(&algorithm, network, *daemon, *fairness, &property)?)
    }
}
