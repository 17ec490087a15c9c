//! The networks that an algorithm is meant for.

use kgroup_core::Network;

use crate::{Family, Result, bail, output::distinct};

/// One thing that an algorithm asks of a network.
#[derive(Clone, Copy)]
pub(crate) struct Condition {
    /// Ring or path, if only that passes.
    pub(crate) line: Option<Family>,
    /// For the networks that pass. A line whose identifiers must rise along it has none.
    pub(crate) words: &'static str,
    pub(crate) test: fn(&Network) -> bool,
}

/// Conditions that a network must all meet.
#[derive(Clone, Default)]
pub struct Shape(pub(crate) Vec<Condition>);

impl Shape {
    /// Ring or path, if it is for only one of them.
    pub fn line(&self) -> Option<Family> {
        self.0.iter().find_map(|condition| condition.line)
    }

    /// What it asks for besides its line, if anything.
    pub fn words(&self) -> Option<String> {
        let others = self.0.iter().filter(|condition| condition.line.is_none());
        let words = Vec::from_iter(others.map(|condition| condition.words));
        (!words.is_empty()).then(|| words.join(" that are also "))
    }

    pub fn admits(&self, network: &Network) -> bool {
        self.0.iter().all(|condition| (condition.test)(network))
    }

    pub(super) fn validate(&self, name: &str) -> Result<()> {
        if distinct(self.0.iter().filter_map(|condition| condition.line)).len() > 1 {
            bail!("{name} is said to run only on rings and only on paths; choose one");
        }
        Ok(())
    }

    pub(crate) fn require(&self, name: &str, network: &Network) -> Result<()> {
        self.validate(name)?;
        let missed = self.0.iter().filter(|condition| !(condition.test)(network));
        match missed.min_by_key(|condition| condition.line.is_none()) {
            None => Ok(()),
            Some(Condition { line: Some(line), words: "", .. }) => {
                bail!("{name} needs a {line} whose identifiers rise along it; use --family {line}")
            }
            Some(Condition { words, .. }) => {
                bail!("{name} is only for {words}, and this network is not among them")
            }
        }
    }
}
