//! What results are about. Results of different rules, claims or plans are never mixed.

use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::{Job, Request, Scope, output};

/// The fingerprints of the rules that were run, and of the claims with all the code that
/// judged them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Identity {
    pub fingerprint: String,
    pub claims: String,
}

impl Identity {
    /// How `other` differs, if it does.
    pub fn difference(&self, other: &Self) -> Option<String> {
        let pairs = [
            ("rules", &other.fingerprint, &self.fingerprint),
            ("claims or code", &other.claims, &self.claims),
        ];
        let (what, theirs, ours) = pairs.into_iter().find(|(_, theirs, ours)| theirs != ours)?;
        Some(format!("other {what} (fingerprint {} instead of {ours})", theirs.escape_debug()))
    }
}

/// Changes with the request and with the way it is cut into units, but not with the rows' wording.
pub fn plan_digest<'a>(request: &Request, rows: impl Iterator<Item = (&'a Scope, u64)>) -> String {
    let rows = Vec::from_iter(rows.map(|(scope, units)| json!([scope.outline(), units])));
    output::digest(json!([request, rows]).to_string())
}

/// What an earlier release planned for the same request.
pub struct Earlier {
    /// The format of its checkpoints.
    pub version: u32,
    /// The digest that names its checkpoint.
    pub plan: String,
    /// Each row with its number of units, and why its results no longer stand, if they do not.
    pub rows: Vec<(Scope, u64, Option<&'static str>)>,
}

impl Earlier {
    /// The plan of these jobs before their rows gained the `added` claims.
    pub(crate) fn without(added: &[&str], request: &Request, jobs: &[Job]) -> Self {
        let row = |job: &Job| {
            let scope = job.scope.without(added);
            let void = (scope != job.scope).then_some("they now check one more claim");
            (scope, job.units, void)
        };
        let rows = Vec::from_iter(jobs.iter().map(row));
        let plan = plan_digest(request, rows.iter().map(|(scope, units, _)| (scope, *units)));
        Self { version: 2, plan, rows }
    }
}
