//! Mutates the rules and counts what the harness catches. Run it through `scripts/mutants.sh`.

mod schemata;
mod scratch;
mod sites;
mod stage;

use std::{
    collections::BTreeSet,
    env,
    path::{Path, PathBuf},
    process::ExitCode,
    sync::Mutex,
    thread,
};

use anyhow::{Context, Result, ensure};

use schemata::Mutant;
use stage::{Fate, Stage};

const STAGES: &str = "scripts/mutants/stages.txt";
/// The least share of all mutants that must be caught.
const TARGET_PERCENT: usize = 95;

fn main() -> ExitCode {
    match run() {
        Ok(enough) => ExitCode::from(u8::from(!enough)),
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}

/// Whether enough mutants were caught.
fn run() -> Result<bool> {
    let (list, patterns): (Vec<_>, Vec<_>) = env::args().skip(1).partition(|arg| arg == "--list");
    let (mut mutants, changed) = schemata::generate()?;
    for pattern in &patterns {
        let known = mutants.iter().any(|mutant| mutant.name.contains(pattern));
        ensure!(known, "no mutant has `{pattern}` in its name; --list shows them all");
    }
    mutants.retain(|m| patterns.is_empty() || patterns.iter().any(|part| m.name.contains(part)));
    if !list.is_empty() {
        mutants.iter().for_each(|mutant| println!("{}", mutant.name));
        return Ok(true);
    }

    let stages = Stage::read_all(STAGES)?;
    let target = env::var_os("CARGO_TARGET_DIR").context("run this through scripts/mutants.sh")?;
    let folder = PathBuf::from(target).join("mutants");
    scratch::copy(&folder, &changed)?;
    let programs = scratch::build(&folder)?;
    for stage in stages.iter().filter(|stage| mutants.iter().any(|mutant| stage.covers(mutant))) {
        let (fate, why) = stage.run(&programs, 0)?;
        ensure!(fate == Fate::Survived, "the real rules fail `{}`: {why}", stage.command);
    }
    eprintln!("The real rules pass every stage. Running {} mutants.", mutants.len());
    let fates = judge_all(&mutants, &stages, &programs)?;
    Ok(print_totals(&fates))
}

/// One mutant at a time on each core, printed as it finishes.
fn judge_all<'m>(
    mutants: &'m [Mutant],
    stages: &[Stage],
    programs: &Path,
) -> Result<Vec<(&'m Mutant, Fate)>> {
    let queue = Mutex::new(mutants.iter());
    let work = || -> Result<Vec<_>> {
        let next = || queue.lock().expect("no worker panicked").next();
        std::iter::from_fn(next).map(|m| Ok((m, judge(m, stages, programs)?))).collect()
    };
    let cores = thread::available_parallelism()?.get();
    thread::scope(|scope| {
        let workers: Vec<_> = (0..cores).map(|_| scope.spawn(work)).collect();
        let shares = workers.into_iter().map(|worker| worker.join().expect("no worker panicked"));
        Ok(shares.collect::<Result<Vec<_>>>()?.concat())
    })
}

/// Runs the stages until one catches the mutant.
fn judge(mutant: &Mutant, stages: &[Stage], programs: &Path) -> Result<Fate> {
    let (mut best, mut notes) = (Fate::Survived, Vec::new());
    for stage in stages.iter().filter(|stage| stage.covers(mutant)) {
        let (fate, why) = stage.run(programs, mutant.number)?;
        notes.extend((fate != Fate::Survived).then(|| format!("{}: {why}", stage.command)));
        best = best.min(fate);
        if best < Fate::Unclear {
            break;
        }
    }
    println!("{:<8}\t{}\t{}\t{}", best.name(), mutant.number, mutant.name, notes.join("; "));
    Ok(best)
}

/// Prints the fates of each kind of mutant, and returns whether enough were caught.
fn print_totals(fates: &[(&Mutant, Fate)]) -> bool {
    let row = |label: &str, cells: [String; 4]| {
        println!("{label:<10}{}", cells.map(|cell| format!("{cell:>10}")).concat());
    };
    let counts = |kind: Option<sites::Kind>| {
        let of_kind = || fates.iter().filter(|(m, _)| kind.is_none_or(|kind| m.kind == kind));
        Fate::ALL.map(|wanted| of_kind().filter(|(_, fate)| *fate == wanted).count())
    };
    println!();
    row("removed", Fate::ALL.map(|fate| fate.name().into()));
    for kind in BTreeSet::from_iter(fates.iter().map(|(mutant, _)| mutant.kind)) {
        row(kind.name(), counts(Some(kind)).map(|count| count.to_string()));
    }
    let totals = counts(None);
    row("all", totals.map(|count| count.to_string()));
    let (caught, all) = (totals[0] + totals[1], fates.len());
    println!("\nCaught {caught} of {all}: {:.1}%.", 100.0 * caught as f64 / all as f64);
    100 * caught >= TARGET_PERCENT * all
}
