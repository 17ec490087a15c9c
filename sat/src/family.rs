//! The claims, gathered by the premise that they share.

use kgroup_model::grouping::{GROUP, L, Variable, bar};

use crate::{
    Split,
    configuration::Configuration,
    logic::Bit,
    rules::{INIT, MERGE, fails},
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
            Self::Init => &["lemma-12"],
            Self::ErrorFree => &["lemma-13", "lemma-14"],
            Self::MergeDistances => &["lemma-15"],
            Self::Copy => &["lemma-16", "lemma-18", "lemma-19", "lemma-20"],
            Self::Goal => &["lemma-21", "legitimacy"],
        }
    }

    /// Splits that together cover every configuration of `n` processes.
    pub fn splits(self, n: usize) -> Vec<Split> {
        if std::env::var("WHOLE").is_ok() { return vec![Split::Whole]; }
        match self {
            Self::Init => vec![Split::Whole],
            _ => Split::by_leaders(n),
        }
    }

    /// Whether "E holds nowhere" is part of the premise.
    pub(crate) fn assumes_no_error(self) -> bool {
        self != Self::Init
    }

    /// The rest of the premise. As with `Configuration::settle`, the caller must require it.
    pub(crate) fn premise<'c>(self, configuration: &mut Configuration<'c>) -> Bit<'c> {
        match self {
            Self::Init => configuration.settle(INIT),
            Self::ErrorFree => Bit::TRUE,
            Self::MergeDistances => configuration.settle(MERGE.start..MERGE.start + 4),
            Self::Copy => configuration.settle(MERGE),
            Self::Goal => {
                Variable::output_arrays().for_each(|x| configuration.assign(x, bar(x)));
                configuration.assign(GROUP, L);
                let silent = configuration.settle(MERGE);
                configuration.assign(GROUP, L);
                silent
            }
        }
    }

    /// For each of [`Self::claims`], whether its conclusion is false.
    pub(crate) fn violations<'c>(self, configuration: &Configuration<'c>) -> Vec<Bit<'c>> {
        match self {
            Self::Init => vec![fails(&configuration.checks(), |_| true)],
            Self::ErrorFree => vec![
                specification::too_many_groups(configuration),
                specification::false_stamp(configuration),
            ],
            Self::MergeDistances => vec![specification::wrong_merge_distance(configuration)],
            Self::Copy => {
                let checks = configuration.copied().checks();
                let under = |name| fails(&checks, |clause| clause.name().starts_with(name));
                ["", "GrpsOK", "GrpDistOK", "StampOK"].map(under).into()
            }
            Self::Goal => vec![specification::illegitimate(configuration); 2],
        }
    }
}
