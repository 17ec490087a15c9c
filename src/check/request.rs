//! What the user asked to have checked.

use std::{ops::RangeInclusive, sync::Arc};

use kgroup_model::{
    Daemon, Fairness, Network,
    grouping::{Grouping, Switches},
};
use kgroup_properties::{Property, catalog, graphs};
use serde::{Deserialize, Serialize};

/// Which checker explores state spaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Engine {
    Native,
    Stateright,
}

/// Everything that decides what work is done and what it finds. Threads, limits and shards do not.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Request {
    pub(crate) algorithm: String,
    pub(crate) modulus: Option<u32>,
    /// The greatest size.
    pub(crate) n: usize,
    /// The least size.
    pub(crate) from: usize,
    pub(crate) k: Option<u32>,
    pub(crate) deep: bool,
    /// Empty for all.
    pub(crate) claims: Vec<String>,
    /// Empty for all.
    pub(crate) parts: Vec<String>,
    pub(crate) as_printed: Switches,
    pub(crate) daemon: Option<Daemon>,
    pub(crate) fairness: Fairness,
    pub(crate) engine: Engine,
    pub(crate) skip_rounds: bool,
    pub(crate) seed: u64,
    /// Names the networks given with `--graph` or `--family`; `None` for every labelled graph.
    pub(crate) given: Option<String>,
    #[serde(skip)]
    pub(crate) networks: Vec<Network>,
}

impl Request {
    /// The sizes for a part that goes up to `default`, or to `deep` with `--deep`.
    pub(crate) fn sizes(&self, default: usize, deep: usize) -> Vec<usize> {
        let cap = self.n.min(if self.deep { deep } else { default });
        let present = |&n: &usize| self.given.is_none() || self.networks.iter().any(|g| g.n() == n);
        (self.from..=cap).filter(present).collect()
    }

    /// The graphs of this size.
    pub(crate) fn graphs(&self, n: usize) -> Graphs {
        match self.given {
            None => Graphs::Labelled(n),
            Some(_) => {
                Graphs::Given(self.networks.iter().filter(|g| g.n() == n).cloned().collect())
            }
        }
    }

    /// The values of k at this size: 1 to n unless one was chosen.
    pub(crate) fn ks(&self, n: usize) -> RangeInclusive<u32> {
        self.k.map_or(1..=n as u32, |k| k..=k)
    }

    /// The rules for one of [`Self::ks`], on a network of at most 16 identifiers.
    pub(crate) fn rules(&self, k: u32) -> Grouping {
        Grouping::new(k, self.as_printed).expect("the command line bounds k")
    }

    /// The daemon of an exhaustive search. The default's executions include those of the others.
    pub(crate) fn search_daemon(&self) -> Daemon {
        self.daemon.unwrap_or(Daemon::Distributed)
    }

    /// How the ledger describes the schedules of an exhaustive search.
    pub(crate) fn every_schedule(&self) -> super::Coverage {
        let fair = if self.fairness == Fairness::Weak { " weakly fair" } else { "" };
        super::Coverage::all(format!("every{fair} schedule of the {} daemon", self.search_daemon()))
    }

    /// How the ledger describes the schedules of sampled runs.
    pub(crate) fn sampled_schedules(&self) -> super::Coverage {
        super::Coverage::sampled(match self.daemon {
            Some(daemon) => format!("fair schedules of the {daemon} daemon"),
            None => "fair schedules of the four daemons in turn".into(),
        })
    }

    /// The daemons to sample.
    pub(crate) fn daemons(&self) -> Vec<Daemon> {
        self.daemon.map_or(Daemon::ALL.into(), |daemon| vec![daemon])
    }

    /// Whether this claim is to be checked, for its own sake or as a part of another.
    pub(crate) fn wants(&self, claim: &str) -> bool {
        self.claims.is_empty() || self.claims.iter().any(|chosen| catalog::includes(chosen, claim))
    }

    /// Those of `properties` that are wanted.
    pub(crate) fn wanted<S>(&self, mut properties: Vec<Property<S>>) -> Vec<Property<S>> {
        properties.retain(|property| self.wants(property.name()));
        properties
    }
}

/// The graphs of one size, numbered so that work on them can be cut into units.
#[derive(Clone)]
pub(crate) enum Graphs {
    Labelled(usize),
    Given(Arc<[Network]>),
}

impl Graphs {
    /// How many numbers there are. For labelled graphs that counts the disconnected ones too.
    pub(crate) fn numbers(&self) -> u64 {
        match self {
            Self::Labelled(n) => graphs::edge_sets(*n),
            Self::Given(networks) => networks.len() as u64,
        }
    }

    /// The graph with this number, if it is connected.
    pub(crate) fn get(&self, number: u64) -> Option<Network> {
        match self {
            Self::Labelled(n) => graphs::numbered(*n, number),
            Self::Given(networks) => networks.get(number as usize).cloned(),
        }
    }

    /// How many units there are when each takes `chunk` numbers.
    pub(crate) fn units(&self, chunk: u64) -> u64 {
        self.numbers().div_ceil(chunk)
    }

    /// The graphs of one such unit, with their numbers.
    pub(crate) fn unit(&self, unit: u64, chunk: u64) -> impl Iterator<Item = (u64, Network)> {
        let numbers = unit * chunk..self.numbers().min((unit + 1) * chunk);
        numbers.filter_map(|number| Some((number, self.get(number)?)))
    }

    /// How the ledger describes them.
    pub(crate) fn coverage(&self) -> super::Coverage {
        match self {
            Self::Labelled(_) => super::Coverage::all("every labelled connected graph"),
            Self::Given(_) => super::Coverage::only("the given graphs"),
        }
    }
}
