//! A report in full: every row, and a line for every claim.

use std::{collections::BTreeSet, fmt, fmt::Formatter};

use super::{Row, SearchReport, line::Line, line::Reach, summary};
use crate::plan::{Extent, wording::Breadth};
use crate::{Coverage, Scope, output::count, output::joined};

const KEY: &str = "\"Checked by\" gives the n up to which each part finished (~ if it samples), \
    within the starts\nand bounds that it lists above.";

impl fmt::Display for SearchReport {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let (wording, lines) = (&self.wording, self.lines());
        for failure in &self.failures {
            writeln!(f, "{}", failure.kept.tell(&failure.place(), &wording.command))?;
        }
        writeln!(f, "{}{}\nWhat was covered", self.heading(), self.graphs_in_words())?;
        let mut rows = Vec::from_iter(&self.rows);
        rows.sort_by_key(|row| self.rows.iter().position(|it| it.scope.part == row.scope.part));
        for alike in rows.chunk_by(|a, b| Scope { n: b.scope.n, ..a.scope.clone() } == b.scope) {
            let scope = &alike[0].scope;
            let note = wording.part_note(wording.family(&scope.part), scope.is_sampled());
            coverage(f, alike, note.map(|note| note.words))?;
        }
        longest_runs(f, &lines, &rows)?;
        writeln!(f)?;
        columns(f, ["Claim", "verdict", "searched", "sampled", "premise met", "checked by"])?;
        lines.iter().try_for_each(|line| claim(f, line))?;
        writeln!(f, "\n{KEY}")?;
        for Line { name, evidence, .. } in lines.iter().filter(|line| line.made_of.is_empty()) {
            let gaps = evidence.iter().filter_map(|part| Some((part.reach.family, part.covers?)));
            for (part, covers) in BTreeSet::from_iter(gaps) {
                writeln!(f, "  For {name}, {part} {covers}.")?;
            }
        }
        if lines.iter().any(|line| line.claim.corrected) {
            writeln!(f, "Claims marked * are checked as corrected, not as printed.")?;
        }
        write!(f, "{}\n{}", summary::figures(&lines), self.conclusion(&lines, true))
    }
}

fn columns(
    f: &mut Formatter,
    [name, verdict, searched, sampled, met, by]: [&str; 6],
) -> fmt::Result {
    writeln!(f, "{name:<24}{verdict:<15}{searched:<22}{sampled:<9}{met:>15}  {by}")
}

fn claim(f: &mut Formatter, line: &Line) -> fmt::Result {
    let size = |n: Option<usize>| n.map_or("-".into(), |n| format!("n = {n}"));
    let part = |&Reach { family, breadth, n }: &Reach| match n {
        Some(n) if breadth == Breadth::Sampled => format!("{family} ~{n}"),
        Some(n) => format!("{family} {n}"),
        None => format!("{family} -"),
    };
    let by = match line.made_of {
        [] => joined(line.reaches.iter().map(part), ", "),
        [first, .., last] if line.made_of.len() > 5 => format!("= {first} + ... + {last}"),
        pieces => format!("= {}", pieces.join(" + ")),
    };
    let from = match line.exhausted_from {
        Some(Breadth::AllStarts) => ", exhausted",
        Some(Breadth::SomeStarts) => ", some starts",
        Some(Breadth::OneStart) => ", one start",
        Some(Breadth::Toy) => ", on a toy",
        Some(Breadth::Sampled) | None => "",
    };
    let (name, met) = (summary::listed([line]), count(line.premise_met));
    let (searched, sampled) = (size(line.exhausted_to) + from, size(line.sampled_to));
    let by = by + if line.proved { "; proved for all n" } else { "" };
    columns(f, [&name, line.verdict.word(), &searched, &sampled, &met, &by])
}

/// For each claim that bounds rounds, the longest run of each part beside its bound.
fn longest_runs(f: &mut Formatter, lines: &[Line], rows: &[&Row]) -> fmt::Result {
    let mut heading =
        format!("\n{:<24}{:>11}{:>11}  found by\n", "Longest runs", "rounds", "bound");
    for &Line { name, .. } in lines {
        for part in rows.chunk_by(|a, b| a.scope.part == b.scope.part) {
            let runs =
                part.iter().filter_map(|row| Some((row.tally.claims.get(name)?.longest?, row)));
            let Some((run, row)) = runs.max_by_key(|(run, _)| run.rank()) else { continue };
            let (rounds, allowed) = (count(run.rounds), count(run.allowed));
            let Scope { part, method, n, .. } = &row.scope;
            f.write_str(&std::mem::take(&mut heading))?;
            writeln!(f, "{name:<24}{rounds:>11}{allowed:>11}  {part} ({method}), n = {n}")?;
        }
    }
    Ok(())
}

/// Rows that differ only in n.
fn coverage(f: &mut Formatter, rows: &[&Row], in_short: Option<&str>) -> fmt::Result {
    let (Scope { part, method, graphs, starts, schedules, bounds, .. }, all) =
        (&rows[0].scope, Row::sum(rows));
    writeln!(f, "\n  {part} ({method}), n = {}", joined(rows.iter().map(|row| row.scope.n), ", "))?;
    let mut entry = |label: &str, text: &str| match text {
        "" => Ok(()),
        _ => writeln!(f, "    {label:<11}{text}"),
    };
    entry("in short", in_short.unwrap_or_default())?;
    let is_decided = all.claims.values().all(|claim| claim.undecided.is_none());
    let dimensions = [("graphs", graphs), ("starts", starts), ("schedules", schedules)];
    for (label, Coverage { extent, of }) in dimensions {
        let extent = match extent {
            Extent::All if is_decided && rows.iter().all(|row| row.is_complete()) => "exhausted",
            Extent::All => "planned",
            Extent::Only => "only",
            Extent::Sampled => "sampled",
        };
        entry(label, &format!("{extent}: {of}"))?;
    }
    entry("assumes", bounds)?;
    for (label, figures) in [("counted", &all.totals), ("worst", &all.worst)] {
        let figures = figures.iter().map(|(what, &n)| format!("{what} {}", count(n)));
        entry(label, &joined(figures, "; "))?;
    }
    for (name, claim) in &all.claims {
        claim.undecided.iter().try_for_each(|why| entry("undecided", &format!("{name}: {why}")))?;
    }
    for row in rows.iter().filter(|row| !row.is_complete()) {
        let why = match &row.tally.cut {
            _ if row.tally.failed() => "stopped at a counterexample",
            Some(why) => why,
            None => "the rest are in other shards",
        };
        let (n, done, units) = (row.scope.n, count(row.units_done), count(row.units));
        entry("UNFINISHED", &format!("n = {n}: {done} of {units} units done; {why}"))?;
    }
    Ok(())
}
