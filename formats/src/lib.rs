//! Graph file readers of kgroup.
//!
//! Every format is read as a simple undirected graph. What is dropped on the way is reported in
//! a notice; what is ambiguous, cut short or malformed is an [`Error`].
//!
//! ```
//! use kgroup_formats::{ReadOptions, parse};
//!
//! let file = parse(b"10 2\n2 7\n", &ReadOptions::default())?;
//! assert_eq!(file.first().names(), ["2", "7", "10"]);
//! assert_eq!(file.first().edges(), [(0, 1), (0, 2)]);
//! # Ok::<(), kgroup_formats::Error>(())
//! ```

#![warn(missing_docs)]

mod adjacency;
mod advice;
mod builder;
mod decode;
mod detect;
mod error;
mod file;
mod foreign;
mod graph;
pub mod limits;
mod options;
mod readers;
mod table;
mod text;

pub use error::Error;
pub use file::{GraphFile, parse, read};
pub use graph::NamedGraph;
pub use options::{Delimiter, Format, Header, NodeNames, ReadOptions};

/// What every reader works with.
mod prelude {
    pub(crate) use crate::advice::{AS_LISTS, EITHER_HEADER, Trust};
    pub(crate) use crate::graph::NamedGraph;
    pub(crate) use crate::{builder::*, error::*, limits::*, options::*, text::*};
}
