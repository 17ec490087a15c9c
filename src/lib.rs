//! A verification harness for Datta, Larmore, Masuzawa and Sudo's self-stabilizing minimal
//! k-grouping algorithm and its loop composition.
//!
//! This crate is the `explore` command. To check an algorithm of your own, write it against
//! [`model`], state what it must do with [`properties`], and hand both to [`search`].

#![warn(missing_docs)]

pub use kgroup_model as model;
pub use kgroup_properties as properties;
pub use kgroup_search as search;

mod case;
mod check;
mod cli;
mod defaults;
mod errata;
mod error;
mod family;
mod fuzz;
mod interrupt;
mod legend;
mod output;
mod parts;
mod picture;
mod proof;
mod released;
mod replay;
mod run;
mod shrink;
mod simulate;
mod stored;
mod study;
mod worst;

pub use cli::main;

#[cfg(doctest)]
#[doc = include_str!("../docs/own-algorithm.md")]
struct OwnAlgorithm;
