//! A counterexample shrunk and saved, as reports give it.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Size, tree::shrink};
use crate::output::{notice, plain, replay_command};
use crate::{Result, bail, case::Case, limits::Limits, protocol::Registry};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Kept {
    pub claim: String,
    pub found: String,
    pub shrunk: String,
    /// After shrinking. Reports of version 1 lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub nodes: Option<usize>,
    pub violation: String,
    /// `None` if it could not be written, and went to standard error.
    pub file: Option<PathBuf>,
}

impl Kept {
    /// Shrinks each of some counterexamples to one claim, and saves the smallest result in `out`.
    /// Also says which of them that came from.
    /// A limit ends the shrinking, and never loses the counterexample.
    pub fn smallest(
        registry: &Registry,
        cases: &[&Case],
        limits: &Limits,
        out: &Path,
    ) -> Result<(usize, Self)> {
        let shrunk = |(at, case): (usize, &&Case)| {
            let protocol = registry.of(case)?;
            let (small, violation) = shrink(protocol, &protocol.migrated((*case).clone()), limits)?;
            Ok((Size::of(protocol, &small), at, small, violation))
        };
        let kept = limits.patiently(|| {
            let all: Vec<_> = cases.par_iter().enumerate().map(shrunk).collect::<Result<_>>()?;
            let Some((size, at, small, violation)) = all.into_iter().min_by_key(|one| one.0) else {
                bail!("there is no counterexample to shrink");
            };
            let (claim, found, shrunk) =
                (small.claim().into(), cases[at].summary(), small.summary());
            let file = registry.of(&small)?.save(&small, out);
            Ok((at, Self { claim, found, shrunk, nodes: Some(size.nodes), violation, file }))
        });
        limits.halt_overtime().inspect(|cut| notice(format!("note: shrinking stopped when {cut}")));
        kept
    }

    /// `place` says where it was found.
    pub fn title(&self, place: &str) -> String {
        plain(format!("{} is VIOLATED ({place})", self.claim))
    }

    pub fn tell(&self, place: &str, command: &str) -> String {
        let [why, found, shrunk] = [&self.violation, &self.found, &self.shrunk].map(plain);
        let (title, replay) = (self.title(place), replay_command(command, self.file.as_deref()));
        format!(
            "{title}\n  replay  {replay}\n  found   {found}\n  shrunk  {shrunk}\n  because {why}\n"
        )
    }
}
