//! The result of `run`, as text and as JSON.

use std::{fmt, path::PathBuf};

use kgroup_core::Network;
use serde_json::{Value as Json, json};

use crate::engine::course::{Course, Stage};
use crate::{engine::faults::Damage, output::replay_command};

type Lines = Vec<(&'static str, String)>;

/// A run to the goal, and the recovery if faults struck.
pub(crate) struct RunReport<'a> {
    pub(crate) command: &'a str,
    pub(crate) course: Course<'a>,
    /// Which start it was: clean, random or given.
    pub(crate) start: String,
    pub(crate) first: Stage,
    pub(crate) recovery: Option<(&'a Damage, Stage)>,
    pub(crate) counterexample: Option<PathBuf>,
}

impl RunReport<'_> {
    /// The network and the stage with which the run ended.
    pub(crate) fn last(&self) -> (&Network, &Stage) {
        let first = (self.course.network.bare(), &self.first);
        self.recovery.as_ref().map_or(first, |(damage, stage)| (&damage.network, stage))
    }

    pub(crate) fn to_json(&self) -> Json {
        let Course { spec, names, daemon, seed, .. } = self.course;
        let network = self.course.network.bare();
        let with = |mut object: Json, stage: &Stage| {
            let keys = stage.keys.as_object().into_iter().flatten();
            keys.for_each(|(key, value)| object[key] = value.clone());
            object
        };
        let head = json!({
            "verdict": self.last().1.exit.verdict(),
            "algorithm": spec.name,
            "params": spec.settings(),
            "nodes": network.n(),
            "start": self.start,
            "daemon": daemon,
            "seed": seed,
            "false_identifiers": network.universe() as usize - network.n(),
            "counterexamples": Vec::from_iter(self.counterexample.iter().map(|p| p.to_string_lossy())),
        });
        let mut report = with(head, &self.first);
        if let Some((damage, stage)) = &self.recovery {
            let link = |&(p, q): &(usize, usize)| [&names[p], &names[q]];
            let head = json!({
                "corrupted": Vec::from_iter(damage.corrupted.iter().map(|&p| &names[p])),
                "added_links": Vec::from_iter(damage.added.iter().map(link)),
                "removed_links": Vec::from_iter(damage.removed.iter().map(link)),
            });
            report["recovery"] = with(head, stage);
        }
        report
    }

    /// The settings of the run, as labelled lines. A list, such as of repairs, is left to the stage.
    pub(super) fn settings(&self) -> Lines {
        let Course { spec, daemon, seed, .. } = self.course;
        let facts = spec.facts().into_iter().filter(|(name, _)| !spec.params[name].is_array());
        let facts = String::from_iter(facts.map(|(name, value)| format!("{name} = {value}, ")));
        vec![("run", format!("{facts}{} start, {daemon} daemon, seed {seed}", self.start))]
    }

    /// The measurements of the last stage, with the faults that began it.
    pub(super) fn last_facts(&self) -> Lines {
        let faults = self.recovery.iter().map(|(damage, _)| {
            let links = format!("{} added, {} removed", damage.added.len(), damage.removed.len());
            ("recovery", format!("{} corrupted; links: {links}", damage.corrupted.len()))
        });
        faults.chain(facts(self.last().1)).collect()
    }
}

fn facts(stage: &Stage) -> Lines {
    [&stage.lines[..], &[("result", stage.result.clone())]].concat()
}

impl fmt::Display for RunReport<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.last().1.listing)?;
        let mut blocks = vec![[self.settings(), facts(&self.first)].concat()];
        blocks.extend(self.recovery.is_some().then(|| self.last_facts()));
        for lines in blocks {
            writeln!(f)?;
            lines.iter().try_for_each(|(label, text)| writeln!(f, "{label:<11} {text}"))?;
        }
        self.counterexample.iter().try_for_each(|path| {
            writeln!(f, "{:<11} {}", "to replay", replay_command(self.command, Some(path)))
        })
    }
}
