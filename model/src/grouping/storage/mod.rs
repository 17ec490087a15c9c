//! Two ways to store the arrays. The build compiles the rules for each.

mod cpu;
mod dense;
mod lanes;
mod sparse;
mod tables;

pub use dense::Dense;
pub use sparse::Sparse;
pub use tables::{Patch, Storage, Tables};
