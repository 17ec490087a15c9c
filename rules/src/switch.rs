//! The places where the rules differ from the paper as printed.

use std::{fmt, str::FromStr};

use crate::{UnknownName, names::with_names};

/// The order in which a process tries the lines of the loop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Priority {
    /// L1 to L6, L9, L14 to L16, L7, L8, L10 to L13: no work and no flag can hold a wave up.
    #[default]
    Repaired,
    /// The order of the labels, as in the paper.
    Printed,
}

with_names! {
    /// Undoes one repair. The errata page explains each.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
    #[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
    #[non_exhaustive]
    pub enum Switch as "switch" {
        /// GrpDistOK accepts a group distance of ⊥.
        DisconnectedGroup = "disconnected-group",
        /// StampOK reads stamp2 where it means stamp1.
        StampTypo = "stamp-typo",
        /// Min and Share accept ⊥ = ⊥ + 1.
        BottomDistance = "bottom-distance",
        /// Arrays keep their entries for identifiers outside the domain.
        StaleEntry = "stale-entry",
        /// StampOK accepts stamp1 and stamp2 both set.
        DoubleStamp = "double-stamp",
        /// Distances stop at 2k instead of 2k + 1.
        StampRange = "stamp-range",
        /// Saturated asks for a stamp against the process's own group.
        OwnGroupSaturation = "own-group-saturation",
        /// M2 spreads the least far member instead of the nearest, which may not reach everyone.
        FarRelay = "far-relay",
        /// The potential of Lemma 22 is said to fall even when only copying is left. No rule changes.
        PotentialTail = "potential-tail",
        /// The loop has the paper's priorities, under which a process busy with A or P holds a wave up.
        BusyWave = "busy-wave",
        /// The loop has the paper's priorities, under which it can deny a process of A or P its turn.
        StarvedWave = "starved-wave",
        /// Lemma 12's bound on the rounds of Init has no term for D.
        InitRounds = "init-rounds",
        /// Theorem 2's bound on rounds has no term for k.
        LargeKRounds = "large-k-rounds",
        /// The loop has the paper's priorities, under which reset flags hold a wave up.
        StalledWave = "stalled-wave",
        /// M1 spreads the least bordering member instead of the nearest, which can take n rounds.
        BorderChain = "border-chain",
        /// I1 leaves the distances to I2, which it outranks and can keep waiting.
        StarvedDistance = "starved-distance",
    }
}

/// The repairs to undo. The default, none, gives the repaired rules.
///
/// It reads and prints as a comma-separated list of names; `all` names every switch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(from = "Vec<Switch>", into = "Vec<Switch>"))]
pub struct Switches(u32);

impl Switches {
    /// Whether this repair is undone.
    #[inline]
    pub fn contains(self, switch: Switch) -> bool {
        self.0 & 1 << switch as u32 != 0
    }

    /// Whether these are the repaired rules.
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The order of the loop's lines. Three defects share one repair, and each undoes all of it.
    pub fn priority(self) -> Priority {
        let waves = [Switch::StalledWave, Switch::BusyWave, Switch::StarvedWave];
        let undone = waves.into_iter().any(|switch| self.contains(switch));
        if undone { Priority::Printed } else { Priority::Repaired }
    }

    /// The switches that give the loop the paper's priorities.
    pub(crate) fn reordering() -> Vec<Switch> {
        let reorders = |&switch: &Switch| Self::from(switch).priority() == Priority::Printed;
        Switch::ALL.iter().copied().filter(reorders).collect()
    }

    /// The switches that are on.
    pub fn iter(self) -> impl Iterator<Item = Switch> {
        Switch::ALL.iter().copied().filter(move |&switch| self.contains(switch))
    }
}

impl FromIterator<Switch> for Switches {
    fn from_iter<I: IntoIterator<Item = Switch>>(switches: I) -> Self {
        Self(switches.into_iter().fold(0, |bits, switch| bits | 1 << switch as u32))
    }
}

impl From<Switch> for Switches {
    fn from(switch: Switch) -> Self {
        Self::from_iter([switch])
    }
}

impl From<Vec<Switch>> for Switches {
    fn from(switches: Vec<Switch>) -> Self {
        Self::from_iter(switches)
    }
}

impl From<Switches> for Vec<Switch> {
    fn from(switches: Switches) -> Self {
        switches.iter().collect()
    }
}

impl FromStr for Switches {
    type Err = UnknownName;

    fn from_str(list: &str) -> Result<Self, UnknownName> {
        let mut switches = Vec::new();
        for name in list.split(',').map(str::trim) {
            match name {
                "all" => switches.extend(Switch::ALL),
                _ => switches.push(name.parse()?),
            }
        }
        Ok(switches.into())
    }
}

impl fmt::Display for Switches {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.iter().map(Switch::name).collect::<Vec<_>>().join(","))
    }
}
