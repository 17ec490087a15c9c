//! The defects of the paper, one for each switch.

use kgroup_model::grouping::Switch;

/// How much a defect matters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Gap,
    Misprint,
    LooseEnd,
    Proof,
}

impl Kind {
    /// A name, and what it means.
    pub(super) fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Gap => ("gap", "Gaps in the algorithm: Theorem 2 fails as printed"),
            Self::Misprint => ("misprint", "Misprints: the intent is plain"),
            Self::LooseEnd => ("loose-end", "Literal readings of something left loose"),
            Self::Proof => (
                "proof",
                "Faults in a statement or a proof: the algorithm was still seen to stabilize",
            ),
        }
    }
}

/// A regression file, built into the program.
pub(super) struct Witness {
    pub(super) file: &'static str,
    pub(super) text: &'static str,
}

pub(super) struct Erratum {
    pub(super) switch: Switch,
    pub(super) kind: Kind,
    pub(super) printed: &'static str,
    pub(super) repair: &'static str,
    pub(super) witnesses: &'static [Witness],
}

macro_rules! witnesses {
    ($($name:literal),+) => {
        &[$(Witness {
            file: concat!($name, ".json"),
            text: include_str!(concat!("../../regressions/", $name, ".json")),
        }),+]
    };
}

/// In order of kind.
pub(super) const ERRATA: &[Erratum] = &[
    Erratum {
        switch: Switch::DisconnectedGroup,
        kind: Kind::Gap,
        printed: "GrpDistOK accepts a group distance of ⊥, so E overlooks a group in two pieces.",
        repair: "GrpDistOK rejects ⊥ as it rejects k + 1.",
        witnesses: witnesses!["disconnected-group-legitimacy", "disconnected-group-lemma-16"],
    },
    Erratum {
        switch: Switch::FarRelay,
        kind: Kind::Gap,
        printed: "far[u] spreads by Min, which stops at a member that lacks u in its domain.",
        repair: "M2 spreads the nearest far member, whose way passes through no such member.",
        witnesses: witnesses!["far-relay-silence"],
    },
    Erratum {
        switch: Switch::StampTypo,
        kind: Kind::Misprint,
        printed: "StampOK takes both s1 and s2 from stamp2, so E rejects each stamp that Merge makes.",
        repair: "s1 is taken from stamp1.",
        witnesses: witnesses!["stamp-typo-silence"],
    },
    Erratum {
        switch: Switch::BottomDistance,
        kind: Kind::LooseEnd,
        printed: "As 1 + ⊥ = ⊥, two neighbours at distance ⊥ each count as one hop nearer than the other.",
        repair: "Min and Share follow a distance only if it is a number.",
        witnesses: witnesses!["bottom-distance-silence", "bottom-distance-legitimacy"],
    },
    Erratum {
        switch: Switch::StaleEntry,
        kind: Kind::LooseEnd,
        printed: "An entry outside the domain has no stated value. Here it keeps the last one it had.",
        repair: "Such an entry reads as ⊥ or false, and starts so when its identifier enters.",
        witnesses: witnesses!["stale-entry-silence"],
    },
    Erratum {
        switch: Switch::DoubleStamp,
        kind: Kind::Proof,
        printed: "StampOK lets one group hold both stamp1 and stamp2, which Merge does not preserve.",
        repair: "StampOK demands exactly one of the two.",
        witnesses: witnesses!["double-stamp-lemma-20"],
    },
    Erratum {
        switch: Switch::StampRange,
        kind: Kind::Proof,
        printed: "Distances stop at 2k, one short of what the union of two groups can span.",
        repair: "Distances go up to 2k + 1.",
        witnesses: witnesses!["stamp-range-lemma-20"],
    },
    Erratum {
        switch: Switch::OwnGroupSaturation,
        kind: Kind::Proof,
        printed: "Saturated waits for a stamp against the process's own group, which never comes.",
        repair: "Saturated looks only at other groups.",
        witnesses: witnesses!["own-group-saturation-potential"],
    },
    Erratum {
        switch: Switch::PotentialTail,
        kind: Kind::Proof,
        printed: "The potential of Lemma 22 is said to fall until Cgoal, even when only copying is left.",
        repair: "It falls while some group has a candidate; the last iterations are counted apart.",
        witnesses: witnesses!["potential-tail-potential"],
    },
    Erratum {
        switch: Switch::BusyWave,
        kind: Kind::Proof,
        printed: "Waves are given O(D) rounds, but L7 and L8 outrank them, so a busy process holds one up.",
        repair: "The bounds gain S, the rounds that A and P can go on while any processes stand still.",
        witnesses: witnesses!["busy-wave-lemma-5"],
    },
    Erratum {
        switch: Switch::StarvedWave,
        kind: Kind::Proof,
        printed: "Theorem 1 admits an A that ends only if every process gets its turn, which the loop can deny.",
        repair: "Theorem 1 assumes that S is finite.",
        witnesses: witnesses!["starved-wave-theorem-1"],
    },
    Erratum {
        switch: Switch::InitRounds,
        kind: Kind::Proof,
        printed: "Lemma 12 gives Init O(k) rounds, but heights climb the whole depth of the tree.",
        repair: "Init takes O(D + k) rounds.",
        witnesses: witnesses!["init-rounds-lemma-12"],
    },
    Erratum {
        switch: Switch::LargeKRounds,
        kind: Kind::Proof,
        printed: "Theorem 2's O(nD/k) rounds fall as k grows, but a false distance takes O(k) to expire.",
        repair: "The whole algorithm takes O(nD/k + n + k) rounds.",
        witnesses: witnesses!["large-k-rounds-round-bound"],
    },
];
