//! Reading and writing regression files.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::Value as Json;

use super::{
    Case, layout,
    record::{FORMAT, Record, VERSION},
};
use crate::{
    error::{Error, Result, bail},
    output, stored,
};

const MAX_MEBIBYTES: u64 = 64;

/// What every version of the format has.
#[derive(Deserialize)]
#[serde(expecting = "a regression file, which is one JSON object")]
struct Header {
    #[serde(default)]
    format: Json,
    #[serde(default)]
    version: Json,
}

impl Case {
    /// Reads a file and checks all but its schedule, which [`Self::judge`] checks.
    pub(crate) fn load(path: &Path) -> Result<Self> {
        let read = || Self::parse(&stored::read(path, "regression file", MAX_MEBIBYTES)?);
        read().map_err(|error| Error::new(format!("{}: {error}", path.display())))
    }

    /// As [`Self::load`], from the text of a file.
    pub(crate) fn parse(text: &str) -> Result<Self> {
        if text.trim().is_empty() {
            bail!("the file is empty");
        }
        let Header { format, version } = serde_json::from_str(text).map_err(damaged)?;
        if format != FORMAT {
            bail!("this is not a regression file: it lacks \"format\": \"{FORMAT}\"");
        }
        match version.as_u64() {
            Some(1..=VERSION) => {}
            Some(newer) if newer > VERSION => bail!(
                "version: the file has format version {newer}, and this kgroup reads up to \
                 version {VERSION}; upgrade kgroup"
            ),
            _ => bail!("version: expected 1 or {VERSION}, found {version}"),
        }
        let record: Record = serde_json::from_str(text).map_err(damaged)?;
        let case = Self::try_from(record).map_err(Error::new)?;
        case.validate()?;
        Ok(case)
    }

    /// The text of its regression file.
    pub(crate) fn text(&self) -> String {
        layout::render(&serde_json::json!(self))
    }

    /// Writes the regression file into `folder`, under a name that only its content decides.
    pub(crate) fn save(&self, folder: &Path) -> Result<PathBuf> {
        let path = folder.join(self.file_name());
        output::write_atomically(&path, self.text())?;
        Ok(path)
    }

    /// The seed is left out of the digest, so one execution found twice is one file.
    fn file_name(&self) -> String {
        let switches: Vec<_> = self.algorithm.as_printed.iter().collect();
        let rules = match switches[..] {
            [] => self.algorithm.name.as_str(),
            [only] => only.name(),
            _ => "as-printed",
        };
        let claim = self.claim.as_deref().unwrap_or("run");
        let digest = output::digest(Self { seed: None, ..self.clone() }.text());
        format!("{rules}-{claim}-n{}-{}.json", self.network.n(), &digest[..8])
    }
}

fn damaged(error: serde_json::Error) -> Error {
    Error::new(match error.classify() {
        serde_json::error::Category::Eof => format!("the file is cut short: {error}"),
        serde_json::error::Category::Syntax => format!("the file is not valid JSON: {error}"),
        _ => error.to_string(),
    })
}

#[cfg(test)]
mod tests {
    use kgroup_model::{
        Daemon, Fairness,
        grouping::{Dense, Grouping, Switch},
        seeded,
    };
    use kgroup_properties::{Subject, graphs};
    use quickcheck::{Gen, QuickCheck, TestResult};

    use super::*;
    use crate::simulate::Simulation;

    const SEED: u64 = 1;

    #[test]
    fn any_execution_survives_its_file() {
        let law = |graph: u8, seed: u64, steps: u8, note: Option<String>| {
            let Some(graph) = graphs::numbered(4, u64::from(graph) % graphs::edge_sets(4)) else {
                return TestResult::discard();
            };
            let (rng, turn) = (&mut seeded(seed), seed as usize);
            let network = &graphs::with_false_ids(&graph, turn % 3, rng);
            let printed = Switch::ALL[turn % Switch::ALL.len()].into();
            let algorithm =
                &Grouping::<Dense>::new(1 + seed as u32 % 5, printed).unwrap().algorithm();
            let daemon = Daemon::ALL[turn % Daemon::ALL.len()];
            let simulation = Simulation { algorithm, network, daemon, max_rounds: u64::MAX };
            let start = algorithm.random(network, rng);
            let trace = simulation.record(&start, daemon.scheduler(seed), steps.into());
            let schedule = (daemon, Fairness::Weak);
            let case = Case {
                note,
                ..Case::new(algorithm, network, schedule, "silence", &trace, Some(seed))
            };
            TestResult::from_bool(Case::parse(&case.text()).unwrap() == case)
        };
        println!("seed {SEED}");
        QuickCheck::new()
            .rng(Gen::from_size_and_seed(100, SEED))
            .quickcheck(law as fn(_, _, _, _) -> _);
    }
}
