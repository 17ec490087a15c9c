//! Random cases, each run once and judged.

mod campaign;
mod general;
mod report;

pub use campaign::{run, shrink_and_save};
pub use report::{Failure, Report};
