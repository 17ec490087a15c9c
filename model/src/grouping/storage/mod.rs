//! Two ways to store the arrays. The build compiles the rules for each.

mod dense;
mod lanes;
mod list;
mod sparse;
mod sweep;
mod tables;

pub use dense::Dense;
pub use sparse::Sparse;
pub use tables::{Patch, Storage, Tables};
