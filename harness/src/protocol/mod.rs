//! The one door through which an algorithm enters the harness.

mod building;
mod cases;
mod checking;
mod definition;
mod hooks;
mod instance;
mod lists;
mod param;
mod registry;
mod setup;
mod shape;
mod space;
mod whole;

pub use definition::{Protocol, Reads};
pub use hooks::{Hooks, Inspector, Past, Planner, Renaming, ReplayHints, Runner, ShrinkHints};
pub use instance::{Instance, Piece};
pub use param::{PORTS, Param, ROOT, Setting, Usual};
pub use registry::{Language, Registry};
pub use setup::{Setup, Typed};
pub use shape::Shape;
pub(crate) use {shape::Condition, space::Draw};
