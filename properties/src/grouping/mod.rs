//! The claims about k-grouping, and ways to make its configurations.

pub mod bounds;
mod corrupt;
pub mod layers;
mod lemmas;
#[doc(hidden)]
pub mod meaning;
mod outline;
mod potential;
mod random;
mod space;
mod theorem;

pub use corrupt::corruptions;
pub use outline::{Outline, Stamp};
pub use potential::potential;
pub use random::{random_state, random_value};
pub use space::spare_last_false_id;

use std::ops::Range;

use kgroup_model::{composition::Alone, grouping::*};
use kgroup_rules::PROGRAM;

use crate::{prelude::*, tree};

/// The name of the whole algorithm.
pub const WHOLE: &str = "k-grouping";

/// The value of the scalar `x` at each process. With `GROUP` or `L`, that is a partition.
pub fn labels<T: Storage>(states: &[State<T>], x: Variable) -> Vec<Id> {
    states.iter().map(|state| state.vars.scalar(x)).collect()
}

/// The actions that `name` stands for: `init`, `merge`, one label, or a run such as `I1-I2`.
pub(crate) fn actions_named(name: &str) -> Option<Range<usize>> {
    let (first, last) = match name {
        "init" => ("I1", "I9"),
        "merge" => ("M1", "M13"),
        _ => name.split_once('-').unwrap_or((name, name)),
    };
    let place = |label| PROGRAM.rules().take(MERGE.end).position(|rule| rule.label == label);
    Some(place(first)?..place(last)? + 1).filter(|actions| !actions.is_empty())
}

fn spec<T: Storage>(name: String, rules: Grouping<T>) -> Spec {
    Spec { k: Some(rules.k()), as_printed: rules.printed(), ..Spec::new(name) }
}

/// Whether every variable is in its range.
fn validate<T: Storage>(
    rules: Grouping<T>,
    network: &Network,
    states: &[State<T>],
) -> Result<(), String> {
    if network.universe() > T::MAX_UNIVERSE {
        return Err(format!("this algorithm takes at most {} identifiers", T::MAX_UNIVERSE));
    }
    let keeps_stale = rules.keeps_stale_entries();
    for (p, State { tree, vars, .. }) in states.iter().enumerate() {
        tree::validate(network, p, tree)?;
        let fault = |what: String| Err(format!("process {}: {what}", network.id(p)));
        for x in Variable::all() {
            let range = rules.range(network, x);
            if !x.is_array() {
                if !range.contains(&vars.scalar(x)) {
                    return fault(format!("{x:?} = {} is out of range", vars.scalar(x)));
                }
                continue;
            }
            for (u, value) in vars.entries(x) {
                if u >= network.universe() || !range.contains(&value) {
                    return fault(format!("{x:?}[{u}] = {value} is out of range"));
                } else if !keeps_stale && !vars.is(DOMAIN, u) {
                    return fault(format!("{x:?}[{u}] is set, and {u} is not in the domain"));
                }
            }
        }
    }
    Ok(())
}

impl<T: Storage> Subject for KGrouping<T> {
    fn spec(&self) -> Spec {
        spec(WHOLE.into(), self.base().0.grouping())
    }

    fn properties(&self) -> Vec<Property<State<T>>> {
        theorem::properties(self.base().0.grouping())
    }

    /// Also the lemmas about the loop, which speak of parts of an execution.
    fn property(&self, name: &str) -> Option<Property<State<T>>> {
        let named = |claim: &Property<State<T>>| claim.name() == name;
        let of_the_loop = || theorem::wave_lemmas(self.base().0.grouping()).into_iter().find(named);
        self.properties().into_iter().find(named).or_else(of_the_loop)
    }

    fn clean(&self, network: &Network) -> Vec<State<T>> {
        self.base().0.grouping().clean(network)
    }

    fn random(&self, network: &Network, rng: &mut Rng) -> Vec<State<T>> {
        let rules = self.base().0.grouping();
        (0..network.n()).map(|p| random_state(rules, network, p, rng)).collect()
    }

    fn validate(&self, network: &Network, states: &[State<T>]) -> Result<(), String> {
        validate(self.base().0.grouping(), network, states)
    }
}

/// Init, Merge or some of their actions, on a finished tree.
impl Subject for Alone<Actions> {
    fn spec(&self) -> Spec {
        let name = match &self.labels()[..] {
            [first, .., last] => match (first.as_str(), last.as_str()) {
                ("I1", "I9") => "init".into(),
                ("M1", "M13") => "merge".into(),
                _ => format!("{first}-{last}"),
            },
            labels => labels.concat(),
        };
        spec(name, self.0.grouping())
    }

    fn properties(&self) -> Vec<Property<State>> {
        let actions = actions_named(&self.spec().name);
        actions.map_or(Vec::new(), |actions| lemmas::of(self.0.grouping(), actions))
    }

    fn clean(&self, network: &Network) -> Vec<State> {
        self.0.grouping().clean(network)
    }

    fn random(&self, network: &Network, rng: &mut Rng) -> Vec<State> {
        let random = self.0.grouping().algorithm().random(network, rng);
        let on_tree = |(clean, random): (State, State)| State { vars: random.vars, ..clean };
        self.clean(network).into_iter().zip(random).map(on_tree).collect()
    }

    fn validate(&self, network: &Network, states: &[State]) -> Result<(), String> {
        validate(self.0.grouping(), network, states)
    }
}
