//! An instance for stateright's Explorer, with steps and states in the paper's terms.
//!
//! It wraps [`System`] behind a trait object, so that the server is compiled once for all algorithms.

use std::{
    fmt,
    hash::{Hash, Hasher},
    sync::Arc,
};

use kgroup_model::{Action, Daemon, Move, Network, Starts, Step, System, View, seeded};
use kgroup_properties::{Property, Spec, Subject, Visitor};
use stateright::Model;

use super::{
    notation::{self, Cell},
    words,
};
use crate::error::{Error, Result};

/// One start of an algorithm on a network, under every schedule of a daemon.
pub(crate) struct Explorer {
    network: Network,
    labels: Vec<String>,
    claims: Vec<&'static str>,
    start: Configuration,
}

impl Explorer {
    /// From the random start of `seed`, or without one from the clean start.
    pub(crate) fn new(
        spec: &Spec,
        network: &Network,
        daemon: Daemon,
        seed: Option<u64>,
    ) -> Result<Self> {
        spec.visit(network, Builder { network, daemon, seed }).flatten().map_err(Error::new)
    }

    fn title(&self, &(mover, action): &(Move, Action)) -> String {
        let (id, label) = (self.network.id(mover.process), &self.labels[action]);
        match mover.outcome {
            0 => format!("{id}: {label}"),
            outcome => format!("{id}: {label} (choice {})", outcome + 1),
        }
    }
}

impl Model for Explorer {
    type State = Configuration;
    type Action = Vec<(Move, Action)>;

    fn init_states(&self) -> Vec<Configuration> {
        vec![self.start.clone()]
    }

    fn actions(&self, state: &Configuration, steps: &mut Vec<Self::Action>) {
        let enabled: Vec<_> = (0..self.network.n()).map(|p| state.0.action(p)).collect();
        let labelled = |mover: Move| Some((mover, enabled[mover.process]?));
        let all = state.0.steps().into_iter();
        steps.extend(all.map(|step| step.into_iter().filter_map(labelled).collect()));
    }

    fn next_state(&self, state: &Configuration, step: Self::Action) -> Option<Configuration> {
        state.0.after(step.into_iter().map(|(mover, _)| mover).collect())
    }

    fn format_action(&self, step: &Self::Action) -> String {
        Vec::from_iter(step.iter().map(|deed| self.title(deed))).join(", ")
    }

    fn format_step(&self, before: &Configuration, step: Self::Action) -> Option<String> {
        let after = self.next_state(before, step.clone())?;
        let tell = |deed @ &(Move { process, .. }, action): &(Move, Action)| {
            let changes = notation::changes(&before.0.cells(process), &after.0.cells(process));
            let (title, words) = (self.title(deed), words::action(&self.labels[action]));
            format!("process {title} {words}\n{}", notation::wrapped(4, changes))
        };
        Some(format!("{}\n{after:?}", String::from_iter(step.iter().map(tell))))
    }

    fn properties(&self) -> Vec<stateright::Property<Self>> {
        // stateright takes no closures, so each claim needs a function of its own.
        fn keeps<const CLAIM: usize>(_: &Explorer, state: &Configuration) -> bool {
            state.0.keeps(CLAIM)
        }
        let conditions = [keeps::<0>, keeps::<1>, keeps::<2>, keeps::<3>, keeps::<4>, keeps::<5>];
        let always = |(&name, keeps)| stateright::Property::always(name, keeps);
        self.claims.iter().zip(conditions).map(always).collect()
    }
}

/// The states of all processes.
#[derive(Clone)]
pub(crate) struct Configuration(Arc<dyn Point>);

impl Hash for Configuration {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.feed(hasher);
    }
}

impl PartialEq for Configuration {
    fn eq(&self, other: &Self) -> bool {
        (0..self.0.network().n()).all(|p| self.0.cells(p) == other.0.cells(p))
    }
}

impl fmt::Debug for Configuration {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.network().ids().iter().enumerate().try_for_each(|(p, id)| {
            let values = notation::wrapped(4, notation::assignments(&self.0.cells(p)));
            write!(f, "process {id}\n{values}")
        })
    }
}

trait Point: Send + Sync {
    fn network(&self) -> &Network;
    fn feed(&self, hasher: &mut dyn Hasher);
    fn cells(&self, p: usize) -> Vec<Cell>;
    fn action(&self, p: usize) -> Option<Action>;
    fn steps(&self) -> Vec<Step>;
    fn after(&self, step: Step) -> Option<Configuration>;
    /// Whether neither this configuration nor a step from it breaks the claim with this number.
    fn keeps(&self, claim: usize) -> bool;
}

struct Instance<A: Subject> {
    system: System<A>,
    claims: Vec<Property<A::State>>,
}

struct At<A: Subject>(Arc<Instance<A>>, Vec<A::State>);

impl<A: Subject> Point for At<A> {
    fn network(&self) -> &Network {
        self.0.system.network()
    }

    fn feed(&self, mut hasher: &mut dyn Hasher) {
        self.1.hash(&mut hasher);
    }

    fn cells(&self, p: usize) -> Vec<Cell> {
        notation::cells(&serde_json::json!(self.1[p]))
    }

    fn action(&self, p: usize) -> Option<Action> {
        self.0.system.algorithm().enabled(View::new(self.network(), &self.1, p))
    }

    fn steps(&self) -> Vec<Step> {
        let mut steps = Vec::new();
        self.0.system.actions(&self.1, &mut steps);
        steps
    }

    fn after(&self, step: Step) -> Option<Configuration> {
        let next = self.0.system.next_state(&self.1, step)?;
        Some(Configuration(Arc::new(Self(self.0.clone(), next))))
    }

    fn keeps(&self, claim: usize) -> bool {
        let (system, claim, network) = (&self.0.system, &self.0.claims[claim], self.network());
        let is_goal = |states: &[_]| claim.is_goal(network, states, system.is_terminal(states));
        if !is_goal(&self.1) {
            return !(claim.must_reach() && system.is_terminal(&self.1));
        }
        let stays = |step| system.next_state(&self.1, step).is_some_and(|next| is_goal(&next));
        claim.check(network, &self.1).is_ok()
            && (!claim.is_closed() || self.steps().into_iter().all(stays))
    }
}

struct Builder<'a> {
    network: &'a Network,
    daemon: Daemon,
    seed: Option<u64>,
}

impl Visitor for Builder<'_> {
    type Output = std::result::Result<Explorer, String>;

    fn visit<A: Subject>(self, algorithm: A) -> Self::Output {
        let Self { network, daemon, seed } = self;
        let start = match seed {
            Some(seed) => algorithm.random(network, &mut seeded(seed)),
            None => algorithm.clean(network),
        };
        algorithm.validate(network, &start)?;
        // stateright sees neither cycles nor rounds. It would pass any claim about those alone.
        let mut claims = algorithm.properties();
        claims.retain(|c| c.admits(network, &start) && (!c.must_reach() || c.is_closed()));
        let name = |claim: &Property<_>| match claim.must_reach() {
            true => "closure and no deadlock (convergence is not checked)",
            false => claim.name(),
        };
        let (labels, names) = (algorithm.labels(), claims.iter().map(name).collect());
        let system = System::new(algorithm, network.clone(), daemon, Starts::List(Vec::new()));
        let start = Configuration(Arc::new(At(Arc::new(Instance { system, claims }), start)));
        Ok(Explorer { network: network.clone(), labels, claims: names, start })
    }
}
