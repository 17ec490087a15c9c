//! The claims, gathered by the premise that they share.

use kgroup_model::grouping::{GROUP, GROUP_D, INIT, L, MERGE, Variable, bar};
use kgroup_properties::catalog::{Name, texts};

use crate::{
    Split,
    actions::{Check, Places, is_of_a_stamp},
    configuration::Configuration,
    logic::Bit,
    specification,
};

/// Claims with one premise, which one query decides together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Lemma 12: where Init is silent there is no error.
    Init,
    /// Lemmas 13 and 14: without error, groups are few and stamps are true.
    ErrorFree,
    /// Lemma 15: without error and with M1 to M4 silent, `mergeD` is the true distance.
    MergeDistances,
    /// Lemmas 16 and 18 to 20: without error and with Merge silent, copying makes no error.
    Copy,
    /// Lemma 21 and the theorem's legitimacy: every configuration of Cgoal is legitimate.
    Goal,
}

impl Family {
    /// Every family, in the paper's order.
    pub const ALL: [Self; 5] =
        [Self::Init, Self::ErrorFree, Self::MergeDistances, Self::Copy, Self::Goal];

    /// The names of its claims.
    pub fn claims(self) -> &'static [&'static str] {
        match self {
            Self::Init => &const { texts([Name::Lemma12]) },
            Self::ErrorFree => &const { texts([Name::Lemma13, Name::Lemma14]) },
            Self::MergeDistances => &const { texts([Name::Lemma15]) },
            Self::Copy => {
                &const { texts([Name::Lemma16, Name::Lemma18, Name::Lemma19, Name::Lemma20]) }
            }
            Self::Goal => &const { texts([Name::Lemma21, Name::Legitimacy]) },
        }
    }

    /// Splits that together cover every configuration of `n` processes.
    pub fn splits(self, n: usize) -> Vec<Split> {
        match self {
            Self::Init => vec![Split::Whole],
            _ => Split::by_leaders(n),
        }
    }

    /// Whether "E holds nowhere" is part of the premise.
    pub(crate) fn assumes_no_error(self) -> bool {
        self != Self::Init
    }

    /// Writes into a free configuration what the premise fixes outright.
    pub(crate) fn narrow(self, configuration: &mut Configuration) {
        if self == Self::Goal {
            Variable::output_arrays().for_each(|x| configuration.assign(x, bar(x)));
            configuration.assign(GROUP, L);
            // E leaves the distances to other groups open, and those would burden every relay.
            configuration.unroll(GROUP_D);
            configuration.assign(bar(GROUP_D), GROUP_D);
        }
    }

    /// The rest of the premise. As with `Configuration::settle`, the caller must require it.
    pub(crate) fn premise<'c>(
        self,
        configuration: &mut Configuration<'c>,
        spread: &[Variable],
        wanted: Places,
    ) -> Bit<'c> {
        match self {
            Self::Init => configuration.settle(INIT, spread, wanted),
            Self::ErrorFree => Bit::TRUE,
            Self::MergeDistances => {
                configuration.settle(MERGE.start..MERGE.start + 4, spread, wanted)
            }
            Self::Copy | Self::Goal => configuration.settle(MERGE, spread, wanted),
        }
    }

    /// For each of [`Self::claims`], the ways in which its conclusion can be false.
    pub(crate) fn violations<'c>(self, configuration: &Configuration<'c>) -> Vec<Vec<Bit<'c>>> {
        match self {
            Self::Init => broken_under(configuration.checks(), &[""]),
            Self::ErrorFree => vec![
                vec![specification::too_many_groups(configuration)],
                specification::false_stamp(configuration),
            ],
            Self::MergeDistances => vec![specification::wrong_merge_distance(configuration)],
            Self::Copy => {
                let conjuncts = ["", "GrpsOK", "GrpDistOK", "StampOK"];
                broken_under(configuration.copied().checks(), &conjuncts)
            }
            Self::Goal => vec![specification::illegitimate(configuration); 2],
        }
    }
}

/// For each prefix, the failures of the clauses named with it. They come in the paper's order, in
/// which later clauses rest on earlier ones, but the stamps come one by one.
fn broken_under<'c>(mut checks: Vec<Check<'c>>, prefixes: &[&str]) -> Vec<Vec<Bit<'c>>> {
    checks.sort_by_key(|check| {
        (
            check.entry.filter(|_| is_of_a_stamp(check.clause)),
            check.clause,
            check.entry,
            check.process,
        )
    });
    let under = |prefix: &&str| {
        let chosen = checks.iter().filter(|check| check.clause.name().starts_with(prefix));
        chosen.map(|check| check.broken).collect()
    };
    prefixes.iter().map(under).collect()
}
