//! A short name for one exact set of rules.

use std::{fmt::Debug, sync::LazyLock};

use super::{PROGRAM, Program, Rule};
use crate::{Switches, algebra::Term};

/// 32 hexadecimal digits that change with any formula, label, priority or switch. They do not
/// change with a comment, or with the names and the cutting up of helper functions.
pub fn fingerprint(printed: Switches) -> String {
    static RULES: LazyLock<u128> = LazyLock::new(|| PROGRAM.digest());
    let mut hash = Fnv(*RULES);
    hash.add((printed.to_string(), printed.priority()));
    format!("{:032x}", hash.0)
}

impl Program {
    /// As [`fingerprint`], without the switches.
    pub fn digest(&self) -> u128 {
        let mut hash = Fnv::EMPTY;
        for line in self.tree().chain(&self.lines) {
            hash.add((line.label, line.runs));
            hash.add_term(line.guard);
            for &(x, value) in &line.assignments {
                hash.add(x);
                hash.add_term(value);
            }
        }
        hash.add(Switches::reordering());
        hash.add((&self.priority, self.election.len(), self.init.len()));
        self.rules().for_each(|rule| hash.add_rule(rule));
        hash.add_term(self.max_distance);
        hash.add_term(self.blanks_entries);
        hash.add_term(self.writes_distances);
        hash.0
    }
}

impl Rule {
    /// As [`fingerprint`], for this rule alone.
    pub fn digest(&self) -> u32 {
        let mut hash = Fnv::EMPTY;
        hash.add_rule(self);
        (hash.0 >> 64) as u32
    }
}

/// FNV-1a, which unlike the standard library's hash is the same in every release.
struct Fnv(u128);

impl Fnv {
    const EMPTY: Self = Self(0x6c62_272e_07bb_0142_62b8_2175_6295_c58d);

    fn add(&mut self, part: impl Debug) {
        for byte in format!("{part:?};").bytes() {
            self.0 = (self.0 ^ u128::from(byte)).wrapping_mul((1 << 88) + 0x13b);
        }
    }

    fn add_rule(&mut self, rule: &Rule) {
        let clauses: Vec<_> = rule.clauses.iter().map(|clause| clause.0.name()).collect();
        self.add((rule.label, rule.writes, rule.scope, clauses));
        self.add_term(rule.formula);
    }

    fn add_term(&mut self, term: Term) {
        self.add(term.op);
        term.args.iter().for_each(|&arg| self.add_term(arg));
    }
}
