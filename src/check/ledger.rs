//! A report as text.

use std::fmt::{self, Formatter};

use super::{
    Coverage, Engine, Scope, Tally,
    job::Extent,
    report::{Report, Row},
    verdict::{Line, Verdict, reaches},
};
use crate::output::{count, shell_word};

impl fmt::Display for Report {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.heading(f)?;
        writeln!(f, "\nWhat was covered")?;
        let mut rows: Vec<&Row> = self.rows.iter().collect();
        let first_of = |row: &Row| self.rows.iter().position(|r| r.scope.part == row.scope.part);
        rows.sort_by_key(|row| first_of(row));
        for alike in rows.chunk_by(|a, b| Scope { n: b.scope.n, ..a.scope.clone() } == b.scope) {
            coverage(f, alike)?;
        }
        writeln!(
            f,
            "\n{:<24}{:<15}{:<11}{:<9}{:>15}  checked by",
            "Claim", "verdict", "exhausted", "sampled", "premise met"
        )?;
        self.lines().iter().try_for_each(|line| claim(f, line))?;
        writeln!(
            f,
            "\n\"Checked by\" gives the n up to which each part finished (~ if it samples). \"Exhausted\" means \
             within\nthat part's starts and bounds above, which for the whole algorithm are far from all starts."
        )?;
        for line in self.lines().iter().filter(|line| line.made_of.is_empty()) {
            for (part, covers) in line.gaps() {
                writeln!(f, "  For {}, {part} {covers}.", line.name)?;
            }
        }
        for failure in &self.failures {
            writeln!(f, "\n{} is VIOLATED ({}, n = {})", failure.claim, failure.part, failure.n)?;
            writeln!(f, "  found   {}\n  shrunk  {}", failure.found, failure.shrunk)?;
            writeln!(f, "  because {}", failure.violation)?;
            writeln!(f, "  replay  explore replay {}", shell_word(&failure.file))?;
        }
        self.conclusion(f)
    }
}

impl Report {
    fn heading(&self, f: &mut Formatter) -> fmt::Result {
        let request = &self.request;
        write!(f, "{}", request.algorithm)?;
        if let Some(modulus) = request.modulus {
            write!(f, ", modulus {modulus}")?;
        }
        if !request.as_printed.is_empty() {
            write!(f, ", as printed: {}", request.as_printed)?;
        }
        match &request.given {
            Some(given) => write!(f, ", on {given}")?,
            None if request.from == request.n => write!(f, ", n = {}", request.n)?,
            None => write!(f, ", n = {} to {}", request.from, request.n)?,
        }
        if let Some(k) = request.k {
            write!(f, ", k = {k}")?;
        }
        if request.engine == Engine::Stateright {
            write!(f, ", by stateright (64-bit fingerprints)")?;
        }
        writeln!(f, ", fairness {}, seed {}", request.fairness, request.seed)?;
        let graphs: Vec<_> =
            self.graphs().iter().map(|(n, all)| format!("{} at n = {n}", count(*all))).collect();
        if !graphs.is_empty() {
            writeln!(f, "Graphs: {}", graphs.join("; "))?;
        }
        Ok(())
    }

    fn conclusion(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f)?;
        let lines = self.lines();
        for (verdict, what) in [
            (
                Verdict::Refused,
                "stateright sees no cycles and counts no rounds, so it cannot decide",
            ),
            (Verdict::PremiseUnmet, "The premise was never met, so nothing is known about"),
        ] {
            let names: Vec<_> =
                lines.iter().filter(|l| l.verdict == verdict).map(|l| l.name).collect();
            if !names.is_empty() {
                writeln!(f, "{what}: {}.", names.join(", "))?;
            }
        }
        if let names @ [_, ..] = &self.not_checked()[..] {
            writeln!(f, "Not checked with these options: {}.", names.join(", "))?;
        }
        let missing = self.missing_shards();
        if !self.whole {
            let (index, of) = (self.shards[0], self.shard_count);
            writeln!(
                f,
                "This is only shard {index} of {of}. Join the --json reports with `explore merge`."
            )?;
        } else if !missing.is_empty() {
            let listed: Vec<_> = missing.iter().take(20).map(u64::to_string).collect();
            let more = if missing.len() > listed.len() { ", ..." } else { "" };
            writeln!(f, "Missing shards, of {}: {}{more}.", self.shard_count, listed.join(", "))?;
        }
        if let Some(why) = self.rows.iter().find_map(|row| row.tally.cut.as_ref()) {
            writeln!(f, "Cut short: {why}. The same command with --resume goes on from here.")?;
        }
        writeln!(f, "Verdict: {}", word(self.verdict()))
    }
}

