//! An algorithm and its properties as the native engine sees them: over numbered local states, so
//! that the engine is compiled once for all algorithms.

use std::{
    ops::Range,
    sync::{
        Mutex, MutexGuard, PoisonError,
        atomic::{AtomicUsize, Ordering::*},
    },
};

use kgroup_core::{Fraction, Judgement, Odds, Trace, TraceError};
use rustc_hash::FxHashSet;

use crate::{
    numbers::{Local, Node},
    options::Options,
    task::{Claim, Part},
};

/// One thread's copy of the rules.
pub(crate) trait NumberedRules: Send {
    /// Appends the state that each outcome of the enabled action of `process` gives it. Returns
    /// whether one of them was new; unless `may_number`, the list is then unfinished.
    fn outcomes(
        &mut self,
        locals: &[Local],
        process: usize,
        may_number: bool,
        into: &mut Vec<Local>,
    ) -> bool;
    /// Those of an enabled process of a randomized algorithm.
    fn odds(&mut self, locals: &[Local], process: usize) -> Odds;
    fn meets(&mut self, claim: &Claim, part: Part, locals: &[Local]) -> bool;
    fn potential(&mut self, claim: &Claim, locals: &[Local]) -> Option<Fraction>;
    /// The goals among consecutive `ranks` of a product of starts, which begin at `first`.
    /// Counting through them changes few states and keeps the predicate's branches predictable.
    fn goals_among(&self, claim: &Claim, first: Vec<Local>, ranks: Range<Node>) -> Vec<Node>;
    /// As [`Trace::judge`].
    fn judge(
        &self,
        claim: &Claim,
        trace: &Trace<Local>,
        options: &Options,
    ) -> Result<Judgement, TraceError>;
    /// Adds a claim to reach the `stable` configurations, for one that is `stabilizes`. Without
    /// them, the goal is its condition, which is to be closed.
    fn with_goal(&mut self, claim: &Claim, stable: Option<FxHashSet<Vec<Local>>>) -> Claim;
    fn copy<'c>(&self) -> Box<dyn NumberedRules + 'c>
    where
        Self: 'c;
    /// Keeps the numbers of the starts' states only.
    fn forget(&mut self);
    /// How many states of `process` have a number.
    fn known(&self, process: usize) -> usize;
    /// A hash of the numbered states, in order.
    fn digest(&self) -> u64;
}

/// The moves that led to new local states, each as a process and a configuration.
///
/// A copy of the rules that repeats them in order numbers its states alike. That is how threads
/// agree, and how a checkpoint holds states without writing any.
#[derive(Default)]
pub(crate) struct Discoveries {
    moves: Mutex<Vec<Local>>,
    /// The length of `moves`, to be read without the lock.
    len: AtomicUsize,
}

impl Discoveries {
    fn lock(&self) -> MutexGuard<'_, Vec<Local>> {
        // A thread may raise a rule error while it holds the lock, and the others must not hide it.
        self.moves.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A copy of the rules that keeps up with the discoveries of all copies.
pub(crate) struct Evaluator<'a> {
    rules: &'a mut dyn NumberedRules,
    discoveries: &'a Discoveries,
    processes: usize,
    is_only_copy: bool,
    /// How much of the discoveries this copy has made or repeated.
    seen: usize,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(
        rules: &'a mut dyn NumberedRules,
        discoveries: &'a Discoveries,
        processes: usize,
        is_only_copy: bool,
    ) -> Self {
        Self { rules, discoveries, processes, is_only_copy, seen: 0 }
    }

    /// The rules, knowing every local state that any thread has numbered.
    #[inline]
    pub(crate) fn rules(&mut self) -> &mut dyn NumberedRules {
        if self.discoveries.len.load(Acquire) > self.seen {
            self.repeat(&self.discoveries.lock());
        }
        self.rules
    }

    /// The discoveries, and the digest of the states that they lead to.
    pub(crate) fn numbering(&mut self) -> (Vec<Local>, u64) {
        let digest = self.rules().digest();
        (self.discoveries.lock().clone(), digest)
    }

    /// Takes up a saved [`Self::numbering`], and says whether it leads to the same states.
    pub(crate) fn restore(&mut self, (moves, digest): (Vec<Local>, u64)) -> bool {
        self.discoveries.len.store(moves.len(), Release);
        *self.discoveries.lock() = moves;
        self.rules().digest() == digest
    }

    /// Replaces `into` by the outcomes of `process`.
    pub(crate) fn outcomes(&mut self, locals: &[Local], process: usize, into: &mut Vec<Local>) {
        let is_only_copy = self.is_only_copy;
        into.clear();
        if !self.rules().outcomes(locals, process, is_only_copy, into) {
            return;
        }
        let mut moves = self.discoveries.lock();
        if !is_only_copy {
            self.repeat(&moves);
            into.clear();
            if !self.rules.outcomes(locals, process, true, into) {
                return;
            }
        }
        moves.push(process as Local);
        moves.extend(locals);
        self.seen = moves.len();
        self.discoveries.len.store(moves.len(), Release);
    }

    #[cold]
    fn repeat(&mut self, moves: &[Local]) {
        let mut outcomes = Vec::new();
        for entry in moves[self.seen..].chunks_exact(self.processes + 1) {
            let (process, locals) = (entry[0] as usize, &entry[1..]);
            // Other rules than those of a checkpoint may lack a state. The digest then differs.
            if locals.iter().enumerate().all(|(p, &local)| (local as usize) < self.rules.known(p)) {
                outcomes.clear();
                self.rules.outcomes(locals, process, true, &mut outcomes);
            }
        }
        self.seen = moves.len();
    }
}
