//! Keeping a configuration of k-grouping meaningful while its counterexample shrinks.

mod refit;
mod rename;

use kgroup_harness::case::{Case, Spec, encode};
use kgroup_harness::protocol::{Renaming, ShrinkHints};
use kgroup_model::grouping::{Sparse, State};
use serde::Deserialize;
use serde_json::Value as Json;

use crate::params;

pub(crate) struct GroupingHints;

impl ShrinkHints for GroupingHints {
    fn carry(&self, spec: &Spec, renaming: &Renaming, old: &[Json]) -> Vec<Json> {
        rename::states(renaming, spec, old)
    }

    fn starts(&self, draft: &Case) -> Vec<Vec<Json>> {
        refit::starts(draft).into_iter().flatten().map(|states| encode(&states)).collect()
    }

    /// An identifier that has left a domain takes its entries with it, unless the rules keep them.
    fn tidy(&self, spec: &Spec, start: &mut [Json]) {
        if params::rules::<Sparse>(spec).is_none_or(|rules| rules.keeps_stale_entries()) {
            return;
        }
        for state in start {
            if let Ok(mut decoded) = State::<Sparse>::deserialize(&*state) {
                decoded.vars.drop_stale_entries();
                *state = serde_json::json!(decoded);
            }
        }
    }
}
