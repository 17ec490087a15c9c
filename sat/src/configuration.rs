//! A configuration whose values the solver chooses.

use kgroup_model::{
    Id, Network,
    composition::Mode,
    grouping::{DOMAIN, GROUP, Grouping, L, State, TRUE, Value, Variable, bar},
};
use kgroup_rules::algebra::Field;

use crate::{
    formula::Scene,
    graph::Graph,
    logic::{Bit, Circuit, Model, Number, least},
};

/// Where one value is kept: a process, and for an array an identifier. A scalar is kept at 0.
pub(crate) type Place = (usize, Id);

/// The variables of Init and Merge at every process.
#[derive(Clone)]
pub(crate) struct Configuration<'c> {
    pub(crate) rules: Grouping,
    pub(crate) graph: &'c Graph<'c>,
    /// By variable, in the order of [`Self::places`].
    cells: Vec<Vec<Number<'c>>>,
}

/// A truth value as stored.
pub(crate) fn flag(set: Bit) -> Number {
    Number::constant(TRUE).when(set)
}

fn entries(graph: &Graph, x: Variable) -> usize {
    if x.is_array() { graph.identifiers().len() } else { 1 }
}

impl<'c> Configuration<'c> {
    /// Every variable with any value of its range. Follow it with [`Self::drop_stale_entries`].
    pub(crate) fn free(circuit: &'c Circuit, graph: &'c Graph<'c>, rules: Grouping) -> Self {
        let table = |x: Variable| {
            let any_value = |_| Number::free(circuit, rules.range(graph.names, x), x.is_array());
            (0..graph.names.n() * entries(graph, x)).map(any_value).collect()
        };
        Self { rules, graph, cells: Variable::all().map(table).collect() }
    }

    /// Every variable ⊥, for the caller to fill.
    pub(crate) fn blank(graph: &'c Graph<'c>, rules: Grouping) -> Self {
        let table = |x| vec![Number::BOTTOM; graph.names.n() * entries(graph, x)];
        Self { rules, graph, cells: Variable::all().map(table).collect() }
    }

    /// Blanks the entries outside each domain, unless the rules keep them.
    pub(crate) fn drop_stale_entries(&mut self) {
        Variable::arrays().for_each(|x| self.assign(x, x));
    }

    pub(crate) fn places(&self, x: Variable) -> Vec<Place> {
        let row = |p| (0..entries(self.graph, x) as Id).map(move |u| (p, u));
        self.graph.processes().flat_map(row).collect()
    }

    pub(crate) fn get(&self, x: Variable, (p, u): Place) -> &Number<'c> {
        &self.cells[x.index()][p * entries(self.graph, x) + u as usize]
    }

    pub(crate) fn set(&mut self, x: Variable, (p, u): Place, value: Number<'c>) {
        self.cells[x.index()][p * entries(self.graph, x) + u as usize] = value;
    }

    /// The value of `x` in each of its places.
    pub(crate) fn table(&self, x: Variable) -> &[Number<'c>] {
        &self.cells[x.index()]
    }

    /// Whether actions write this place. They leave alone the entries outside the domain.
    pub(crate) fn is_live(&self, x: Variable, place: Place) -> Bit<'c> {
        if x.is_array() && x != DOMAIN { self.get(DOMAIN, place).is_set() } else { Bit::TRUE }
    }

    /// Writes `value` as an action would: only if the place is live.
    pub(crate) fn write(&mut self, x: Variable, place: Place, value: &Number<'c>) {
        let live = self.is_live(x, place);
        let old =
            if self.rules.keeps_stale_entries() { self.get(x, place) } else { &Number::BOTTOM };
        self.set(x, place, Number::choose(live, value, old));
    }

    /// Writes the variable `from` into the variable `to`, everywhere.
    pub(crate) fn assign(&mut self, to: Variable, from: Variable) {
        for place in self.places(to) {
            self.write(to, place, &self.get(from, place).clone());
        }
    }

    /// Where process u keeps its own entry for u; `None` for a false identifier.
    pub(crate) fn owner(&self, (_, u): Place) -> Option<Place> {
        Some((self.graph.names.process(u)?, u))
    }

    /// Writes each process's own entry of the array `x` into that entry everywhere.
    pub(crate) fn spread(&mut self, x: Variable) {
        for place in self.places(x) {
            let own = self.owner(place).map_or(Number::BOTTOM, |own| self.get(x, own).clone());
            self.write(x, place, &own);
        }
    }

    /// The configuration after every process has copied the outputs of Merge.
    pub(crate) fn copied(&self) -> Self {
        let mut copied = self.clone();
        Variable::output_arrays().for_each(|x| copied.assign(bar(x), x));
        copied.assign(L, GROUP);
        copied
    }

    /// The states that `model` chose, on the finished tree, in mode A with colour 3 and no flags.
    pub(crate) fn decode(&self, model: &Model, network: &Network) -> Vec<State> {
        let mut states = self.rules.clean(network);
        for x in Variable::all() {
            for (p, u) in self.places(x) {
                let (vars, value) = (&mut states[p].vars, self.get(x, (p, u)).value(model));
                if x.is_array() { vars.set(x, u, value) } else { vars.set_scalar(x, value) }
            }
        }
        states.into_iter().map(|state| State { colour: 3, mode: Mode::A, ..state }).collect()
    }
}

impl<'c> Scene<'c> for Configuration<'c> {
    fn rules(&self) -> Grouping {
        self.rules
    }

    fn processes(&self) -> usize {
        self.graph.names.n()
    }

    fn universe(&self) -> Value {
        self.graph.names.universe()
    }

    fn edge(&self, p: usize, q: usize) -> Bit<'c> {
        self.graph.edge(p, q)
    }

    fn id(&self, p: usize) -> Number<'c> {
        Number::constant(self.graph.names.id(p))
    }

    /// Init, Merge and E read no other field than `parent`.
    fn field(&self, p: usize, _: Field) -> Number<'c> {
        least(self.graph.processes().map(|q| self.id(q).when(self.is_parent(q, p))))
    }

    fn is_parent(&self, parent: usize, child: usize) -> Bit<'c> {
        self.graph.is_parent(parent, child)
    }

    fn cell(&self, x: Variable, place: Place) -> &Number<'c> {
        self.get(x, place)
    }
}
