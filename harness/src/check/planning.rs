//! Who plans an algorithm's search: its own planner, or else the general one.

use std::sync::Arc;

use super::sweep::Sweep;
use crate::{
    plan::{Identity, Request, legend::Legend},
    protocol::{Planner, Protocol, Registry},
};

pub(super) fn planner(protocol: &Protocol) -> Arc<dyn Planner> {
    protocol.hooks.planner.clone().unwrap_or_else(|| Arc::new(Sweep(protocol.clone())))
}

/// `identity` is that of the report that it is for, if there is one and it has one.
pub fn legend(
    registry: &Registry,
    protocol: &Protocol,
    request: &Request,
    identity: Option<&Identity>,
) -> Legend {
    Legend { command: registry.command.clone(), ..planner(protocol).legend(request, identity) }
}
