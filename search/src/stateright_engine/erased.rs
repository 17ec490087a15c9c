//! A [`System`] with the type of its states hidden, so that the checker is compiled only once.

use std::{
    any::Any,
    hash::{Hash, Hasher},
    sync::{Arc, Mutex},
};

use kgroup_core::{Algorithm, Numbering, Property, Starts, Step, System, View};
use stateright::Model;

use crate::{
    answer::Answer,
    numbered::Numbered,
    numbers::Local,
    outcome::SearchError,
    task::{Claim, Part, Task},
};

/// As in stateright, the fingerprint alone tells two apart.
#[derive(Clone)]
pub(super) struct Configuration {
    fingerprint: u64,
    states: Arc<dyn Any + Send + Sync>,
}

impl Configuration {
    fn new<S: Hash + Send + Sync + 'static>(states: Vec<S>) -> Self {
        const HASHER: ahash::RandomState = ahash::RandomState::with_seeds(1, 2, 3, 4);
        Self { fingerprint: HASHER.hash_one(&states), states: Arc::new(states) }
    }

    fn states<S: 'static>(&self) -> &Vec<S> {
        self.states.downcast_ref().expect("a search has one type of states")
    }
}

impl PartialEq for Configuration {
    fn eq(&self, other: &Self) -> bool {
        self.fingerprint == other.fingerprint
    }
}

impl Eq for Configuration {}

impl Hash for Configuration {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.fingerprint.hash(hasher);
    }
}

pub(super) trait Erased: Send + Sync {
    /// Those that meet the premise.
    fn starts(&self, claim: &Claim) -> Vec<Configuration>;
    fn steps(&self, at: &Configuration, steps: &mut Vec<Step>);
    fn after(&self, at: &Configuration, step: Step) -> Option<Configuration>;
    fn meets(&self, claim: &Claim, part: Part, at: &Configuration) -> bool;
    fn is_terminal(&self, at: &Configuration) -> bool;
    /// How many processes are enabled.
    fn enabled(&self, at: &Configuration) -> usize;
    /// Whether each process has a state that it has in some start.
    fn is_listed(&self, at: &Configuration) -> bool;
    /// The numbers of its states, which get one if they are new.
    fn number(&self, at: &Configuration) -> Vec<Local>;
}

struct Typed<A: Algorithm> {
    system: System<A>,
    properties: Vec<Property<A::State>>,
    listed: Vec<Numbering<A::State>>,
    known: Mutex<Vec<Numbering<A::State>>>,
}

/// Runs stateright once for each claim. Afterwards `rules` knows the states in the answers, and
/// those that were met outside a product of `starts`.
pub(crate) fn search<A: Algorithm>(
    rules: &mut Numbered<A>,
    starts: &Starts<A::State>,
    task: Task,
) -> Result<Vec<Answer>, SearchError> {
    let (algorithm, network) = (rules.algorithm.clone(), task.network.clone());
    let typed = Arc::new(Typed {
        system: System::new(algorithm, network, task.options.daemon, starts.clone()),
        properties: rules.properties.to_vec(),
        listed: rules.known.clone(),
        known: rules.known.clone().into(),
    });
    let count = starts.count().unwrap_or(u64::MAX);
    let answers = super::check_each(typed.clone(), task, (count, size_of::<A::State>()))?;
    rules.known = std::mem::take(&mut typed.known.lock().expect("no thread panicked"));
    Ok(answers)
}

impl<A: Algorithm> Erased for Typed<A> {
    fn starts(&self, claim: &Claim) -> Vec<Configuration> {
        let mut starts = self.system.init_states();
        starts.retain(|start| self.properties[claim.property].admits(self.system.network(), start));
        starts.into_iter().map(Configuration::new).collect()
    }

    fn steps(&self, at: &Configuration, steps: &mut Vec<Step>) {
        self.system.actions(at.states(), steps);
    }

    fn after(&self, at: &Configuration, step: Step) -> Option<Configuration> {
        self.system.next_state(at.states(), step).map(Configuration::new)
    }

    fn meets(&self, claim: &Claim, part: Part, at: &Configuration) -> bool {
        part.holds(&self.properties[claim.property], self.system.network(), at.states())
    }

    fn is_terminal(&self, at: &Configuration) -> bool {
        self.system.is_terminal(at.states())
    }

    fn enabled(&self, at: &Configuration) -> usize {
        let (system, states) = (&self.system, at.states());
        let views = (0..states.len()).map(|p| View::new(system.network(), states, p));
        views.filter_map(|view| system.algorithm().enabled(view)).count()
    }

    fn is_listed(&self, at: &Configuration) -> bool {
        self.listed.iter().zip(at.states::<A::State>()).all(|(own, state)| own.contains(state))
    }

    fn number(&self, at: &Configuration) -> Vec<Local> {
        let mut known = self.known.lock().expect("no thread panicked");
        let states = known.iter_mut().zip(at.states::<A::State>());
        states.map(|(own, state)| own.insert_full(state.clone()).0 as Local).collect()
    }
}
