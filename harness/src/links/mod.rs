//! `--links`: rules that read what their process last heard, instead of the neighbours' states.
//!
//! Each link becomes a node of its own, in a [wired](kgroup_core::Network::wired) network. The
//! engines' fairness for each node is then fairness for each link. One adapter, [`Linked`], serves
//! every algorithm through a trait object, so the engines are compiled only once more. With shared
//! states it only erases the types, which is how `serve` takes an algorithm.

mod actors;
mod base;
mod cases;
mod linked;
mod node;
mod protocol;
mod starts;

pub use self::{base::Base, linked::Linked};
pub(crate) use base::erased;
pub(crate) use cases::{carried, converted, freshened, shown, staleness, tidy};
pub(crate) use {node::Node, protocol::EVENTUAL};

use crate::{Result, bail, case::Spec};

/// The parameters of a spec that name its links. With shared states it has neither.
const LINKS: &str = "links";
const CAPACITY: &str = "link-capacity";
const MAX_CAPACITY: u8 = 16;

/// What a rule reads of a neighbour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Links {
    /// Its state.
    #[default]
    Shared,
    /// A copy, which a step of the link refreshes.
    Registers,
    /// The last message delivered by a link that holds so many.
    Messages(u8),
}

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub(crate) struct LinkOptions {
    /// What a rule reads of a neighbour: its state, a copy that the link refreshes, or the last
    /// message [default: shared; for a regression file, its own]
    #[arg(long, value_name = "KIND", value_parser = ["shared", "registers", "messages"])]
    links: Option<String>,
    /// How many messages a link holds [default: 1]
    #[arg(long, value_name = "COUNT")]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=i64::from(MAX_CAPACITY)))]
    capacity: Option<u8>,
}

impl LinkOptions {
    pub(crate) fn given(&self) -> Result<Option<Links>> {
        Ok(match (self.links.as_deref(), self.capacity) {
            (Some("messages"), capacity) => Some(Links::Messages(capacity.unwrap_or(1))),
            (_, Some(_)) => bail!("--capacity applies only with --links messages"),
            (Some("registers"), _) => Some(Links::Registers),
            (kind, _) => kind.map(|_| Links::Shared),
        })
    }
}

impl Links {
    /// Those that `spec` names.
    fn of(spec: &Spec) -> Result<Self> {
        Ok(match spec.get::<Option<String>>(LINKS)?.as_deref() {
            None => Self::Shared,
            Some("registers") => Self::Registers,
            Some("messages") => match spec.get(CAPACITY)? {
                capacity @ 1..=MAX_CAPACITY => Self::Messages(capacity),
                _ => bail!("{CAPACITY} must be between 1 and {MAX_CAPACITY}"),
            },
            Some(other) => bail!("{LINKS} must be registers or messages, not {other:?}"),
        })
    }

    fn capacity(self) -> usize {
        if let Self::Messages(capacity) = self { capacity.into() } else { 0 }
    }
}

/// The same algorithm over shared states.
fn unlinked(spec: &Spec) -> Spec {
    let mut spec = spec.clone();
    spec.params.retain(|name, _| name != LINKS && name != CAPACITY);
    spec
}
