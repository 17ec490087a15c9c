//! Options that an error may suggest. Each is tried on the file first.

use crate::options::{Format, Header, ReadOptions};

/// Whether an option is the user's word, or only being tried.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Trust {
    /// An option settles the doubts that it speaks of.
    Given,
    /// Nothing in the file may contradict the option.
    OnTrial,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Remedy {
    Header(Header),
    Columns(&'static str),
    AdjacencyList,
    Format(Format),
}

impl Remedy {
    pub(crate) const EITHER_HEADER: &[Self] =
        &[Self::Header(Header::Yes), Self::Header(Header::No)];

    /// `options` with this one added, and how it is typed. `None` if the user has chosen already.
    pub(crate) fn added_to(self, options: &ReadOptions) -> Option<(ReadOptions, String)> {
        let mut options = options.clone();
        let (was_set, flag) = match self {
            Self::Header(header) => {
                let word = if header == Header::Yes { "yes" } else { "no" };
                (options.header.replace(header).is_some(), format!("--header {word}"))
            }
            Self::Columns(pair) => {
                (options.columns.replace(pair.into()).is_some(), format!("--columns {pair}"))
            }
            Self::AdjacencyList => {
                (std::mem::replace(&mut options.adjacency_list, true), "--adjacency-list".into())
            }
            Self::Format(format) => {
                (options.format.replace(format).is_some(), format!("--format {format}"))
            }
        };
        (!was_set).then_some((options, flag))
    }
}
