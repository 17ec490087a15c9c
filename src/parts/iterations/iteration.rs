//! One iteration of Merge from one outline, on the real rules.

use kgroup_model::{
    Network,
    grouping::{DIST, GROUP_D, Grouping, MERGE_D, STAMP_D, State, TARGET},
};
use kgroup_properties::grouping::{
    Outline,
    layers::{MERGE, settle},
};

use super::{
    geometry::Geometry,
    packed::{PackedOutline, members},
};

/// An iteration that ended, kept Lemma 15, and made no error by its copy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Iteration {
    /// The outline after the copy. If it is the same as before, the copy is in Cgoal.
    pub(super) next: PackedOutline,
    /// Whether some group had a target.
    pub(super) targeted: bool,
    /// The greatest distance that any table holds at the end.
    pub(super) widest: u8,
}

/// One graph and one k, with Init at its end.
pub(super) struct Setting<'a> {
    pub(super) rules: Grouping,
    pub(super) network: &'a Network,
    pub(super) geometry: Geometry,
    pub(super) initialized: Vec<State>,
}

impl<'a> Setting<'a> {
    /// `None` if Init does not end.
    pub(super) fn new(rules: Grouping, network: &'a Network) -> Option<Self> {
        let initialized = Outline::initialized(rules, network)?;
        Some(Self { rules, network, geometry: Geometry::new(network, rules.k()), initialized })
    }

    pub(super) fn configuration(&self, outline: &PackedOutline) -> Option<Vec<State>> {
        let Self { rules, network, initialized, .. } = self;
        outline.unpacked(network.n()).configuration(*rules, network, initialized)
    }

    /// The end of Merge from `outline`, if it ends.
    pub(super) fn end(&self, outline: &PackedOutline) -> Option<Vec<State>> {
        let mut states = self.configuration(outline)?;
        settle(self.rules, MERGE, self.network, &mut states).then_some(states)
    }

    /// `None` if anything is amiss, which the named claims must then judge.
    pub(super) fn iterate(&self, outline: &PackedOutline) -> Option<Iteration> {
        // Some printed rules reject a true stamp, and then the outline is no start.
        let mut states = self.configuration(outline)?;
        if outline.has_stamps() && self.rules.algorithm().has_error(self.network, &states) {
            return None;
        }
        settle(self.rules, MERGE, self.network, &mut states)
            .then(|| self.inspect(outline, &states))?
    }

    /// The checks of [`Self::iterate`] on the `end` of the iteration.
    pub(super) fn inspect(&self, outline: &PackedOutline, end: &[State]) -> Option<Iteration> {
        let (network, algorithm) = (self.network, self.rules.algorithm());
        let mut targeted = false;
        for i in members(outline.leaders()) {
            let Some(j) = network.process(end[i].vars.get(TARGET, network.id(i))) else { continue };
            targeted = true;
            for u in members(outline.groups[i]) {
                let truth = self.geometry.distances(outline.groups[i] | outline.groups[j], u);
                let knows = |v: usize| end[v].vars.get(MERGE_D, network.id(u)) == truth[v];
                members(outline.groups[j]).all(knows).then_some(())?;
            }
        }
        let copied = algorithm.copied(network, end);
        let next = PackedOutline::read(network, &copied)?;
        let is_sound = match next == *outline {
            true => algorithm.is_goal(network, &copied),
            false => !algorithm.has_error(network, &copied),
        };
        // While groups only grow, GrpOK holds over any initial groups that it held over before.
        let grows = outline.groups.iter().all(|old| next.groups.iter().any(|new| old & !new == 0));
        (is_sound && grows).then(|| Iteration { next, targeted, widest: Self::widest(end) })
    }

    fn widest(end: &[State]) -> u8 {
        let greatest =
            |state: &State| [DIST, MERGE_D, STAMP_D, GROUP_D].map(|x| state.vars.greatest(x));
        end.iter().flat_map(greatest).max().unwrap_or(0) as u8
    }
}
