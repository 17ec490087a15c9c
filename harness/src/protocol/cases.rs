//! What a protocol does with the cases that name it.

use std::{path::Path, path::PathBuf, sync::Arc, sync::LazyLock};

use kgroup_core::{Judgement, Violation};
use serde_json::Value as Json;

use super::Piece;
use crate::engine::{machine::Machine, rules::AnyRules};
use crate::{Case, Error, Identity, Protocol, Result, Spec, bail, case::VERSION, guarded, output};
use crate::{links::EVENTUAL, picture::Look};

/// Rules in plain Rust can be told apart only by the program that holds them.
static PROGRAM: LazyLock<String> = LazyLock::new(|| {
    let bytes = std::env::current_exe().and_then(std::fs::read);
    // A program that cannot be read is taken for no other.
    output::digest(bytes.unwrap_or_else(|_| format!("{:?}", std::time::SystemTime::now()).into()))
});

#[doc(hidden)]
impl Protocol {
    pub(crate) fn piece(&self, case: &Case) -> Result<Piece> {
        if case.network.is_wired() != self.under.is_some() {
            bail!("graph.links and algorithm.links go together");
        }
        let built = self.build(&case.algorithm, &case.network);
        Ok(built.map_err(|why| Error::new(format!("algorithm: {why}")))?.piece(case.claim()))
    }

    pub fn rules(&self, case: &Case) -> Result<Arc<dyn AnyRules>> {
        Ok(self.piece(case)?.rules)
    }

    /// Replays every step on the rules. An error means that this is no execution at all.
    pub fn judge(&self, case: &Case) -> Result<Judgement> {
        guarded(|| self.rules(case)?.judge(case))
    }

    /// How the first `steps` of `case` break its claim, with the part of the goal that is then missed.
    pub(crate) fn explained(&self, case: &Case, violation: &Violation, steps: usize) -> String {
        let (mut how, eventual) = (violation.to_string(), format!("{EVENTUAL}{}", case.claim()));
        let missed = self.hooks.outside_goal.filter(|_| !matches!(violation, Violation::Check(_)));
        if let Some(missed) = missed {
            let part = self.drive(case, |run| {
                case.steps.iter().chain(&case.cycle).take(steps).for_each(|step| run.step(step));
                Ok(missed(case, &Vec::from_iter((0..case.network.n()).map(|p| run.state(p)))))
            });
            how.extend(
                part.ok().flatten().map(|part| format!("; in its last configuration {part}")),
            );
        }
        let has_eventual = || self.rules(case).is_ok_and(|it| it.claims().contains(&&*eventual));
        if *violation == Violation::Escape && self.under.is_some() && has_eventual() {
            how += ". Stale copies can break a `closed` goal. `stabilizes` asks only that it lasts";
            how += &format!(" in the end, and --claim {eventual} checks that");
        }
        how
    }

    /// Hands `work` the start of `case`, with no step taken.
    pub fn drive<T>(
        &self,
        case: &Case,
        mut work: impl FnMut(&mut dyn Machine) -> Result<T>,
    ) -> Result<T> {
        let mut result = None;
        guarded(|| self.rules(case)?.begin(case, &mut |run| result = Some(work(run))))?;
        result.expect("rules that begin have done the work")
    }

    /// The clean start on the case's network; empty if there is none.
    pub(crate) fn clean(&self, case: &Case) -> Vec<Json> {
        self.rules(case).map(|rules| rules.clean(&case.network)).unwrap_or_default()
    }

    /// The rounds that the case's claim allows today, if it bounds them.
    pub fn round_limit(&self, case: &Case) -> Option<u64> {
        self.rules(case).ok()?.round_limit(case.claim(), &case.network)
    }

    /// The same case in the current format.
    pub(crate) fn migrated(&self, case: Case) -> Case {
        let migrate = self.hooks.past.filter(|_| case.version < VERSION).map(|past| past.migrate);
        Case { version: VERSION, ..migrate.unwrap_or(|case| case)(case) }
    }

    pub(crate) fn fingerprint(&self, spec: &Spec) -> String {
        self.hooks.fingerprint.map_or_else(|| PROGRAM.clone(), |of| of(spec))
    }

    /// What its results are about.
    pub fn identity(&self, spec: &Spec) -> Identity {
        let claims = self.hooks.claims_fingerprint.map_or_else(|| PROGRAM.clone(), |of| of());
        Identity { fingerprint: self.fingerprint(spec), claims }
    }

    pub(crate) fn look(&self, spec: &Spec) -> Look {
        let told = || Some(self.hooks.replay_hints.as_ref()?.look(spec));
        self.look_over_links(spec).or_else(told).unwrap_or_else(|| self.look.clone())
    }

    /// Writes the regression file into `folder`, with today's bound and fingerprint. If that fails
    /// the file goes to standard error, since it may have taken hours to find.
    pub fn save(&self, case: &Case, folder: &Path) -> Option<PathBuf> {
        let round_limit = case.round_limit.or_else(|| self.round_limit(case));
        let fingerprint = Some(self.fingerprint(&case.algorithm));
        let case = Case { round_limit, fingerprint, ..case.clone() };
        let prefix = self.hooks.file_prefix.and_then(|of| of(&case.algorithm));
        let path = folder.join(case.file_name(prefix.unwrap_or(&case.algorithm.name)));
        let lost =
            |why| output::notice(format!("error: {why}; this is the file:\n{}", case.text()));
        output::write_atomically(&path, case.text()).map_err(lost).ok()?;
        Some(path.to_string_lossy().into_owned().into())
    }
}
