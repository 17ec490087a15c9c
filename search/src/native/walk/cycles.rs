//! Closing a component that holds a cycle.

use kgroup_core::Fairness;

use super::Walker;
use crate::{
    budget::Stop,
    native::{
        rounds::{ENDLESS, Rounds},
        values::UNBOUNDED,
        witness::Witness,
    },
};

impl Walker<'_, '_> {
    /// Makes final the component that begins at `first` on the stack. It has a cycle; it has a
    /// weakly `fair` one if each process moves or is disabled somewhere inside it.
    #[inline(never)]
    pub(super) fn close_cycles(&mut self, first: usize, fair: bool) -> Result<(), Stop> {
        let is_execution = fair || self.window.options.fairness == Fairness::None;
        for (at, claim) in self.claims.iter().enumerate() {
            let broken = (claim.must_reach && is_execution)
                || (claim.round_limit.is_some() && fair)
                || claim.most_steps().is_some();
            if broken && self.walk.witnesses[at].is_none() {
                let stem = self.route_to(self.walk.open[first], self.walk.frames.len() - 1)?;
                let component = self.walk.open[first..].iter().copied().collect();
                self.walk.witnesses[at] = Some(Witness::Lasso { stem, component, fair });
            }
        }
        if fair {
            let endless = Rounds { most: ENDLESS, sets: Vec::new() };
            self.walk.open[first..].iter().for_each(|&node| self.values.set_rounds(node, &endless));
        } else if self.values.has_rounds() {
            self.settle_rounds(first)?;
        }
        self.walk.open.drain(first..).for_each(|node| self.values.set_mark(node, UNBOUNDED));
        Ok(())
    }

    /// Raises the rounds of an unfair component to their least fixed point. There is one, since a
    /// round that begins inside the component cannot end there.
    fn settle_rounds(&mut self, first: usize) -> Result<(), Stop> {
        let size = self.walk.open.len() - first;
        self.window.options.afford(size * 2 * size_of::<Rounds>())?;
        let mut inside = vec![Rounds::default(); size];
        let (mut edges, mut changed) = (Vec::new(), true);
        while std::mem::take(&mut changed) {
            for at in (0..size).rev() {
                self.window.tick()?;
                edges.clear();
                let enabled =
                    self.window.expand(self.index, self.walk.open[first + at], &mut edges)?;
                self.rounds.reset();
                for &edge in &edges {
                    match self.position(edge.target, self.values.mark(edge.target)) {
                        Some(position) => {
                            let Rounds { most, sets } = &inside[position as usize - first];
                            self.rounds.gather(enabled & !edge.movers, *most, sets.iter().copied());
                        }
                        None => self.values.gather(&mut self.rounds, enabled, edge),
                    }
                }
                self.rounds.finish(enabled);
                if self.rounds != inside[at] {
                    std::mem::swap(&mut self.rounds, &mut inside[at]);
                    changed = true;
                }
            }
        }
        for (&node, rounds) in self.walk.open[first..].iter().zip(&inside) {
            self.values.set_rounds(node, rounds);
        }
        Ok(())
    }
}
