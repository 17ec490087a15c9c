//! Replays told in the paper's terms.

#[cfg(test)]
mod tests;

use std::{collections::BTreeMap, sync::LazyLock};

use kgroup_harness::case::{Case, Spec};
use kgroup_harness::protocol::{Inspector, ReplayHints};
use kgroup_harness::{Result, picture::Look};
use kgroup_model::grouping::{
    DOMAIN, GROUP, Grouping, INIT_GROUP, Kind, L, Sparse, State, Variable,
};
use kgroup_model::{Network, View};
use kgroup_properties::grouping::WHOLE;
use serde::Deserialize;
use serde_json::Value as Json;

use crate::errata;
use crate::params::{self, AS_PRINTED, K};

/// What each of the `actions` does, and what is wrong where each of the `clauses` of E fails.
static WORDS: LazyLock<BTreeMap<&str, BTreeMap<&str, &str>>> =
    LazyLock::new(|| serde_json::from_str(include_str!("words.json")).expect("a fixed table"));

pub(crate) struct PaperTerms;

impl ReplayHints for PaperTerms {
    fn look(&self, spec: &Spec) -> Look {
        let waves = Look {
            actions: WORDS["actions"].clone().into_iter().collect(),
            short_names: true,
            pointer: Some(("parent", "parent in the tree")),
            badge: Some(("colour", "colour of the wave")),
            captions: Some(vec![("mode", Some("P")), ("reset", Some("true"))]),
            alarm: Some(("L5", "a process finds an error and starts the initialization")),
            ..Look::default()
        };
        if spec.value(K).is_none() {
            let of_tree = (!spec.name.contains("waves")).then(|| vec![("leader", None)]);
            return Look { captions: of_tree.or(waves.captions), ..waves };
        }
        let mut patches = vec![
            (GROUP.name(), "group (output)"),
            (L.name(), "its copy l (input)"),
            (INIT_GROUP.name(), "initGroup"),
        ];
        // Init and Merge alone work on the copy; only the whole algorithm is judged on the output.
        patches.swap(0, usize::from(spec.name != WHOLE));
        let blank = |x: Variable| (x.name(), if x.kind() == Kind::Flag { "false" } else { "⊥" });
        Look {
            copy_suffix: Some("_copy"),
            arrays: Variable::arrays().map(blank).collect(),
            index: Some(DOMAIN.name()),
            surveyed: vec![GROUP.name(), L.name()],
            key: Some("x̄ is the copy of x. Array entries that are not listed are ⊥ or false."),
            patch: Some("group"),
            patches,
            detector: Some(("E", "the error predicate, which looks for a broken configuration")),
            ..waves
        }
    }

    fn facts(&self, spec: &Spec) -> Vec<(String, String)> {
        let rules = match params::printed(spec) {
            printed if printed.is_empty() => spec.value(K).map(|_| "repaired".into()),
            printed => Some(format!("{printed} as printed")),
        };
        let others = spec.facts().into_iter().filter(|(name, _)| name != AS_PRINTED);
        rules.map(|rules| ("rules".into(), rules)).into_iter().chain(others).collect()
    }

    fn remarks(&self, case: &Case) -> Vec<String> {
        let printed = params::printed(&case.algorithm);
        let defects = printed.iter().filter_map(errata::defect);
        errata::statement(case.claim(), printed).into_iter().chain(defects).collect()
    }

    fn inspector(&self, case: &Case) -> Option<Box<dyn Inspector>> {
        let states = case.start.iter().map(|state| State::deserialize(state).ok());
        let (rules, states) = (params::rules(&case.algorithm)?, states.collect::<Option<_>>()?);
        let (network, unreadable) = (case.network.clone(), Vec::new());
        Some(Box::new(Clauses { rules, network, states, unreadable }))
    }
}

/// The clauses of E that fail.
struct Clauses {
    rules: Grouping<Sparse>,
    network: Network,
    states: Vec<State<Sparse>>,
    /// The processes that edited rules have driven out of range. Nothing is said of E near them.
    unreadable: Vec<usize>,
}

impl Inspector for Clauses {
    fn update(&mut self, p: usize, state: &Json) -> Result<()> {
        self.unreadable.retain(|&q| q != p);
        match State::deserialize(state) {
            Ok(state) => self.states[p] = state,
            Err(_) => self.unreadable.push(p),
        }
        Ok(())
    }

    fn faults(&self, p: usize) -> Vec<String> {
        if self.unreadable.iter().any(|&q| q == p || self.network.adjacent(p, q)) {
            return Vec::new();
        }
        let mut broken: BTreeMap<_, Vec<String>> = BTreeMap::new();
        for (clause, u) in self.rules.broken_clauses(View::new(&self.network, &self.states, p)) {
            broken.entry(clause).or_default().extend(u.map(|u| u.to_string()));
        }
        let sentences = broken.into_iter().map(|(clause, at)| {
            let words = WORDS["clauses"].get(clause.name()).unwrap_or(&"see Table 5 of the paper");
            let lead = if at.is_empty() { "" } else { " for u = " };
            format!("{clause}{lead}{}: {words}", at.join(", "))
        });
        sentences.collect()
    }
}
