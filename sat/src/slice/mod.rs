//! Questions about one layer and one entry, which stay small on 7 to 16 processes.
//!
//! Everything outside the slice is taken at its meaning, so a solution proves nothing until the
//! executable rules confirm it. Nor does the lack of one: the partition is drawn at random.

mod partition;
mod questions;
mod solution;
mod world;

use std::ops::Range;

use kgroup_model::{
    grouping::{Dense, Grouping, HEIGHT, INIT, MERGE, Storage},
    seeded,
};
use kgroup_properties::grouping::layers;
use kgroup_rules::PROGRAM;
use rand::seq::IndexedRandom;

use crate::{
    Error, Stop,
    graph::Graph,
    logic::{Circuit, Solver},
};
use partition::{Partition, Style};
pub use solution::Solution;
use world::SliceWorld;

/// What a query asks about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Slice {
    /// Can these actions be disabled at a value that is not their meaning?
    Settles(Range<usize>),
    /// Can one of these actions be enabled at their meaning?
    Stays(Range<usize>),
    /// Can E accept a value of what these actions write that is not their meaning?
    Accepted(Range<usize>),
    /// Can the conjunct of E with this number fail after Merge and the copy?
    Copied(usize),
    /// Can E accept a stamp between two groups that could merge?
    Stamps,
}

impl Slice {
    /// Every slice of the rules.
    pub fn all() -> Vec<Self> {
        let layers = || layers::split(INIT.start..MERGE.end);
        let exact = layers().filter(questions::has_one_meaning).map(Self::Stays);
        let conjuncts = (0..PROGRAM.error.len()).map(Self::Copied);
        let guarded = layers().filter(questions::is_guarded).map(Self::Accepted);
        let of_error = guarded.chain(conjuncts).chain([Self::Stamps]);
        layers().map(Self::Settles).chain(exact).chain(of_error).collect()
    }

    /// Whether its layer may settle at any of several values. Then no run need come upon the wrong
    /// one, and the solver has the most to search.
    pub fn is_open_ended(&self) -> bool {
        matches!(self, Self::Settles(actions) if !questions::has_one_meaning(actions))
    }

    fn actions(&self) -> Option<&Range<usize>> {
        match self {
            Self::Settles(actions) | Self::Stays(actions) | Self::Accepted(actions) => {
                Some(actions)
            }
            _ => None,
        }
    }

    fn is_about_init(&self) -> bool {
        self.actions().is_some_and(|actions| INIT.contains(&actions.start))
    }
}

/// One slice on every connected graph of one size, for one partition and one entry.
#[derive(Clone)]
pub struct Query {
    /// What is asked.
    pub slice: Slice,
    /// The rules, with their k.
    pub rules: Grouping,
    /// The number of processes.
    pub n: usize,
    /// Draws the identifiers, the partition and the entry.
    pub seed: u64,
    /// Whether the groups must be unions of initial groups as the processes are named. That is much
    /// harder to solve, and needless if [`Solution::completions`] finds other names that fit.
    pub fits_tree: bool,
    /// The solver gives up after this many conflicts.
    pub conflicts: u32,
}

/// The answer to a [`Query`].
pub enum SliceAnswer {
    /// The solver found a way.
    Solved(Box<Solution>),
    /// There is no solution.
    Refuted,
    /// The solver gave up.
    Open,
}

impl Query {
    /// The same query always has the same outcome.
    pub fn solve(&self, stop: Stop) -> Result<SliceAnswer, Error> {
        let (Self { slice, rules, n, .. }, most) = (self, Dense::MAX_UNIVERSE as usize);
        if !(2..=most).contains(n) {
            return Err(Error::Unsupported(format!("a slice takes 2 to {most} processes")));
        }
        let rng = &mut seeded(self.seed);
        // A layer that relays a choice within a group goes wrong, if at all, in a large one.
        let styles = match slice.is_open_ended() {
            true => [Style::OneLarge, Style::OneLarge, Style::OneLarge, Style::Any],
            false => [Style::OneLarge, Style::TwoLarge, Style::TwoLarge, Style::Any],
        };
        let mut partition =
            Partition::draw(*n, rules.k(), *styles.choose(rng).expect("not empty"), rng);
        if slice.is_about_init() {
            partition.let_root_lead();
        }
        let circuit = Circuit::new();
        let graph = Graph::new(&circuit, &partition.names, false);
        let mut world =
            SliceWorld::new(&circuit, &graph, &partition, *rules, !slice.is_about_init());
        if !slice.is_about_init() {
            world.add_history(&circuit, rng);
        }
        let (configuration, asked) = world.pose(&circuit, slice, &partition.entries(rng));
        let mut solver = Solver::new(&circuit, stop);
        solver.require(asked & graph.connected);
        if self.fits_tree && !slice.is_about_init() {
            solver.require(world.is_on_tree(&[HEIGHT]) & world.follows_tree());
        }
        Ok(match solver.allows_within(self.conflicts)? {
            None => SliceAnswer::Open,
            Some(false) => SliceAnswer::Refuted,
            Some(true) => {
                let model = solver.model();
                let network = graph.decode(&model);
                let states = configuration.decode(&model, &network);
                SliceAnswer::Solved(Box::new(Solution { query: self.clone(), network, states }))
            }
        })
    }
}
