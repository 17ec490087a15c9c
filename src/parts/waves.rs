//! The colour waves of loop composition, over a toy A, E and P.

use kgroup_model::{
    Network, Starts,
    composition::{LoopState, Mode, Priority},
};
use kgroup_properties::{
    Subject,
    catalog::Name,
    graphs::connected,
    waves::{Chore, MAX_SHAPE, Toy, Work, exact::Task, is_first_of_its_shape},
};

use super::{rows, sampled};
use crate::{
    params::Params,
    plan::{Coverage, Graphs, Job, Request, Scope},
};

const LEMMA_4: &str = Name::Lemma4.text();
const THEOREM: &str = Name::Theorem1.text();
/// Enough work to outlast every bound that leaves it out.
const BUSY: u8 = 24;
const SPINS: &str = "a toy A that ends only if every process gets its turn";
const IN_STEP: &str = "a toy that starts afresh if a wave ever leaves two neighbours apart";

/// One row of the ledger, at any size.
struct Row {
    part: &'static str,
    toy: Toy,
    starts: fn(Toy, &Network) -> Starts<LoopState<Chore>>,
    coverage: Coverage,
    bounds: String,
    claims: Vec<&'static str>,
    /// A guess at the CPU seconds for one claim on one graph of this size.
    seconds: fn(usize) -> f64,
}

pub(super) fn jobs(request: &Request) -> Vec<Job> {
    let toy = |work| Toy { as_printed: request.as_printed(), ..Toy::new(work) };
    let properties = Toy { watched: Some(1), ..toy(Work::Count(1)) }.algorithm().properties();
    let claims: Vec<_> = properties.iter().map(|property| property.name()).collect();
    let least = Row {
        part: "waves",
        toy: toy(Work::Count(1)),
        starts: Toy::all_starts,
        coverage: Coverage::all("every colour, mode, reset flag and value of the toy"),
        bounds: "a finished tree; a toy A, E and P with three values".into(),
        claims: claims.clone(),
        seconds: |n| 60f64.powi(n as i32) * 2e-7,
    };
    // Four processes are the fewest with an edge between two branches of different depth.
    let coloured = Row {
        part: "waves/coloured",
        starts: coloured_starts,
        coverage: Coverage::only("every colour, with one mode, no flag and work at one process"),
        bounds: least.bounds.clone(),
        claims: claims.clone(),
        seconds: |n| 12f64.powi(n as i32) * 1e-6,
        ..least
    };
    let busy = Row {
        part: "waves/busy",
        toy: toy(Work::Count(BUSY)),
        starts: Toy::painted_starts,
        coverage: Coverage::only("one mode, any colour at the root, and one colour elsewhere"),
        bounds: format!("a finished tree; a toy A that takes {BUSY} moves at each process"),
        claims,
        seconds: |_| 0.01,
    };
    let rows = [(least, 3), (coloured, MAX_SHAPE), (busy, 3)];
    let searches = rows.iter().flat_map(|(row, default)| {
        request.sizes(*default, MAX_SHAPE).into_iter().map(|n| row.job(request, n))
    });
    let algorithm = toy(Work::Count(1)).algorithm();
    let samples = sampled::from_anywhere(request, "waves/sampled", algorithm, Name::Theorem1);
    let exact = |part, task: Task, bounds| {
        let job = move |n| from_clean(request, n, part, task, bounds);
        request.sizes(MAX_SHAPE, MAX_SHAPE).into_iter().map(job)
    };
    let spinning = exact("waves/spinning", Task::Spin(request.as_printed()), SPINS);
    // The printed order of the loop has other bounds, and the rows above show its defects.
    let is_repaired = request.as_printed().priority() == Priority::Repaired;
    let in_step = exact("waves/lockstep", Task::Advance, IN_STEP).filter(|_| is_repaired);
    let searches = searches.chain(spinning).chain(in_step);
    searches.chain(samples).chain(sampled::waves(request)).collect()
}

/// With work everywhere, some flag would always start the wave afresh and hide what it has missed.
fn coloured_starts(toy: Toy, network: &Network) -> Starts<LoopState<Chore>> {
    let (clean, mut starts) = (toy.algorithm().clean(network), Vec::new());
    let idle = Chore { left: 0, settled: false };
    let work = [(Mode::P, Chore { settled: true, ..idle }), (Mode::A, Chore { left: 1, ..idle })];
    for (worker, (mode, chore)) in (0..network.n()).flat_map(|p| work.map(|one| (p, one))) {
        let colours = |p: usize| {
            let vars = if p == worker { chore } else { idle };
            Vec::from_iter((0..5).map(|colour| LoopState { colour, mode, vars, ..clean[p] }))
        };
        starts.extend(Starts::Product((0..network.n()).map(colours).collect()).iter());
    }
    Starts::List(starts)
}

/// A row over the given graphs of this size, or else over one of each shape.
fn shapes(request: &Request, part: &str, n: usize, claims: &[&str]) -> (Scope, Graphs) {
    let (scope, all) = (rows::searched(request, part, n, claims), request.graphs(n));
    if request.given.is_some() {
        return (scope, all);
    }
    let graphs = Coverage::all("every graph with every rooted BFS tree, up to isomorphism");
    (Scope { graphs, ..scope }, Graphs::Given(connected(n).filter(is_first_of_its_shape).collect()))
}

fn from_clean(request: &Request, n: usize, part: &str, task: Task, bounds: &str) -> Job {
    let (scope, graphs) = shapes(request, part, n, &[THEOREM]);
    let scope = Scope { bounds: bounds.into(), ..scope };
    rows::each_graph(scope, graphs, vec![task.algorithm()], 0.01, |network, toy, context, tally| {
        let (starts, options) = (Starts::List(vec![toy.clean(&network)]), context.search_options());
        let outcome = tally.search(toy, &network, &starts, &toy.properties(), &options, context)?;
        tally.worst_case(&outcome.findings[0]);
        Ok(())
    })
}

impl Row {
    /// One unit for each graph and claim.
    fn job(&self, request: &Request, n: usize) -> Job {
        let claims: Vec<_> = self.claims.iter().copied().filter(|c| request.wants(c)).collect();
        let (scope, graphs) = shapes(request, self.part, n, &claims);
        let scope = Scope { starts: self.coverage.clone(), bounds: self.bounds.clone(), ..scope };
        let (toy, starts, seconds) = (self.toy, self.starts, (self.seconds)(n));
        rows::each_graph(scope, graphs, claims, seconds, move |network, &claim, context, tally| {
            let (starts, options) = (starts(toy, &network), context.search_options());
            let watched = if claim == LEMMA_4 { (1..n).map(Some).collect() } else { vec![None] };
            for watched in watched {
                let algorithm = Toy { watched, ..toy }.algorithm();
                let property = Vec::from_iter(algorithm.property(claim));
                let outcome =
                    tally.search(&algorithm, &network, &starts, &property, &options, context)?;
                let finding = &outcome.findings[0];
                if claim == THEOREM {
                    tally.worst_case(finding);
                } else if let Some(rounds) =
                    finding.worst_rounds.filter(|_| property[0].must_reach())
                {
                    tally.max(&format!("rounds of {claim}"), rounds);
                }
                if tally.is_over() {
                    break;
                }
            }
            Ok(())
        })
    }
}
