//! The fast lane for a large product: a move adds a constant to the rank, and that constant is
//! found from the rank with no look at the local states.

use kgroup_model::Network;

use super::{
    Node, Processes,
    index::{Digit, Divisor},
    moves::TABLE_SLOTS,
    steps::Choice,
};
use crate::rules::Local;

/// A smaller product would not repay the tables.
const WORTHWHILE: u32 = 1 << 10;
/// The most rows that either half of a rank may have.
const MOST_ROWS: u32 = 1 << 18;

/// An entry is one of these or a shift plus `BIAS`. No shift is large enough to look like them.
const UNKNOWN: u32 = 0;
/// Several outcomes, or one outside the product.
const IRREGULAR: u32 = 1;
const DISABLED: u32 = 2;
const BIAS: u32 = 1 << 31;

pub(super) struct Shifts {
    /// Cuts a rank into a low and a high half.
    split: Divisor,
    /// For each value of a half, its share of each process's slot in `entries`.
    low: Vec<u32>,
    high: Vec<u32>,
    /// An entry for each process and each value of its closed neighbourhood.
    entries: Vec<u32>,
    /// A place for each process, filled from the front.
    found: Vec<Choice>,
}

impl Shifts {
    /// `None` if the `ranked` configurations are too few, or a table would be too large.
    pub(super) fn new(network: &Network, digits: &[Digit], ranked: u32) -> Option<Self> {
        if ranked < WORTHWHILE {
            return None;
        }
        let n = digits.len();
        let rows = |cut: usize| digits[cut].stride.value.max(ranked / digits[cut].stride.value);
        let cut = (0..n).min_by_key(|&cut| rows(cut)).filter(|&cut| rows(cut) <= MOST_ROWS)?;
        // What each digit is worth in each process's slot.
        let (mut weights, mut offsets, mut total) = (vec![vec![0; n]; n], Vec::new(), 0);
        for (p, _) in digits.iter().enumerate() {
            let mut slots = 1;
            for q in (0..n).filter(|&q| q == p || network.adjacent(p, q)) {
                weights[q][p] = slots;
                slots *= digits[q].size;
            }
            if u64::from(slots) > TABLE_SLOTS {
                return None;
            }
            offsets.push(total);
            total += slots;
        }
        let half = |mut rows: Vec<u32>, places: std::ops::Range<usize>| {
            for q in places {
                let length = rows.len();
                for at in length..length * digits[q].size as usize {
                    rows.push(rows[at - length] + weights[q][at % n]);
                }
            }
            rows
        };
        Some(Self {
            split: digits[cut].stride,
            low: half(offsets, 0..cut),
            high: half(vec![0; n], cut..n),
            entries: vec![UNKNOWN; total as usize],
            found: vec![Choice { process: 0, next: 0 }; n],
        })
    }

    /// The enabled processes of a ranked node, and their moves with a shift for `next`. `None` if
    /// some move is irregular or not yet learnt.
    #[inline]
    pub(super) fn moves(&mut self, node: Node) -> Option<(Processes, &[Choice])> {
        let (n, (low, high)) = (self.found.len(), self.halves(node));
        let (mut enabled, mut count, mut least) = (0, 0, u32::MAX);
        // No branch depends on a guard, since none could be predicted.
        for (process, (a, b)) in
            self.low[low..][..n].iter().zip(&self.high[high..][..n]).enumerate()
        {
            let entry = self.entries[(a + b) as usize];
            self.found[count] = Choice { process, next: entry ^ BIAS };
            count += usize::from(entry != DISABLED);
            enabled |= Processes::from(entry != DISABLED) << process;
            least = least.min(entry);
        }
        (least >= DISABLED).then(|| (enabled, &self.found[..count]))
    }

    /// Remembers the `choices` of a ranked node.
    pub(super) fn learn(
        &mut self,
        node: Node,
        locals: &[Local],
        digits: &[Digit],
        choices: &[Choice],
    ) {
        let ((low, high), mut rest) = (self.halves(node), choices);
        for (p, digit) in digits.iter().enumerate() {
            let own;
            (own, rest) = rest.split_at(rest.iter().take_while(|c| c.process == p).count());
            self.entries[(self.low[low + p] + self.high[high + p]) as usize] = match own {
                [] => DISABLED,
                [only] if only.next < digit.size => digit.shift(locals[p], only.next) ^ BIAS,
                _ => IRREGULAR,
            };
        }
    }

    /// Where the rows of a rank's halves begin.
    #[inline]
    fn halves(&self, node: Node) -> (usize, usize) {
        let (high, n) = (self.split.quotient(node), self.found.len());
        ((node - high * self.split.value) as usize * n, high as usize * n)
    }
}
