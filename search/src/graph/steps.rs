//! Combining the moves of single processes into the daemon's steps.

use kgroup_model::Daemon;

use super::{Edge, Node, Processes};
use crate::{Limit, Options, rules::Local};

/// One outcome of one enabled process.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub(super) process: usize,
    pub(super) next: Local,
}

/// Appends an edge for every step made of `choices`, which are sorted by process. A step's target
/// is built up from `origin` by one `apply` for each mover. Each partial step is built only once.
#[inline(always)]
pub(super) fn combine(
    options: &Options,
    adjacent: &[Processes],
    choices: &[Choice],
    origin: Node,
    edges: &mut Vec<Edge>,
    mut apply: impl FnMut(Node, Choice) -> Node,
) -> Result<(), Limit> {
    let still = Edge { target: origin, movers: 0 };
    let mut join = |step: Edge, choice: Choice| Edge {
        target: apply(step.target, choice),
        movers: step.movers | 1 << choice.process,
    };
    if options.daemon == Daemon::Central {
        choices.iter().for_each(|&choice| edges.push(join(still, choice)));
        return Ok(());
    }
    let first = edges.len();
    for own in choices.chunk_by(|a, b| a.process == b.process) {
        let earlier = first..edges.len();
        // One configuration can have more steps than memory holds.
        let bytes_each = size_of::<Edge>() + size_of::<Local>() * adjacent.len();
        options.afford(earlier.len() * own.len() * bytes_each)?;
        let synchronous = options.daemon == Daemon::Synchronous;
        let apart = options.daemon == Daemon::LocallyCentral;
        let excluded = if apart { adjacent[own[0].process] } else { 0 };
        for &choice in own {
            if !synchronous || earlier.is_empty() {
                edges.push(join(still, choice));
            }
            for at in earlier.clone() {
                if edges[at].movers & excluded == 0 {
                    edges.push(join(edges[at], choice));
                }
            }
        }
        if synchronous {
            edges.drain(earlier);
        }
    }
    Ok(())
}
