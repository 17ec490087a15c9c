//! Which clauses of E fail. The compiled rules know only which conjuncts do.

use kgroup_rules::{
    PROGRAM, World,
    algebra::{Field, Op, Term},
    evaluate,
};

use super::{
    BOTTOM, Clause, Grouping, State, Storage, Switches, Value, Variable,
    cache::Memo,
    rule::{ERROR, Parameters, Scope},
};
use crate::{Id, View};

impl<T: Storage> Grouping<T> {
    /// The clauses of E that fail at a process, each with the u at which it fails if it has one.
    pub fn broken_clauses(self, v: View<State<T>>) -> Vec<(Clause, Option<Id>)> {
        let around = [(v.id(), v.state())].into_iter().chain(v.neighbours()).collect();
        let (world, entry) = (Neighbourhood(self.parameters, around), Op::Entry.into());
        let (mut broken, memo) = (Vec::new(), &mut Memo::default());
        for (index, rule) in ERROR.zip(&PROGRAM.error) {
            if !T::fires(v, self.parameters, memo, index) {
                continue;
            }
            let entries = match rule.scope {
                Scope::Once => vec![v.id()],
                Scope::Domain => world.domain(),
                Scope::Everyone => world.everyone(),
            };
            for u in entries {
                let fails = |clause: &&(_, Term)| evaluate(clause.1, &world, &[(entry, u)]) != 0;
                let place = (rule.scope != Scope::Once).then_some(u);
                broken.extend(rule.clauses.iter().filter(fails).map(|clause| (clause.0, place)));
            }
        }
        broken.sort_unstable();
        broken
    }
}

/// The process itself, and then its neighbours.
struct Neighbourhood<'a, T>(Parameters, Vec<(Id, &'a State<T>)>);

impl<T: Storage> Neighbourhood<'_, T> {
    /// The process's identifier, and each one in its domain or in a neighbour's.
    fn everyone(&self) -> Vec<Id> {
        let known = self.1.iter().flat_map(|(_, state)| state.vars.domain());
        let mut all: Vec<_> = known.chain([self.id(0)]).collect();
        all.sort_unstable();
        all.dedup();
        all
    }
}

impl<T: Storage> World for Neighbourhood<'_, T> {
    fn k(&self) -> Value {
        self.0.k
    }

    fn printed(&self) -> Switches {
        self.0.printed
    }

    fn neighbours(&self) -> usize {
        self.1.len() - 1
    }

    fn id(&self, process: usize) -> Value {
        self.1[process].0
    }

    /// Init, Merge and E read no other field than `parent`.
    fn field(&self, process: usize, _: Field) -> Value {
        self.1[process].1.tree.parent.unwrap_or(BOTTOM)
    }

    fn get(&self, process: usize, x: Variable, u: Value) -> Value {
        let vars = &self.1[process].1.vars;
        if x.is_array() { vars.get(x, u) } else { vars.scalar(x) }
    }

    fn domain(&self) -> Vec<Value> {
        self.1[0].1.vars.domain().collect()
    }
}
