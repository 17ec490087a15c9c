//! What the user asked to have checked.

use std::{collections::BTreeMap, collections::BTreeSet, sync::Arc};

use kgroup_core::{Daemon, Fairness, Network, Property, graphs};
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use crate::{Coverage, Spec, Wording};

/// Which checker explores state spaces.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Engine {
    #[default]
    Native,
    Stateright,
    #[cfg_attr(not(feature = "language"), value(skip))]
    Symbolic,
}

/// Everything that decides what work is done and what it finds. Threads, limits and shards do not.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Request {
    pub algorithm: String,
    /// Those that were left open are null.
    #[serde(flatten)]
    pub params: BTreeMap<String, Json>,
    /// The greatest size.
    pub n: usize,
    /// The least size.
    pub from: usize,
    pub deep: bool,
    /// Empty for all.
    pub claims: Vec<String>,
    /// Empty for all.
    pub parts: Vec<String>,
    pub daemon: Option<Daemon>,
    pub fairness: Fairness,
    /// Only starts within this many corrupted processes of a legitimate configuration count.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub faults: Option<usize>,
    pub engine: Engine,
    /// A state search of so many configurations or more goes to the symbolic engine.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub symbolic_from: Option<u64>,
    pub skip_rounds: bool,
    pub seed: u64,
    /// Names the networks given with `--graph` or `--family`; `None` for every labelled graph.
    pub given: Option<String>,
    /// Whether the given networks, or the algorithm's ring or path, get every order of identifiers.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub every_id_order: bool,
    #[serde(skip)]
    pub networks: Vec<Network>,
    /// The claims that checking [`Self::claims`] involves.
    #[serde(skip)]
    pub involved: Vec<String>,
}

impl Request {
    /// For every claim of this algorithm on two processes, with the usual options.
    pub fn new(spec: &Spec) -> Self {
        let (algorithm, params) = (spec.name.clone(), spec.params.clone().into_iter().collect());
        Self { algorithm, params, n: 2, from: 2, seed: 1, ..Self::default() }
    }

    /// The algorithm, with the parameters that were given.
    pub fn spec(&self) -> Spec {
        Spec { name: self.algorithm.clone(), params: self.params.clone().into_iter().collect() }
    }

    /// Whether files use this key beside the parameters.
    pub(crate) fn has_key(&self, key: &str) -> bool {
        ["name", "faults"].contains(&key) || serde_json::json!(self).get(key).is_some()
    }

    /// Wants only the claims `named` and what they are made of, or all if none is named.
    pub fn narrow(&mut self, named: &[String], wording: &Wording) {
        self.claims = Vec::from_iter(BTreeSet::from_iter(named.to_vec()));
        let all = wording.claims.iter().map(|claim| claim.name.to_string());
        self.involved =
            all.filter(|claim| named.iter().any(|name| wording.involves(name, claim))).collect();
    }

    /// The sizes for a part that goes up to `default`, or to `deep` with `--deep`.
    pub fn sizes(&self, default: usize, deep: usize) -> Vec<usize> {
        let cap = self.n.min(if self.deep { deep } else { default });
        let present = |&n: &usize| self.given.is_none() || self.networks.iter().any(|g| g.n() == n);
        (self.from..=cap).filter(present).collect()
    }

    /// The graphs of this size.
    pub fn graphs(&self, n: usize) -> Graphs {
        let own = self.networks.iter().filter(|network| network.n() == n).cloned();
        if self.given.is_some() { Graphs::Given(own.collect()) } else { Graphs::Labelled(n) }
    }

    /// The daemon of an exhaustive search. The default's executions include those of the others.
    pub fn search_daemon(&self) -> Daemon {
        self.daemon.unwrap_or(Daemon::Distributed)
    }

    /// How the ledger describes the schedules of an exhaustive search.
    pub fn every_schedule(&self) -> Coverage {
        let fair = if self.fairness == Fairness::Weak { " weakly fair" } else { "" };
        Coverage::all(format!("every{fair} schedule of the {} daemon", self.search_daemon()))
    }

    /// How the ledger describes the schedules of sampled runs.
    pub fn sampled_schedules(&self) -> Coverage {
        Coverage::sampled(match self.daemon {
            Some(daemon) => format!("fair schedules of the {daemon} daemon"),
            None => "fair schedules of the four daemons in turn".into(),
        })
    }

    /// The daemons to sample.
    pub fn daemons(&self) -> Vec<Daemon> {
        self.daemon.map_or(Daemon::ALL.into(), |daemon| vec![daemon])
    }

    /// Whether this claim is to be checked, for its own sake or as a part of another.
    #[inline]
    pub fn wants(&self, claim: &str) -> bool {
        self.claims.is_empty() || self.involved.iter().any(|name| name == claim)
    }

    /// Those of `properties` that are wanted.
    pub fn wanted<S>(&self, mut properties: Vec<Property<S>>) -> Vec<Property<S>> {
        properties.retain(|property| self.wants(property.name()));
        properties
    }
}

/// The graphs of one size, numbered so that work on them can be cut into units.
#[derive(Clone)]
pub enum Graphs {
    Labelled(usize),
    Given(Arc<[Network]>),
}

impl Graphs {
    /// How many numbers there are. For labelled graphs that counts the disconnected ones too.
    pub fn numbers(&self) -> u64 {
        match self {
            Self::Labelled(n) => graphs::edge_sets(*n),
            Self::Given(networks) => networks.len() as u64,
        }
    }

    /// The graph with this number, if it is connected.
    pub fn get(&self, number: u64) -> Option<Network> {
        match self {
            Self::Labelled(n) => graphs::numbered(*n, number),
            Self::Given(networks) => networks.get(number as usize).cloned(),
        }
    }

    /// How many units there are when each takes `chunk` numbers.
    pub fn units(&self, chunk: u64) -> u64 {
        self.numbers().div_ceil(chunk)
    }

    /// The graphs of one such unit, with their numbers.
    pub fn unit(&self, unit: u64, chunk: u64) -> impl Iterator<Item = (u64, Network)> {
        let numbers = unit * chunk..self.numbers().min((unit + 1) * chunk);
        numbers.filter_map(|number| Some((number, self.get(number)?)))
    }

    /// How the ledger describes them.
    pub fn coverage(&self) -> Coverage {
        match self {
            Self::Labelled(_) => Coverage::all("every labelled connected graph"),
            Self::Given(_) => Coverage::only("the given graphs"),
        }
    }
}
