//! An instance for stateright's Explorer. Its types are erased, so that the server is compiled once
//! for all algorithms.

use std::hash::{Hash, Hasher};
use std::{fmt, sync::Arc};

use kgroup_core::{
    Action, Algorithm, Daemon, Kind, Move, Property, Starts, Step, System, View, enabled_move,
};
use rustc_hash::FxHashMap;
use serde_json::{Value as Json, json};
use stateright::Model;

use super::notation::{Cell, wrapped};
use crate::links::{Linked, Node};
use crate::{
    Error, Protocol, Result, Setting, bail, output::plain, picture::Look, protocol::Typed,
};

/// stateright takes no closures, so each claim needs a function of its own. The last of these takes
/// all the claims that remain.
const SLOTS: usize = 8;
/// The Explorer lists every step that the daemon may take.
const MAX_STEPS: usize = 5_000;

/// Some starts of an algorithm on a network, under every schedule of a daemon.
pub struct Explorer(Arc<Rules>, Vec<Configuration>);

struct Rules {
    system: System<Linked>,
    labels: Vec<String>,
    look: Look,
    /// The claims that stateright can check from the starts that it searches.
    claims: Vec<Property<Node>>,
    /// What it calls each of the [`SLOTS`] that is used.
    titles: Vec<&'static str>,
    /// The claim whose goal the legitimate configurations are in.
    goal: Option<Property<Node>>,
}

#[derive(Clone)]
pub struct Configuration {
    rules: Arc<Rules>,
    nodes: Vec<Node>,
    /// For each claim, whether the start that led here met its premise.
    applies: Arc<[bool]>,
    /// Whether the search includes that start.
    is_searched: bool,
}

/// The numbers of the claims that a slot checks, if there are so many in `all`.
fn slot(slot: usize, all: usize) -> std::ops::Range<usize> {
    slot..if slot + 1 == SLOTS { all } else { slot + 1 }
}

impl Explorer {
    /// For the rules that `claim` is about. A search begins at the first `searched` of the `starts`.
    pub fn new(
        protocol: &Protocol,
        at: &Setting,
        claim: &str,
        daemon: Daemon,
        starts: &[Vec<Json>],
        searched: usize,
    ) -> Result<Self> {
        let ((linked, mut claims), network) = (Linked::erasing(protocol, at, claim)?, at.network);
        let decode = |start: &Vec<Json>| -> Result<Vec<_>> {
            start
                .iter()
                .zip(0..)
                .map(|(json, p)| linked.node(p, json).map_err(Error::new))
                .collect()
        };
        let starts = starts.iter().map(decode).collect::<Result<Vec<_>>>()?;
        let clean = (0..network.n()).map(|p| linked.plainest(p)).collect();
        for nodes in starts.iter().chain([&clean]) {
            let moves = (0..network.n())
                .filter_map(|p| enabled_move(&linked, View::new(network, nodes, p)));
            let steps = moves.map(|(_, outcomes)| 1 + outcomes).fold(1, usize::saturating_mul);
            if daemon != Daemon::Central && steps > MAX_STEPS {
                bail!("there are too many steps to list on this network; use --daemon central");
            }
        }
        let goal =
            claims.iter().find(|c| c.must_reach() && !c.has_premise() && c.kind() != Kind::Recurs);
        let goal = goal.cloned();
        // stateright sees neither cycles nor rounds. It would pass any claim about those alone.
        claims.retain(|c| {
            starts[..searched].iter().any(|start| c.admits(network, start))
                && c.kind() == Kind::Reaches
                && (!c.must_reach() && !c.has_bound() || c.is_closed())
        });
        let names = Vec::from_iter(claims.iter().map(|c| match c.must_reach() {
            true => format!("{}: closure and no deadlock (convergence is not checked)", c.name()),
            false => c.name().into(),
        }));
        let title = |number| &*names[slot(number, names.len())].join("; ").leak();
        let titles = (0..names.len().min(SLOTS)).map(title).collect();
        let (labels, look) = (linked.labels(), protocol.look(at.spec));
        let system = System::new(linked, network.clone(), daemon, Starts::List(Vec::new()));
        let rules = Arc::new(Rules { system, labels, look, claims, titles, goal });
        let starts = starts.into_iter().enumerate().map(|(number, nodes)| {
            let applies = rules.claims.iter().map(|claim| claim.admits(network, &nodes)).collect();
            Configuration { rules: rules.clone(), nodes, applies, is_searched: number < searched }
        });
        Ok(Self(rules.clone(), starts.collect()))
    }

    /// The claim whose goal the legitimate configurations are in.
    pub fn goal(&self) -> Option<&'static str> {
        self.0.goal.as_ref().map(Property::name)
    }

    pub fn checks(&self, claim: &str) -> bool {
        self.0.claims.iter().any(|own| own.name() == claim)
    }

    fn title(&self, &(mover, action): &(Move, Action)) -> String {
        let network = self.0.system.network();
        let (id, label) = (network.name(mover.process), &self.0.labels[action]);
        match if network.ends(mover.process).is_some() { 0 } else { mover.outcome } {
            0 => format!("{id}: {label}"),
            outcome => format!("{id}: {label} (choice {})", outcome + 1),
        }
    }
}

impl Model for Explorer {
    type State = Configuration;
    type Action = Vec<(Move, Action)>;

    fn init_states(&self) -> Vec<Configuration> {
        self.1.clone()
    }

