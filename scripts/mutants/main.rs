//! Makes small mistakes in the rules, and counts those that the harness catches. See docs/k-grouping/mutants.md.

mod catalogue;
mod explore;
mod operators;
mod report;
mod same_move;
mod trial;

use std::{
    env, fs,
    path::PathBuf,
    process::{Command, ExitCode},
};

use catalogue::Mutant;
use clap::Parser;
use explore::Explore;
use kgroup_rules::FILE;
use report::MutantStatus;
use trial::{Stage, StageResult, Trials};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// With this variable set, the program is `explore` under the mutant that it names. `paper` and
/// `control` name the rules with no edit.
const CHOICE: &str = "KGROUP_MUTANT";
/// Even a mutant that is known to be harmless goes through the stages that allow no more than this.
const QUICK: u32 = 2;

/// Mutates the rules and reports what the harness catches
#[derive(Parser)]
#[command(name = "scripts/mutants.sh")]
struct Options {
    /// Only the mutants whose names begin so, whether in the sample or not
    names: Vec<String>,
    /// Print the mutants and run nothing
    #[arg(long)]
    list: bool,
    /// Leave out the stages that allow more CPU seconds than this
    #[arg(long, value_name = "SECONDS")]
    effort: Option<u32>,
    /// Try the survivors of earlier runs again, and replay the files of those that were caught
    #[arg(long)]
    retry: bool,
    /// Only check that the paper's rules pass when they are built as a mutant's are
    #[arg(long, conflicts_with_all = ["names", "list", "effort", "retry"])]
    control: bool,
    /// Where to keep the outcomes and the counterexamples
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

fn main() -> ExitCode {
    let outcome = match env::var(CHOICE) {
        Ok(name) => explore_under(&name),
        Err(_) => run(&Options::parse()).map(|passed| ExitCode::from(u8::from(!passed))),
    };
    outcome.unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::from(2)
    })
}

fn explore_under(name: &str) -> Result<ExitCode> {
    let explore = if matches!(name, "paper" | "control") {
        Explore::build(FILE.text())?
    } else {
        let mutant = catalogue::list().into_iter().find(|mutant| mutant.name == name);
        Explore::build(&mutant.ok_or(format!("there is no mutant {name:?}; see --list"))?.text)?
    };
    let status = Command::new(&explore.program).args(env::args_os().skip(1)).status()?;
    Ok(ExitCode::from(status.code().ok_or(format!("explore ended with {status}"))? as u8))
}

/// The lines of a file beside this one, cut at the first two bars.
fn table(file: &str) -> Result<Vec<[String; 3]>> {
    let text =
        fs::read_to_string(format!("{}/scripts/mutants/{file}", env!("CARGO_MANIFEST_DIR")))?;
    let row = |line: &str| {
        let cells = Vec::from_iter(line.splitn(3, '|').map(|cell| cell.trim().to_owned()));
        cells.try_into().map_err(|_| format!("{file}: {line:?} has not three columns").into())
    };
    text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(row).collect()
}

fn stages() -> Result<Vec<Stage>> {
    let stage = |[tables, seconds, arguments]: [String; 3]| {
        let tables = tables.split(' ').map(String::from).collect();
        Ok(Stage { tables, seconds: seconds.parse()?, arguments })
    };
    table("stages.txt")?.into_iter().map(stage).collect()
}

fn run(options: &Options) -> Result<bool> {
    if options.control {
        return control(options);
    }
    let mut mutants = catalogue::list();
    let (total, listed) = (mutants.len(), table("survivors.txt")?);
    if let Some([name, ..]) = listed.iter().find(|row| mutants.iter().all(|m| m.name != row[0])) {
        return Err(format!("survivors.txt: there is no mutant {name}").into());
    }
    if options.names.is_empty() {
        mutants = catalogue::sample(mutants);
    } else {
        mutants.retain(|mutant| options.names.iter().any(|name| mutant.name.starts_with(name)));
    }
    if mutants.is_empty() {
        return Err("no mutant's name begins so; see --list".into());
    }
    println!("{} of {total} mutants", mutants.len());
    if options.list {
        mutants.iter().for_each(|mutant| println!("{:<32} {}", mutant.name, mutant.description));
        return Ok(true);
    }
    let (stages, mut trials) = (stages()?, Trials::open(&options.out, options.retry)?);
    let mut verdicts = Vec::new();
    for mutant in &mutants {
        let listed = listed.iter().find(|row| row[0] == mutant.name).map(|row| &row[1][..]);
        let verdict = judge(mutant, listed, &stages, &mut trials, options)
            .unwrap_or_else(|why| MutantStatus::Failed(why.to_string()));
        println!("{:<32} {verdict}  [{}]", mutant.name, mutant.description);
        verdicts.push((mutant, verdict));
    }
    Ok(report::summarize(&verdicts))
}

/// `listed` is what `survivors.txt` says of the mutant. An error is its fault, or that of the harness.
fn judge(
    mutant: &Mutant,
    listed: Option<&str>,
    stages: &[Stage],
    trials: &mut Trials,
    options: &Options,
) -> Result<MutantStatus> {
    let is_harmless = listed == Some("argued");
    let mut is_same = None;
    let effort = options.effort.unwrap_or(u32::MAX).min(if is_harmless { QUICK } else { u32::MAX });
    let mut stages =
        Vec::from_iter(stages.iter().filter(|s| s.tables.iter().any(|t| t == mutant.table)));
    stages.sort_by_key(|stage| {
        !matches!(trials.known(mutant, stage), Some(StageResult::Caught { .. }))
    });
    for stage in stages {
        if trials.known(mutant, stage).is_none() {
            if stage.seconds > effort {
                continue;
            }
            if stage.seconds > QUICK && is_same.is_none() {
                is_same = Some(same_move::holds(mutant)?);
            }
            if is_same == Some(true) {
                continue;
            }
        }
        if let StageResult::Caught { claim, file } = trials.run(mutant, stage)? {
            if options.retry {
                Explore::build(&mutant.text)?.replay(&file)?;
            }
            if is_harmless {
                return Err(
                    format!("survivors.txt calls it harmless, and it breaks {claim}").into()
                );
            }
            return Ok(MutantStatus::Caught { claim, arguments: stage.arguments.clone() });
        }
    }
    match listed {
        Some("argued") => Ok(MutantStatus::Argued),
        None if same_move::holds(mutant)? => Ok(MutantStatus::SameMove),
        None | Some("open") => Ok(MutantStatus::Open),
        Some(word) => Err(format!("survivors.txt says {word:?}, and not argued or open").into()),
    }
}

fn control(options: &Options) -> Result<bool> {
    let out = options.out.join("control");
    let arguments = ["--n", "2", "--out", out.to_str().ok_or("--out is not UTF-8")?];
    let passes = Explore::build(FILE.text())?.run(300, &arguments)?.status.success();
    println!("With no edit the rules {}.", if passes { "pass" } else { "do not pass" });
    Ok(passes)
}
