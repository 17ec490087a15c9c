//! The measurements of one trial.

use kgroup_model::Network;
use kgroup_properties::grouping::bounds;

use super::{Trial, optimum};
use crate::{
    error::{Exit, Result},
    family::value_name,
    run::{Setup, Stage, csv_text},
};

pub(crate) struct Row {
    pub(super) trial: Trial,
    pub(super) stage: Stage,
    edges: usize,
    /// Real and false identifiers together.
    pub(super) identifiers: u32,
    /// The fewest groups of any partition with this diameter bound, if the network is small.
    pub(super) minimum: Option<usize>,
}

impl Row {
    pub(super) fn new(trial: Trial, network: &Network, stage: Stage) -> Self {
        let minimum = optimum::fewest_groups(network, trial.setup.rules.k());
        Self {
            trial,
            stage,
            edges: network.edges().count(),
            identifiers: network.universe(),
            minimum,
        }
    }

    pub(crate) fn exit(&self) -> Exit {
        self.stage.exit()
    }

    pub(super) fn k(&self) -> u32 {
        self.trial.setup.rules.k()
    }

    /// The options of `explore run` that repeat this trial.
    fn options(&self) -> [(&'static str, String); 7] {
        let Trial { family, n, ids, setup: Setup { start, daemon, seed, .. } } = self.trial;
        [
            ("family", family.to_string()),
            ("n", n.to_string()),
            ("ids", value_name(&ids)),
            ("k", self.k().to_string()),
            ("start", value_name(&start)),
            ("daemon", daemon.to_string()),
            ("seed", seed.to_string()),
        ]
    }

    pub(crate) fn command(&self) -> String {
        let options = self.options().map(|(option, value)| format!(" --{option} {value}"));
        format!("explore run{}", options.concat())
    }

    fn fields(&self) -> Vec<(&'static str, String)> {
        let (stage, n) = (&self.stage, self.trial.n);
        let numbers = [
            ("edges", Some(self.edges as u64)),
            ("diameter", Some(stage.diameter.into())),
            ("false_identifiers", Some(u64::from(self.identifiers) - n as u64)),
            ("rounds", Some(stage.counts.rounds)),
            ("round_bound", Some(stage.round_bound)),
            ("tree_rounds", Some(stage.phases.tree)),
            ("init_rounds", Some(stage.phases.init)),
            ("merge_rounds", Some(stage.phases.merge)),
            ("steps", Some(stage.counts.steps)),
            ("moves", Some(stage.counts.moves)),
            ("iterations", Some(stage.iterations)),
            ("groups", Some(stage.groups.len() as u64).filter(|&groups| groups > 0)),
            ("group_bound", Some(bounds::groups(n, self.k()))),
            ("minimum_groups", self.minimum.map(|groups| groups as u64)),
            ("peak_bits", Some(stage.peak_bits)),
        ];
        let numbers = numbers.map(|(name, x)| (name, x.map(|x| x.to_string()).unwrap_or_default()));
        [&self.options()[..], &[("verdict", self.exit().verdict().into())], &numbers].concat()
    }
}

/// One line for each row, under a header.
pub(crate) fn csv(rows: &[Row]) -> Result<Vec<u8>> {
    let header = rows.first().map(|row| row.fields().iter().map(|field| field.0.into()).collect());
    let lines = rows.iter().map(|row| row.fields().into_iter().map(|field| field.1).collect());
    csv_text(header.into_iter().chain(lines))
}
