//! The moves and expected costs of one claim, over many searches.

use kgroup_core::{Id, LocalState, Network};
use kgroup_search::{Expectation, Finding};
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use crate::case::{by_identifiers, encode};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Costs {
    /// The starts that they were measured from. A stored search may have had others.
    pub(crate) starts: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) moves: Option<u64>,
    /// Steps, then moves.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) expected: Option<[Expected; 2]>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Expected {
    /// `None` if it is infinite.
    pub(crate) interval: Option<[f64; 2]>,
    pub(crate) start: Start,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Start {
    pub(crate) nodes: Vec<Id>,
    pub(crate) edges: Vec<(Id, Id)>,
    /// The order along a ring or path.
    pub(crate) along: Vec<Id>,
    /// The parameters, such as the root, once the algorithm has been named.
    pub(crate) parameters: Option<Vec<(String, String)>>,
    pub(crate) states: Vec<Json>,
}

/// With so many significant digits. Up to 15 of them come back from JSON as they were.
pub(crate) fn rounded(number: f64, digits: usize) -> f64 {
    format!("{number:.*e}", digits - 1).parse().unwrap_or(number)
}

impl Costs {
    /// `None` if it has none of these figures.
    pub(crate) fn of<S: LocalState>(finding: &Finding<S>, network: &Network) -> Option<Self> {
        let expected = |Expectation { low, high, start, .. }: &Expectation<S>| {
            Expected::new([*low, *high], network, encode(start))
        };
        let both = finding.expected_steps.as_ref().zip(finding.expected_moves.as_ref());
        let (moves, expected) = (finding.worst_moves, both.map(|(a, b)| [a, b].map(expected)));
        (moves.is_some() || both.is_some()).then_some(Self {
            starts: finding.starts,
            moves,
            expected,
        })
    }

    pub(crate) fn absorb(&mut self, later: Self) {
        self.starts = self.starts.saturating_add(later.starts);
        self.moves = self.moves.max(later.moves);
        match (&mut self.expected, later.expected) {
            (Some(own), later) => {
                own.iter_mut().zip(later.into_iter().flatten()).for_each(|(a, b)| a.raise(b))
            }
            (None, later) => self.expected = later,
        }
    }
}

impl Expected {
    fn new([low, high]: [f64; 2], network: &Network, states: Vec<Json>) -> Self {
        let widened = [low * (1.0 - 1e-9), (high * (1.0 + 1e-9)).min(1e308)];
        let (edges, along) = by_identifiers(network);
        let start = Start { nodes: network.ids().to_vec(), edges, along, parameters: None, states };
        Self { interval: low.is_finite().then(|| widened.map(|end| rounded(end, 11))), start }
    }

    fn raise(&mut self, later: Self) {
        let both = self.interval.zip(later.interval);
        if both.map_or(self.interval.is_some(), |(own, later)| later[0] > own[0]) {
            self.start = later.start;
        }
        self.interval = both.map(|(a, b)| [a[0].max(b[0]), a[1].max(b[1])]);
    }
}
