//! What became of the mutants.

use std::fmt;

use crate::{
    catalogue::{Mutant, TABLES},
    operators::KINDS,
};

/// The most mutants in a hundred that may be open.
const OPEN_PERCENT: usize = 5;
const COLUMNS: [&str; 5] = ["Caught", "Same move", "Argued", "Open", "Failed"];

pub enum MutantStatus {
    Caught {
        claim: String,
        arguments: String,
    },
    /// It was checked to move as the paper's rules do.
    SameMove,
    /// `survivors.txt` says why it is harmless.
    Argued,
    Open,
    /// The harness or the list of survivors is at fault.
    Failed(String),
}

impl MutantStatus {
    fn column(&self) -> &'static str {
        COLUMNS[match self {
            Self::Caught { .. } => 0,
            Self::SameMove => 1,
            Self::Argued => 2,
            Self::Open => 3,
            Self::Failed(_) => 4,
        }]
    }
}

impl fmt::Display for MutantStatus {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.column())?;
        match self {
            Self::Caught { claim, arguments } => write!(f, ": {claim}, by explore {arguments}"),
            Self::Failed(why) => write!(f, ": {why}"),
            _ => Ok(()),
        }
    }
}

/// Prints the counts, and returns whether nothing failed and few mutants are open.
pub fn summarize(verdicts: &[(&Mutant, MutantStatus)]) -> bool {
    let counts = |name: &str| {
        let meant = verdicts.iter().filter(|(one, _)| [one.table, one.kind, "all"].contains(&name));
        COLUMNS
            .map(|column| meant.clone().filter(|(_, verdict)| verdict.column() == column).count())
    };
    println!("\n| | Mutants | {} |\n|{}", COLUMNS.join(" | "), "---|".repeat(COLUMNS.len() + 2));
    for name in TABLES.map(|table| table.0).into_iter().chain(KINDS).chain(["all"]) {
        let (cells, sum) =
            (counts(name).map(|n| n.to_string()), counts(name).iter().sum::<usize>());
        println!("| {name} | {sum} | {} |", cells.join(" | "));
    }
    let [.., open, failed] = counts("all");
    failed == 0 && 100 * open <= OPEN_PERCENT * verdicts.len()
}
