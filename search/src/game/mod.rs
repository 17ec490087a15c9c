//! The daemon against chance, and the claims that look past the first goal. One thread does the
//! work, and keeps no checkpoint.

mod arena;
mod components;
mod expected;
mod iteration;
mod product;
mod table;
mod tensor;
mod traps;

use kgroup_core::{Fairness, Kind, Trace};
use rustc_hash::FxHashSet;

use self::arena::Arena;
pub(crate) use self::product::at_once;
use crate::{
    answer::Answer,
    graph::Graph,
    numbers::{Local, Node},
    outcome::Limit,
    task::{Claim, Part},
};

/// Decides a claim of any kind but [`Kind::Stabilizes`].
pub(crate) fn play(graph: Graph, claim: &Claim) -> Answer {
    let mut arena = Arena::new(graph, claim);
    match arena.refute() {
        Ok(found) => Answer { holds: found.is_none(), counterexample: found, ..arena.answer },
        Err(limit) => Answer { limit: Some(limit), ..arena.answer },
    }
}

/// The reachable configurations from which the condition of a claim can never fail.
pub(crate) fn stable(graph: Graph, claim: &Claim) -> Result<FxHashSet<Vec<Local>>, Limit> {
    let mut arena = Arena::new(graph, claim);
    arena.explore()?;
    let inside = arena.those(|arena, node| arena.meets(node, Part::Goal))?;
    let (mut is_stable, mut stable) = (vec![false; arena.graph.index.len()], FxHashSet::default());
    // A component comes after all that it leads to.
    for component in arena.components(&inside, false)?.iter() {
        component.iter().for_each(|&node| is_stable[node as usize] = true);
        let mut stays = true;
        for &node in component {
            let row = arena.row(node)?;
            stays &= arena.table.targets_of(row).iter().all(|&next| is_stable[next as usize]);
        }
        component.iter().for_each(|&node| is_stable[node as usize] = stays);
        if stays {
            stable.extend(component.iter().map(|&node| arena.graph.configuration(node)));
        }
    }
    Ok(stable)
}

impl Arena<'_, '_> {
    fn refute(&mut self) -> Result<Option<Trace<Local>>, Limit> {
        if let found @ Some(_) = self.explore()? {
            return Ok(found);
        }
        let is_fair = self.graph.window.options.fairness == Fairness::Weak;
        if self.claim.kind == Kind::Recurs {
            for process in 0..self.graph.window.processes() {
                let starving =
                    self.those(|arena, node| !arena.meets(node, Part::Serves(process)))?;
                if let Some(trap) = self.trap(starving, is_fair)?.0 {
                    return self.lasso(&trap, is_fair).map(Some);
                }
            }
        } else if self.claim.is_timed() && self.starts > 0 {
            let outside: Vec<Node> = self.those(|arena, node| arena.table.is_open(node))?;
            match self.trap(outside, is_fair)? {
                (Some(trap), _) if self.claim.must_reach => {
                    return self.lasso(&trap, is_fair).map(Some);
                }
                (_, Some(node)) => self.put_off(node),
                _ => self.expect()?,
            }
        }
        Ok(None)
    }
}
