//! Cuts a query into cases by partition and leaders.

use kgroup_model::grouping::L;

use crate::{
    configuration::Configuration,
    logic::{Bit, Number, all},
};

/// A part of the configurations, told by the label l of each process.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Split {
    /// All of them.
    Whole,
    /// For each process, the process that leads its group. Each leader leads itself.
    Led(Vec<usize>),
    /// What no [`Self::Led`] covers: some label is false, or names a process of another group.
    Rest,
}

impl Split {
    /// Every partition of `n` processes with every choice of leaders, and then the rest.
    pub(crate) fn by_leaders(n: usize) -> Vec<Self> {
        let mut maps = vec![Vec::new()];
        for _ in 0..n {
            let longer = |map: &Vec<usize>| -> Vec<Vec<usize>> {
                (0..n).map(|leader| [&map[..], &[leader]].concat()).collect()
            };
            maps = maps.iter().flat_map(longer).filter(|map| leaders_lead(map)).collect();
        }
        maps.into_iter().map(Self::Led).chain([Self::Rest]).collect()
    }

    /// Whether it speaks of exactly `n` processes.
    pub(crate) fn fits(&self, n: usize) -> bool {
        match self {
            Self::Led(map) => map.len() == n && map.iter().all(|&p| p < n) && leaders_lead(map),
            Self::Whole | Self::Rest => true,
        }
    }

    /// Narrows `configuration` to this part, as far as the returned condition is required too.
    pub(crate) fn narrow<'c>(&self, configuration: &mut Configuration<'c>) -> Bit<'c> {
        let names = configuration.graph.names;
        match self {
            Self::Whole => Bit::TRUE,
            Self::Led(map) => {
                for (p, &leader) in map.iter().enumerate() {
                    configuration.write(L, (p, 0), &Number::constant(names.id(leader)));
                }
                Bit::TRUE
            }
            Self::Rest => {
                let labels = configuration.table(L);
                let leads = |id| names.process(id).map_or(Bit::FALSE, |p| labels[p].is(id));
                !all(labels.iter().map(|label| label.satisfies(leads)))
            }
        }
    }
}

/// Whether each leader leads itself, as far as the first entries of a map can tell.
fn leaders_lead(map: &[usize]) -> bool {
    map.iter().all(|&leader| map.get(leader).is_none_or(|&own| own == leader))
}
