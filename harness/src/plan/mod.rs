//! The terms in which any search is planned: a request, jobs cut into units, and what they find.

mod campaign;
pub(crate) mod costs;
mod identity;
mod job;
mod record;
mod request;
mod scope;
mod shard;
mod tally;
pub mod wording;

pub use campaign::{Batch, Campaign, Findings, Kind, Table};
pub use identity::{Earlier, Identity, plan_digest};
pub(crate) use job::in_parallel;
pub use job::{Context, Job};
pub use record::UNBOUNDED;
pub use request::{Engine, Graphs, Request};
pub use scope::{Coverage, Extent, Scope};
pub use shard::Shard;
pub use tally::{ClaimTally, Tally};
