//! The bound on rounds of each claim about the loop, as the proof has it.

use crate::catalog::Name;
use kgroup_model::composition::Priority;

/// What A and P cost on one network.
#[derive(Clone, Copy, Debug)]
pub struct Costs {
    /// T_P: the most rounds of an execution of P.
    pub init: u64,
    /// R_A: the most rounds of all iterations of A together.
    pub base: u64,
    /// L_A: the most iterations of A.
    pub iterations: u64,
    /// W: how long A can run before some process has something to copy. It is 1 if each output has a
    /// copy of its own, as in the paper, and R_A if the copy can overlook a move of A.
    pub stall: u64,
}

impl Costs {
    /// The rounds that `claim` allows. For Theorem 1, those after the tree is finished.
    ///
    /// T_P and R_A count twice, since a process may have to give up a colour before it can work.
    pub(super) fn rounds(self, claim: Name, diameter: u32, priority: Priority) -> u64 {
        let (Self { init, base, iterations, stall: w }, d) = (self, u64::from(diameter));
        // Under the printed order, flags slow each wave by a constant factor even when nobody is
        // busy. The paper's O(D) allows that, so it must not count as a violation.
        let slack = if priority == Priority::Printed { 4 * d } else { 0 };
        match claim {
            Name::Lemma1 => 17 * d + 9 + w + slack,
            Name::Lemma2 => 6 * d + 2,
            Name::Lemma3 | Name::Lemma4 => 2,
            Name::Lemma5 => 6 * d + 4 + w + slack,
            Name::Lemma6 => 4 * d + slack,
            Name::Lemma7 => d + 1 + slack,
            Name::Lemma9 => 11 * d + 4,
            Name::Lemma10 => 2 * init + 10 * (d + 1) + slack,
            Name::Lemma11 => 2 * base + iterations * (10 * (d + 1) + slack),
            Name::Theorem1 => {
                2 * init + 3 * base + iterations * (10 * (d + 1) + slack) + 38 * d + 23
            }
            _ => unreachable!("{claim:?} has no bound on rounds"),
        }
    }
}
