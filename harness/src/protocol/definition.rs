//! What a user says about an algorithm.

use std::sync::Arc;

use kgroup_core::{Daemon, Fairness, Network};
use serde::Serialize;
use serde_json::json;

use super::{Condition, Hooks, Param, ROOT, Shape, Usual};
use crate::Family::{Path, Ring};
use crate::{Instance, Result, Setting, picture::Look, plan::wording::ClaimText};

type Build = dyn Fn(&Setting) -> Result<Instance> + Send + Sync;

/// An algorithm by name: how to build it for any network, and what it takes and assumes.
#[derive(Clone)]
pub struct Protocol {
    pub(crate) name: &'static str,
    pub(crate) build: Arc<Build>,
    /// If it is over other links than shared states: the protocol that is not, and those links.
    pub(crate) under: Option<(Arc<Protocol>, crate::links::Links)>,
    pub(crate) params: Vec<Param>,
    pub(crate) shape: Shape,
    pub(crate) daemon: Option<Daemon>,
    pub(crate) fairness: Option<Fairness>,
    /// `None` for rules in Rust, which may read anything that a view shows.
    pub(crate) reads: Option<Reads>,
    pub(crate) false_ids: usize,
    /// The variables that hold identifiers.
    pub(crate) identifiers: Vec<&'static str>,
    pub(crate) look: Look,
    pub(crate) claims: Vec<ClaimText>,
    pub(crate) hooks: Hooks,
}

/// What an algorithm reads of a network besides its edges, and so what a search must vary.
#[derive(Clone, Copy)]
pub struct Reads {
    pub ids: bool,
    pub ports: bool,
    /// Where a ring or a path begins, or which way it runs.
    pub sense: bool,
}

impl Protocol {
    /// `build` is called for each network and choice of parameters. It returns a
    /// [`Setup`](crate::Setup), with the same claims each time.
    pub fn new<I: Into<Instance>>(
        name: &'static str,
        build: impl Fn(&Setting) -> Result<I> + Send + Sync + 'static,
    ) -> Self {
        Self {
            name,
            build: Arc::new(move |at| build(at).map(Into::into)),
            under: None,
            params: Vec::new(),
            shape: Shape::default(),
            daemon: None,
            fairness: None,
            reads: None,
            false_ids: 0,
            identifiers: Vec::new(),
            look: Look::default(),
            claims: Vec::new(),
            hooks: Hooks::default(),
        }
    }

    /// Declares a parameter, which `--param NAME=VALUE` sets and [`Setting::param`] reads.
    #[must_use]
    pub fn param(self, name: &'static str, default: impl Serialize, help: &'static str) -> Self {
        self.with(Param::new(name, help, Usual::Value(json!(default))))
    }

    /// Declares a parameter whose default depends on the network.
    #[must_use]
    pub fn param_by_network<T: Serialize + 'static>(
        self,
        name: &'static str,
        default: fn(&Network) -> T,
        help: &'static str,
    ) -> Self {
        let values = Arc::new(move |network: &Network| vec![json!(default(network))]);
        self.with(Param::new(name, help, Usual::Each(values, format!("the default {name}"))))
    }

    /// One process is the root, which [`Setting::root`] names. A search tries each process in turn,
    /// unless `--param root=P` chooses one.
    #[must_use]
    pub fn rooted(self) -> Self {
        let values = Arc::new(|network: &Network| (0..network.n()).map(|p| json!(p)).collect());
        let usual = Usual::Each(values, "with each process as the root".into());
        self.with(Param::new(ROOT, "The root, counted from 0 in order of identifier", usual))
    }

    /// It runs only on oriented rings: see [`ring`](crate::ring). Their identifiers rise once
    /// around them, unless `--ids all` asks for every order.
    #[must_use]
    pub fn on_rings(self) -> Self {
        self.requiring(Condition { line: Some(Ring), words: "", test: |it| Ring.is_along(it) })
    }

    /// It runs only on paths. Their identifiers rise from one end to the other, unless `--ids all`
    /// asks for every order.
    #[must_use]
    pub fn on_paths(self) -> Self {
        self.requiring(Condition { line: Some(Path), words: "", test: |it| Path.is_along(it) })
    }

    /// It runs only on the graphs that pass `test`, besides any other condition. `words` names them,
    /// as in "trees".
    #[must_use]
    pub fn only_on(self, words: &'static str, test: fn(&Network) -> bool) -> Self {
        self.requiring(Condition { line: None, words, test })
    }

    /// The daemon that it is checked under unless `--daemon` names another. By default that is the
    /// distributed one, whose executions include those of the others.
    #[must_use]
    pub fn daemon(self, daemon: Daemon) -> Self {
        Self { daemon: Some(daemon), ..self }
    }

    /// Networks get this many identifiers that no process carries, in every place among the real
    /// ones. Variables may start with any identifier below `network.universe()`.
    #[must_use]
    pub fn false_ids(self, count: usize) -> Self {
        Self { false_ids: count, ..self }
    }

    /// This variable holds an identifier, which shrinking renames along with the processes. A
    /// nested field is named as in `tree.leader`, and a state without fields as `value`.
    #[must_use]
    pub fn identifier(mut self, variable: &'static str) -> Self {
        self.identifiers.push(variable);
        self
    }

    /// As [`Self::identifier`], for a variable that the replay page draws as an arrow.
    #[must_use]
    pub fn pointer(mut self, variable: &'static str) -> Self {
        self.look.pointer = Some((variable, variable));
        self.identifier(variable)
    }

    /// What the action with this label does, in words that follow "process 3" in a replay.
    #[must_use]
    pub fn action(mut self, label: &'static str, words: &'static str) -> Self {
        self.look.actions.push((label, words));
        self
    }

    /// What a claim says, for `claims` and for replays.
    #[must_use]
    pub fn describe(self, claim: &'static str, statement: &'static str) -> Self {
        self.explain(ClaimText { name: claim.into(), statement, ..ClaimText::default() })
    }

    #[doc(hidden)]
    pub fn explain(mut self, claim: ClaimText) -> Self {
        self.claims.push(claim);
        self
    }

    #[doc(hidden)]
    pub fn with(mut self, param: Param) -> Self {
        self.params.push(param);
        self
    }

    #[doc(hidden)]
    pub fn hooks(self, hooks: Hooks) -> Self {
        Self { hooks, ..self }
    }

    pub(crate) fn requiring(mut self, condition: Condition) -> Self {
        self.shape.0.push(condition);
        self
    }
}
