//! What results are about. Results of different rules, claims or plans are never mixed.

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{Request, Scope};
use crate::output;

/// The fingerprints of the rules that were run, and of the claims that were judged.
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
            ("claims", &other.claims, &self.claims),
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

/// What the release that wrote version 1 planned for the same request.
pub struct Earlier {
    /// The digest that names its checkpoint.
    pub plan: String,
    /// Each row with its number of units, and why its results no longer stand, if they do not.
    pub rows: Vec<(Scope, u64, Option<&'static str>)>,
}
