//! What happened in each step, as differences. The text and the page are both made from this.

use std::collections::{BTreeMap, BTreeSet};

use kgroup_model::{
    Action, Network, Step, View,
    grouping::{Grouping, Sparse, State},
};
use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use super::{
    Replay, Verdict,
    machine::{self, Machine},
    notation::{self, Cell, Change},
    words,
};
use crate::{
    errata,
    error::{Result, bail},
    picture,
};

/// A page draws every process and gives each a column.
const MAX_DRAWN: usize = 200;

/// An execution, step by step. It prints as text.
pub(crate) struct Account<'a> {
    pub(super) replay: &'a Replay,
    pub(super) labels: Vec<String>,
    pub(super) start: Snapshot,
    pub(super) steps: Vec<Transition>,
    pub(super) end: Snapshot,
}

/// A configuration, with what follows from it at each process.
#[derive(Clone, Serialize)]
pub(super) struct Snapshot {
    pub(super) cells: Vec<Vec<Cell>>,
    pub(super) outlooks: Vec<Outlook>,
}

/// The enabled action of a process, and the clauses of E that fail there.
#[derive(Clone, PartialEq, Serialize)]
pub(super) struct Outlook(pub(super) Option<Action>, pub(super) Vec<String>);

#[derive(Serialize)]
pub(super) struct Transition {
    pub(super) round: u64,
    pub(super) moves: Vec<Deed>,
    /// Those that the step changed.
    outlooks: Vec<(usize, Outlook)>,
}

/// Who moved, by which action, what it changed, and for L5 the clauses of E that failed.
#[derive(Serialize)]
pub(super) struct Deed(
    pub(super) usize,
    pub(super) Action,
    pub(super) Vec<Change>,
    pub(super) Vec<String>,
);

impl<'a> Account<'a> {
    pub(crate) fn of(replay: &'a Replay) -> Result<Self> {
        let case = &replay.case;
        machine::drive(case, |run| {
            let states: Vec<Json> = (0..case.network.n()).map(|p| run.state(p)).collect();
            let rules =
                case.algorithm.k.and_then(|k| Grouping::new(k, case.algorithm.as_printed).ok());
            let decoded = states.iter().map(|state| State::deserialize(state).ok()).collect();
            let mut watcher = Watcher { network: &case.network, grouping: rules.zip(decoded) };
            let start = Snapshot {
                cells: states.iter().map(notation::cells).collect(),
                outlooks: (0..states.len()).map(|p| watcher.outlook(run, p)).collect(),
            };
            let mut end = start.clone();
            let steps = case.steps.iter().chain(&case.cycle);
            let steps =
                steps.map(|step| watcher.take(run, step, &mut end)).collect::<Result<_>>()?;
            Ok(Self { replay, labels: run.labels().to_vec(), start, steps, end })
        })
    }

    /// What was run, as pairs of a name and a value.
    pub(super) fn facts(&self) -> Vec<(&'static str, String)> {
        let Replay { case, counts, .. } = self.replay;
        let (spec, network) = (&case.algorithm, &case.network);
        let rules = match spec.as_printed {
            printed if printed.is_empty() => spec.k.map(|_| "repaired".into()),
            printed => Some(format!("{printed} as printed")),
        };
        let length = [(counts.steps, "step"), (counts.moves, "move"), (counts.rounds, "round")];
        let facts = [
            ("algorithm", Some(spec.name.clone())),
            ("rules", rules),
            ("n", Some(network.n().to_string())),
            ("k", spec.k.map(|k| k.to_string())),
            ("modulus", spec.modulus.map(|modulus| modulus.to_string())),
            ("daemon", Some(case.daemon.to_string())),
            ("fairness", Some(case.fairness.to_string())),
            ("length", Some(length.map(|(number, noun)| words::counted(number, noun)).join(", "))),
            ("seed", case.seed.map(|seed| seed.to_string())),
        ];
        facts.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
    }

