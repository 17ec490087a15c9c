//! What the lemmas say about an outline, on bit masks. The oracle confirms any complaint.

use kgroup_model::{
    Network,
    grouping::{BOTTOM, Value},
};

use super::packed::{MAX, PackedOutline, Set, members, set_of};

/// One graph and one k.
pub(super) struct Geometry {
    pub(super) n: usize,
    pub(super) k: u32,
    /// For each set, the neighbours of its members.
    around: [Set; 1 << MAX],
    /// For each set, the processes that are within k of all its members.
    close: [Set; 1 << MAX],
}

impl Geometry {
    pub(super) fn new(network: &Network, k: u32) -> Self {
        let n = network.n();
        let mut this = Self { n, k, around: [0; 1 << MAX], close: [Set::MAX; 1 << MAX] };
        for p in 0..n {
            let neighbours = set_of(network.neighbours(p).iter().copied());
            (0..1 << p).for_each(|set| this.around[set | 1 << p] = this.around[set] | neighbours);
        }
        for p in 0..n {
            let ball = this.ball(Set::MAX, p, k);
            (0..1 << p).for_each(|set| this.close[set | 1 << p] = this.close[set] & ball);
        }
        this
    }

    pub(super) fn around(&self, set: Set) -> Set {
        self.around[usize::from(set)]
    }

    /// The processes at distance 0, 1, 2 and so on from `source` in the subgraph on `inside`.
    fn rings(&self, inside: Set, source: usize) -> impl Iterator<Item = Set> {
        let mut unseen = inside;
        std::iter::successors(Some(1 << source), move |&ring: &Set| {
            unseen &= !ring;
            Some(self.around(ring) & unseen).filter(|&next| next != 0)
        })
    }

    pub(super) fn ball(&self, inside: Set, source: usize, radius: u32) -> Set {
        (0..radius.min(self.n as u32 - 1))
            .fold(1 << source, |ball, _| ball | self.around(ball) & inside)
    }

    /// The processes exactly k + 1 from `source` in the subgraph on `inside`.
    pub(super) fn just_too_far(&self, inside: Set, source: usize) -> Set {
        self.rings(inside, source).nth(self.k as usize + 1).unwrap_or(0)
    }

    pub(super) fn distances(&self, inside: Set, source: usize) -> [Value; MAX] {
        let mut distances = [BOTTOM; MAX];
        for (ring, distance) in self.rings(inside, source).zip(0..) {
            members(ring).for_each(|p| distances[p] = distance);
        }
        distances
    }

    /// Whether `set` induces a connected subgraph of diameter at most k.
    pub(super) fn fits(&self, set: Set) -> bool {
        members(set).all(|p| self.ball(set, p, self.k) == set)
    }

    pub(super) fn has_diameter_within_k(&self) -> bool {
        let all = (1 << self.n) - 1;
        usize::from(self.close[all]) == all
    }

    /// The leaders of the groups that are near that of leader `i`.
    pub(super) fn near(&self, outline: &PackedOutline, i: usize) -> Set {
        let around = self.around(outline.groups[i]);
        let close = self.close[usize::from(outline.groups[i])];
        let is_near = |group: Set| (group & around != 0) & (group & !close == 0);
        (0..MAX).fold(0, |near, j| near | Set::from(is_near(outline.groups[j])) << j) & !(1 << i)
    }

    /// As [`kgroup_properties::grouping::potential`].
    pub(super) fn potential(&self, outline: &PackedOutline) -> (usize, bool) {
        let mut stamped = [0 as Set; MAX];
        for stamp in outline.stamps() {
            let (i, j) = (outline.leader_of(stamp.finder), outline.leader_of(stamp.found));
            stamped[i] |= 1 << j;
            stamped[j] |= 1 << i;
        }
        members(outline.leaders()).fold((0, false), |(total, busy), i| {
            let candidates = self.near(outline, i) & !stamped[i];
            let prior_or_black = outline.priors >> i & 1 != 0 || candidates & !outline.priors != 0;
            (total + 2 + usize::from(prior_or_black), busy || candidates != 0)
        })
    }

    /// Lemma 14.
    pub(super) fn stamps_are_true(&self, outline: &PackedOutline) -> bool {
        let group = |p| outline.groups[outline.leader_of(p)];
        outline.stamps().all(|stamp| !self.fits(group(stamp.finder) | group(stamp.found)))
    }

    /// Whether the groups are a minimal partition with diameter bound k.
    pub(super) fn is_legitimate(&self, outline: &PackedOutline) -> bool {
        let (leaders, groups) = (members(outline.leaders()), &outline.groups);
        leaders.clone().all(|i| {
            let mut earlier = leaders.clone().take_while(|&j| j < i);
            self.fits(groups[i]) && !earlier.any(|j| self.fits(groups[i] | groups[j]))
        })
    }
}
