//! The spanning tree: each layer from every configuration, and both together.

use kgroup_model::tree::SpanningTree;
use kgroup_properties::{Subject, catalog::Name, tree};

use super::{rows, sampled};
use crate::plan::{Coverage, Job, Request, Scope};

/// The highest level that the election starts with: the greatest that three processes need.
const LEVELS: u32 = 2;

pub(super) fn jobs(request: &Request) -> Vec<Job> {
    let layers = [
        (SpanningTree::Election, request.sizes(3, 3)),
        (SpanningTree::Depth, request.sizes(3, 4)),
        (SpanningTree::Whole, request.sizes(2, 2)),
    ];
    let searches = (layers.into_iter())
        .flat_map(|(layer, sizes)| sizes.into_iter().map(move |n| search(request, layer, n)));
    let samples =
        sampled::from_anywhere(request, "tree/sampled", SpanningTree::Whole, Name::SpanningTree);
    searches.chain(samples).collect()
}

/// One unit for each graph and each place of the false identifier.
fn search(request: &Request, layer: SpanningTree, n: usize) -> Job {
    let low =
        |what| format!("one false identifier, in each position; {what} start at {LEVELS} or less");
    let (part, highest, places, bounds) = match layer {
        SpanningTree::Election => ("tree/election", LEVELS, n + 1, low("levels")),
        SpanningTree::Depth => {
            ("tree/depth", n as u32, 1, "any finished election; depths start at n or less".into())
        }
        SpanningTree::Whole => ("tree/both", LEVELS, n + 1, low("levels and depths")),
    };
    let starts = Coverage::all("every configuration");
    let scope = Scope { starts, bounds, ..rows::searched(request, part, n, &[tree::CLAIM]) };
    let seconds = if (layer, n) == (SpanningTree::Election, 3) { 0.1 } else { 0.01 };
    let (graphs, false_ids) = (request.graphs(n), (0..places as u32).collect());
    rows::each_graph(scope, graphs, false_ids, seconds, move |graph, &false_id, context, tally| {
        let (network, options) = (rows::with_false_id(graph, false_id)?, context.search_options());
        for starts in tree::starts(layer, &network, highest) {
            let outcome =
                tally.search(&layer, &network, &starts, &layer.properties(), &options, context)?;
            tally.worst_case(&outcome.findings[0]);
            if tally.is_over() {
                break;
            }
        }
        Ok(())
    })
}
