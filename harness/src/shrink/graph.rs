//! Fewer nodes, edges and false identifiers, and a smaller parameter.

use kgroup_core::{Id, Move, Network, Step};

use super::schedule::{advanced, rescheduled, unscheduled};
use super::{Edit, carry, dial};
use crate::{Protocol, case::Case, output::distinct, protocol::Renaming};

/// Up to this size, two nodes are also removed at once.
const PAIRS_UP_TO: usize = 8;

/// What to take away.
#[derive(Clone, Default)]
struct Cut {
    nodes: Vec<usize>,
    /// The neighbour that takes over the edges of the removed node.
    heir: Option<usize>,
    edge: Option<(usize, usize)>,
    false_ids: Vec<Id>,
    /// Whether the identifiers of removed nodes stay, as false ones.
    leaves_ghosts: bool,
    /// A parameter, and its new value.
    lowered: Option<(&'static str, u64)>,
}

/// The edits, from those that gain most to those that gain least.
pub(super) fn edits(protocol: &Protocol, case: &Case) -> Vec<Edit> {
    let (network, none) = (case.network.bare(), Cut::default);
    let (n, (name, value)) = (network.n(), dial(protocol, case).unwrap_or(("", 1)));
    let without = |nodes: &[usize]| Cut { nodes: nodes.to_vec(), ..none() };
    let mut cuts = Vec::new();
    // A large network loses its outskirts in a few big steps.
    for kept in (2..n.ilog2()).map(|power| 1 << power) {
        for centre in [0, n / 2, n - 1] {
            let (distances, mut nodes) = (network.distances(centre), Vec::from_iter(0..n));
            nodes.sort_by_key(|&p| distances[p]);
            cuts.push(without(&nodes[kept..]));
        }
    }
    cuts.extend((0..n).rev().map(|p| without(&[p])));
    let lower = [1, 2, 3].into_iter().filter(|less| less + 1 < value);
    let lower = lower.chain((value > 1).then(|| value - 1));
    cuts.extend(lower.map(|less| Cut { lowered: Some((name, less)), ..none() }));
    for (p, q) in network.edges() {
        cuts.extend([(q, p), (p, q)].map(|(p, heir)| Cut { heir: Some(heir), ..without(&[p]) }));
    }
    cuts.extend(network.edges().map(|edge| Cut { edge: Some(edge), ..none() }));
    let false_ids: Vec<Id> = network.false_ids().collect();
    if false_ids.len() > 1 {
        cuts.push(Cut { false_ids: false_ids.clone(), ..none() });
    }
    cuts.extend(false_ids.iter().map(|&id| Cut { false_ids: vec![id], ..none() }));
    if n <= PAIRS_UP_TO {
        // Some failures need an identifier more than they need its process, or a parameter that
        // fits n.
        if protocol.false_ids > 0 {
            cuts.extend((0..n).map(|p| Cut { leaves_ghosts: true, ..without(&[p]) }));
        }
        if value > 1 {
            cuts.extend((0..n).map(|p| Cut { lowered: Some((name, value - 1)), ..without(&[p]) }));
        }
        cuts.extend((0..n).flat_map(|q| (0..q).map(move |p| without(&[p, q]))));
    }
    let edit =
        |cut: Cut| -> Edit { Box::new(move |of, case| cut.drafts(of, case).unwrap_or_default()) };
    cuts.into_iter().map(edit).collect()
}

impl Cut {
    /// `None` if what is left is no network.
    fn renaming(&self, old: &Network) -> Option<Renaming> {
        let kept: Vec<usize> = (0..old.n()).filter(|p| !self.nodes.contains(p)).collect();
        let place = |p: usize| kept.binary_search(&p).ok();
        let end = |p: usize| place(p).or_else(|| place(self.heir?));
        let edges = old.edges().filter(|&edge| Some(edge) != self.edge);
        let edges = edges.filter_map(|(p, q)| end(p).zip(end(q))).filter(|(p, q)| p != q);
        let mut graph = Network::new(kept.len(), edges).ok()?;
        if !old.along().is_sorted() {
            let order = Vec::from_iter(old.along().into_iter().filter_map(place));
            graph = graph.oriented(&order).ok()?;
        }

        let stays = |&id: &Id| match old.process(id) {
            Some(p) => self.leaves_ghosts || place(p).is_some(),
            None => !self.false_ids.contains(&id),
        };
        let old_ids: Vec<Id> = (0..old.universe()).filter(stays).collect();
        let ids = kept.iter().map(|&p| old_ids.partition_point(|&id| id < old.id(p)) as Id);
        let network = graph.with_ids(ids.collect(), old_ids.len() as Id).ok()?;
        Some(Renaming { network, old_processes: kept, old_ids })
    }

    /// The old start as it is and mended, then the clean start, under the old and other schedules.
    fn drafts(&self, protocol: &Protocol, case: &Case) -> Option<Vec<Case>> {
        let renaming = self.renaming(case.network.bare())?;
        let moved = self.moved(protocol, case, &renaming)?;
        let clean = Case { start: protocol.clean(&moved), ..unscheduled(&moved) };
        let mut drafts = vec![moved.clone(), unscheduled(&moved)];
        let mended = protocol.hooks.shrink_hints.iter().flat_map(|hints| hints.starts(&moved));
        drafts.extend(mended.map(|start| Case { start, ..moved.clone() }));
        if !case.cycle.is_empty() && !case.steps.is_empty() {
            let at_the_cycle = advanced(protocol, case, case.steps.len());
            drafts.extend(self.moved(protocol, &at_the_cycle, &renaming));
        }
        drafts.extend([clean, rescheduled(&moved, 0)]);
        Some(distinct(drafts))
    }

    fn moved(&self, protocol: &Protocol, case: &Case, renaming: &Renaming) -> Option<Case> {
        let apply = |case: &Case| self.apply(protocol.shared(), case, renaming);
        match case.network.is_wired() {
            true => crate::links::carried(protocol, case, renaming, apply),
            false => Some(apply(case)),
        }
    }

    fn apply(&self, protocol: &Protocol, case: &Case, renaming: &Renaming) -> Case {
        let mover = |m: &Move| {
            let process = renaming.old_processes.binary_search(&m.process).ok()?;
            Some(Move { process, ..*m })
        };
        let step = |step: &Step| step.iter().filter_map(mover).collect();
        let mut algorithm = carry::parameters(protocol, case, renaming, self.heir);
        algorithm.params.extend(self.lowered.map(|(name, value)| (name.into(), value.into())));
        let kept = || renaming.old_processes.iter();
        let draft = Case {
            start: Vec::new(),
            network: renaming.network.clone(),
            names: case.names.as_ref().map(|names| kept().map(|&p| names[p].clone()).collect()),
            steps: case.steps.iter().map(step).collect(),
            cycle: case.cycle.iter().map(step).collect(),
            claim: case.claim.clone(),
            round_limit: None,
            fingerprint: case.fingerprint.clone(),
            note: case.note.clone(),
            algorithm,
            ..*case
        };
        Case { start: carry::states(protocol, &draft, renaming, &case.start), ..draft }
    }
}
