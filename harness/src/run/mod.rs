//! One execution on a network of any size, and the recovery from faults after it.

mod export;
mod report;

pub(crate) use export::Exports;
pub(crate) use report::RunReport;

use std::path::Path;

use kgroup_core::{Network, graphs::with_false_ids, seeded};

use crate::engine::course::{Course, Origin, Stage, Stream};
use crate::protocol::{Protocol, Registry, Runner};
use crate::{Result, case::Case, limits::Limits, orders::walked, shrink::Kept};

/// The runs that any algorithm gets.
impl Runner for Protocol {
    fn false_ids(&self, _: usize) -> usize {
        self.false_ids
    }

    fn admit(&self, course: &Course) -> Result<()> {
        self.shape.require(self.name, course.network.bare())
    }

    fn converge(&self, course: &Course, origin: Origin) -> Result<Stage> {
        let instance = self.build(course.spec, course.network)?;
        instance.piece(course.claim.unwrap_or_default()).space()?.converge(course, origin)
    }

    fn columns(&self, _: &Course, _: &Stage) -> Vec<(&'static str, Option<u64>)> {
        Vec::new()
    }
}

impl Protocol {
    pub(crate) fn runner(&self) -> &dyn Runner {
        self.hooks.runner.as_deref().unwrap_or(self)
    }

    /// `graph` as a run takes it: oriented if it must be a ring or path, and with false identifiers
    /// if any state is to be `drawn`.
    pub(crate) fn prepared(&self, graph: Network, drawn: bool, seed: u64) -> Network {
        let graph = if self.shape.line().is_some() { walked(&graph) } else { graph };
        match self.runner().false_ids(graph.n()) {
            count @ 1.. if drawn => {
                with_false_ids(&graph, count, &mut seeded(Stream::FalseIds.of(seed)))
            }
            _ => graph,
        }
    }
}

/// Repeats a stage that broke a claim from its `opening`, to shrink it and save it in `out`.
pub(crate) fn keep(
    registry: &Registry,
    (opening, stage): (&Case, &Stage),
    limits: &Limits,
    out: &Path,
) -> Result<Kept> {
    let seed = Stream::Schedule.of(opening.seed.unwrap_or_default());
    let steps = registry.of(opening)?.drive(opening, |run| {
        // If the run was stopped at a bound, it is the next step that breaks it.
        Ok(run.go_on((opening.daemon, seed), [], |run| run.counts().steps <= stage.counts.steps).1)
    })?;
    Ok(Kept::smallest(registry, &[&Case { steps, ..opening.clone() }], limits, out)?.1)
}
