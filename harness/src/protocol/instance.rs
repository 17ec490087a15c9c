//! An algorithm on one network, with its types erased.

use std::sync::Arc;

use super::space::Space;
use crate::engine::rules::{AnyRules, Erased, Tools};
use crate::{Checkable, Error, Result};

/// What a [`Protocol`](crate::Protocol) builds. A [`Setup`](crate::Setup) converts into one.
pub struct Instance {
    /// The first is the algorithm itself. Others are parts of it that have claims of their own.
    pub(crate) pieces: Vec<Piece>,
}

/// Some rules, and the claims about them.
pub struct Piece {
    pub rules: Arc<dyn AnyRules>,
    pub(super) tools: Option<Arc<dyn Tools>>,
    pub(super) space: Option<Arc<dyn Space>>,
}

impl Instance {
    /// An algorithm that brings its own planner and fuzzer.
    #[doc(hidden)]
    pub fn of(algorithm: impl Checkable) -> Self {
        let erased = Arc::new(Erased(algorithm));
        Self { pieces: vec![Piece { rules: erased.clone(), tools: Some(erased), space: None }] }
    }

    /// An algorithm that is only replayed and shrunk.
    #[doc(hidden)]
    pub fn replayed(algorithm: impl Checkable) -> Self {
        let rules = Arc::new(Erased(algorithm));
        Self { pieces: vec![Piece { rules, tools: None, space: None }] }
    }

    pub(crate) fn claims(&self) -> Vec<&'static str> {
        self.pieces.iter().flat_map(|piece| piece.rules.claims()).collect()
    }

    /// The piece that `claim` is about, or else the first.
    #[doc(hidden)]
    pub fn piece(mut self, claim: &str) -> Piece {
        let mut others = self.pieces.iter().skip(1);
        let at = others.position(|piece| piece.rules.claims().contains(&claim));
        self.pieces.swap_remove(at.map_or(0, |at| at + 1))
    }
}

impl Piece {
    pub fn tools(&self) -> Result<&dyn Tools> {
        self.tools.as_deref().ok_or_else(|| Error::new("this algorithm can only be replayed"))
    }

    pub(crate) fn space(&self) -> Result<&dyn Space> {
        self.space.as_deref().ok_or_else(|| Error::new("this algorithm does not list its starts"))
    }
}
