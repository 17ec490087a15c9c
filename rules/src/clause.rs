//! Names for the clauses of the error predicate.

crate::names::with_names! {
    /// One clause of E (Table 5 of the paper). E holds at a process when some clause fails.
    ///
    /// Its name is the paper's for the conjunct, and after a dot ours for the part of it.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
    #[non_exhaustive]
    pub enum Clause as "clause" {
        /// domain = Domain(v).
        Domain = "domain",
        /// `dist[u]` = Dist(v, u).
        Dist = "dist",
        /// height = Height(v).
        Height = "height",
        /// initGroup = InitGroup(v).
        InitGroup = "initGroup",
        /// Neighbours from one initial group are still in one group.
        Group = "GrpOK",
        /// The copy of `groups[u]` is what Share gives.
        GroupsShared = "GrpsOK.share",
        /// The group's leader is a member of it.
        GroupsLeader = "GrpsOK.leader",
        /// The group distance to a member is what Distance gives.
        GroupDistance = "GrpDistOK.distance",
        /// No member is at group distance k + 1.
        GroupDiameter = "GrpDistOK.diameter",
        /// No member is at group distance ⊥. Absent from the paper.
        GroupConnected = "GrpDistOK.connected",
        /// Neighbours in the group hold the stamp too.
        StampWithin = "StampOK.within",
        /// Neighbours in the other group hold the opposite stamp.
        StampAcross = "StampOK.across",
        /// s1 or s2 is set.
        StampSome = "StampOK.some",
        /// s1 and s2 are not both set. Absent from the paper.
        StampSingle = "StampOK.single",
        /// sD is set.
        StampDistanceSet = "StampOK.distance-set",
        /// If s2 is not set here, it is set in the other group.
        StampPartner = "StampOK.partner",
        /// Neighbours in the group agree on s1 and s2.
        StampAgree = "StampOK.agree",
        /// The process named by s2 is at distance k + 1.
        StampFound = "StampOK.found",
        /// s1 and s2 name members of the group.
        StampMembers = "StampOK.members",
        /// sD is the distance from the process named by s1.
        StampChain = "StampOK.chain",
        /// Neighbours agree on who is prior.
        Prior = "prior",
    }
}
