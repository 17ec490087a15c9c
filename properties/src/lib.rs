//! What must be true: claims, stated once for every engine, with the oracle and generators they need.

#![warn(missing_docs)]

pub mod catalog;
pub mod classics;
pub mod graphs;
pub mod grouping;
pub mod oracle;
pub mod requirements;
pub mod strategies;
pub mod tree;
pub mod waves;

mod property;
mod referee;
mod registry;
mod subject;
mod trace;

pub use property::{Property, Violation};
pub use referee::{Judgement, Referee};
pub use registry::Visitor;
pub use subject::{Spec, Subject};
pub use trace::{Trace, TraceError};
