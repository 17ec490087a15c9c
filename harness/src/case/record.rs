//! The JSON form of a case, in which processes go by their identifiers.

use kgroup_core::{Daemon, Fairness, Id, Move, Network, NetworkError, Step};
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use super::{Case, Spec};

pub(super) const FORMAT: &str = "kgroup-regression";
pub const VERSION: u64 = 2;
const MAX_NODES: usize = 100_000;
const MAX_UNIVERSE: Id = 1_000_000;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Record {
    format: String,
    version: u64,
    algorithm: Spec,
    #[serde(skip_serializing_if = "Option::is_none")]
    fingerprint: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    claim: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    round_limit: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<String>,
    daemon: Daemon,
    fairness: Fairness,
    #[serde(skip_serializing_if = "Option::is_none")]
    seed: Option<u64>,
    graph: Graph,
    start: Vec<Json>,
    steps: Vec<Vec<Mover>>,
    cycle: Vec<Vec<Mover>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Graph {
    nodes: Vec<Id>,
    universe: Id,
    edges: Vec<(Id, Id)>,
    /// The order along a ring or path, if it is not that of the identifiers.
    #[serde(skip_serializing_if = "Option::is_none")]
    along: Option<Vec<Id>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    names: Option<Vec<String>>,
    /// Over links, the sender and receiver of each. Their states follow those of the processes.
    #[serde(skip_serializing_if = "Option::is_none")]
    links: Option<Vec<(Id, Id)>>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(untagged, deny_unknown_fields)]
#[serde(expecting = "a mover is an identifier, or {\"process\": identifier, \"outcome\": number}")]
enum Mover {
    Plain(Id),
    Choosing { process: Id, outcome: usize },
    Link { link: (Id, Id), outcome: usize },
}

/// The edges, and the order along a ring or path.
pub(crate) fn by_identifiers(network: &Network) -> (Vec<(Id, Id)>, Vec<Id>) {
    let edges = network.edges().map(|(p, q)| (network.id(p), network.id(q))).collect();
    (edges, network.along().into_iter().map(|p| network.id(p)).collect())
}

impl From<Case> for Record {
    fn from(case: Case) -> Self {
        let (network, links) = (case.network.bare(), links(&case.network));
        let (nodes, universe) = (network.ids().to_vec(), network.universe());
        let (edges, along) = by_identifiers(network);
        let along = Some(along).filter(|along| !along.is_sorted());
        let mover = |&Move { process, outcome }: &Move| match case.network.ends(process) {
            Some((p, q)) => Mover::Link { link: (network.id(p), network.id(q)), outcome },
            None if outcome == 0 => Mover::Plain(network.id(process)),
            None => Mover::Choosing { process: network.id(process), outcome },
        };
        let movers = |step: &Step| step.iter().map(mover).collect();
        Self {
            format: FORMAT.into(),
            version: case.version,
            round_limit: case.round_limit,
            algorithm: case.algorithm,
            fingerprint: case.fingerprint,
            claim: case.claim,
            note: case.note,
            daemon: case.daemon,
            fairness: case.fairness,
            seed: case.seed,
            graph: Graph { nodes, universe, edges, along, names: case.names, links },
            start: case.start,
            steps: case.steps.iter().map(movers).collect(),
            cycle: case.cycle.iter().map(movers).collect(),
        }
    }
}

impl TryFrom<Record> for Case {
    type Error = String;

    fn try_from(record: Record) -> Result<Self, String> {
        let network = record.graph.network()?;
        let fits = |place, length, due| match length == due {
            true => Ok(()),
            false => Err(format!("{place}: {length} entries for {due} nodes")),
        };
        let mut names = record.graph.names.iter();
        names.try_for_each(|names| fits("graph.names", names.len(), network.bare().n()))?;
        fits("start", record.start.len(), network.n())?;
        let case = Self {
            version: record.version,
            algorithm: record.algorithm,
            fingerprint: record.fingerprint,
            round_limit: record.round_limit,
            claim: record.claim,
            note: record.note,
            daemon: record.daemon,
            fairness: record.fairness,
            seed: record.seed,
            names: record.graph.names,
            start: record.start,
            steps: schedule(&network, &record.steps, 1)?,
            cycle: schedule(&network, &record.cycle, record.steps.len() + 1)?,
            network,
        };
        match record.version {
            VERSION => Ok(case),
            1 if case.round_limit.is_none() && case.fingerprint.is_none() => Ok(case),
            1 => Err("version: round_limit and fingerprint need version 2".into()),
            other => Err(format!("version: expected 1 or {VERSION}, found {other}")),
        }
    }
}

impl Mover {
    fn resolve(self, network: &Network) -> Result<Move, String> {
        let own = |id| network.bare().process(id).ok_or_else(|| format!("{id} is not a node"));
        Ok(match self {
            Self::Plain(id) => Move { process: own(id)?, outcome: 0 },
            Self::Choosing { process, outcome } => Move { process: own(process)?, outcome },
            Self::Link { link: (u, v), outcome } => {
                let link =
                    network.process(u).zip(network.process(v)).and_then(|it| network.link(it));
                Move { process: link.ok_or_else(|| format!("{u}→{v} is not a link"))?, outcome }
            }
        })
    }
}

fn schedule(network: &Network, steps: &[Vec<Mover>], first: usize) -> Result<Vec<Step>, String> {
    let step = |(movers, number): (&Vec<Mover>, usize)| {
        let step: Result<Step, _> = movers.iter().map(|mover| mover.resolve(network)).collect();
        step.map_err(|why| format!("step {number}: {why}"))
    };
    steps.iter().zip(first..).map(step).collect()
}

fn links(network: &Network) -> Option<Vec<(Id, Id)>> {
    let ends = network.all_ends().map(|(_, (from, to))| (network.id(from), network.id(to)));
    network.is_wired().then(|| ends.collect())
}

impl Graph {
    fn network(&self) -> Result<Network, String> {
        let Self { nodes, universe, edges, .. } = self;
        if nodes.len() > MAX_NODES {
            return Err(format!("graph.nodes: {} is over the limit of {MAX_NODES}", nodes.len()));
        } else if *universe > MAX_UNIVERSE {
            return Err(format!("graph.universe: {universe} is over the limit of {MAX_UNIVERSE}"));
        } else if !nodes.is_sorted_by(|a, b| a < b) {
            return Err("graph.nodes: the identifiers must be strictly increasing".into());
        }
        let ends = |&(u, v): &(Id, Id)| match (nodes.binary_search(&u), nodes.binary_search(&v)) {
            (Ok(p), Ok(q)) if p != q => Ok((p, q)),
            _ => Err(format!("graph.edges: [{u}, {v}] does not join two different nodes")),
        };
        let edges: Vec<_> = edges.iter().map(ends).collect::<Result<_, _>>()?;
        let refusal = |error| match error {
            NetworkError::Disconnected(p) => {
                format!("graph.edges: no path leads from {} to {}", nodes[0], nodes[p])
            }
            NetworkError::BadIdentifiers => {
                format!("graph.universe: {universe} must exceed every identifier")
            }
            NetworkError::BadOrder => format!("graph.along: {error}"),
            other => format!("graph.nodes: {other}"),
        };
        let mut bare = Network::new(nodes.len(), edges).map_err(refusal)?;
        if let Some(along) = &self.along {
            let order = along.iter().map(|id| nodes.binary_search(id).unwrap_or(usize::MAX));
            bare = bare.oriented(&Vec::from_iter(order)).map_err(refusal)?;
        }
        let bare = bare.with_ids(nodes.clone(), *universe).map_err(refusal)?;
        let network = if self.links.is_some() { bare.wired() } else { bare };
        let why = "graph.links: list both ways of each edge, by receiver and then by sender";
        (links(&network) == self.links).then_some(network).ok_or(why.into())
    }
}
