//! What is done to a network in its goal to make it recover.

use std::collections::BTreeSet;

use kgroup_core::{Network, Rng, seeded};
use rand::{Rng as _, seq::SliceRandom};

use super::course::{Stream, edge_count};
use crate::error::{Result, bail};

type Links = BTreeSet<(usize, usize)>;

/// How many faults of each kind strike, all at once.
#[derive(Clone, Copy, Default, PartialEq, Eq, clap::Args)]
#[command(about = None, long_about = None)]
pub(crate) struct Faults {
    /// At the goal, give this many processes a random state
    #[arg(long, value_name = "COUNT", default_value_t, help_heading = "Faults")]
    pub(crate) corrupt: usize,
    /// At the goal, add this many random links
    #[arg(long, value_name = "COUNT", default_value_t, help_heading = "Faults")]
    add_links: usize,
    /// At the goal, remove this many random links, keeping the network connected
    #[arg(long, value_name = "COUNT", default_value_t, help_heading = "Faults")]
    remove_links: usize,
}

/// The faults that were drawn.
pub struct Damage {
    pub corrupted: Vec<usize>,
    pub(crate) added: Links,
    pub removed: Links,
    /// The network once they have struck.
    pub(crate) network: Network,
}

impl Faults {
    pub(crate) fn rewires(self) -> bool {
        self.add_links + self.remove_links > 0
    }

    /// Draws the faults before the run, so that an impossible request fails at once.
    pub(crate) fn plan(self, network: &Network, seed: u64) -> Result<Option<Damage>> {
        if self == Self::default() {
            return Ok(None);
        }
        let n = network.n();
        if self.corrupt > n {
            bail!("--corrupt {} is more than the {n} processes of the network", self.corrupt);
        }
        let rng = &mut seeded(Stream::Links.of(seed));
        let mut corrupted = rand::seq::index::sample(rng, n, self.corrupt).into_vec();
        corrupted.sort_unstable();
        let mut added = Links::new();
        if !self.rewires() {
            let (removed, network) = (Links::new(), network.clone());
            return Ok(Some(Damage { corrupted, added, removed, network }));
        }
        let absent = (n * (n - 1) / 2 - edge_count(network)).min(kgroup_formats::limits::MAX_EDGES);
        if self.add_links > absent {
            bail!("--add-links {} is too many: at most {absent} can be added", self.add_links);
        }
        while added.len() < self.add_links {
            let (p, q) = (rng.random_range(0..n), rng.random_range(0..n));
            added.extend((p < q && !network.adjacent(p, q)).then_some((p, q)));
        }
        let spare = spare_links(network, &added, rng);
        let (wanted, most) = (self.remove_links, spare.len());
        if wanted > most {
            bail!("--remove-links {wanted} would disconnect the network: at most {most} can go");
        }
        let removed: Links = spare.into_iter().take(wanted).collect();
        let kept = network.edges().filter(|link| !removed.contains(link));
        let network = Network::new(n, kept.chain(added.iter().copied()))?
            .with_ids(network.ids().to_vec(), network.universe())?;
        Ok(Some(Damage { corrupted, added, removed, network }))
    }
}

/// The old links outside a random spanning tree, in random order. All of them can go together.
fn spare_links(network: &Network, added: &Links, rng: &mut Rng) -> Vec<(usize, usize)> {
    let mut parents = Vec::from_iter(0..network.n());
    // Whether the ends were apart until now, by union-find.
    let mut joins = |&(p, q): &(usize, usize)| {
        let [p, q] = [p, q].map(|mut at| {
            while parents[at] != at {
                parents[at] = parents[parents[at]];
                at = parents[at];
            }
            at
        });
        parents[p.max(q)] = p.min(q);
        p != q
    };
    added.iter().for_each(|link| _ = joins(link));
    let mut links: Vec<_> = network.edges().collect();
    links.shuffle(rng);
    links.retain(|link| !joins(link));
    links.shuffle(rng);
    links
}
