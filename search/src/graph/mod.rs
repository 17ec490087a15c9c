//! The transition graph, never stored: a node's edges are worked out again whenever needed.

mod index;
mod keys;
mod moves;
mod origins;
mod shifts;
mod steps;
mod whole;
mod window;

pub(crate) use self::{
    index::Index,
    origins::Origins,
    shifts::Row,
    whole::Graph,
    window::{Halt, Window},
};
