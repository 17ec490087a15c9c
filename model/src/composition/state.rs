//! The variables of the loop.

use serde::{Deserialize, Deserializer, Serialize, de::Error};

use crate::tree::TreeState;

/// Which of the two algorithms a process is running.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Mode {
    /// The base algorithm.
    A,
    /// The initialization.
    P,
}

/// One process of Loop(A, E, P).
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LoopState<V> {
    /// The variables of the spanning tree.
    pub tree: TreeState,
    /// The colour, from 0 to 4.
    #[serde(deserialize_with = "colour")]
    pub colour: u8,
    /// The mode.
    pub mode: Mode,
    /// The reset flag.
    pub reset: bool,
    /// The variables of A and P.
    pub vars: V,
}

impl<V> LoopState<V> {
    /// Mode P, colour 0 and no reset flag.
    pub fn clean(tree: TreeState, vars: V) -> Self {
        Self { tree, colour: 0, mode: Mode::P, reset: false, vars }
    }
}

impl<V> AsRef<TreeState> for LoopState<V> {
    #[inline]
    fn as_ref(&self) -> &TreeState {
        &self.tree
    }
}

fn colour<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u8, D::Error> {
    match u8::deserialize(deserializer)? {
        colour @ 0..=4 => Ok(colour),
        other => Err(D::Error::custom(format!("colour {other} is not between 0 and 4"))),
    }
}
