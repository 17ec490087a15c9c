//! Going on from a checkpoint of format version 1, whose rows an earlier release planned.

use std::{collections::BTreeMap, path::PathBuf};

use super::{
    Job, Scope, Settings,
    journal::{self, Entry},
    verdict::distinct,
};
use crate::{error::Result, output};

/// What the release that wrote version 1 planned for the same request.
pub(crate) struct Earlier {
    /// The digest that names its checkpoint.
    pub(crate) plan: String,
    /// Each row with its number of units, and why its results no longer stand, if they do not.
    pub(crate) rows: Vec<(Scope, u64, Option<&'static str>)>,
}

impl Earlier {
    /// The old checkpoint, if there is one, and those of its units that stand, as units of `jobs`.
    /// Says what is redone, and why.
    pub(super) fn salvage(
        &self,
        jobs: &[Job],
        settings: &Settings,
    ) -> Result<Option<(PathBuf, Vec<Entry>)>> {
        let Some((path, entries)) =
            journal::read_earlier(&settings.out, &self.plan, settings.shard)?
        else {
            return Ok(None);
        };
        let (mut kept, mut redone) = (Vec::new(), BTreeMap::<&str, Vec<&str>>::new());
        for entry in entries {
            let Some((scope, units, void)) = self.rows.get(entry.row) else {
                return Err(journal::damaged(&path, 1, &"it lists a row that was not planned"));
            };
            let is_same = |job: &Job| job.scope.outline() == scope.outline() && job.units == *units;
            match (void, jobs.iter().position(is_same)) {
                (None, Some(row)) => kept.push(Entry { row, ..entry }),
                _ => {
                    let why = void.unwrap_or("that work is now cut into other units");
                    redone.entry(why).or_default().push(&scope.part);
                }
            }
        }
        output::notice(format!("note: {} is a checkpoint of version 1", path.display()));
        for (why, parts) in redone {
            let (units, parts) = (parts.len(), distinct(parts.into_iter()).join(", "));
            output::notice(format!("note: redoing {units} units ({parts}), because {why}"));
        }
        Ok(Some((path, kept)))
    }
}
