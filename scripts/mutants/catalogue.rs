//! Every mutant by name, and the sample of them that is run.

use std::collections::{HashMap, HashSet};

use kgroup_core::derive_seed;
use kgroup_language::typed::Op;
use kgroup_rules::{FILE, PROGRAM, Program, Rules, lower};

use crate::operators::{Edit, edits};

/// Other numbers give another sample.
const SEED: u64 = 1;
const SAMPLE: usize = 420;

/// The parts of the rules, each with the heading at which it begins in the file.
pub const TABLES: [(&str, &str); 6] = [
    ("tree", "---- The spanning tree"),
    ("loop", "---- Table 1"),
    ("Init", "---- Tables 3"),
    ("E", "---- Table 5"),
    ("Merge", "---- Tables 6"),
    ("macros", "---- Table 2"),
];

/// The file of rules with one mistake.
pub struct Mutant {
    /// The place, the kind of mistake, and a number among those of that place and kind.
    pub name: String,
    pub table: &'static str,
    pub kind: &'static str,
    /// The edited line.
    pub description: String,
    pub text: String,
    pub rules: Rules,
}

/// The mutants that the build accepts, in the order of the file.
pub fn list() -> Vec<Mutant> {
    let mut counts = HashMap::new();
    let mutant = |Edit { kind, at, range, text: new }| {
        let (table, place) = (table(at)?, place(at)?);
        // There is no colour 5, and neither the loop nor the tree can read a group.
        if matches!((table, &new[..]), ("loop", "5") | ("loop" | "tree", "S_v")) {
            return None;
        }
        let (before, after) = (&FILE.text()[..range.start], &FILE.text()[range.end..]);
        let text = [before, &new, after].concat();
        let rules = lower(&*kgroup_language::Program::parse(place, text.as_bytes()).ok()?).ok()?;

        let (left, right) = (before.rsplit('\n').next()?, after.lines().next()?);
        let line = format!("{left}⟦{} → {new}⟧{right}", &FILE.text()[range]);
        let description = Vec::from_iter(line.split_whitespace()).join(" ");
        let number = counts.entry((place, kind)).and_modify(|count| *count += 1).or_insert(1);
        Some(Mutant {
            name: format!("{place}/{kind}/{number}"),
            table,
            kind,
            description,
            text,
            rules,
        })
    };
    edits().into_iter().filter_map(mutant).collect()
}

/// The first [`SAMPLE`] in a seeded order of names, without those that repeat an earlier one.
pub fn sample(all: Vec<Mutant>) -> Vec<Mutant> {
    let mut order = Vec::from_iter(&all);
    order.sort_by_cached_key(|one| {
        derive_seed(SEED, &Vec::from_iter(one.name.bytes().map(u64::from)))
    });
    let mut seen = HashSet::from([PROGRAM.digest()]);
    let distinct = order.into_iter().filter(|one| seen.insert(Program::of(&one.rules).digest()));
    let chosen: HashSet<_> = distinct.take(SAMPLE).map(|one| one.name.clone()).collect();
    all.into_iter().filter(|one| chosen.contains(&one.name)).collect()
}

fn table(at: usize) -> Option<&'static str> {
    let begun =
        TABLES.iter().filter_map(|&(name, heading)| Some((FILE.text()[..at].find(heading)?, name)));
    Some(begun.max()?.1)
}

/// The clause of E at this position of the file, or else the rule or macro.
fn place(at: usize) -> Option<&'static str> {
    let clause = FILE.expressions().find_map(|expr| match &FILE[expr].op {
        Op::Label(label, holds) if FILE[*holds].span.range().contains(&at) => Some(&label[..]),
        _ => None,
    });
    let line = FILE.text()[..at].lines().rfind(|line| !line.starts_with(' '))?;
    let declaration = line.strip_prefix("rule ").or(line.strip_prefix("def "))?;
    clause.or(declaration.split([':', '(', ' ']).next())
}
