//! What happened in each step, as differences. The text and the page are both made from this.

use std::{collections::BTreeSet, mem::replace, ops::Range, sync::OnceLock};

use kgroup_core::{Action, Step};
use serde::Serialize;
use serde_json::json;

use super::notation::{Cell, Change};
use super::{Replay, Replayed};
use crate::limits::{Cut, Limits};
use crate::picture::{self, Look};
use crate::protocol::{Inspector, Protocol};
use crate::{Result, bail, engine::machine::Machine, output::counted, output::distinct};

/// A page draws every process and gives each a column.
const MAX_DRAWN: usize = 200;

/// Some steps of an execution. They are run again for each output, and never all held at once.
pub struct Account<'a> {
    pub(super) protocol: &'a Protocol,
    pub(super) look: Look,
    pub(super) replay: &'a Replay,
    pub(super) labels: Vec<String>,
    /// From the configuration after this many steps to the one after that many.
    pub(super) shown: Range<usize>,
    limits: &'a Limits,
    /// Why an output ended in an error, if that was a limit.
    pub cut: OnceLock<Cut>,
}

/// A configuration, with what follows from it at each process.
#[derive(Clone, Serialize)]
pub(super) struct Snapshot {
    pub(super) cells: Vec<Vec<Cell>>,
    pub(super) outlooks: Vec<Outlook>,
}

/// The enabled action of a process, and what is amiss there.
#[derive(Clone, Default, PartialEq, Serialize)]
pub(super) struct Outlook(pub(super) Option<Action>, pub(super) Vec<String>);

#[derive(Serialize)]
pub(super) struct Transition {
    pub(super) round: u64,
    pub(super) moves: Vec<Deed>,
    /// Those that the step changed.
    outlooks: Vec<(usize, Outlook)>,
}

/// Who moved, by which action, what it changed, and for an alarm what was amiss.
pub(super) type Deed = (usize, Action, Vec<Change>, Vec<String>);

impl<'a> Account<'a> {
    /// `shown` may reach past the end.
    pub fn of(
        protocol: &'a Protocol,
        replay: &'a Replay,
        shown: Range<usize>,
        limits: &'a Limits,
    ) -> Result<Self> {
        let case = &replay.case;
        if shown.start > case.length() {
            bail!("--steps begins at {}, and the last step is {}", shown.start, case.length());
        }
        let (look, labels) = (protocol.look(&case.algorithm), protocol.rules(case)?.labels());
        let shown = shown.start..shown.end.min(case.length());
        Ok(Self { protocol, look, replay, labels, shown, limits, cut: OnceLock::new() })
    }

    /// All the steps, with an error in place of one when a limit is reached.
    pub(super) fn steps(&self) -> impl Iterator<Item = Result<&Step>> {
        let (case, mut watch) = (&self.replay.case, self.limits.watch());
        case.steps.iter().chain(&case.cycle).map(move |step| match watch.poll(String::new) {
            Some(cut) => bail!("{}", self.cut.get_or_init(|| cut)),
            None => Ok(step),
        })
    }

    /// Hands `work` the first configuration shown.
    pub(super) fn drive(&self, work: &mut dyn FnMut(&mut dyn Machine) -> Result<()>) -> Result<()> {
        self.protocol.drive(&self.replay.case, |run| {
            for step in self.steps().take(self.shown.start) {
                run.step(step?);
            }
            work(run)
        })
    }

    /// Shows `visit` the first configuration, and then each with the step that led to it.
    pub(super) fn follow(
        &self,
        mut visit: impl FnMut(usize, &Snapshot, Option<Transition>) -> Result<()>,
    ) -> Result<()> {
        let (case, n) = (&self.replay.case, self.replay.case.network.n());
        let mut inspector =
            self.protocol.hooks.replay_hints.as_ref().and_then(|it| it.inspector(case));
        let mut now =
            Snapshot { cells: vec![Vec::new(); n], outlooks: vec![Outlook::default(); n] };
        self.drive(&mut |run| {
            let everyone = (0..n).map(|p| (p, 0, Vec::new(), Vec::new())).collect();
            self.update(&mut now, run, &mut inspector, everyone)?;
            visit(self.shown.start, &now, None)?;
            for (step, before) in self.steps().skip(self.shown.start).zip(self.shown.clone()) {
                let (step, mut moves) = (step?, Vec::new());
                for &mover in step {
                    let (p, action) = (mover.process, run.action_of(mover).0);
                    let is_alarm = self.look.alarm.is_some_and(|it| it.0 == self.labels[action]);
                    let causes = if is_alarm { now.outlooks[p].1.clone() } else { Vec::new() };
                    moves.push((p, action, Vec::new(), causes));
                }
                moves.sort_by_key(|deed| deed.0);
                run.step(step);
                let transition = self.update(&mut now, run, &mut inspector, moves)?;
                visit(before + 1, &now, Some(transition))?;
            }
            Ok(())
        })
    }

