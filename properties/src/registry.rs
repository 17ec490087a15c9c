//! From a name to the algorithm it stands for.

use kgroup_model::{classics::*, grouping::*, tree::SpanningTree};

use crate::waves::{self, exact, exact::Task};
use crate::{classics, grouping, prelude::*};

/// Code that works on whichever algorithm a [`Spec`] names.
pub trait Visitor {
    /// What it computes.
    type Output;

    /// Does the work.
    fn visit<A: Subject>(self, algorithm: A) -> Self::Output;
}

impl Spec {
    /// Builds the algorithm, in a form that suits `network`, and hands it to `visitor`.
    pub fn visit<V: Visitor>(&self, network: &Network, visitor: V) -> Result<V::Output, String> {
        Ok(match self.name.as_str() {
            grouping::WHOLE => self.visit_whole(network, visitor)?,
            classics::K_STATE => visitor.visit(DijkstraKState { modulus: self.checked_modulus()? }),
            classics::THREE_STATE => visitor.visit(DijkstraThreeState),
            classics::HSU_HUANG => visitor.visit(HsuHuang),
            classics::UNISON => visitor.visit(Unison { modulus: self.checked_modulus()? }),
            _ => self.visit_part(visitor)?,
        })
    }

    /// Only k-grouping. A visitor is compiled for every algorithm that it may be handed.
    #[doc(hidden)]
    pub fn visit_whole<V: Visitor>(&self, on: &Network, visitor: V) -> Result<V::Output, String> {
        Ok(match on.universe() > Dense::MAX_UNIVERSE || self.k > Some(Dense::MAX_K) {
            true => visitor.visit(self.rules::<Sparse>()?.algorithm()),
            false => visitor.visit(self.rules::<Dense>()?.algorithm()),
        })
    }

    /// Only the loop around a toy.
    #[doc(hidden)]
    pub fn visit_toy<V: Visitor>(&self, visitor: V) -> Result<V::Output, String> {
        Ok(visitor.visit(waves::Toy::of(self)?.algorithm()))
    }

    /// Only the parts of k-grouping, and the toys.
    #[doc(hidden)]
    pub fn visit_part<V: Visitor>(&self, visitor: V) -> Result<V::Output, String> {
        Ok(match self.name.as_str() {
            "spanning-tree" => visitor.visit(SpanningTree::Whole),
            "election" => visitor.visit(SpanningTree::Election),
            "depth" => visitor.visit(SpanningTree::Depth),
            waves::COUNTING | waves::SPINNING => self.visit_toy(visitor)?,
            exact::LOCKSTEP => visitor.visit(Task::Advance.algorithm()),
            exact::SPINNING => visitor.visit(Task::Spin(self.as_printed).algorithm()),
            name => match grouping::actions_named(name) {
                Some(actions) => visitor.visit(self.rules::<Dense>()?.only(actions)),
                None => return Err(format!("unknown algorithm {name:?}")),
            },
        })
    }

    fn checked_modulus(&self) -> Result<u32, String> {
        let valid = self.modulus.filter(|modulus| (1..=classics::MAX_MODULUS).contains(modulus));
        valid.ok_or_else(|| {
            format!("{} needs a modulus from 1 to {}", self.name, classics::MAX_MODULUS)
        })
    }

    fn rules<T: Storage>(&self) -> Result<Grouping<T>, String> {
        let k = self.k.ok_or_else(|| format!("algorithm {:?} needs k", self.name))?;
        Grouping::new(k, self.as_printed).map_err(|error| error.to_string())
    }
}