fn word(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::PremiseUnmet => "premise unmet",
        Verdict::Holds => "holds",
        Verdict::Refused => "refused",
        Verdict::Incomplete => "incomplete",
        Verdict::Violated => "VIOLATED",
    }
}

fn claim(f: &mut Formatter, line: &Line) -> fmt::Result {
    let size = |n: Option<usize>| n.map_or("-".into(), |n| format!("n = {n}"));
    let part = |sampled: bool| {
        move |(part, n): (&str, Option<usize>)| match n {
            Some(n) if sampled => format!("{part} ~{n}"),
            Some(n) => format!("{part} {n}"),
            None => format!("{part} -"),
        }
    };
    let parts = [false, true]
        .map(|sampled| reaches(&line.evidence, sampled).into_iter().map(part(sampled)));
    let by = match line.made_of {
        [] => parts.into_iter().flatten().collect::<Vec<_>>().join(", "),
        [first, .., last] if line.made_of.len() > 5 => format!("= {first} + ... + {last}"),
        pieces => format!("= {}", pieces.join(" + ")),
    };
    let (exhausted, sampled, met) =
        (size(line.exhausted_to), size(line.sampled_to), count(line.premise_met));
    writeln!(
        f,
        "{:<24}{:<15}{exhausted:<11}{sampled:<9}{met:>15}  {by}",
        line.name,
        word(line.verdict)
    )
}

/// Rows that differ only in n.
fn coverage(f: &mut Formatter, rows: &[&Row]) -> fmt::Result {
    let scope = &rows[0].scope;
    let sizes: Vec<_> = rows.iter().map(|row| row.scope.n.to_string()).collect();
    writeln!(f, "\n  {} ({}), n = {}", scope.part, scope.method, sizes.join(", "))?;
    let decided = |row: &Row| row.tally.claims.values().all(|claim| claim.undecided.is_none());
    let finished = rows.iter().all(|row| row.is_complete() && decided(row));
    for (name, Coverage { extent, of }) in
        [("graphs", &scope.graphs), ("starts", &scope.starts), ("schedules", &scope.schedules)]
    {
        let extent = match extent {
            Extent::All if finished => "exhausted",
            Extent::All => "planned",
            Extent::Only => "only",
            Extent::Sampled => "sampled",
        };
        writeln!(f, "    {name:<11}{extent}: {of}")?;
    }
    if !scope.bounds.is_empty() {
        writeln!(f, "    {:<11}{}", "assumes", scope.bounds)?;
    }
    let mut all = Tally::default();
    rows.iter().for_each(|row| all.absorb(row.tally.clone()));
    for (name, figures) in [("counted", &all.totals), ("worst", &all.worst)] {
        let figures: Vec<_> =
            figures.iter().map(|(what, &n)| format!("{what} {}", count(n))).collect();
        if !figures.is_empty() {
            writeln!(f, "    {name:<11}{}", figures.join("; "))?;
        }
    }
    for (claim, why) in
        all.claims.iter().filter_map(|(name, c)| Some((name, c.undecided.as_ref()?)))
    {
        writeln!(f, "    {:<11}{claim}: {why}", "undecided")?;
    }
    for row in rows.iter().filter(|row| !row.is_complete()) {
        let why = match &row.tally.cut {
            _ if row.tally.failed() => "stopped at a counterexample",
            Some(why) => why,
            None => "the rest are in other shards",
        };
        let (n, done, units) = (row.scope.n, count(row.units_done), count(row.units));
        writeln!(f, "    {:<11}n = {n}: {done} of {units} units done; {why}", "UNFINISHED")?;
    }
    Ok(())
}