    /// Brings `now` up to date with `moves` that `run` has made, and fills in what they changed.
    fn update(
        &self,
        now: &mut Snapshot,
        run: &dyn Machine,
        inspector: &mut Option<Box<dyn Inspector>>,
        mut moves: Vec<Deed>,
    ) -> Result<Transition> {
        let (network, mut touched) = (&self.replay.case.network, BTreeSet::new());
        for (p, _, changes, _) in &mut moves {
            let state = run.state(*p);
            inspector.iter_mut().try_for_each(|it| it.update(*p, &state))?;
            let before = replace(&mut now.cells[*p], self.look.cells_at(network, *p, &state));
            *changes = self.look.changes(&before, &now.cells[*p]);
            touched.extend(network.neighbours(*p).iter().copied().chain([*p]));
        }
        let mut outlooks = Vec::from_iter(touched.into_iter().map(|p| {
            let faults = inspector.iter().flat_map(|it| it.faults(p));
            let stale = self.look.staleness(network, p, |p| run.state(p));
            (p, Outlook(run.action(p), faults.chain(stale).collect()))
        }));
        outlooks.retain(|(p, new)| replace(&mut now.outlooks[*p], new.clone()) != *new);
        Ok(Transition { round: run.counts().rounds, moves, outlooks })
    }

    /// After how many steps the cycle begins, if there is one and all of it is shown.
    pub(super) fn cycle_from(&self) -> Option<usize> {
        let case = &self.replay.case;
        let is_shown = self.shown.start <= case.steps.len() && self.shown.end == case.length();
        (is_shown && !case.cycle.is_empty()).then_some(case.steps.len())
    }

    /// What was run, as pairs of a name and a value.
    pub(super) fn facts(&self) -> Vec<(String, String)> {
        let Replay { case, counts, .. } = self.replay;
        let (spec, hints) = (&case.algorithm, self.protocol.hooks.replay_hints.as_ref());
        let length = [(counts.steps, "step"), (counts.moves, "move"), (counts.rounds, "round")];
        let mut facts = vec![("algorithm".into(), spec.name.clone())];
        facts.extend(hints.map_or_else(|| spec.facts(), |told| told.facts(spec)));
        let others = [
            ("n", case.network.bare().n().to_string()),
            ("daemon", case.daemon.to_string()),
            ("fairness", case.fairness.to_string()),
            ("length", length.map(|(number, noun)| counted(number, noun)).join(", ")),
        ];
        facts.extend(others.map(|(name, value)| (name.into(), value)));
        facts.extend(case.seed.map(|seed| ("seed".into(), seed.to_string())));
        let Range { start, end } = self.shown;
        if end - start < case.length() {
            facts.push(("shown".into(), format!("steps {start}..{end}")));
        }
        facts
    }

    /// The claim in words, the file's note, and how this run departs from the file.
    pub(super) fn remarks(&self) -> Vec<String> {
        let Replay { case, remarks, .. } = self.replay;
        let described = self.protocol.claims.iter().filter(|claim| claim.name == case.claim());
        let described =
            described.map(|claim| format!("Claim {}: {}", claim.title(), claim.statement));
        let told = self.protocol.hooks.replay_hints.iter().flat_map(|told| told.remarks(case));
        let note = case.note.as_ref().map(|note| format!("The file notes: {note}"));
        remarks.iter().cloned().chain(described).chain(told).chain(note).collect()
    }

    /// The account as one offline page.
    pub fn page(&self, title: &str) -> Result<String> {
        let Replay { case, verdict, .. } = self.replay;
        if case.network.n() > MAX_DRAWN {
            let what = if case.network.is_wired() { "processes and links" } else { "processes" };
            bail!("--html draws up to {MAX_DRAWN} {what}, not {}", case.network.n());
        }
        let (mut start, mut steps) = (None, Vec::new());
        self.follow(|_, now, step| {
            start.get_or_insert_with(|| now.clone());
            steps.extend(step);
            Ok(())
        })?;
        let start = start.expect("an account begins with a configuration");
        let changed = steps.iter().flat_map(|step| &step.moves).flat_map(|deed| &deed.2);
        let cells = start.cells.iter().flatten().chain(changed.map(|change| &change.0));
        let names = distinct(cells.map(|Cell(name, index, _)| (name, index.is_some())));
        let [scalars, mut arrays] = [false, true].map(|is_array| {
            Vec::from_iter(names.iter().filter(|it| it.1 == is_array).map(|it| it.0))
        });
        arrays.sort_by_key(|&x| self.look.arrays.iter().position(|known| known.0 == x));
        let arrays = Vec::from_iter(arrays.into_iter().map(|x| (x, self.look.blank(x))));
        let data = json!({
            "facts": self.facts(),
            "remarks": self.remarks(),
            "look": self.look,
            "scalars": scalars,
            "verdict": self.replay.to_string(),
            "exit": self.replay.exit() as u8,
            "failsAt": if let Replayed::Violated(_, steps) = verdict { Some(steps) } else { None },
            "cycleFrom": self.cycle_from(),
            "ids": picture::ids(&case.network),
            "names": case.names,
            "actions": Vec::from_iter(self.labels.iter().map(|label| (label, self.look.action(label)))),
            "arrays": arrays,
            "first": self.shown.start,
            "start": start,
            "steps": steps,
        });
        Ok(picture::replay_page(title, &case.network, data))
    }
}
