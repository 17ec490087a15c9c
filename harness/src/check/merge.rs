//! Joining the reports of shards.

use std::path::{Path, PathBuf};

use serde_json::{Value as Json, json};

use super::{FORMAT, Row, SearchReport, VERSION};
use crate::{Error, Registry, Result, bail, plan::Shard, plan::plan_digest, stored};

const MAX_MEBIBYTES: u64 = 256;

impl SearchReport {
    /// Joins reports of one search. With every shard present the result is the unsharded report.
    pub fn merge(registry: &Registry, paths: &[PathBuf]) -> Result<Self> {
        let load = |path: &Path| {
            let unread =
                |why| Error::new(format!("cannot read the report {}: {why}", path.display()));
            Self::load(registry, path).map_err(unread)
        };
        let Some((first, others)) = paths.split_first() else { bail!("name at least one report") };
        let (mut all, first) = (load(first)?, first.display());
        let protocol = registry.for_spec(&all.request.spec())?;
        for path in others {
            let (mut other, name) = (load(path)?, path.display());
            if let Some(past) = protocol.hooks.past.filter(|_| other.plan != all.plan) {
                // What only the shards of a later release checked counts as not checked.
                [&mut all, &mut other].into_iter().for_each(|one| one.forget(past.added_claims));
            }
            let (theirs, ours) = (other.shard_count, all.shard_count);
            if let Some(why) = all.other_subject(&other) {
                bail!("{name} cannot be merged with {first}: {why}");
            } else if other.plan != all.plan {
                bail!("{name} is from another search than {first}: {}", all.difference(&other));
            } else if theirs != ours {
                bail!(
                    "{name} is from a split into {theirs} shards, and {first} from one into {ours}"
                );
            } else if let Some(index) = other.shards.iter().find(|i| all.shards.contains(i)) {
                bail!("{name} repeats shard {index}/{ours}; give each shard once");
            }
            all.shards.extend(other.shards);
            all.failures.extend(other.failures);
            all.rows.iter_mut().zip(other.rows).for_each(|(row, other)| row.join(other));
        }
        all.whole = true;
        all.shards.sort_unstable();
        all.failures.sort_by_key(|it| (it.n, it.kept.claim.clone(), it.kept.file.clone()));
        all.failures.dedup_by_key(|it| (it.kept.claim.clone(), it.kept.file.clone()));
        if all.missing_shards().is_empty() {
            (all.shards, all.shard_count) = (vec![1], 1);
        }
        all.wording = registry.wording(protocol, &all.request, all.rules.as_ref());
        all.complete_wording();
        Ok(all)
    }

    fn load(registry: &Registry, path: &Path) -> Result<Self> {
        let json: Json = serde_json::from_str(&stored::read(path, "report", MAX_MEBIBYTES)?)?;
        let version = json["version"].clone();
        if json["format"] != FORMAT {
            bail!("it is not the --json output of a search");
        } else if !(1..=VERSION).any(|known| version == known) {
            bail!("its format version is {version}, and this release reads 1 to {VERSION}");
        }
        let report: Self = serde_json::from_value(json)?;
        let Self { request, shards, rows, rules, .. } = &report;
        let is_valid = |&index: &u64| Shard { index, of: report.shard_count }.is_valid();
        let counts_fit = |row: &Row| [row.units_done, row.units_planned, row.units].is_sorted();
        if shards.is_empty() || !shards.iter().all(is_valid) || !rows.iter().all(counts_fit) {
            bail!("its shard numbers or unit counts are impossible");
        } else if let Some(why) = rows.iter().find_map(|row| row.tally.contradiction()) {
            bail!("{why}, so it has been damaged or edited");
        }
        let planned = rows.iter().map(|row| (&row.scope, row.units));
        let plan = match (rules, registry.for_spec(&request.spec())?.hooks.past) {
            (None, past) => past.map(|past| (past.digest)(request, &Vec::from_iter(planned))),
            (Some(_), _) => Some(plan_digest(request, planned)),
        };
        if Some(&report.plan) != plan.as_ref() || rules.is_none() != (version == 1) {
            bail!("its rows do not match its plan, so it has been damaged or edited");
        }
        Ok(report)
    }

    /// Drops these claims from the plan. A counterexample to one still counts.
    fn forget(&mut self, claims: &[&str]) {
        if self.rules.is_some() {
            self.rows.iter_mut().for_each(|row| row.scope = row.scope.without(claims));
            self.plan =
                plan_digest(&self.request, self.rows.iter().map(|it| (&it.scope, it.units)));
        }
    }

    /// Why `other` is not about the same rules and claims, unless its options already say so.
    fn other_subject(&self, other: &Self) -> Option<String> {
        let is_same_text = self.request.spec().rules_text() == other.request.spec().rules_text();
        let older = "one is of format version 1, and so about the rules and claims of an earlier \
            release; run that shard again";
        match (&self.rules, &other.rules) {
            (Some(_), Some(_)) if self.request != other.request && is_same_text => None,
            (Some(ours), Some(theirs)) => Some(format!("it is about {}", ours.difference(theirs)?)),
            (None, None) => None,
            _ => Some(older.into()),
        }
    }

    fn difference(&self, other: &Self) -> String {
        let [ours, theirs] = [self, other].map(|report| json!(report.request));
        let mut options = theirs.as_object().into_iter().flatten();
        match options.find(|&(option, value)| ours[option] != *value) {
            Some((option, value)) => format!("{option} is {value} instead of {}", ours[option]),
            None => "another release of kgroup planned it".into(),
        }
    }
}

impl Row {
    fn join(&mut self, mut other: Self) {
        // The earliest counterexample wins, whatever the order of the files.
        if other.failed_unit.unwrap_or(u64::MAX) < self.failed_unit.unwrap_or(u64::MAX) {
            std::mem::swap(self, &mut other);
        }
        self.units_planned = self.units_planned.saturating_add(other.units_planned);
        self.units_done = self.units_done.saturating_add(other.units_done);
        self.tally.absorb(other.tally);
    }
}
