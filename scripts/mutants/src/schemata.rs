//! All mutants in one source, each behind a run-time switch.

use std::{collections::BTreeMap, fs};

use anyhow::{Context, Result};

use crate::sites::{self, Change, Kind, Site};

/// The environment variable that holds the number of the mutant to run; 0 for none.
pub const SWITCH: &str = "KGROUP_MUTANT";

/// The files of rules, under `model/src`.
const RULES: [&str; 7] = [
    "composition/rules",
    "tree/election",
    "tree/depth",
    "grouping/init",
    "grouping/error",
    "grouping/merge",
    "grouping/macros",
];

/// Lets a removed action read the variable that it would have written, which it does not declare.
const KEPT: &str = "
impl<T: Tables> Process<'_, T> {
    pub(super) fn kept(&self, x: Variable, u: Entry) -> Value {
        if x.is_array() { self.vars.tables.cell(x, u.row) } else { self.vars.scalar(x) }
    }
}
";

/// The rules with one thing removed.
pub struct Mutant {
    /// The value of [`SWITCH`].
    pub number: usize,
    pub kind: Kind,
    /// As in `composition/rules L12 conjunct top_down`.
    pub name: String,
}

/// The mutants, and the new text of each file that has to change.
pub fn generate() -> Result<(Vec<Mutant>, BTreeMap<String, String>)> {
    let (mut mutants, mut files) = (Vec::new(), BTreeMap::new());
    for rules in RULES {
        let (path, source) = read(rules)?;
        let sites = sites::find(&source).with_context(|| format!("cannot parse {path}"))?;
        files.insert(path, switched(&source, &sites, mutants.len() + 1));
        for Site { kind, place, removed, .. } in sites {
            let name = format!("{rules} {place} {} {removed}", kind.name()).trim_end().into();
            mutants.push(Mutant { number: mutants.len() + 1, kind, name });
        }
    }
    let chosen = format!(
        "static MUTANT: std::sync::LazyLock<u32> = std::sync::LazyLock::new(|| \
         std::env::var({SWITCH:?}).map_or(0, |number| number.parse().unwrap()));\n"
    );
    for (module, addition) in [("lib", chosen.as_str()), ("grouping/process", KEPT)] {
        let (path, source) = read(module)?;
        files.insert(path, source + addition);
    }
    Ok((mutants, files))
}

fn read(module: &str) -> Result<(String, String)> {
    let path = format!("model/src/{module}.rs");
    let source = fs::read_to_string(&path);
    Ok((path.clone(), source.with_context(|| format!("cannot read {path}"))?))
}

/// `source` with a switch around each site, numbered from `first`.
fn switched(source: &str, sites: &[Site], first: usize) -> String {
    let mut insertions = BTreeMap::<usize, String>::new();
    for (number, site) in (first..).zip(sites) {
        let on = format!("*crate::MUTANT == {number}");
        let (before, after) = match &site.change {
            Change::Expression(by) => (format!("(if {on} {{ {by} }} else {{ "), " })"),
            Change::Keep(x) => (
                format!(
                    "|v, u| if {on} {{ v.kept({x}, u) }} else \
                     {{ let formula: fn(&Process<T>, Entry) -> Value = "
                ),
                "; formula(v, u) }",
            ),
        };
        insertions.entry(site.bytes.start).or_default().push_str(&before);
        insertions.entry(site.bytes.end).or_default().insert_str(0, after);
    }
    let mut text = source.to_owned();
    insertions.iter().rev().for_each(|(&at, insertion)| text.insert_str(at, insertion));
    format!("#![allow(unused_parens)]\n{text}")
}
