//! From a case back to the rules.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use kgroup_core::{Judgement, Network, Property, Starts, Step, Trace, Violation, seeded};
use kgroup_search::{Finding, Options, Verdict};
use serde_json::Value as Json;

use super::machine::{self, Machine};
use super::worst::{Found, Search};
use crate::case::{Case, Checkable, encode};
use crate::links::{self, Base, Linked};
use crate::{Error, Instance, Result, Setup, bail};

/// What replaying and shrinking need of an algorithm.
pub trait AnyRules: Send + Sync {
    fn labels(&self) -> Vec<String>;
    fn claims(&self) -> Vec<&'static str>;
    /// The rounds that `claim` allows today, if it bounds them.
    fn round_limit(&self, claim: &str, network: &Network) -> Option<u64>;
    fn clean(&self, network: &Network) -> Vec<Json>;
    /// Replays every step. An error means that this is no execution at all.
    fn judge(&self, case: &Case) -> Result<Judgement>;
    /// For a small case with draws, where no schedule can be followed blindly: the steps and the
    /// cycle of a counterexample from its start. Adds its effort to `work`.
    fn refute(&self, case: &Case, work: &mut usize) -> Option<(Vec<Step>, Vec<Step>)>;
    /// Hands `work` the start of `case`, with no step taken, unless it is out of range.
    fn begin(&self, case: &Case, work: &mut dyn FnMut(&mut dyn Machine)) -> Result<()>;
}

/// What `worst`, `serve` and `--links` need. It stands apart, so that an algorithm which is only
/// ever replayed does not compile it.
pub trait Tools: Send + Sync {
    /// The algorithm with its types erased.
    fn base(&self, network: &Network) -> Arc<dyn Base>;
    /// Converts it, so that the engines for links are compiled where those for the algorithm are.
    fn over_links(&self, setup: Setup<Linked>) -> Instance;
    fn random(&self, network: &Network, seed: u64) -> Vec<Json>;
    /// `None` if it was stopped before its first run, or no run came to meet the claim's premise.
    fn worst(&self, search: Search) -> Result<Option<Found>>;
}

/// Gives any algorithm both.
pub struct Erased<A>(pub A);

impl<A: Checkable> Erased<A> {
    /// The states of a start, if they are in range.
    pub(super) fn decoded(&self, network: &Network, states: &[Json]) -> Result<Vec<A::State>> {
        let mut start = Vec::new();
        for (state, p) in states.iter().zip(0..network.n()) {
            match self.0.decode(p, state) {
                Ok(state) => start.push(state),
                Err(why) => bail!("start: {}: {why}", network.title(p)),
            }
        }
        if let Err(why) = self.0.validate(network, &start) {
            bail!("start: {why}");
        }
        Ok(start)
    }

    /// Searches everything that follows the start of `case`, for an algorithm that draws.
    fn search_from(&self, case: &Case, options: Options) -> Result<Finding<A::State>> {
        if !A::MAY_DRAW {
            bail!("an algorithm with draws needs a Setup");
        }
        let options = Options { daemon: case.daemon, fairness: case.fairness, ..options };
        let starts = Starts::List(vec![self.decoded(&case.network, &case.start)?]);
        let claims = [self.property(case)?];
        let mut outcome =
            kgroup_search::search(&self.0, &case.network, &starts, &claims, &options)?;
        Ok(outcome.findings.remove(0))
    }

    /// The claim with the file's bound. That of a plain recording cannot fail.
    fn property(&self, case: &Case) -> Result<Property<A::State>> {
        let property = match &case.claim {
            None => Property::terminates("").if_at_all(),
            Some(claim) => self.0.property(claim).ok_or_else(|| unknown_claim(self, case))?,
        };
        match case.round_limit {
            None => Ok(property),
            Some(_) if property.round_limit(&case.network).is_none() => {
                bail!("round_limit: the file has no claim that bounds rounds")
            }
            Some(limit) => Ok(property.within_instead(limit)),
        }
    }
}

fn unknown_claim(rules: &dyn AnyRules, case: &Case) -> Error {
    let (name, known) = (&case.algorithm.name, rules.claims().join(", "));
    Error::new(format!("claim: {name} has no claim {:?}; it has: {known}", case.claim()))
}

impl<A: Checkable> AnyRules for Erased<A> {
    fn labels(&self) -> Vec<String> {
        self.0.labels()
    }

    fn claims(&self) -> Vec<&'static str> {
        self.0.properties().iter().map(Property::name).collect()
    }

    fn round_limit(&self, claim: &str, network: &Network) -> Option<u64> {
        // A bound on an expectation need not be whole, so no file stores it.
        self.0.property(claim).filter(|_| !self.0.is_randomized())?.round_limit(network)
    }

    fn clean(&self, network: &Network) -> Vec<Json> {
        encode(&self.0.clean(network))
    }

    fn judge(&self, case: &Case) -> Result<Judgement> {
        let (start, property) = (self.decoded(&case.network, &case.start)?, self.property(case)?);
        let trace = Trace { start, steps: case.steps.clone(), cycle: case.cycle.clone() };
        let mut judgement =
            trace.judge(&self.0, &case.network, case.daemon, case.fairness, &property)?;
        // A start alone stands for its expectation, which is worked out afresh.
        if self.0.is_randomized() && property.has_bound() && case.length() == 0 {
            match self.search_from(case, Options::default())?.verdict {
                Verdict::Violated(_, slow @ Violation::Slow(..)) => {
                    judgement.violation = Some(slow)
                }
                Verdict::Incomplete => {
                    bail!("too many configurations follow the start to work out its expectation")
                }
                _ => {}
            }
        }
        Ok(judgement)
    }

    fn refute(&self, case: &Case, work: &mut usize) -> Option<(Vec<Step>, Vec<Step>)> {
        const FEW: usize = 8;
        (A::MAY_DRAW && self.0.is_randomized() && case.network.n() <= FEW).then_some(())?;
        // It gives up at its first report of progress, which does not depend on the clock.
        let (stop, mut options) = (Arc::new(AtomicBool::new(false)), Options::default());
        options.limits.interrupt = Some(stop.clone());
        options.progress = Some(Arc::new(move |_| stop.store(true, Relaxed)));
        let found = self.search_from(case, options).ok()?;
        *work += 4 * found.transitions as usize;
        let Verdict::Violated(trace, _) = found.verdict else { return None };
        Some((trace.steps, trace.cycle))
    }

    fn begin(&self, case: &Case, work: &mut dyn FnMut(&mut dyn Machine)) -> Result<()> {
        let (start, property) = (self.decoded(&case.network, &case.start)?, self.property(case)?);
        let property = property.for_runs(&self.0, case.daemon);
        work(&mut machine::begin(&self.0, &case.network, &property, start));
        Ok(())
    }
}

impl<A: Checkable> Tools for Erased<A> {
    fn base(&self, network: &Network) -> Arc<dyn Base> {
        links::erased(self.0.clone(), network)
    }

    fn over_links(&self, setup: Setup<Linked>) -> Instance {
        setup.into()
    }

    fn random(&self, network: &Network, seed: u64) -> Vec<Json> {
        encode(&self.0.random(network, &mut seeded(seed)))
    }

    fn worst(&self, search: Search) -> Result<Option<Found>> {
        search.run(&self.0)
    }
}
