//! Peeling a product from its goals outwards, under the central daemon and without rounds.
//!
//! Layer t holds the configurations whose every step leads into an earlier layer, so their worst
//! case is t steps. Whatever can reach a cycle, a violation or the outside of the product is in no
//! layer, and is left to the walk. Layers read memory in order, where the walk waits at every node.

use kgroup_core::Daemon;
use rayon::prelude::*;

use super::values::{END, GOAL, UNSEEN, Values};
use crate::{
    answer::Tally,
    graph::{Bands, Graph, Members},
    memory::lengthen,
    outcome::Limit,
    task::{Claim, Part},
};

/// Every layer looks at every band. After this many for each member of a band, walking is cheaper.
const LAYERS_PER_MEMBER: usize = 8;
/// A band's set, and its place in the list of one layer.
const BYTES_PER_BAND: usize = size_of::<Members>() + size_of::<(usize, Members)>();

/// It holds nothing that the marks do not tell, so a checkpoint leaves it out.
pub(super) struct Peeler {
    bands: Bands,
    /// For each band, the members that are final.
    done: Vec<Members>,
    /// The fewest groups that a thread takes.
    share: usize,
}

impl Peeler {
    /// `None` if this search cannot be peeled.
    pub(super) fn new(
        graph: &mut Graph,
        values: &Values,
        claim: &Claim,
    ) -> Result<Option<Self>, Limit> {
        let options = graph.window.options;
        let applies =
            options.daemon == Daemon::Central && !values.has_rounds() && !claim.has_premise;
        let Some(bands) = applies.then(|| Bands::new(graph.window, graph.index)).flatten() else {
            return Ok(None);
        };
        options.afford(bands.count * BYTES_PER_BAND)?;
        let share = if options.threads() > 1 { 1 } else { usize::MAX };
        let mut done = Vec::new();
        lengthen(&mut done, bands.count, options.threads());
        let sets = done.par_iter_mut().with_min_len(share.saturating_mul(bands.group));
        sets.enumerate().for_each(|(band, set)| *set = values.above(UNSEEN, band, bands.width));
        Ok(Some(Self { bands, done, share }))
    }

    pub(super) fn groups(&self) -> usize {
        self.bands.count / self.bands.group
    }

    /// Where the goal is to end, makes final the ends in `group` that break none of `claims`.
    pub(super) fn mark_ends(
        &mut self,
        group: usize,
        graph: &mut Graph,
        claims: &[Claim],
        values: &Values,
        tally: &mut Tally,
    ) {
        let Self { bands, done, .. } = self;
        bands.each_of(group, |band| {
            for end in bands.nodes(band.number, bands.everyone() & !band.enabled()) {
                if claims.iter().all(|claim| graph.meets(end, claim, Part::Check)) {
                    values.set_mark(end, GOAL);
                    done[band.number] |= 1 << (end as usize % bands.width);
                    (tally.states, tally.goals) = (tally.states + 1, tally.goals + 1);
                }
            }
        });
    }

    /// Makes final the layer with this number, from 1, and returns whether the next is worth a try.
    pub(super) fn peel(&mut self, layer: u32, values: &Values, tally: &mut Tally) -> bool {
        let (bands, done, everyone) = (&self.bands, &self.done[..], self.bands.everyone());
        let find = |group| {
            let mut found = Vec::new();
            bands.each_of(group, |band| {
                let members = band.forced_into(done, everyone & !done[band.number]);
                if members != 0 {
                    found.push((band.number, members));
                }
            });
            found
        };
        let found: Vec<_> =
            (0..self.groups()).into_par_iter().with_min_len(self.share).map(find).collect();
        let enter = |(done, found): (&mut [Members], Vec<(usize, Members)>)| {
            let mut count = 0;
            for (band, members) in found {
                done[band % bands.group] |= members;
                bands.nodes(band, members).for_each(|node| {
                    values.set_mark(node, END + layer);
                    count += 1;
                });
            }
            count
        };
        let groups = self.done.par_chunks_mut(bands.group).zip(found).with_min_len(self.share);
        let count: u64 = groups.map(enter).sum();
        tally.states += count;
        count > 0 && (layer as usize) < LAYERS_PER_MEMBER * bands.width
    }

    /// The steps out of all layers.
    pub(super) fn transitions(&self, values: &Values) -> u64 {
        let of_group = |group| {
            let mut steps = 0;
            self.bands.each_of(group, |band| {
                steps += band.steps(values.above(END, band.number, self.bands.width));
            });
            steps
        };
        (0..self.groups()).into_par_iter().with_min_len(self.share).map(of_group).sum()
    }
}
