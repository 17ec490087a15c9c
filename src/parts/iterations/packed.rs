//! Outlines of at most eight processes, packed for the hot loop.

use kgroup_model::{
    Network,
    grouping::{BOTTOM, L, PRIOR, STAMP_ON, STAMP1, STAMP2, State, bar},
};
use kgroup_properties::grouping::{Outline, Stamp};

/// The most processes that fit.
pub(super) const MAX: usize = 8;

/// Processes as bits.
pub(super) type Set = u8;

/// The places of the bits that are set, in rising order.
pub(super) fn members(set: impl Into<u64>) -> impl Iterator<Item = usize> + Clone {
    let mut left = set.into();
    std::iter::from_fn(move || {
        let first = std::num::NonZero::new(left)?.trailing_zeros();
        left &= left - 1;
        Some(first as usize)
    })
}

/// The set of these processes.
pub(super) fn set_of(processes: impl Iterator<Item = usize>) -> Set {
    processes.fold(0, |set, p| set | 1 << p)
}

/// An [`Outline`] that is `Copy`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(in crate::parts) struct PackedOutline {
    /// For each process, the group that it leads, if any.
    pub(super) groups: [Set; MAX],
    /// For each finder, the processes that it found.
    pub(super) found: [Set; MAX],
    /// The leaders of the prior groups.
    pub(super) priors: Set,
}

impl PackedOutline {
    pub(super) fn leaders(&self) -> Set {
        (0..MAX).fold(0, |leaders, p| leaders | Set::from(self.groups[p] != 0) << p)
    }

    pub(super) fn leader_of(&self, p: usize) -> usize {
        self.groups.iter().position(|group| group >> p & 1 != 0).expect("groups cover everyone")
    }

    pub(super) fn stamps(&self) -> impl Iterator<Item = Stamp> + use<> {
        let pairs = members(u64::from_le_bytes(self.found));
        pairs.map(|pair| Stamp { finder: pair / MAX, found: pair % MAX })
    }

    pub(super) fn has_stamps(&self) -> bool {
        self.found != [0; MAX]
    }

    /// The same outline with each process p renamed to `name[p]`.
    pub(super) fn renamed(&self, name: &[u8; MAX]) -> Self {
        let rename = |set: Set| set_of(members(set).map(|p| name[p].into()));
        let mut renamed = Self { priors: rename(self.priors), ..Self::default() };
        for p in members(self.leaders()) {
            renamed.groups[usize::from(name[p])] = rename(self.groups[p]);
        }
        for Stamp { finder, found } in self.stamps() {
            renamed.found[usize::from(name[finder])] |= 1 << name[found];
        }
        renamed
    }

    pub(in crate::parts) fn unpacked(&self, n: usize) -> Outline {
        Outline {
            leaders: (0..n).map(|p| self.leader_of(p)).collect(),
            stamps: self.stamps().collect(),
            priors: members(self.priors).collect(),
        }
    }

    /// Reads the copying variables of a configuration without error. `None` if they hold more than
    /// an outline can say: a stamp without its other half, or a group that is prior only in part.
    pub(super) fn read(network: &Network, states: &[State]) -> Option<Self> {
        let mut outline = Self::default();
        let is_prior = |p: usize| states[p].vars.is(bar(PRIOR), network.id(p));
        for (p, State { vars, .. }) in states.iter().enumerate() {
            let leader = network.process(vars.scalar(L))?;
            if is_prior(p) != is_prior(leader) {
                return None;
            }
            outline.groups[leader] |= 1 << p;
            outline.priors |= Set::from(is_prior(p)) << leader;
        }
        for i in members(outline.leaders()) {
            let (mine, label) = (&states[i].vars, network.id(i));
            for u in mine.domain().filter(|&u| mine.is(bar(STAMP_ON), u)) {
                let j = network.process(u).filter(|&j| j != i && outline.groups[j] != 0)?;
                let theirs = &states[j].vars;
                let (finder, found) = (mine.get(bar(STAMP1), u), theirs.get(bar(STAMP2), label));
                if !theirs.is(bar(STAMP_ON), label) || (finder == BOTTOM) != (found == BOTTOM) {
                    return None;
                } else if finder != BOTTOM {
                    outline.found[network.process(finder)?] |= 1 << network.process(found)?;
                }
            }
        }
        Some(outline)
    }
}
