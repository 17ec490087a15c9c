//! The three shapes of a rule: an action of Init or Merge, a conjunct of E, and a guarded line.

use super::{Field, Term};
use crate::{Clause, DOMAIN, Variable};

/// The u for which a formula is evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// It has no u.
    Once,
    /// Each u in the domain.
    Domain,
    /// The process's identifier, and each one in its domain or in a neighbour's.
    Everyone,
}

/// `x ← χ`, which is enabled when the two differ.
#[derive(Clone, Copy)]
pub struct Action {
    pub label: &'static str,
    pub writes: Variable,
    pub formula: Term,
}

impl Action {
    pub fn scope(&self) -> Scope {
        match self.writes {
            DOMAIN => Scope::Everyone,
            x if x.is_array() => Scope::Domain,
            _ => Scope::Once,
        }
    }
}

/// Clauses of E that share a quantifier.
#[derive(Clone)]
pub struct Conjunct {
    pub scope: Scope,
    /// In [`Scope::Domain`], the part of the domain that is meant.
    pub among: Option<Term>,
    pub clauses: Vec<(Clause, Term)>,
}

/// What a line of the loop runs besides its own assignments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Run {
    Bfs,
    A,
    P,
    /// x̄ ← x for every output x of A.
    Copy,
}

/// `guard → statement`, for the tree and the loop. The assignments all read the old values.
#[derive(Clone)]
pub struct Line {
    pub label: &'static str,
    pub guard: Term,
    pub runs: Option<Run>,
    pub assignments: Vec<(Field, Term)>,
}

/// Every rule, with actions and conjuncts as they are written or as the engines take them.
#[derive(Clone)]
pub struct Rules<A = Action, C = Conjunct> {
    pub election: Vec<Line>,
    pub depth: Vec<Line>,
    /// L1 to L16.
    pub lines: Vec<Line>,
    /// The places in `lines`, from the highest priority to the lowest.
    pub priority: Vec<usize>,
    pub init: Vec<A>,
    pub error: Vec<C>,
    pub merge: Vec<A>,
    pub max_distance: Term,
    pub blanks_entries: Term,
    pub writes_distances: Term,
}

impl<A, C> Rules<A, C> {
    /// The lines of the tree, from the highest priority to the lowest.
    pub fn tree(&self) -> impl Iterator<Item = &Line> {
        self.election.iter().chain(&self.depth)
    }
}
