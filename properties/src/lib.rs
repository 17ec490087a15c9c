//! What must be true: claims, stated once for every engine, with the oracle and generators they need.

#![warn(missing_docs)]

mod property;
mod trace;

pub use property::{Property, Violation};
pub use trace::{Judgement, Trace, TraceError};
