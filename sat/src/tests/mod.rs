//! The tests see the circuits themselves, so they live inside the crate.

mod agreement;
mod logic;
mod queries;
mod samples;
mod slices;

use crate::Stop;

const NEVER: Stop = &|| false;
