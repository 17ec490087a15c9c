//! Init and Merge fall silent (Lemmas 12 and 17): they are layered, and each layer converges.

mod cells;
mod kinds;
mod shape;
#[cfg(test)]
mod tests;

use kgroup_model::{Daemon, Fairness, Network};
use kgroup_properties::{Subject, Trace, catalog::Name};

use super::{rows, sampled};
use crate::{
    case::Case,
    params::Params,
    plan::{Coverage, Job, Request, Scope, Tally},
};

pub(super) fn jobs(request: &Request) -> Vec<Job> {
    let searches = request.sizes(4, 5).into_iter();
    let searches = searches.flat_map(|n| kinds::KINDS.map(|kind| kinds::job(request, n, kind)));
    let samples = sampled::init_and_merge(request);
    [layering(request)].into_iter().chain(searches).chain(samples).collect()
}

/// The formulas are the same at every size, so one row stands for all.
fn layering(request: &Request) -> Job {
    let any = || Coverage::all("any");
    let scope = Scope {
        method: "the formulas' reads".into(),
        graphs: any(),
        starts: any(),
        schedules: any(),
        bounds: "none".into(),
        ..rows::searched(request, "layers/reads", request.n, &[Name::Layering.text()])
    };
    Job::new(scope, 1, 0.0, |_, context| {
        let (init, edge) = (context.request.rules(1).init(), Network::new(2, [(0, 1)])?);
        let (trace, mut tally) = (Trace::finite(init.clean(&edge), Vec::new()), Tally::default());
        let claim = init.property(Name::Layering.text()).expect("a claim about Init");
        tally.met(claim.name(), 1);
        if claim.check(&edge, &trace.start).is_err() {
            let schedule = (Daemon::Synchronous, Fairness::Weak);
            tally.fail(Case::new(&init, &edge, schedule, claim.name(), &trace, None));
        }
        Ok(tally)
    })
}