    /// The claim in words, the file's note, and how this run departs from the file.
    pub(super) fn remarks(&self) -> Vec<String> {
        let Replay { case, remarks, .. } = self.replay;
        let claim = errata::statement(case.claim(), case.algorithm.as_printed);
        let note = case.note.as_ref().map(|note| format!("The file notes: {note}"));
        remarks.iter().cloned().chain(claim).chain(note).collect()
    }

    /// The account as one offline page.
    pub(crate) fn page(&self, title: &str) -> Result<String> {
        let Replay { case, verdict, .. } = self.replay;
        if case.network.n() > MAX_DRAWN {
            bail!("--html draws up to {MAX_DRAWN} processes, not {}", case.network.n());
        }
        let changed = self.steps.iter().flat_map(|step| &step.moves).flat_map(|deed| &deed.2);
        let cells = self.start.cells.iter().flatten().chain(changed.map(|change| &change.0));
        let arrays: BTreeSet<_> =
            cells.filter(|cell| cell.1.is_some()).map(|cell| &cell.0).collect();
        let in_order = kgroup_model::grouping::Variable::arrays().map(|x| x.name());
        let mut arrays = Vec::from_iter(arrays.into_iter().map(|x| (x, notation::blank(x))));
        arrays.sort_by_key(|(x, _)| in_order.clone().position(|name| name == *x));
        let data = json!({
            "facts": self.facts(),
            "remarks": self.remarks(),
            "algorithm": case.algorithm.name,
            "verdict": self.replay.to_string(),
            "exit": self.replay.exit() as u8,
            "failsAt": match verdict {
                Verdict::Violated(_, steps) => Some(steps),
                _ => None,
            },
            "cycleFrom": (!case.cycle.is_empty()).then_some(case.steps.len()),
            "ids": case.network.ids(),
            "names": case.names,
            "actions": Vec::from_iter(self.labels.iter().map(|label| (label, words::action(label)))),
            "arrays": arrays,
            "start": self.start,
            "steps": self.steps,
        });
        Ok(picture::replay_page(title, &case.network, data))
    }
}

struct Watcher<'a> {
    network: &'a Network,
    /// The rules and the configuration, if the algorithm is k-grouping or a part of it.
    grouping: Option<(Grouping<Sparse>, Vec<State<Sparse>>)>,
}

impl Watcher<'_> {
    fn take(
        &mut self,
        run: &mut dyn Machine,
        step: &Step,
        now: &mut Snapshot,
    ) -> Result<Transition> {
        run.try_step(step)?;
        let (mut moves, mut touched) = (Vec::new(), BTreeSet::new());
        for p in BTreeSet::from_iter(step.iter().map(|mover| mover.process)) {
            let Outlook(action, errors) = &now.outlooks[p];
            let action = action.expect("the step was possible");
            let causes = if run.labels()[action] == "L5" { errors.clone() } else { Vec::new() };
            let state = run.state(p);
            if let Some((_, states)) = &mut self.grouping {
                states[p] = State::deserialize(&state)?;
            }
            let before = std::mem::replace(&mut now.cells[p], notation::cells(&state));
            moves.push(Deed(p, action, notation::changes(&before, &now.cells[p]), causes));
            touched.extend(self.network.neighbours(p).iter().copied().chain([p]));
        }
        let mut outlooks = Vec::from_iter(touched.into_iter().map(|p| (p, self.outlook(run, p))));
        outlooks.retain(|(p, new)| std::mem::replace(&mut now.outlooks[*p], new.clone()) != *new);
        Ok(Transition { round: run.counts().rounds, moves, outlooks })
    }

    fn outlook(&self, run: &dyn Machine, p: usize) -> Outlook {
        let mut broken: BTreeMap<_, Vec<String>> = BTreeMap::new();
        if let Some((rules, states)) = &self.grouping {
            for (clause, u) in rules.broken_clauses(View::new(self.network, states, p)) {
                broken.entry(clause).or_default().extend(u.map(|u| u.to_string()));
            }
        }
        let sentences = broken.into_iter().map(|(clause, at)| match &at[..] {
            [] => format!("{clause}: {}", words::failure(clause)),
            _ => format!("{clause} for u = {}: {}", at.join(", "), words::failure(clause)),
        });
        Outlook(run.action(p), sentences.collect())
    }
}
