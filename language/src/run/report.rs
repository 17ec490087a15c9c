//! Values and failures in words.

use std::collections::BTreeSet;

use super::{NONE, State, domain::Values, evaluator::Evaluator, numbers, world::World};
use crate::{
    Error,
    error::Result,
    typed::{self, Sort, Type},
};

/// How many edges and states an error lists.
const EDGES_SHOWN: usize = 60;
const STATES_SHOWN: usize = 16;

impl World {
    /// The result of `work`, with `me` as the process `v`.
    #[inline]
    pub(super) fn attempt<T>(
        &self,
        states: &[State],
        me: Option<usize>,
        work: impl Fn(&mut Evaluator) -> Result<T>,
    ) -> std::result::Result<T, Error> {
        work(&mut Evaluator::new(self, states, me.unwrap_or(0)))
            .or_else(|_| self.retrace(states, me, &work))
    }

    /// Does again what failed, to see which states it reads.
    #[cold]
    fn retrace<T>(
        &self,
        states: &[State],
        me: Option<usize>,
        work: &dyn Fn(&mut Evaluator) -> Result<T>,
    ) -> std::result::Result<T, Error> {
        let mut evaluator = Evaluator::new(self, states, me.unwrap_or(0));
        evaluator.reads = Some(Vec::new());
        let mistake = match work(&mut evaluator) {
            Ok(value) => return Ok(value),
            Err(mistake) => mistake,
        };
        let (id, mut notes) = (|process| self.network.id(process), vec![self.show_network()]);
        notes.extend(me.map(|me| format!("v is process {}", id(me))));
        let read = BTreeSet::from_iter(evaluator.reads.iter().flatten().map(|read| read.0));
        // A claim stops at the process where it fails, so the last ones matter most.
        let shown = read.iter().skip(read.len().saturating_sub(STATES_SHOWN));
        notes.extend(shown.map(|&p| format!("process {} has {:?}", id(p), states[p])));
        Err(Error::in_source(&self.program.source, &mistake, &notes))
    }

    fn show_network(&self) -> String {
        let (network, reads) = (&self.network, self.program.reads);
        let ids =
            |all: &[usize]| Vec::from_iter(all.iter().take(EDGES_SHOWN).map(|&p| network.id(p)));
        let edge = |(p, q)| format!("{}-{}", network.id(p), network.id(q));
        let mut edges = Vec::from_iter(network.edges().take(EDGES_SHOWN + 1).map(edge));
        edges.iter_mut().skip(EDGES_SHOWN).for_each(|last| *last = "...".into());
        let mut parts = vec![format!("the graph has the edges {}", edges.join(" "))];
        parts.extend(reads.root.then(|| format!("the root is {}", network.id(self.root))));
        parts
            .extend(reads.orientation.then(|| format!("the order is {:?}", ids(&network.along()))));
        if let Some(ports) = self.ports.as_ref().filter(|_| reads.port) {
            let lists = Vec::from_iter(ports.iter().take(STATES_SHOWN).map(|own| ids(own)));
            parts.push(format!("the ports lead to {lists:?}"));
        }
        parts.extend(
            self.show_params().into_iter().map(|(name, value)| format!("{name} = {value}")),
        );
        parts.join("; ")
    }

    /// The parameters, and the variants that are on.
    pub(super) fn show_params(&self) -> Vec<(String, String)> {
        let params = self.program.params.iter().zip(&self.params);
        let shown = params.filter_map(|(param, &value)| match self.program[param.default].ty {
            Type::One(sort) if (sort, value) != (Sort::Bool, 0) => {
                Some((param.name.clone(), self.show(sort, value)))
            }
            _ => None,
        });
        shown.collect()
    }

    pub(super) fn show(&self, sort: Sort, value: i64) -> String {
        match sort {
            _ if value == NONE => "none".into(),
            Sort::Bool => (value != 0).to_string(),
            Sort::Process(_) => format!("process {}", self.network.id(value as usize)),
            Sort::Symbol(_) => {
                let at = self.symbols.iter().position(|&code| code == value);
                at.map_or_else(String::new, |at| self.program.symbols[at].clone())
            }
            _ => numbers::show(sort, value),
        }
    }

    pub(super) fn show_type(&self, process: usize, variable: usize) -> String {
        let domain = self.domain(process, variable);
        let values = match (&self.program.variables[variable].values, domain.values) {
            (typed::Values::Bool, _) => "bool".into(),
            (_, Values::Neighbours(..)) => "neighbour".into(),
            (_, Values::Range(low, NONE)) => format!("{low} .. infinity"),
            (_, Values::Range(low, high)) => format!("{low} .. {high}"),
            (_, Values::Symbols(own, _)) => {
                let names = own.iter().map(|&at| self.program.symbols[at].as_str());
                format!("{{{}}}", Vec::from_iter(names).join(", "))
            }
        };
        format!("its type `{values}{}`", if domain.has_none { " or none" } else { "" })
    }
}
