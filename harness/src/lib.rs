//! Checks any self-stabilizing algorithm: exhaustive search, fuzzing, shrinking, regression files
//! and replay, behind one command line.
//!
//! Write the rules as an [`Algorithm`](prelude::Algorithm), give them states and claims in a
//! [`Setup`], and name the whole as a [`Protocol`].
//!
//! ```
//! use kgroup_harness::prelude::*;
//!
//! /// Every process adopts the greatest value that it can see.
//! #[derive(Clone)]
//! struct Flood;
//!
//! impl Algorithm for Flood {
//!     type State = u8;
//!     fn labels(&self) -> Vec<String> {
//!         vec!["adopt".into()]
//!     }
//!     fn enabled(&self, v: View<u8>) -> Option<Action> {
//!         v.neighbours().any(|(_, w)| w > v.state()).then_some(0)
//!     }
//!     fn execute(&self, v: View<u8>, _: Action, _: usize) -> u8 {
//!         v.neighbours().map(|(_, &w)| w).max().unwrap()
//!     }
//! }
//!
//! let flood = Protocol::new("flood", |at| {
//!     let agree = Property::reaches("agreement", |_, s: &[u8]| s.iter().all(|x| *x == s[0]));
//!     Ok(Setup::listed(at, Flood, |_| 0..3)?.claim(agree.closed()))
//! });
//! // In a program, `flood.main()` gives the whole command line.
//! # let folder = tempfile::tempdir().unwrap();
//! flood.assert_holds("--n 4", folder.path());
//! ```
//!
//! The modules that this page hides serve programs which, like `explore`, bring search plans or
//! commands of their own. Unlike the items shown, they may change between releases.
#![warn(missing_docs)]

pub use kgroup_core::{self, ring};
pub use proptest;
#[cfg(feature = "paper")]
pub use {kgroup_model as model, kgroup_properties as properties};

// Each module uses only those above it.
#[doc(hidden)]
pub mod error;

#[doc(hidden)]
pub mod output;

mod stored;

#[doc(hidden)]
pub mod limits;

#[doc(hidden)]
pub mod family;

mod orders;

#[doc(hidden)]
pub mod case;

#[doc(hidden)]
pub mod engine;

#[doc(hidden)]
pub mod plan;

#[doc(hidden)]
pub mod picture;

#[doc(hidden)]
pub mod protocol;

mod links;

#[doc(hidden)]
pub mod shrink;

#[doc(hidden)]
pub mod replay;

#[doc(hidden)]
pub mod check;

#[doc(hidden)]
pub mod fuzz;

mod run;

#[doc(hidden)]
pub mod study;

mod table;

#[doc(hidden)]
pub mod cli;

#[cfg(feature = "language")]
#[doc(hidden)]
pub mod rules_file;

#[cfg(feature = "paper")]
mod paper;

#[doc(inline)]
pub use {
    cli::Program,
    error::{Error, Exit, Result},
    protocol::{Instance, Protocol, Setting, Setup},
};

// The words that most modules need.
use {
    case::{Case, Checkable, Spec},
    error::guarded,
    family::Family,
    limits::{Cut, Limits},
    plan::{Context, Coverage, Engine, Identity, Job, Request, Scope, Tally, wording::Wording},
    protocol::Registry,
};

/// What a file with an algorithm in it needs.
pub mod prelude {
    pub use kgroup_core::{Action, Algorithm, Daemon, Id, Network, Property, View};

    pub use crate::{Protocol, Setup, ring};
}

/// A digest of this crate's code.
#[doc(hidden)]
pub const SOURCE: &str = env!("SOURCE");
