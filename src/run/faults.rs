//! What is done to a silent network to make it recover.

use std::collections::BTreeSet;

use kgroup_model::{Network, Rng, seeded};
use kgroup_properties::grouping::random_state;
use petgraph::unionfind::UnionFind;
use rand::{Rng as _, seq::SliceRandom};

use super::{Setup, States, Stream};
use crate::error::{Result, bail};

type Links = BTreeSet<(usize, usize)>;

/// How many faults of each kind strike, all at once.
#[derive(Clone, Copy, Default, PartialEq, Eq, clap::Args)]
#[command(about = None, long_about = None)]
pub(crate) struct Faults {
    /// After silence, give this many processes a random state
    #[arg(long, value_name = "COUNT", default_value_t, help_heading = "Faults")]
    pub(super) corrupt: usize,
    /// After silence, add this many random links
    #[arg(long, value_name = "COUNT", default_value_t, help_heading = "Faults")]
    add_links: usize,
    /// After silence, remove this many random links, keeping the network connected
    #[arg(long, value_name = "COUNT", default_value_t, help_heading = "Faults")]
    remove_links: usize,
}

/// The faults that were drawn.
pub(super) struct Damage {
    pub(super) corrupted: Vec<usize>,
    pub(super) added: Links,
    pub(super) removed: Links,
    /// The network once they have struck.
    pub(super) network: Network,
}

impl Faults {
    /// Draws the faults before the run, so that an impossible request fails at once.
    pub(super) fn plan(self, network: &Network, setup: &Setup) -> Result<Option<Damage>> {
        if self == Self::default() {
            return Ok(None);
        }
        let (n, edges) = (network.n(), network.edges().count());
        let absent = (n * (n - 1) / 2 - edges).min(kgroup_formats::limits::MAX_EDGES);
        if self.corrupt > n {
            bail!("--corrupt {} is more than the {n} processes of the network", self.corrupt);
        } else if self.add_links > absent {
            bail!("--add-links {} is too many: at most {absent} can be added", self.add_links);
        }
        let rng = &mut seeded(setup.seed_of(Stream::Links));
        let mut corrupted = rand::seq::index::sample(rng, n, self.corrupt).into_vec();
        corrupted.sort_unstable();
        let added = new_links(network, self.add_links, rng);
        let spare = spare_links(network, &added, rng);
        if self.remove_links > spare.len() {
            bail!(
                "--remove-links {} would disconnect the network: at most {} can go",
                self.remove_links,
                spare.len()
            );
        }
        let removed: Links = spare.into_iter().take(self.remove_links).collect();
        let kept = network.edges().filter(|link| !removed.contains(link));
        let network = Network::new(n, kept.chain(added.iter().copied()))?
            .with_ids(network.ids().to_vec(), network.universe())?;
        Ok(Some(Damage { corrupted, added, removed, network }))
    }
}

fn new_links(network: &Network, count: usize, rng: &mut Rng) -> Links {
    let mut links = Links::new();
    while links.len() < count {
        let (p, q) = (rng.random_range(0..network.n()), rng.random_range(0..network.n()));
        links.extend((p < q && !network.adjacent(p, q)).then_some((p, q)));
    }
    links
}

/// The old links outside a random spanning tree, in random order. All of them can go together.
fn spare_links(network: &Network, added: &Links, rng: &mut Rng) -> Vec<(usize, usize)> {
    let mut joined = UnionFind::new(network.n());
    for &(p, q) in added {
        joined.union(p, q);
    }
    let mut links: Vec<_> = network.edges().collect();
    links.shuffle(rng);
    links.retain(|&(p, q)| !joined.union(p, q));
    links.shuffle(rng);
    links
}

impl Damage {
    pub(super) fn inflict(&self, states: &mut States, setup: &Setup) {
        // A pointer ranges over the neighbours, so one along a lost link has to let go.
        for (p, q) in self.removed.iter().flat_map(|&(p, q)| [(p, q), (q, p)]) {
            let (tree, lost) = (&mut states[p].tree, self.network.id(q));
            if tree.par == lost {
                tree.par = self.network.id(p);
            }
            tree.parent.take_if(|parent| *parent == lost);
        }
        let rng = &mut seeded(setup.seed_of(Stream::Corruption));
        for &p in &self.corrupted {
            states[p] = random_state(setup.rules, &self.network, p, rng);
        }
    }
}
