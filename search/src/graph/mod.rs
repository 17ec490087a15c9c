//! The transition graph, never stored: a node's edges are worked out again whenever needed.

mod bands;
mod draws;
mod index;
mod keys;
mod moves;
mod origins;
mod paths;
mod shifts;
mod steps;
mod whole;
mod window;

pub(crate) use self::{
    bands::{Bands, Members},
    draws::{Draws, chances},
    index::Index,
    origins::Origins,
    paths::Route,
    whole::Graph,
    window::Window,
};
