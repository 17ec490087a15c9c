//! Hands CaDiCaL the gates that a question depends on, and no others.

use super::{
    Bit, Circuit,
    circuit::{Literal, Node},
};
use crate::{Error, Stop};

/// The variables of the environment from which CaDiCaL would take its options. No query is
/// answered while one is set, so a program should remove them before it starts any thread.
pub fn solver_variables() -> impl Iterator<Item = String> {
    let names = std::env::vars_os().filter_map(|(name, _)| name.into_string().ok());
    names.filter(|name| name.starts_with("CADICAL_"))
}

struct Watch<'c>(Stop<'c>);

impl cadical::Callbacks for Watch<'_> {
    fn terminate(&mut self) -> bool {
        self.0()
    }
}

/// A growing set of requirements on the inputs of one circuit.
pub(crate) struct Solver<'c> {
    circuit: &'c Circuit,
    cadical: cadical::Solver<Watch<'c>>,
    pub(crate) stop: Stop<'c>,
    /// For each node, its variable in CaDiCaL, or 0 if it has none yet.
    variables: Vec<i32>,
    used: i32,
    /// A variable of the environment that CaDiCaL has read. Its binding cannot undo that.
    overridden_by: Option<String>,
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

impl<'c> Solver<'c> {
    pub(crate) fn new(circuit: &'c Circuit, stop: Stop<'c>) -> Self {
        // The queries are small and many, so inprocessing costs more than it saves.
        let mut cadical = cadical::Solver::with_config("plain").expect("CaDiCaL has this preset");
        cadical.set_callbacks(Some(Watch(stop)));
        Self {
            circuit,
            cadical,
            stop,
            variables: Vec::new(),
            used: 0,
            overridden_by: solver_variables().next(),
        }
    }

    /// From now on, only solutions in which `bit` holds count.
    pub(crate) fn require(&mut self, bit: Bit) {
        let nodes = self.circuit.nodes();
        let mut pending = vec![bit.literal];
        while let Some(literal) = pending.pop() {
            let clause: Vec<i32> = match &nodes[literal as usize / 2] {
                Node::And(parts) if literal & 1 == 0 => {
                    pending.extend(parts.iter());
                    continue;
                }
                Node::And(parts) => parts.iter().map(|&part| -self.encode(&nodes, part)).collect(),
                Node::Input(_) => vec![self.encode(&nodes, literal)],
            };
            self.cadical.add_clause(clause);
        }
    }

    /// Whether some solution makes all of `bits` true.
    pub(crate) fn allows(&mut self, bits: &[Bit]) -> Result<bool, Error> {
        if (self.stop)() {
            return Err(Error::CutOff);
        }
        if let Some(name) = &self.overridden_by {
            let why = format!("{name} would change the solver's results; unset it");
            return Err(Error::Unsupported(why));
        }
        let nodes = self.circuit.nodes();
        let assumed: Vec<i32> = bits.iter().map(|bit| self.encode(&nodes, bit.literal)).collect();
        self.cadical.solve_with(assumed).ok_or(Error::CutOff)
    }

    /// As [`Self::allows`] with no further condition, or `None` after this many conflicts. Unlike
    /// a time limit, that gives the same answer on every run.
    pub(crate) fn allows_within(&mut self, conflicts: u32) -> Result<Option<bool>, Error> {
        let limit = i32::try_from(conflicts).unwrap_or(i32::MAX);
        self.cadical.set_limit("conflicts", limit).expect("CaDiCaL has this limit");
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
        let mut model = Model(Vec::new());
        for (index, node) in self.circuit.nodes().iter().enumerate() {
            let value = match (node, self.variables.get(index)) {
                (Node::And(parts), _) => parts.iter().all(|&part| model.literal(part)),
                (&Node::Input(cause), None | Some(0)) => model.literal(cause),
                (Node::Input(_), Some(&variable)) => self.cadical.value(variable) == Some(true),
            };
            model.0.push(value);
        }
        model
    }

    /// Tseitin's encoding. The recursion is as deep as the circuit, which is shallow.
    fn encode(&mut self, nodes: &[Node], literal: Literal) -> i32 {
        let index = literal as usize / 2;
        self.variables.resize(nodes.len(), 0);
        if self.variables[index] == 0 {
            let parts: Vec<i32> = match &nodes[index] {
                &Node::Input(cause) => vec![self.encode(nodes, cause)],
                Node::And(parts) => parts.iter().map(|&part| self.encode(nodes, part)).collect(),
            };
            self.used += 1;
            let this = self.used;
            self.variables[index] = this;
            self.cadical.add_clause(parts.iter().map(|part| -part).chain([this]));
            if matches!(nodes[index], Node::And(_)) {
                parts.into_iter().for_each(|part| self.cadical.add_clause([-this, part]));
            }
        }
        if literal & 1 == 0 { self.variables[index] } else { -self.variables[index] }
    }
}
