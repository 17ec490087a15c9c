//! Hands the SAT solver the gates that a question depends on, and no others.

use std::{
    collections::BTreeMap,
    sync::{Mutex, PoisonError},
};

use batsat::{Callbacks, ClauseKind, Lit, SolverInterface, SolverOpts, lbool};

use super::{
    Bit, Circuit,
    circuit::{Literal, Nodes},
};
use crate::{Error, Stop};

/// The variables of the environment that would change the solver's results: there are none.
pub fn solver_variables() -> impl Iterator<Item = String> {
    std::iter::empty()
}

/// How many answers are kept, so that a long search does not fill the memory with them.
const REMEMBERED: usize = 1 << 14;

struct Watch<'c> {
    stop: Stop<'c>,
    conflicts_left: u64,
}

impl Callbacks for Watch<'_> {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            self.conflicts_left =
                if (self.stop)() { 0 } else { self.conflicts_left.saturating_sub(1) };
        }
    }

    fn stop(&self) -> bool {
        self.conflicts_left == 0
    }
}

/// A growing set of requirements on the inputs of one circuit.
pub(crate) struct Solver<'c> {
    pub(crate) circuit: &'c Circuit,
    pub(crate) stop: Stop<'c>,
    batsat: batsat::Solver<Watch<'c>>,
    /// For each node, its variable in the solver, if it has one yet.
    variables: Vec<Option<Lit>>,
    /// Saves an allocation for each clause.
    clause: Vec<Lit>,
}

/// The value of every bit that existed when a solution was read.
pub(crate) struct Model(Vec<bool>);

impl Model {
    pub(crate) fn holds(&self, bit: Bit) -> bool {
        self.literal(bit.literal)
    }

    fn literal(&self, literal: Literal) -> bool {
        self.0[literal as usize / 2] != (literal & 1 == 1)
    }
}

impl Circuit {
    /// Whether some inputs make `premise` and one of `bits` true. The solver is asked only once for
    /// all questions that are the same gate for gate.
    pub(crate) fn allows_any(&self, premise: Bit, bits: &[Bit], stop: Stop) -> Result<bool, Error> {
        static ANSWERS: Mutex<BTreeMap<Vec<u32>, bool>> = Mutex::new(BTreeMap::new());
        let answers = || ANSWERS.lock().unwrap_or_else(PoisonError::into_inner);
        let shape = self.shape(&[&[premise], bits].concat());
        if let Some(&known) = answers().get(&shape) {
            return Ok(known);
        }
        let mut solver = Solver::new(self, stop);
        solver.require(premise);
        let answer = solver.allows_any(bits)?;
        let mut answers = answers();
        if answers.len() == REMEMBERED {
            answers.clear();
        }
        answers.insert(shape, answer);
        Ok(answer)
    }
}

impl<'c> Solver<'c> {
    pub(crate) fn new(circuit: &'c Circuit, stop: Stop<'c>) -> Self {
        let watch = Watch { stop, conflicts_left: u64::MAX };
        let batsat = batsat::Solver::new(SolverOpts::default(), watch);
        Self { circuit, stop, batsat, variables: Vec::new(), clause: Vec::new() }
    }

    /// From now on, only solutions in which `bit` holds count.
    pub(crate) fn require(&mut self, bit: Bit) {
        let (nodes, mut pending) = (self.circuit.nodes(), vec![bit.literal]);
        while let Some(literal) = pending.pop() {
            match nodes.get(literal) {
                (true, parts) if literal & 1 == 0 => pending.extend(parts),
                (true, parts) => self.add(&nodes, parts.iter().map(|part| part ^ 1)),
                (false, _) => self.add(&nodes, [literal].into_iter()),
            }
        }
    }

    /// Whether some solution makes all of `bits` true.
    pub(crate) fn allows(&mut self, bits: &[Bit]) -> Result<bool, Error> {
        if (self.stop)() {
            return Err(Error::CutOff);
        }
        let nodes = self.circuit.nodes();
        let assumed = Vec::from_iter(bits.iter().map(|bit| self.encode(&nodes, bit.literal)));
        let answer = self.batsat.solve_limited(&assumed);
        if answer == lbool::UNDEF { Err(Error::CutOff) } else { Ok(answer == lbool::TRUE) }
    }

    /// As [`Self::allows`] with no further condition, or `None` after this many conflicts. Unlike
    /// a time limit, that gives the same answer on every run.
    pub(crate) fn allows_within(&mut self, conflicts: u32) -> Result<Option<bool>, Error> {
        self.batsat.cb_mut().conflicts_left = conflicts.into();
        match self.allows(&[]) {
            Err(Error::CutOff) if !(self.stop)() => Ok(None),
            answer => answer.map(Some),
        }
    }

    /// Whether some solution makes one of `bits` true. Many small refutations, each kept for the
    /// next, are quicker than one of their disjunction.
    pub(crate) fn allows_any(&mut self, bits: &[Bit]) -> Result<bool, Error> {
        for &bit in bits.iter().filter(|&&bit| bit != Bit::FALSE) {
            if self.allows(&[bit])? {
                return Ok(true);
            }
            self.require(!bit);
        }
        Ok(false)
    }

    /// The solution that [`Self::allows`] has just found. Inputs that did not matter are false
    /// where they may be.
    pub(crate) fn model(&self) -> Model {
        let (nodes, mut model) = (self.circuit.nodes(), Model(Vec::new()));
        for index in 0..nodes.len() {
            let value = match (nodes.get(2 * index as Literal), self.variables.get(index)) {
                ((false, _), Some(&Some(input))) => self.batsat.value_lit(input) == lbool::TRUE,
                ((_, parts), _) => parts.iter().all(|&part| model.literal(part)),
            };
            model.0.push(value);
        }
        model
    }

    /// Requires one of `literals`.
    fn add(&mut self, nodes: &Nodes, literals: impl Iterator<Item = Literal>) {
        let mut clause = std::mem::take(&mut self.clause);
        clause.clear();
        clause.extend(literals.map(|literal| self.encode(nodes, literal)));
        self.batsat.add_clause_reuse(&mut clause);
        self.clause = clause;
    }

    #[inline]
    fn encode(&mut self, nodes: &Nodes, literal: Literal) -> Lit {
        let known = self.variables.get(literal as usize / 2).copied().flatten();
        let variable = known.unwrap_or_else(|| self.define(nodes, literal & !1));
        if literal & 1 == 0 { variable } else { !variable }
    }

    /// Tseitin's encoding. The recursion is as deep as the circuit, which is shallow.
    fn define(&mut self, nodes: &Nodes, this: Literal) -> Lit {
        let (is_gate, parts) = nodes.get(this);
        parts.iter().for_each(|&part| _ = self.encode(nodes, part));
        let variable = Lit::new(self.batsat.new_var_default(), true);
        self.variables.resize(nodes.len(), None);
        self.variables[this as usize / 2] = Some(variable);
        self.add(nodes, parts.iter().map(|part| part ^ 1).chain([this]));
        if is_gate {
            parts.iter().for_each(|&part| self.add(nodes, [this ^ 1, part].into_iter()));
        }
        variable
    }
}