    fn actions(&self, at: &Configuration, steps: &mut Vec<Self::Action>) {
        let (rules, network) = (self.0.system.algorithm(), self.0.system.network());
        let action = |mover: Move| {
            let view = View::new(network, &at.nodes, mover.process);
            rules.action_of(view, rules.enabled(view).expect("it can move"), mover.outcome)
        };
        // A move is in many steps, and its guards are evaluated once.
        let mut known = FxHashMap::default();
        let mut labelled =
            |m: Move| (m, *known.entry((m.process, m.outcome)).or_insert_with(|| action(m)));
        steps.extend(
            at.steps().into_iter().map(|step| step.into_iter().map(&mut labelled).collect()),
        );
    }

    fn next_state(&self, at: &Configuration, step: Self::Action) -> Option<Configuration> {
        let step = step.into_iter().map(|(mover, _)| mover).collect();
        Some(Configuration { nodes: self.0.system.next_state(&at.nodes, step)?, ..at.clone() })
    }

    fn within_boundary(&self, at: &Configuration) -> bool {
        at.is_searched
    }

    fn format_action(&self, step: &Self::Action) -> String {
        Vec::from_iter(step.iter().map(|deed| self.title(deed))).join(", ")
    }

    fn format_step(&self, before: &Configuration, step: Self::Action) -> Option<String> {
        let Rules { system, labels, look, .. } = &*self.0;
        let after = self.next_state(before, step.clone())?;
        let tell = |deed @ &(Move { process, .. }, action): &(Move, Action)| {
            let changes = look.changes(&before.cells(process), &after.cells(process));
            let changes = wrapped(4, changes.iter().map(|change| look.change(change)));
            let kind = if system.network().ends(process).is_some() { "link" } else { "process" };
            format!("{kind} {} {}\n{changes}", self.title(deed), look.action(&labels[action]))
        };
        Some(format!("{}\n{after:?}", String::from_iter(step.iter().map(tell))))
    }

    fn properties(&self) -> Vec<stateright::Property<Self>> {
        fn keeps<const SLOT: usize>(_: &Explorer, at: &Configuration) -> bool {
            let mut applied = slot(SLOT, at.applies.len()).filter(|&number| at.applies[number]);
            applied.all(|number| at.keeps(&at.rules.claims[number]))
        }
        let conditions: [fn(&Explorer, &Configuration) -> bool; SLOTS] = [
            keeps::<0>, keeps::<1>, keeps::<2>, keeps::<3>, keeps::<4>, keeps::<5>, keeps::<6>,
            keeps::<7>,
        ];
        let always = |(&name, keeps)| stateright::Property::always(name, keeps);
        self.0.titles.iter().zip(conditions).map(always).collect()
    }
}

impl Configuration {
    fn cells(&self, p: usize) -> Vec<Cell> {
        self.rules.look.cells_at(self.rules.system.network(), p, &json!(self.nodes[p]))
    }

    fn steps(&self) -> Vec<Step> {
        let mut steps = Vec::new();
        self.rules.system.actions(&self.nodes, &mut steps);
        steps
    }

    fn is_goal(&self, claim: &Property<Node>, nodes: &[Node]) -> bool {
        let system = &self.rules.system;
        claim.is_goal(
            system.network(),
            nodes,
            claim.goal_is_terminal() && system.is_terminal(nodes),
        )
    }

    /// How this configuration by itself breaks `claim`.
    fn fault(&self, claim: &Property<Node>) -> Option<String> {
        if self.is_goal(claim, &self.nodes) {
            return claim.check(self.rules.system.network(), &self.nodes).err();
        }
        let is_stuck = claim.must_reach() && self.rules.system.is_terminal(&self.nodes);
        is_stuck.then(|| "no process is enabled, and the goal is not reached".into())
    }

    /// Whether neither this configuration nor a step from it breaks `claim`.
    fn keeps(&self, claim: &Property<Node>) -> bool {
        let after = |step| self.rules.system.next_state(&self.nodes, step);
        let stays = |step| after(step).is_some_and(|next| self.is_goal(claim, &next));
        let must_stay = claim.is_closed() && self.is_goal(claim, &self.nodes);
        self.fault(claim).is_none() && (!must_stay || self.steps().into_iter().all(stays))
    }
}

impl Hash for Configuration {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (&self.nodes, &self.applies).hash(hasher);
    }
}

impl PartialEq for Configuration {
    fn eq(&self, other: &Self) -> bool {
        self.nodes == other.nodes
    }
}

/// A line on whether it is legitimate and terminal, one for each claim that it breaks, and its states.
impl fmt::Debug for Configuration {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Rules { system, look, claims, goal, .. } = &*self.rules;
        let applied = claims.iter().zip(&*self.applies).filter(|(_, applies)| **applies);
        let faults = String::from_iter(applied.filter_map(|(claim, _)| {
            Some(format!("breaks {}: {}\n", claim.name(), plain(self.fault(claim)?)))
        }));
        let not = |holds| if holds { "" } else { "not " };
        if let Some(goal) = goal {
            let is_met = self.is_goal(goal, &self.nodes) && self.fault(goal).is_none();
            write!(f, "{}legitimate, ", not(is_met && faults.is_empty()))?;
        }
        writeln!(f, "{}terminal\n{faults}", not(system.is_terminal(&self.nodes)))?;
        (0..self.nodes.len()).try_for_each(|p| {
            let values = wrapped(4, look.assignments(&self.cells(p)));
            let stale = look.staleness(system.network(), p, |p| json!(self.nodes[p]));
            let stale = stale.map_or(String::new(), |how| format!(", stale: {how}"));
            write!(f, "{}{stale}\n{values}", system.network().title(p))
        })
    }
}
